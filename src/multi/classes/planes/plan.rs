//! Choosing the planes and the probes.

use crate::multi::classes::model::{TextModel, pass_rate};
use crate::multi::classes::verifier::CANDIDATE_COST;
use crate::multi::patterns::PatternSet;
use crate::search::{ByteSet, costs};
use crate::simd::MainBackend;

/// Only this many last positions of a pattern are probed.
pub(super) const MAX_TAIL: usize = 256;
const MAX_PROBES: usize = 16;
/// Nanoseconds for each text byte to extract one plane, two and three, and to run a probe. From
/// `cargo bench --bench targets classes`.
const EXTRACTION_COSTS: [f32; 3] = [0.83 * BYTE, 1.16 * BYTE, 1.31 * BYTE];
const PROBE_COST: f32 = 0.1 * BYTE;
const BYTE: f32 = costs::READING_A_BYTE;

/// What a pass costs whatever its patterns, and the probes that a pattern typically gets.
pub(in crate::multi::classes) const FIXED_COST: f32 = EXTRACTION_COSTS[0];
const TYPICAL_PROBES: f32 = 5.0;
/// With more patterns than this, extraction is a small part of the time, so all planes are taken.
const FEW_PATTERNS: usize = 8;
/// The classes by which the bits are chosen.
const SAMPLED_CLASSES: usize = 64;
/// The bits in which `A`, `C`, `G` and `T` or `U` differ.
const BASE_BITS: [u32; 2] = [1, 2];

/// The *code* of a byte is its two chosen bits. A set of codes has a bit for each.
type Codes = u8;
const ANY_CODE: Codes = 0b1111;
/// For each plane, the codes that have a one in it.
const ONES: [Codes; 3] = [0b1010, 0b1100, 0b0110];

/// The classes, as two bits see them.
pub(in crate::multi::classes) struct Coding {
    bits: [u32; 2],
    /// For each class and plane, the codes that the plane cannot tell from the class's own.
    allowed: Vec<[Codes; 3]>,
    /// For each set of codes, how often a byte has one of them.
    shares: [f32; 16],
}

impl Coding {
    /// By the two bits that are expected to filter best.
    pub(in crate::multi::classes) fn best(set: &PatternSet, model: &TextModel) -> Self {
        let mut best = (f32::INFINITY, BASE_BITS);
        if !model.is_nucleotides {
            let sample = &set.classes[..set.classes.len().min(SAMPLED_CLASSES)];
            for bits in (0..8).flat_map(|high| (0..high).map(move |low| [low, high])) {
                let coding = Self::new(sample, model, bits);
                let log_rate = (0..sample.len())
                    .map(|class| coding.share(class as u32).ln())
                    .sum();
                if log_rate < best.0 {
                    best = (log_rate, bits);
                }
            }
        }
        Self::new(&set.classes, model, best.1)
    }

    fn new(classes: &[ByteSet], model: &TextModel, bits: [u32; 2]) -> Self {
        let code = |byte: u8| byte >> bits[0] & 1 | (byte >> bits[1] & 1) << 1;
        let allowed = |class: &ByteSet| {
            let codes = class.bytes().fold(0, |codes, byte| codes | 1 << code(byte));
            let side = |side: Codes| if codes & side == 0 { 0 } else { side };
            ONES.map(|ones| side(ones) | side(ones ^ ANY_CODE))
        };
        let by_value = model.shares(1 << bits[0] | 1 << bits[1]);
        let mut shares = [f32::EPSILON; 16];
        for (codes, share) in shares.iter_mut().enumerate() {
            for code in (0..4).filter(|code| codes >> code & 1 == 1) {
                *share += by_value[(code & 1) << bits[0] | (code >> 1) << bits[1]];
            }
        }
        Self {
            bits,
            allowed: classes.iter().map(allowed).collect(),
            shares,
        }
    }

    /// How often a byte agrees with a class in all three planes.
    fn share(&self, class: u32) -> f32 {
        let [a, b, c] = self.allowed[class as usize];
        self.shares[usize::from(a & b & c)]
    }

    /// The nanoseconds for each text byte that a pattern adds, estimated without choosing its probes.
    pub(in crate::multi::classes) fn cost(&self, set: &PatternSet, pattern: u32) -> f32 {
        let shares = set
            .last_classes(pattern, MAX_TAIL)
            .iter()
            .map(|&class| self.share(class));
        TYPICAL_PROBES * PROBE_COST + CANDIDATE_COST * pass_rate(shares)
    }

    /// Adds the probe that rules out most, for as long as it pays. Also returns their cost.
    fn probes(&self, tail: &[u32], planes: &[usize]) -> (f32, Vec<PlaneProbe>) {
        // For each of the eight windows: its pass rate, and the codes that pass at each position.
        let (mut rates, mut passing) = ([1.0; 8], vec![[ANY_CODE; 8]; tail.len()]);
        let mut probes = Vec::new();
        let cost = |rates: &[f32; 8]| CANDIDATE_COST * rates.iter().sum::<f32>() / 8.0;
        while probes.len() < MAX_PROBES {
            let mut best = (rates, 0, 0);
            for (i, &plane) in planes.iter().enumerate() {
                for back in 0..=tail.len().div_ceil(8) {
                    let mut after = rates;
                    for_each_test(tail.len(), back, &mut |window, _, at| {
                        let before = passing[at][window];
                        let left = before & self.allowed[tail[at] as usize][plane];
                        after[window] *=
                            self.shares[usize::from(left)] / self.shares[usize::from(before)];
                    });
                    if cost(&after) < cost(&best.0) {
                        best = (after, i, back);
                    }
                }
            }
            let (after, i, back) = best;
            if cost(&rates) - cost(&after) < PROBE_COST {
                break;
            }
            let (plane, mut tables) = (planes[i], [[!0; 16]; 2]);
            for_each_test(tail.len(), back, &mut |window, bit, at| {
                let allowed = self.allowed[tail[at] as usize][plane];
                passing[at][window] &= allowed;
                for (nibble, windows) in tables[bit / 4].iter_mut().enumerate() {
                    let seen = if nibble >> (bit % 4) & 1 == 1 {
                        ONES[plane]
                    } else {
                        !ONES[plane]
                    };
                    *windows &= !(u8::from(allowed & seen == 0) << window);
                }
            });
            probes.push(PlaneProbe {
                tables,
                plane: i as u8,
                back: back as u8,
            });
            rates = after;
        }
        (PROBE_COST * probes.len() as f32 + cost(&rates), probes)
    }
}

/// Eight windows end in one byte of a plane. Calls `test` with each window, each bit of the byte that
/// lies `back` before that one, and the position of a pattern of `len` that falls on the bit.
fn for_each_test(len: usize, back: usize, test: &mut dyn FnMut(usize, usize, usize)) {
    for (window, bit) in (0..64).map(|i| (i / 8, i % 8)) {
        let at = (len - 1 + bit).wrapping_sub(8 * back + window);
        if at < len {
            test(window, bit, at);
        }
    }
}

pub(super) struct PlaneProbe {
    /// For the low and the high half of the byte, the windows that agree with each value.
    pub(super) tables: [[u8; 16]; 2],
    pub(super) plane: u8,
    /// How far the byte lies before the one in which the windows end.
    pub(super) back: u8,
}

pub(in crate::multi::classes) struct ClassPlanes {
    pub(super) bits: [u32; 2],
    /// How many planes are extracted: one for each bit, then their exclusive or.
    pub(super) count: usize,
    /// Each pattern with its probes.
    pub(super) patterns: Vec<(u32, Vec<PlaneProbe>)>,
    pub(super) backend: MainBackend,
}

impl ClassPlanes {
    pub(in crate::multi::classes) fn new(
        set: &PatternSet,
        members: &[u32],
        coding: &Coding,
        backend: MainBackend,
    ) -> Self {
        let plan = |planes: &[usize]| {
            let (mut total, mut patterns) = (EXTRACTION_COSTS[planes.len() - 1], Vec::new());
            for &pattern in members {
                let (cost, probes) = coding.probes(set.last_classes(pattern, MAX_TAIL), planes);
                total += cost;
                patterns.push((pattern, probes));
            }
            let bits = [coding.bits[planes[0]], coding.bits[1]];
            (
                total,
                Self {
                    bits,
                    count: planes.len(),
                    patterns,
                    backend,
                },
            )
        };
        let mut best = plan(&[0, 1, 2]);
        if members.len() <= FEW_PATTERNS {
            for planes in [&[0, 1][..], &[0], &[1]] {
                let fewer = plan(planes);
                if fewer.0 < best.0 {
                    best = fewer;
                }
            }
        }
        best.1
    }
}
