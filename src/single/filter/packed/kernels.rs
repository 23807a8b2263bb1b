//! The inner loops of packed search, compiled once for each number of probes.

use super::plan::{MAX_PROBES, ProbePlan};
use crate::search::{Budget, Flow, Matches, Pattern, Probes, STEP};
use crate::simd::{BLOCK, Kernel, Simd, Tier, Vector};
use crate::single::filter::bitmap::{Bitmap, BitmapSpace, GROUP};
use crate::single::filter::sample::read_ahead;
use crate::single::searcher::Context;

/// With candidates closer together than this many windows, mispredicted branches cost more than
/// a bitmap does. Chosen on `random:32` to `random:128` at m = 2.
const DENSE_GAP: usize = 8 << 10;
/// With false positives more frequent than this, the plan should hear of them.
const CLEARED: Budget = Budget::new(1024, 8);
/// With matches in more of 64 steps than this, a bitmap is cheaper than a second look at each.
const MAX_SPARSE_STEPS: u32 = 8;

/// The windows that one bitmap covers.
pub(super) struct BitmapStretch {
    pub(super) first: usize,
    pub(super) end: usize,
    /// The most groups of windows that it may have.
    pub(super) groups: usize,
    /// Whether skipping gains nothing: candidates are frequent, or the text comes from memory.
    pub(super) is_dense: bool,
}

/// Moves `stretch` on to the next windows that may hold a candidate, and marks those that are one.
#[inline(never)]
pub(super) fn fill_bitmap<'s>(
    plan: &ProbePlan,
    context: Context<'_>,
    text: &[u8],
    stretch: &mut BitmapStretch,
    space: &'s mut BitmapSpace,
) -> Bitmap<'s> {
    let search = PlannedSearch {
        plan,
        pattern: context.pattern,
        text,
    };
    match context.backend.tier() {
        Tier::Main(backend) => match (context.pattern.ignores_case(), plan.probes()) {
            (false, 1) => backend.run(Fill::<1, false>(search, stretch, space)),
            (false, 2) => backend.run(Fill::<2, false>(search, stretch, space)),
            (false, 3) => backend.run(Fill::<3, false>(search, stretch, space)),
            (false, 4) => backend.run(Fill::<4, false>(search, stretch, space)),
            (false, 5) => backend.run(Fill::<5, false>(search, stretch, space)),
            (false, 6) => backend.run(Fill::<6, false>(search, stretch, space)),
            (false, 7..=8) => backend.run(Fill::<8, false>(search, stretch, space)),
            (false, _) => backend.run(Fill::<MAX_PROBES, false>(search, stretch, space)),
            (true, ..=2) => backend.run(Fill::<2, true>(search, stretch, space)),
            (true, 3..=4) => backend.run(Fill::<4, true>(search, stretch, space)),
            (true, 5..=7) => backend.run(Fill::<7, true>(search, stretch, space)),
            (true, _) => backend.run(Fill::<MAX_PROBES, true>(search, stretch, space)),
        },
        Tier::Baseline(backend) => match plan.probes() {
            ..=3 => backend.run(Fill::<3, true>(search, stretch, space)),
            _ => backend.run(Fill::<MAX_PROBES, true>(search, stretch, space)),
        },
    }
}

/// For probes that cover the pattern: reports the matches from window `at` on for as long as they are
/// sparse, and returns the first window that was not searched. This costs what skipping does, without
/// the mispredicted branch at each match.
#[inline(never)]
pub(super) fn report_sparse(
    plan: &ProbePlan,
    context: Context<'_>,
    text: &[u8],
    at: usize,
    out: &mut Matches<'_>,
) -> Flow<usize> {
    let search = PlannedSearch {
        plan,
        pattern: context.pattern,
        text,
    };
    match (
        context.backend.tier(),
        context.pattern.ignores_case(),
        plan.probes(),
    ) {
        (Tier::Main(backend), false, 1) => backend.run(Sparse::<1>(search, at, out)),
        (Tier::Main(backend), false, 2) => backend.run(Sparse::<2>(search, at, out)),
        (Tier::Main(backend), false, 3) => backend.run(Sparse::<3>(search, at, out)),
        (Tier::Main(backend), false, 4) => backend.run(Sparse::<4>(search, at, out)),
        _ => Flow::Continue(at),
    }
}

#[derive(Clone, Copy)]
struct PlannedSearch<'a> {
    plan: &'a ProbePlan,
    pattern: &'a Pattern,
    text: &'a [u8],
}

struct Fill<'a, 's, const K: usize, const FOLD: bool>(
    PlannedSearch<'a>,
    &'a mut BitmapStretch,
    &'s mut BitmapSpace,
);

impl<'s, const K: usize, const FOLD: bool> Kernel for Fill<'_, 's, K, FOLD> {
    type Output = Bitmap<'s>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Bitmap<'s> {
        let Self(
            PlannedSearch {
                plan,
                pattern,
                text,
            },
            stretch,
            space,
        ) = self;
        let (offsets, windows) = (plan.offsets(), pattern.windows_in(text));
        let probes = Probes::<V, K, FOLD>::new(simd, pattern, offsets, text);
        // The first probe's loads are fastest where this is 0.
        let misalignment = |window| (text.as_ptr().addr() + window + offsets[0]) % BLOCK;

        let mut first = stretch.end;
        if !stretch.is_dense {
            // Skipping starts where loads become aligned, unless there is a candidate before that.
            let behind = misalignment(first);
            if behind == 0
                || probes
                    .candidates_of_whole_block(first)
                    .is_some_and(|it| it << behind == 0)
            {
                first = probes.skip(first + (BLOCK - behind) % BLOCK);
                if K == 2 && !FOLD && pattern.len() > K {
                    // The spare probes clear up most false positives without leaving the loop.
                    let (spare, mut budget) = (
                        Probes::<V, 2>::new(simd, pattern, plan.spare_offsets(), text),
                        CLEARED,
                    );
                    while probes.lack_common_candidate(&spare, first) && budget.spend(first, 1) {
                        first = probes.skip(first + STEP);
                    }
                }
            }
            if first - stretch.end >= DENSE_GAP {
                stretch.groups = 1;
            }
        }

        let groups = stretch
            .groups
            .min(windows.saturating_sub(first).div_ceil(GROUP));
        let mut bitmap = space.fill(
            groups,
            #[inline(always)]
            |i, group| {
                read_ahead(text, first + i * GROUP);
                probes.mark_candidates(first + i * GROUP, group);
            },
        );
        let mut end = first + groups * GROUP;
        if end < windows {
            // The next stretch then starts aligned.
            bitmap.clear_last(misalignment(end));
            end -= misalignment(end);
        }
        (stretch.first, stretch.end) = (first, end);
        bitmap
    }
}

struct Sparse<'a, 'm, const K: usize>(PlannedSearch<'a>, usize, &'a mut Matches<'m>);

impl<const K: usize> Kernel for Sparse<'_, '_, K> {
    type Output = Flow<usize>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<usize> {
        let Self(
            PlannedSearch {
                plan,
                pattern,
                text,
            },
            mut at,
            out,
        ) = self;
        let probes = Probes::<V, K>::new(simd, pattern, plan.offsets(), text);
        while let Some(mut steps) = probes.occupied_steps(at) {
            let is_dense = steps.count_ones() > MAX_SPARSE_STEPS;
            while steps != 0 {
                let first = at + steps.trailing_zeros() as usize * STEP;
                let [low, high] = probes.candidates_of_step(first);
                out.push_masks(simd, [(first, low), (first + BLOCK, high)].into_iter())?;
                steps &= steps - 1;
            }
            at += 64 * STEP;
            if is_dense {
                break;
            }
        }
        Flow::Continue(at)
    }
}
