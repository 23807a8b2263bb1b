//! Teddy's tables, and the order in which they are worth applying.

use super::buckets::{BUCKETS, share_out};
use crate::multi::patterns::LiteralGroup;
use crate::search::costs;
use crate::simd::{BLOCK, Backend, Simd, Vector};

/// Probes of each half of a byte. More never paid, even on a text of two letters.
const MAX_PROBES: usize = 16;
/// Probes lie within this many last bytes of a pattern, or else within the shortest pattern. So the
/// ends that have too few bytes before them for a whole block all lie in one table of 16 bytes.
pub(super) const HEAD: usize = 16;
const MAX_WINDOW: usize = 32;
/// Nanoseconds for a probe of one text byte.
pub(super) const PROBE_COST: f32 = costs::TEDDY_PROBE / BLOCK as f32;
/// Real texts gave about this many times the candidates that independent bytes would.
const CORRELATION: f32 = 2.0;
/// What a probe counts for if it is of the high bits, which takes one more instruction, and if it is not
/// in a shape, which takes several.
const HIGH_PROBES: f32 = 1.3;
const LOOPED_PROBES: f32 = 3.0;
/// If a looped level lets more than this through, it is matches that are frequent, and not false
/// positives: a run of spaces in source code, say.
const MAX_LOOPED_RATE: f32 = 0.01;
/// The numbers of low and high probes for which short texts have a kernel of their own.
pub(super) const SHAPES: [(u8, u8); 5] = [(1, 1), (2, 2), (4, 0), (4, 2), (6, 0)];
/// Once the best probe rejects less than this share of the ends, the rest are taken in any order.
const NEGLIGIBLE: f32 = 1e-5;

/// The distances from a pattern's end that may be probed.
pub(super) fn window(group: LiteralGroup<'_>) -> usize {
    group
        .shortest()
        .clamp(HEAD, MAX_WINDOW)
        .min(group.longest())
}

/// How many of the best probes of low bits and of high bits are applied.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Level {
    pub(super) low: u8,
    pub(super) high: u8,
}

/// For each value of a byte's low bits, or of its high nibble, the buckets that accept it.
type BucketTable = [u8; BLOCK];

pub(super) struct NibbleProbe {
    table: BucketTable,
    /// The distance from the end, which is less than a block.
    pub(super) back: usize,
    /// The indices that move a text's first bytes up by that distance. What they bring in does not
    /// matter: a pattern that reaches so far back cannot end there.
    pub(super) delay: [u8; HEAD],
}

pub(super) struct RankedProbes {
    /// The best probe of low bits, the best of high bits, the second best of each, and so on. They are
    /// enough for every level and for `short`, with repeats if need be.
    ranked: Vec<NibbleProbe>,
    /// The best probe, the best two, and so on, up to `level_count`.
    levels: [Level; 2 * MAX_PROBES],
    level_count: usize,
    /// The index of the level at which a long text is begun.
    pub(super) first_level: usize,
    /// The share of ends that it would let through if bytes were independent.
    pub(super) pass_rate: f32,
    short: Level,
    reach: usize,
    pub(super) shortest: usize,
}

impl RankedProbes {
    /// The buckets that pass every probe of a level, in `N` blocks. `load` is given a block's number and
    /// a probe, and loads the bytes that lie the probe's distance before that block's.
    ///
    /// # Safety
    /// `level` came from [`level`](Self::level) or [`short`](Self::short) of these probes.
    #[inline(always)]
    pub(super) unsafe fn passing<V: Vector, const N: usize>(
        &self,
        simd: Simd<V>,
        level: Level,
        load: impl Fn(usize, &NibbleProbe) -> V,
    ) -> [V; N] {
        // SAFETY: `new` has stored as many probes as its levels need.
        let ranked = |i: usize| unsafe { self.ranked.get_unchecked(i) };
        let mut buckets = [simd.splat(!0); N];
        for rank in 0..usize::from(level.low) {
            let probe = ranked(2 * rank);
            for (i, buckets) in buckets.iter_mut().enumerate() {
                *buckets = buckets.and(load(i, probe).look_up_low_bits(&probe.table));
            }
        }
        for rank in 0..usize::from(level.high) {
            let probe = ranked(2 * rank + 1);
            let table = simd.table(&probe.table.as_chunks().0[0]);
            for (i, buckets) in buckets.iter_mut().enumerate() {
                *buckets = buckets.and(table.look_up(load(i, probe).high_nibbles()));
            }
        }
        buckets
    }

    /// The best `index + 1` probes.
    #[inline(always)]
    pub(super) fn level(&self, index: usize) -> Level {
        self.levels[index]
    }

    pub(super) fn level_count(&self) -> usize {
        self.level_count
    }

    /// The level for short texts.
    #[inline(always)]
    pub(super) fn short(&self) -> Level {
        self.short
    }

    /// The greatest distance in that level.
    #[inline(always)]
    pub(super) fn reach(&self) -> usize {
        self.reach
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.ranked[..])
    }

    /// `group` has at most [`MAX_PATTERNS`](super::buckets::MAX_PATTERNS).
    pub(super) fn new(group: LiteralGroup<'_>, backend: Backend) -> Self {
        let (tables, mut prospects) = tabulate(group, backend.index_bits());
        let mut order = ProbeOrder {
            chosen: std::array::from_fn(|i| i as u8 % 2),
            pass_rate: 1.0,
            ..ProbeOrder::default()
        };
        let everything: Rates = std::array::from_fn(|i| f32::from(i < group.len()));
        order.rank(&mut prospects, everything);

        let (short, reach) = order.choose_short(&prospects, everything);
        let all = order.levels[order.level_count - 1];
        let count = all.low.max(all.high).max(short.low).max(short.high);
        let probe = |&i: &u8| NibbleProbe {
            table: tables[usize::from(i)],
            back: usize::from(i / 2),
            delay: std::array::from_fn(|lane| (lane as u8).saturating_sub(i / 2)),
        };
        Self {
            ranked: Vec::from_iter(order.chosen[..2 * usize::from(count)].iter().map(probe)),
            levels: order.levels,
            level_count: order.level_count,
            first_level: order.first_level,
            pass_rate: order.pass_rate,
            short,
            reach,
            shortest: group.shortest(),
        }
    }
}

/// The levels of a [`RankedProbes`] while they are chosen. Once that has its tables, they must not change.
#[derive(Default)]
struct ProbeOrder {
    /// The prospect that each of the ranked probes is.
    chosen: [u8; 2 * MAX_PROBES],
    levels: [Level; 2 * MAX_PROBES],
    level_count: usize,
    first_level: usize,
    pass_rate: f32,
}

impl ProbeOrder {
    /// The level for short texts, and its reach. They give no time to learn, so it errs on the side of
    /// more probes.
    fn choose_short(&self, prospects: &[Prospect], everything: Rates) -> (Level, usize) {
        let shapes = SHAPES.map(|(low, high)| (Level { low, high }, 1.0));
        let looped = (self.pass_rate < MAX_LOOPED_RATE)
            .then_some((self.levels[self.first_level], LOOPED_PROBES));
        let (mut least, mut best) = (f32::INFINITY, Default::default());
        for (level, factor) in shapes.into_iter().chain(looped) {
            let (mut rates, mut reach, mut seen) = (everything, 0, 0u64);
            for (half, count) in [level.low, level.high].into_iter().enumerate() {
                for rank in 0..usize::from(count) {
                    let i = usize::from(self.chosen[2 * rank + half]);
                    if seen >> i & 1 == 0 {
                        rates = times(&rates, &prospects[i].shares);
                    }
                    (reach, seen) = (reach.max(i / 2), seen | 1 << i);
                }
            }
            // The power 3/4: the more bytes, the more often a word is than its letters suggest.
            let rates = rates.map(|it| it.sqrt() * it.sqrt().sqrt());
            let cost = cost(level, factor, sum(&rates));
            if cost < least {
                (least, best) = (cost, (level, reach));
            }
        }
        best
    }

    /// Takes again and again the probe that rejects the most of what the earlier ones let through.
    fn rank(&mut self, prospects: &mut [Prospect], mut rates: Rates) {
        let (mut least, mut left) = (f32::INFINITY, u64::MAX >> (64 - prospects.len()));
        while left != 0 {
            // Non-negative floats sort as their bits do, so this needs no branch.
            let keys = (0..).zip(&*prospects).map(|(i, it)| {
                let gain = sum(&times(&rates, &it.gains)).max(0.0);
                u64::from(gain.to_bits()) << 8 | (63 - i)
            });
            let best = keys.max().unwrap_or(0);
            if f32::from_bits((best >> 8) as u32) < NEGLIGIBLE && self.level_count > 0 {
                break;
            }
            let i = 63 - best as usize % 64;
            (left, prospects[i].gains) = (left & !(1 << i), [0.0; BUCKETS]);
            if !self.push(i) {
                continue;
            }
            rates = times(&rates, &prospects[i].shares);
            // A byte tells much about its neighbours.
            for neighbour in [i.wrapping_sub(2), i + 2] {
                if let Some(Prospect { shares, gains }) = prospects.get_mut(neighbour) {
                    *gains = times(gains, &shares.map(|it| 1.0 - it / 2.0));
                }
            }
            let cost = cost(self.levels[self.level_count - 1], 1.0, sum(&rates));
            if cost < least {
                (least, self.first_level, self.pass_rate) =
                    (cost, self.level_count - 1, sum(&rates));
            }
        }
        for half in 0..2 {
            for i in (half..prospects.len()).step_by(2).rev() {
                if left >> i & 1 == 1 {
                    self.push(i);
                }
            }
        }
    }

    /// Adds a level with the prospect `i`, unless there are enough of its half.
    #[inline]
    fn push(&mut self, i: usize) -> bool {
        let mut level = self.levels[self.level_count.saturating_sub(1)];
        let count = if i.is_multiple_of(2) {
            &mut level.low
        } else {
            &mut level.high
        };
        let Some(slot) = self.chosen.get_mut(2 * usize::from(*count) + i % 2) else {
            return false;
        };
        (*slot, *count) = (i as u8, *count + 1);
        self.levels[self.level_count] = level;
        self.level_count += 1;
        true
    }
}

/// The nanoseconds for each text byte of a level that lets this share of independent bytes through.
fn cost(level: Level, factor: f32, rate: f32) -> f32 {
    let probes = f32::from(level.low) + HIGH_PROBES * f32::from(level.high);
    factor * PROBE_COST * probes + CORRELATION * costs::COMPARISON * rate
}

/// A share of the text's ends for each bucket.
type Rates = [f32; BUCKETS];

#[inline(always)]
fn times(a: &Rates, b: &Rates) -> Rates {
    std::array::from_fn(|i| a[i] * b[i])
}

#[inline(always)]
fn sum(rates: &Rates) -> f32 {
    let sums: [f32; 4] = std::array::from_fn(|i| rates[i] + rates[i + 4]);
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

/// A probe that may be chosen.
struct Prospect {
    /// What each bucket accepts.
    shares: Rates,
    /// What each bucket is expected to reject, for the probe's cost, given the probes chosen so far.
    gains: Rates,
}

/// For each distance, the probes of its low `bits` and of the other bits in turn.
fn tabulate(group: LiteralGroup<'_>, bits: u32) -> (Vec<BucketTable>, Vec<Prospect>) {
    let (window, entries) = (window(group), 1usize << bits);
    let low_of = |byte: u8| usize::from(byte) & (entries - 1) & (BLOCK - 1);
    let high_of = |byte: u8| usize::from(byte >> bits) % 16;
    let (mut low_counts, mut high_counts) = ([0; BLOCK], [0; 16]);
    for pattern in group.iter() {
        for &byte in &pattern[pattern.len().saturating_sub(window)..] {
            low_counts[low_of(group.patterns.fold(byte))] += 1;
            high_counts[high_of(byte)] += 1;
        }
    }
    let (low_weights, high_weights) = (
        weights(low_counts, entries),
        weights(high_counts, 256 >> bits),
    );
    let buckets = share_out(group, window, &low_weights[..entries]);

    let (mut tables, mut prospects) = (
        Vec::with_capacity(2 * window),
        Vec::with_capacity(2 * window),
    );
    for back in 0..window {
        let (mut low, mut high, mut too_short) = ([0u8; BLOCK], [0u8; 16], 0);
        let (mut shares, mut any, mut all) = ([[0.0f32; BUCKETS]; 2], 0, !0);
        for (pattern, &bucket) in group.iter().zip(&buckets) {
            let (bucket, bit) = (usize::from(bucket) % BUCKETS, 1 << bucket);
            let Some(&byte) = pattern.iter().nth_back(back) else {
                (too_short, shares[0][bucket], shares[1][bucket]) = (too_short | bit, 1.0, 1.0);
                continue;
            };
            (any, all) = (any | byte, all & byte);
            let cases = group.patterns.cases(byte);
            for &byte in &cases[..1 + usize::from(group.patterns.ignore_case)] {
                let (at_low, at_high) = (low_of(byte), high_of(byte));
                shares[0][bucket] += f32::from(low[at_low] & bit == 0) * low_weights[at_low];
                shares[1][bucket] += f32::from(high[at_high] & bit == 0) * high_weights[at_high];
                low[at_low] |= bit;
                high[at_high] |= bit;
            }
        }
        let mut by_nibble = [0; BLOCK];
        for (nibble, entry) in (0..16).zip(&mut by_nibble) {
            *entry = high[high_of(16 * nibble)] | too_short;
        }
        tables.extend([low.map(|it| it | too_short), by_nibble]);
        // What all patterns share, such as an ending, is likely to be frequent in the text.
        let is_shared = any == all && too_short == 0 && group.len() > 1;
        for (shares, cost) in shares.into_iter().zip([1.0, HIGH_PROBES]) {
            let expected = if is_shared {
                shares.map(f32::sqrt)
            } else {
                shares
            };
            let gains = expected.map(|it| (1.0 - it) * (1.0 / cost));
            prospects.push(Prospect { shares, gains });
        }
    }
    (tables, prospects)
}

/// The share of each of the first `values` in a text like the patterns. The more were seen, the more
/// are taken to be unseen, after Witten and Bell (1991).
fn weights<const N: usize>(counts: [u16; N], values: usize) -> [f32; N] {
    let seen = f32::from(counts.iter().map(|&it| u16::from(it > 0)).sum::<u16>());
    let scale = 1.0 / (f32::from(counts.iter().sum::<u16>()) + seen);
    counts.map(|count| (f32::from(count) + seen / values as f32) * scale)
}
