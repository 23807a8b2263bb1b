//! Running a plan's probes over the text.

use super::plan::{MAX_PROBES, Plan};
use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::searcher::Query;
use crate::single::support::{
    BitmapSpace, Budget, Flow, GROUP, MAX_GROUPS, Matches, Pattern, Probes, comparison_cost,
};

/// With survivors closer together than this many windows, mispredicted branches cost more than
/// a bitmap does. Chosen on `random:32` to `random:128` at m = 2.
const DENSE_GAP: usize = 8 << 10;

/// With matches in more of 64 steps than this, a bitmap is cheaper than a second look at each.
const MAX_SPARSE_STEPS: u32 = 8;

/// Where a scan stopped.
pub(super) struct Stop {
    /// The first window that was not searched.
    pub(super) next: usize,
    /// If there were too many false alarms, the pattern position that gave the last one away.
    pub(super) leaking_at: Option<usize>,
}

#[inline]
pub(super) fn scan(
    plan: &mut Plan,
    query: Query<'_>,
    text: &[u8],
    from: usize,
    budget: &mut Budget,
    out: &mut Matches<'_>,
) -> Flow<Stop> {
    let probes = plan.probes();
    let job = Job {
        plan,
        pattern: query.pattern,
        text,
        from,
        budget,
        out,
    };
    let backend = query.backend;
    match (query.pattern.ignores_case(), probes) {
        (false, 1) => backend.run(Scan::<1, false>(job)),
        (false, 2) => backend.run(Scan::<2, false>(job)),
        (false, 3) => backend.run(Scan::<3, false>(job)),
        (false, 4) => backend.run(Scan::<4, false>(job)),
        (false, 5) => backend.run(Scan::<5, false>(job)),
        (false, 6) => backend.run(Scan::<6, false>(job)),
        (false, 7..=8) => backend.run(Scan::<8, false>(job)),
        (false, _) => backend.run(Scan::<MAX_PROBES, false>(job)),
        (true, ..=2) => backend.run(Scan::<2, true>(job)),
        (true, 3) => backend.run(Scan::<3, true>(job)),
        (true, 4) => backend.run(Scan::<4, true>(job)),
        (true, 5..=7) => backend.run(Scan::<7, true>(job)),
        (true, _) => backend.run(Scan::<MAX_PROBES, true>(job)),
    }
}

struct Job<'a, 'm> {
    plan: &'a mut Plan,
    pattern: &'a Pattern,
    text: &'a [u8],
    from: usize,
    budget: &'a mut Budget,
    out: &'a mut Matches<'m>,
}

struct Scan<'a, 'm, const K: usize, const FOLD: bool>(Job<'a, 'm>);

impl<const K: usize, const FOLD: bool> Kernel for Scan<'_, '_, K, FOLD> {
    type Output = Flow<Stop>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<Stop> {
        let Job {
            plan,
            pattern,
            text,
            from,
            budget,
            out,
        } = self.0;
        let (m, windows) = (pattern.len(), pattern.windows_in(text));
        let probes = Probes::<V, K, FOLD>::new(simd, pattern, plan.offsets(), text);
        let exact = plan.probes() == m;

        let mut space = BitmapSpace::new();
        let (mut at, mut groups) = (from, 1);
        let mut is_dense = false;
        while at < windows {
            if !is_dense {
                // Skip from where loads become aligned, unless there is a survivor before that.
                let (start, head) = (at, probes.distance_to_alignment(at));
                if head == 0 || probes.survivors(at) << (BLOCK - head) == 0 {
                    at = probes.skip(at + head);
                }
                groups = if at - start < DENSE_GAP { groups } else { 1 };
            }
            let (first, len) = (at, groups.min(windows.saturating_sub(at).div_ceil(GROUP)));
            let mut bitmap = space.fill(
                len,
                #[inline(always)]
                |i, group| probes.survivors_of_group(first + i * GROUP, group),
            );
            at += len * GROUP;
            // The next stretch starts aligned.
            let overhang = (BLOCK - probes.distance_to_alignment(at)) % BLOCK;
            if overhang > 0 && at < windows {
                bitmap.clear_last(overhang);
                at -= overhang;
            }
            let occupancy = bitmap.occupancy(simd);
            is_dense = groups == MAX_GROUPS && occupancy.bytes > 0;
            groups = MAX_GROUPS.min(4 * groups);
            if exact {
                bitmap.report(simd, occupancy, first, out)?;
                if K <= 4 && len > 1 && 3 * occupancy.bytes <= len {
                    at = report_sparse(simd, &probes, at, out)?;
                }
                continue;
            }
            for survivor in bitmap.survivors(simd, occupancy) {
                let start = first + survivor;
                let matched = pattern.first_mismatch(simd, text, start, 0);
                let mut leaking_at = None;
                if matched == m {
                    out.push(start)?;
                } else if !plan.leaks.spend(start, 1) {
                    leaking_at = Some(matched);
                }
                if !budget.spend(start, 1 + comparison_cost(matched)) || leaking_at.is_some() {
                    return Flow::Continue(Stop {
                        next: start + 1,
                        leaking_at,
                    });
                }
            }
        }
        Flow::Continue(Stop {
            next: windows,
            leaking_at: None,
        })
    }
}

/// Reports survivors as matches for as long as they are sparse, and returns the first window that
/// was not searched. It costs what skipping does, without the mispredicted branch at each match.
#[inline(always)]
fn report_sparse<V: Vector, const K: usize, const FOLD: bool>(
    simd: Simd<V>,
    probes: &Probes<'_, V, K, FOLD>,
    mut at: usize,
    out: &mut Matches<'_>,
) -> Flow<usize> {
    while let Some(mut steps) = probes.occupied_steps(at) {
        let is_dense = steps.count_ones() > MAX_SPARSE_STEPS;
        while steps != 0 {
            let first = at + steps.trailing_zeros() as usize * 2 * BLOCK;
            let [low, high] = probes.survivors_of_two(first);
            out.push_masks(simd, [(first, low), (first + BLOCK, high)].into_iter())?;
            steps &= steps - 1;
        }
        at += 64 * 2 * BLOCK;
        if is_dense {
            break;
        }
    }
    Flow::Continue(at)
}
