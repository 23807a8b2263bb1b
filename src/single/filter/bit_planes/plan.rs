//! Choosing the planes, and making their tables.

use crate::search::{Pattern, costs};
use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::filter::sample::{SAMPLE_BLOCKS, sample_near};
use crate::single::searcher::Context;

/// The bytes of a plane that one window is tested in, with one plane and with two. Eight places
/// leave room for 17 and for 9 pattern positions.
pub(super) const SPANS: [usize; 2] = [3, 2];

/// For the low and the high half of a plane's byte: bit `s` of entry `v` tells whether the value
/// `v` agrees with a window that starts at place `s` of the span's first byte.
pub(super) type PlaceTables = [[u8; 16]; 2];

/// The planes in use.
pub(crate) struct ChosenPlanes {
    pub(super) bits: [u32; 2],
    /// How many of `bits` are used.
    pub(super) len: usize,
    /// For each plane, for each byte of the span.
    pub(super) tables: [PlaceTables; 4],
    cost: f32,
}

impl ChosenPlanes {
    /// The planes in which the pattern is rarest, by a sample around window `at`.
    pub(crate) fn from_sample(context: Context<'_>, text: &[u8], at: usize) -> Self {
        let (pattern, sample) = (context.pattern, sample_near(text, at));
        let costs = costs::VectorCosts::of(context.backend).planes;
        let mut planes = context.backend.run(ChoosePlanes {
            pattern,
            sample,
            costs,
        });
        let span = SPANS[planes.len - 1];
        for (&bit, tables) in planes.bits[..planes.len]
            .iter()
            .zip(planes.tables.chunks_mut(span))
        {
            let (ones, zeros) = bits_of(pattern, bit, span);
            for (nibble, table) in tables.as_flattened_mut().iter_mut().enumerate() {
                *table = agreeing_places(ones, zeros, 4 * nibble);
            }
        }
        planes
    }

    /// The expected nanoseconds to pass 64 windows.
    pub(crate) fn cost(&self) -> f32 {
        self.cost
    }
}

/// The pattern positions within a span that have `bit`, and those that lack it.
#[inline(always)]
fn bits_of(pattern: &[u8], bit: u32, span: usize) -> (u32, u32) {
    let tested = &pattern[..pattern.len().min(8 * span - 7)];
    let ones = tested
        .iter()
        .rfold(0, |ones, byte| ones << 1 | u32::from(byte >> bit & 1));
    (ones, ones ^ ((1 << tested.len()) - 1))
}

/// The table for the four bits of a span from `first` on.
fn agreeing_places(ones: u32, zeros: u32, first: usize) -> [u8; 16] {
    // Place `s` puts pattern position `at - s` under bit `at` of the span.
    let reversed = [ones, zeros].map(u32::reverse_bits);
    let mut table = [!0; 16];
    for i in 0..4 {
        let [wants_one, wants_zero] = reversed.map(|wanted| (wanted >> (31 - first - i)) as u8);
        for (value, places) in table.iter_mut().enumerate() {
            *places &= !if value >> i & 1 == 1 {
                wants_zero
            } else {
                wants_one
            };
        }
    }
    table
}

struct ChoosePlanes<'a> {
    pattern: &'a Pattern,
    sample: &'a [[u8; BLOCK]],
    costs: [f32; 2],
}

impl Kernel for ChoosePlanes<'_> {
    type Output = ChosenPlanes;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> ChosenPlanes {
        let mut planes = [[0; SAMPLE_BLOCKS]; 8];
        for (i, block) in self.sample.iter().enumerate() {
            let block = simd.load(block, 0);
            for (bit, plane) in (0..).zip(&mut planes) {
                plane[i] = block.bit_plane(bit);
            }
        }
        let frequencies = BitFrequencies {
            pattern: self.pattern,
            planes: &planes,
            bytes: self.sample.len() * BLOCK,
        };
        let usable = |bit: &u32| self.pattern.always_significant_bits() >> bit & 1 == 1;

        // A plane paired with itself is that plane alone.
        let mut one = (f32::INFINITY, 0);
        for bit in (0..8).filter(usable) {
            let pass_rate = frequencies.pass_rate([bit, bit], SPANS[0]);
            if pass_rate < one.0 {
                one = (pass_rate, bit);
            }
        }
        let cost = |len: usize, pass_rate| {
            self.costs[len - 1] + BLOCK as f32 * costs::COMPARISON * pass_rate
        };
        let mut best = ChosenPlanes {
            bits: [one.1; 2],
            len: 1,
            tables: [[[0; 16]; 2]; 4],
            cost: cost(1, one.0),
        };
        if V::SPECIALISED && best.cost > self.costs[1] {
            for bit in (0..8).filter(usable) {
                let bits = [one.1, bit];
                let cost = cost(2, frequencies.pass_rate(bits, SPANS[1]));
                if cost < best.cost {
                    best = ChosenPlanes {
                        bits,
                        len: 2,
                        cost,
                        ..best
                    };
                }
            }
        }
        best
    }
}

struct BitFrequencies<'a> {
    pattern: &'a [u8],
    /// The sample's eight planes, padded with zeros.
    planes: &'a [[u64; SAMPLE_BLOCKS]; 8],
    bytes: usize,
}

impl BitFrequencies<'_> {
    /// The share of windows that would agree with the pattern in two planes, if the text's bytes
    /// were independent.
    #[inline(always)]
    fn pass_rate(&self, [a, b]: [u32; 2], span: usize) -> f32 {
        let (mut in_a, mut in_b, mut in_both) = (0, 0, 0);
        for (x, y) in self.planes[a as usize].iter().zip(&self.planes[b as usize]) {
            in_a += x.count_ones();
            in_b += y.count_ones();
            in_both += (x & y).count_ones();
        }
        let in_neither = self.bytes as u32 + in_both - in_a - in_b;
        let shares = [in_neither, in_a - in_both, in_b - in_both, in_both]
            .map(|count| (count + 1) as f32 / (self.bytes + 1) as f32);
        let mut pass_rate = 1.0;
        for &byte in self.pattern.iter().take(8 * span - 7) {
            // The floor keeps clear of subnormal numbers, which are slow.
            pass_rate *= shares[usize::from(byte >> a & 1 | (byte >> b & 1) << 1)].max(0.01);
        }
        pass_rate
    }
}
