//! Running a plan over the text: find the candidates of a stretch of windows, then verify them.
//!
//! A branch on every block would be mispredicted at each candidate. So a stretch is first written to
//! a bitmap with no branch at all, and its candidates are read from there. Stretches are short while
//! candidates are rare, when the text between them is simply skipped, and grow while they are
//! frequent.

use super::kernels::{BitmapStretch, fill_bitmap, report_sparse};
use super::plan::ProbePlan;
use crate::search::{Budget, Flow, Matches, comparison_cost};
use crate::simd::{Kernel, Simd, Vector};
use crate::single::filter::bitmap::{BitmapSpace, MAX_GROUPS};
use crate::single::filter::sample::comes_from_memory;
use crate::single::searcher::Context;

/// Where a scan stopped.
pub(super) struct ScanEnd {
    /// The first window that was not searched.
    pub(super) next: usize,
    /// If there were too many false positives, the pattern position at which the last one differed.
    pub(super) mismatch: Option<usize>,
}

/// Searches from window `from` until the text ends, or `budget` or the plan's own is exceeded.
pub(super) struct PackedScan<'a, 'm> {
    pub(super) plan: &'a mut ProbePlan,
    pub(super) context: Context<'a>,
    pub(super) text: &'a [u8],
    pub(super) from: usize,
    pub(super) budget: &'a mut Budget,
    pub(super) out: &'a mut Matches<'m>,
}

impl Kernel for PackedScan<'_, '_> {
    type Output = Flow<ScanEnd>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<ScanEnd> {
        let Self {
            plan,
            context,
            text,
            from,
            budget,
            out,
        } = self;
        let (pattern, windows) = (context.pattern, context.pattern.windows_in(text));
        let candidates_are_matches = plan.probes() == pattern.len();
        let (mut space, from_memory) = (BitmapSpace::new(), comes_from_memory(text));
        let mut stretch = BitmapStretch {
            first: from,
            end: from,
            groups: 1,
            is_dense: false,
        };

        while stretch.end < windows {
            let bitmap = fill_bitmap(plan, context, text, &mut stretch, &mut space);
            let (groups, occupancy) = (bitmap.groups(), bitmap.occupancy(simd));
            stretch.is_dense = from_memory || stretch.groups == MAX_GROUPS && occupancy.bytes > 0;
            stretch.groups = MAX_GROUPS.min(4 * stretch.groups);

            if candidates_are_matches {
                bitmap.report(simd, occupancy, stretch.first, out)?;
                if groups > 1 && 3 * occupancy.bytes <= groups && !from_memory {
                    stretch.end = report_sparse(plan, context, text, stretch.end, out)?;
                }
                continue;
            }
            for candidate in bitmap.candidates(simd, occupancy) {
                let start = stretch.first + candidate;
                let matched = pattern.first_mismatch(simd, text, start, 0);
                let mut mismatch = None;
                if matched == pattern.len() {
                    out.push(start)?;
                } else if !plan.false_positives.spend(start, 1) {
                    mismatch = Some(matched);
                }
                if !budget.spend(start, 1 + comparison_cost(matched)) || mismatch.is_some() {
                    return Flow::Continue(ScanEnd {
                        next: start + 1,
                        mismatch,
                    });
                }
            }
        }
        Flow::Continue(ScanEnd {
            next: windows,
            mismatch: None,
        })
    }
}
