//! Choosing the pattern positions that packed search compares.

use crate::search::{Budget, ByteSet, Pattern, costs};
use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::filter::sample::sample_near;
use crate::single::searcher::Context;

pub(super) const MAX_PROBES: usize = 12;

/// Windows searched before the first look at the text, which would not pay on fewer.
const INITIAL_WINDOWS: usize = 16 << 10;
/// Windows between later looks, so that a plan made for a hard stretch does not outlive it.
const PLAN_WINDOWS: usize = 2 << 20;
/// The pattern positions considered.
const MAX_POSITIONS: usize = 16;
/// Each may move up by less than this, to a byte that none of the others has.
const NEIGHBOURS: usize = 8;
/// A probe is added while more than one window in this many would be a candidate without it.
const CANDIDATE_ODDS: f32 = BLOCK as f32 * costs::INTERRUPTION / costs::PROBE;
/// Added to each count, since the rarest of many bytes in a sample is less rare in the text.
const COUNT_PRIOR: u32 = 4;
/// The plan is revised when false positives come more often than once in this many windows, after
/// the first `FREE_FALSE_POSITIVES`.
const WINDOWS_PER_FALSE_POSITIVE: usize = 640;
const FREE_FALSE_POSITIVES: usize = 12;
const MAX_EXCHANGES: usize = 4 * MAX_PROBES;

/// The probes in use, and when to choose again.
pub(crate) struct ProbePlan {
    /// Distinct pattern positions; the first `len` are used, and the next two are spare.
    offsets: [u32; MAX_PROBES],
    len: usize,
    /// The probes that were replaced by others.
    exchanges: usize,
    /// Whether the text has been looked at.
    sampled: bool,
    /// One window in this many is expected to be a candidate.
    odds: f32,
    /// The window at which the plan expires.
    pub(super) expires_at: usize,
    /// Counts false positives.
    pub(super) false_positives: Budget,
}

impl ProbePlan {
    /// A plan that costs nothing to make: the pattern's ends and middle.
    #[inline]
    pub(crate) fn initial(pattern: &Pattern, at: usize) -> Self {
        let m = pattern.len();
        let mut offsets = [0; MAX_PROBES];
        offsets[..3].copy_from_slice(&[0, m as u32 - 1, m as u32 / 2]);
        Self {
            offsets,
            len: m.min(3),
            exchanges: 0,
            sampled: false,
            odds: CANDIDATE_ODDS,
            expires_at: if m <= 2 {
                usize::MAX
            } else {
                INITIAL_WINDOWS.max(at)
            },
            false_positives: Budget::new(WINDOWS_PER_FALSE_POSITIVE, FREE_FALSE_POSITIVES),
        }
    }

    /// A plan with the pattern's rarest bytes, as many as it takes, by a sample around window `at`.
    pub(super) fn from_sample(context: Context<'_>, text: &[u8], at: usize) -> Self {
        let (pattern, m) = (context.pattern, context.pattern.len());
        let mut positions = [CountedPosition::default(); MAX_POSITIONS];
        let positions = &mut positions[..m.min(MAX_POSITIONS)];
        let gaps = (positions.len() as u64 - 1).max(1);
        let (spread, mut taken) = (
            |i: usize| (i as u64 * (m as u64 - 1) / gaps) as usize,
            ByteSet::default(),
        );
        for (i, position) in positions.iter_mut().enumerate() {
            // A byte that has no position yet may be the only rare one.
            let mut near = (spread(i)..spread(i + 1).min(m)).take(NEIGHBOURS);
            let offset = near
                .find(|&at| !taken.contains(pattern[at]))
                .unwrap_or(spread(i));
            taken.extend([pattern[offset]]);
            position.offset = offset as u32;
        }
        let sample = sample_near(text, at);
        context.backend.run(ByteFrequencies {
            pattern,
            sample,
            positions,
        });

        let mut plan = Self {
            offsets: [0; MAX_PROBES],
            len: 0,
            exchanges: 0,
            sampled: true,
            odds: CANDIDATE_ODDS,
            expires_at: at.saturating_add(PLAN_WINDOWS),
            false_positives: Budget::new(WINDOWS_PER_FALSE_POSITIVE, FREE_FALSE_POSITIVES),
        };
        let mut odds = 1.0;
        while (odds < CANDIDATE_ODDS || plan.len < 2) && plan.len < positions.len().min(MAX_PROBES)
        {
            let rarest = positions[plan.len..]
                .iter()
                .enumerate()
                .min_by_key(|(_, c)| c.weight);
            positions.swap(plan.len, plan.len + rarest.map_or(0, |(i, _)| i));
            let chosen = positions[plan.len];
            // In a run no probe rules anything out, until a false positive shows one that does.
            if plan.len > 0 && chosen.count as usize > sample.len() * BLOCK * 7 / 8 {
                break;
            }
            plan.add(chosen.offset as usize);
            odds *= (sample.len() * BLOCK + COUNT_PRIOR as usize) as f32
                / (chosen.count + COUNT_PRIOR) as f32;
            // In real text neighbours come together, as `t` and `h` do, and so filter less.
            for other in &mut positions[plan.len..] {
                if other.offset.abs_diff(chosen.offset) == 1 {
                    other.weight += other.weight / 2 + 1;
                }
            }
        }
        for (spare, position) in plan
            .offsets
            .iter_mut()
            .zip(positions)
            .skip(plan.len)
            .take(2)
        {
            *spare = position.offset;
        }
        plan.odds = odds;
        plan
    }

    /// Reacts to too many false positives, the last of which differed from the pattern at `offset`.
    pub(super) fn add_probe_against(&mut self, offset: usize, at: usize) {
        self.false_positives = Budget::new(WINDOWS_PER_FALSE_POSITIVE, FREE_FALSE_POSITIVES);
        if !self.sampled {
            self.expires_at = at;
        } else if self.len < MAX_PROBES {
            self.add(offset);
        } else {
            // No room: the oldest probe makes way, and in the end the plan is left as it is until it expires.
            self.offsets[self.exchanges % MAX_PROBES] = offset as u32;
            self.exchanges += 1;
            if self.exchanges == MAX_EXCHANGES {
                self.false_positives = Budget::UNLIMITED;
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

    /// The expected nanoseconds to pass 64 windows.
    #[inline]
    pub(crate) fn cost(&self) -> f32 {
        self.len as f32 * costs::PROBE + BLOCK as f32 * costs::INTERRUPTION / self.odds
    }

    /// When the plan expires, if it comes from a look at the text and still holds at window `at`.
    #[inline]
    pub(crate) fn sampled_until(&self, at: usize) -> Option<usize> {
        (self.sampled && at < self.expires_at).then_some(self.expires_at)
    }

    /// Two further positions, by which most false positives of a few probes are told.
    #[inline(always)]
    pub(super) fn spare_offsets(&self) -> [usize; 2] {
        [0, 1].map(|i| self.offsets[(self.len + i) % MAX_PROBES] as usize)
    }

    /// The probes' positions, with the last repeated to make `K`.
    #[inline(always)]
    pub(super) fn offsets<const K: usize>(&self) -> [usize; K] {
        std::array::from_fn(|i| self.offsets[i.min(self.len - 1)] as usize)
    }
}

#[derive(Clone, Copy, Default)]
struct CountedPosition {
    offset: u32,
    /// The sample's bytes that this position accepts.
    count: u32,
    /// The lowest is chosen next.
    weight: u32,
}

struct ByteFrequencies<'a> {
    pattern: &'a Pattern,
    sample: &'a [[u8; BLOCK]],
    positions: &'a mut [CountedPosition],
}

impl Kernel for ByteFrequencies<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) {
        for position in self.positions {
            let byte = simd.splat(self.pattern[position.offset as usize]);
            let significant = simd.splat(self.pattern.significant_bits(position.offset as usize));
            for block in self.sample {
                let difference = simd.load(block, 0).xor(byte).and(significant);
                position.count += difference.zero_bytes().count_ones();
            }
            position.weight = position.count;
        }
    }
}
