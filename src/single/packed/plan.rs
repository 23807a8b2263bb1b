//! Choosing the pattern positions that packed search compares.

use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::searcher::Query;
use crate::single::support::{Budget, Pattern, sample_near};

pub(super) const MAX_PROBES: usize = 12;

/// Windows searched before the first look at the text, which would not pay on fewer.
const OPENING: usize = 16 << 10;
/// Windows between later looks, so that a plan made for a hard stretch does not outlive it.
const REVIEW_INTERVAL: usize = 2 << 20;
/// The pattern positions considered.
const MAX_CANDIDATES: usize = 16;
/// A probe is added while more than one window in this many would survive without it.
/// A third probe and a thousandth of the windows to verify cost the same on `random:32`.
const SURVIVAL_ODDS: f32 = 1500.0;
/// Added to each count, since the rarest of many bytes in a sample is less rare in the text.
const COUNT_PRIOR: u32 = 4;
/// Verifying a survivor takes as long as this many probes of a block.
const SURVIVOR_COST: f32 = 24.0;
/// The plan is revised when false alarms come more often than once in this many windows, after
/// a reserve of `LEAK_RESERVE`.
const LEAK_PRICE: usize = 640;
const LEAK_RESERVE: usize = 12;
const MAX_EXCHANGES: usize = 4 * MAX_PROBES;

/// The probes in use, and when to think again.
pub(crate) struct Plan {
    /// Distinct pattern positions; the first `len` are used.
    offsets: [u32; MAX_PROBES],
    len: usize,
    /// The probes that were replaced by others.
    exchanges: usize,
    /// Whether the text has been looked at.
    informed: bool,
    /// One window in this many is expected to survive.
    odds: f32,
    /// The window at which the plan expires.
    pub(super) review_at: usize,
    /// Counts false alarms.
    pub(super) leaks: Budget,
}

impl Plan {
    /// A plan that costs nothing to make: the pattern's ends and middle.
    #[inline]
    pub(crate) fn opening(pattern: &Pattern, at: usize) -> Self {
        let m = pattern.len();
        let mut offsets = [0; MAX_PROBES];
        offsets[..3].copy_from_slice(&[0, m as u32 - 1, m as u32 / 2]);
        Self {
            offsets,
            len: m.min(3),
            exchanges: 0,
            informed: false,
            odds: SURVIVAL_ODDS,
            review_at: if m <= 2 {
                usize::MAX
            } else {
                at.saturating_add(OPENING)
            },
            leaks: Budget::new(LEAK_PRICE, LEAK_RESERVE),
        }
    }

    /// A plan with the pattern's rarest bytes, as many as it takes, by a sample around window `at`.
    pub(super) fn from_sample(query: Query<'_>, text: &[u8], at: usize) -> Self {
        let (pattern, m) = (query.pattern, query.pattern.len());
        let mut candidates = [Candidate::default(); MAX_CANDIDATES];
        let candidates = &mut candidates[..m.min(MAX_CANDIDATES)];
        let gaps = (candidates.len() as u64 - 1).max(1);
        for (i, candidate) in candidates.iter_mut().enumerate() {
            candidate.offset = (i as u64 * (m as u64 - 1) / gaps) as u32;
        }
        let sample = sample_near(text, at);
        query.backend.run(Census {
            pattern,
            sample,
            candidates,
        });

        let mut plan = Self {
            offsets: [0; MAX_PROBES],
            len: 0,
            exchanges: 0,
            informed: true,
            odds: SURVIVAL_ODDS,
            review_at: at.saturating_add(REVIEW_INTERVAL),
            leaks: Budget::new(LEAK_PRICE, LEAK_RESERVE),
        };
        let mut odds = 1.0;
        while (odds < SURVIVAL_ODDS || plan.len < 2) && plan.len < candidates.len().min(MAX_PROBES)
        {
            let rarest = candidates[plan.len..]
                .iter()
                .enumerate()
                .min_by_key(|(_, c)| c.weight);
            candidates.swap(plan.len, plan.len + rarest.map_or(0, |(i, _)| i));
            let chosen = candidates[plan.len];
            plan.add(chosen.offset as usize);
            odds *= (sample.len() * BLOCK + COUNT_PRIOR as usize) as f32
                / (chosen.count + COUNT_PRIOR) as f32;
            // In real text neighbours come together, as `t` and `h` do, and so filter less.
            for other in &mut candidates[plan.len..] {
                if other.offset.abs_diff(chosen.offset) == 1 {
                    other.weight += other.weight / 2 + 1;
                }
            }
        }
        plan.odds = odds;
        plan
    }

    /// Reacts to too many false alarms, the last of which differed from the pattern at `offset`.
    pub(super) fn plug(&mut self, offset: usize, at: usize) {
        self.leaks = Budget::new(LEAK_PRICE, LEAK_RESERVE);
        if !self.informed {
            self.review_at = at;
        } else if self.len < MAX_PROBES {
            self.add(offset);
        } else {
            // No room: the oldest probe makes way, and in the end the leak is left until the review.
            self.offsets[self.exchanges % MAX_PROBES] = offset as u32;
            self.exchanges += 1;
            if self.exchanges == MAX_EXCHANGES {
                self.leaks = Budget::UNLIMITED;
            }
        }
    }

    fn add(&mut self, offset: usize) {
        self.offsets[self.len] = offset as u32;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn probes(&self) -> usize {
        self.len
    }

    /// The expected time to pass 64 windows, in probes.
    #[inline]
    pub(crate) fn cost(&self) -> f32 {
        self.len as f32 + BLOCK as f32 * SURVIVOR_COST / self.odds
    }

    /// When the plan expires, if it comes from a look at the text and still holds at window `at`.
    #[inline]
    pub(crate) fn informed_until(&self, at: usize) -> Option<usize> {
        (self.informed && at < self.review_at).then_some(self.review_at)
    }

    /// The probes' positions, with the last repeated to make `K`.
    #[inline(always)]
    pub(super) fn offsets<const K: usize>(&self) -> [usize; K] {
        std::array::from_fn(|i| self.offsets[i.min(self.len - 1)] as usize)
    }
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    offset: u32,
    /// The sample's bytes that this position accepts.
    count: u32,
    /// The lowest is chosen next.
    weight: u32,
}

struct Census<'a> {
    pattern: &'a Pattern,
    sample: &'a [[u8; BLOCK]],
    candidates: &'a mut [Candidate],
}

impl Kernel for Census<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) {
        for candidate in self.candidates {
            let byte = simd.splat(self.pattern[candidate.offset as usize]);
            let significant = simd.splat(self.pattern.significant_bits(candidate.offset as usize));
            for block in self.sample {
                let difference = simd.load(block, 0).xor(byte).and(significant);
                candidate.count += difference.zero_bytes().count_ones();
            }
            candidate.weight = candidate.count;
        }
    }
}
