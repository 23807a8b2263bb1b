//! FDR: Shift-Or over pairs of bytes, for eight buckets of patterns at once.
//!
//! A pair of text bytes selects a word of the table. Its byte `j` has a bit for each bucket in
//! which no pattern has that pair `j` bytes before its end. Laid over each other in a 128-bit
//! register, the words leave a bit clear where a bucket's pattern may end. Buckets go by length, so
//! short patterns do not weaken the test of long ones, and the work for each byte does not grow
//! with the set. Wang and others, "Hyperscan" (2019).

use std::mem::MaybeUninit;

use super::filtered::{Filter, Filtered};
use super::statistics::GramStatistics;
use super::suffixes::SuffixTable;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::{Chunk, Shared};
use crate::search::{Error, costs, short_word};
use crate::simd::{Backend, Overlay};

const BUCKETS: usize = 8;
/// The ends that one step decides, and the distances that a word of the table covers.
const STEP: usize = 8;
/// Every how many bytes a pair may be looked up.
const STRIDES: [usize; 3] = [1, 2, 4];
/// Each size of table, in bits of a pair.
const TABLE_BITS: [u32; 3] = [12, 13, 15];
/// Steps whose outcome is stored before any is looked at: at first, and at most.
const BURSTS: (usize, usize) = (16, 64);
const EVERY_BYTE: u64 = u64::from_le_bytes([1; 8]);

pub(in crate::multi) fn build(group: LiteralGroup<'_>, _: Backend) -> Result<Shared, Error> {
    let (_, layout) = PairLayout::cheapest(group, &GramStatistics::of(group));
    Ok(Filtered::new(Fdr::new(group, layout), None))
}

#[derive(Clone, Copy)]
pub(in crate::multi) struct PairLayout {
    stride: usize,
    bits: u32,
    /// The number of patterns in each bucket, from the shortest on.
    sizes: [usize; BUCKETS],
}

impl PairLayout {
    /// No layout takes fewer nanoseconds for each text byte.
    pub(in crate::multi) const LEAST_COST: f32 = costs::PAIR / STRIDES[2] as f32;

    /// The best layout, and its nanoseconds for each text byte.
    pub(in crate::multi) fn cheapest(
        group: LiteralGroup<'_>,
        statistics: &GramStatistics,
    ) -> (f32, Self) {
        let (sizes, lengths) = share_out(group, statistics.collision(2));
        // Pairs overlap, so a text that has one of a pattern's often has the next.
        let alike = |len: usize| statistics.collision(len.min(STEP + 1));
        let mut best: Option<(f32, Self)> = None;
        for bits in TABLE_BITS {
            let look_up_cost = costs::PAIR * costs::cache_factor(size_of::<u64>() << bits);
            let collision = statistics.collision(2) + 1.0 / (1 << bits) as f32;
            for stride in STRIDES {
                let mut proposed = 0.0;
                for (&size, &len) in sizes.iter().zip(&lengths) {
                    let filled = 1.0 - (-(size as f32) * collision).exp();
                    let pairs = (len - 1).min(STEP) / stride;
                    let independent = (len / 2).min(pairs);
                    let tests = (pairs + independent) as f32 / 2.0;
                    proposed += f32::from(size > 0) * filled.powf(tests) + size as f32 * alike(len);
                }
                // A candidate is rejected at a glance, and takes nearly as long to list.
                let cost = look_up_cost / stride as f32 + 1.8 * costs::GLANCE * proposed.min(1.0);
                if best.is_none_or(|it| cost < it.0) {
                    best = Some((
                        cost,
                        Self {
                            stride,
                            bits,
                            sizes,
                        },
                    ));
                }
            }
        }
        best.expect("there are several")
    }
}

/// The size of each bucket and its shortest length, such that all let about as much through.
fn share_out(group: LiteralGroup<'_>, collision: f32) -> ([usize; BUCKETS], [usize; BUCKETS]) {
    let fill = |log_rate: f32| {
        let (mut sizes, mut lengths, mut left) = ([0; BUCKETS], [1; BUCKETS], group.len());
        for bucket in 0..BUCKETS {
            let Some(&shortest) = group.members[..left].last() else {
                break;
            };
            lengths[bucket] = group.patterns.len_of(shortest);
            let pairs = (lengths[bucket] as f32 - 1.0).clamp(0.5, STEP as f32);
            let size = ((log_rate / pairs).exp() / collision) as usize;
            sizes[bucket] = size.clamp(1, left);
            left -= sizes[bucket];
        }
        (sizes, lengths, left)
    };
    let (mut low, mut high) = (-96.0, 160.0);
    for _ in 0..10 {
        let middle = f32::midpoint(low, high);
        *(if fill(middle).2 == 0 {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    let (mut sizes, lengths, left) = fill(high);
    sizes[BUCKETS - 1] += left;
    (sizes, lengths)
}

pub(in crate::multi) struct Fdr {
    stride: usize,
    /// Indexed by a pair's first byte and the low bits of its second.
    table: Vec<u64>,
    /// The buckets whose patterns are too long for each of the first ends of a text.
    too_long: u64,
    verifier: SuffixTable,
}

impl Fdr {
    pub(in crate::multi) fn new(
        group: LiteralGroup<'_>,
        PairLayout {
            stride,
            bits,
            sizes,
        }: PairLayout,
    ) -> Self {
        let (mut table, mut too_long, mut unconstrained) = (vec![!0u64; 1 << bits], !0u64, 0);
        let (mask, mut patterns) = (table.len() - 1, group.iter().rev());
        let cases = |byte| group.patterns.cases(byte).map(usize::from);
        for (bucket, size) in sizes.into_iter().enumerate() {
            let everywhere = EVERY_BYTE << bucket;
            for pattern in patterns.by_ref().take(size) {
                let len = pattern.len();
                for (back, pair) in pattern.windows(2).rev().take(STEP).enumerate() {
                    for first in cases(pair[0]) {
                        for second in cases(pair[1]) {
                            table[(first | second << 8) & mask] &= !(1 << (8 * back + bucket));
                        }
                    }
                }
                if len <= STEP {
                    // Any pair may overlap the pattern's start, or lie before it.
                    unconstrained |= everywhere << (8 * (len - 1));
                }
                too_long &= !everywhere.unbounded_shl(8 * len.saturating_sub(2).min(STEP) as u32);
            }
        }
        table.iter_mut().for_each(|word| *word &= !unconstrained);
        Self {
            stride,
            table,
            too_long,
            verifier: SuffixTable::new(group),
        }
    }

    /// The buckets that are ruled out at each of the ends 2 to 9 of `bytes`.
    #[inline(always)]
    fn step<const N: usize>(table: &[u64], overlay: &mut Overlay, bytes: &[u8; STEP + 1]) -> u64 {
        let mask = table.len() - 1;
        overlay.step::<N>(std::array::from_fn(|i| {
            let pair = u16::from_le_bytes([bytes[i * STEP / N], bytes[i * STEP / N + 1]]);
            table[usize::from(pair) & mask]
        }))
    }

    /// Takes a step for each whole eight of `bytes` after the first, up to 64. Returns a bit for each
    /// step that has a candidate. `N` is the number of look-ups in a step.
    #[inline(never)]
    fn steps<const N: usize>(
        &self,
        carried: &mut Overlay,
        bytes: &[u8],
        outcomes: &mut Outcomes,
    ) -> u64 {
        let (table, mut overlay, mut occupied) = (&self.table[..], *carried, 0u64);
        let count = (bytes.len() - 1) / STEP;
        assert!(!table.is_empty() && count > 0);
        for (i, outcome) in outcomes[..count].iter_mut().enumerate() {
            // SAFETY: `count` steps and one byte fit.
            let bytes = unsafe { &*bytes.as_ptr().add(i * STEP).cast() };
            let ruled_out = *outcome.write(Self::step::<N>(table, &mut overlay, bytes));
            occupied = 2 * occupied + u64::from(ruled_out != !0);
        }
        *carried = overlay;
        occupied.reverse_bits() >> (64 - count)
    }
}

type Outcomes = [MaybeUninit<u64>; BURSTS.1];

impl Filter for Fdr {
    const NAME: &str = "fdr";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let Chunk { text, from, .. } = findings.chunk;
        let steps = match self.stride {
            1 => Self::steps::<8>,
            2 => Self::steps::<4>,
            _ => Self::steps::<2>,
        };
        if from == 0 && !text.is_empty() && self.too_long as u8 != !0 {
            self.verifier.verify(1, findings)?;
        }
        let mut overlay = Overlay::new(if from == 0 { self.too_long } else { 0 });
        let mut outcomes: Outcomes = [MaybeUninit::uninit(); BURSTS.1];
        let mut ends = [MaybeUninit::uninit(); STEP * BURSTS.1];
        let mut burst = if findings.may_stop_early() {
            BURSTS.0
        } else {
            BURSTS.1
        };
        // The next pair starts here.
        let mut at = from.saturating_sub(1);
        while at + 1 < text.len() {
            let (whole, mut padded) = (burst.min((text.len() - at - 1) / STEP), [0; STEP + 1]);
            let bytes = if whole > 0 {
                &text[at..][..whole * STEP + 1]
            } else {
                let word = text[at..].first_chunk().copied();
                padded[..STEP].copy_from_slice(
                    &word.unwrap_or_else(|| short_word(&text[at..]).to_le_bytes()),
                );
                &padded
            };
            let (mut occupied, mut found) = (steps(self, &mut overlay, bytes, &mut outcomes), 0);
            let is_near = burst == BURSTS.0;
            while occupied != 0 {
                let step = occupied.trailing_zeros();
                // SAFETY: only outcomes that were written have a bit.
                let mut open = !unsafe { outcomes[step as usize].assume_init() };
                occupied &= occupied - 1;
                while open != 0 {
                    let byte = open.trailing_zeros() / 8;
                    let end =
                        *ends[found].write(at as u32 + STEP as u32 * step + byte + 2) as usize;
                    // The first may well be a match, and all that is wanted.
                    if is_near && found == 0 && end <= text.len() {
                        self.verifier.verify(end, findings)?;
                    }
                    (found, open) = (found + 1, open & !(0xff << (8 * byte)));
                }
            }
            if found > 0 {
                // SAFETY: the first `found` were written.
                let ends = unsafe { std::slice::from_raw_parts(ends.as_ptr().cast(), found) };
                findings.book_burst((found, at + bytes.len()), |it| {
                    self.verifier.verify_listed(ends, it)
                })?;
            }
            (at, burst) = (at + bytes.len() - 1, BURSTS.1.min(2 * burst));
        }
        SetFlow::Continue(())
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.table[..]) + self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        let kib = size_of_val(&self.table[..]) >> 10;
        format!(
            "pairs at a stride of {}, in a table of {kib} KiB",
            self.stride
        )
    }
}
