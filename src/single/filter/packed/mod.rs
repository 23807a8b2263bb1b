//! Packed search: compare a few well-chosen pattern bytes, the *probes*, with 64 windows at once.
//!
//! Windows that agree at every probe are verified. When the probes cover the whole pattern,
//! candidates are matches and need no verification. [`plan`] chooses the probes, and [`scan`] runs
//! them.
//!
//! Comparing packed text bytes with single pattern bytes is the idea of EPSM (Faro and Külekci 2013)
//! and of Muła's SIMD search (2016), and the `memchr` crate picks two bytes that are rare by a fixed
//! table. New here: the probes are chosen from the byte frequencies of the text at hand, as many as
//! its alphabet needs, and more are added where false positives show that they are missing.
//!
//! No set-up, about n/64 steps, and O(nm) in the worst case.

mod kernels;
mod plan;
mod scan;

use crate::search::{Budget, DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables};
pub(crate) use plan::ProbePlan;
use scan::{PackedScan, ScanEnd};

pub(crate) fn build(_pattern: &Pattern) -> SharedSearcher {
    SharedSearcher::new(PackedSearch)
}

struct PackedSearch;

impl Tables for PackedSearch {}

impl SingleSearcher for PackedSearch {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        mut from: usize,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let (pattern, start) = (context.pattern, from);
        SearchState::resume(
            state,
            || ProbePlan::initial(pattern, start),
            |plan| {
                while from < pattern.windows_in(text) {
                    from = advance(plan, context, text, from, &mut { Budget::UNLIMITED }, out)?;
                }
                DONE
            },
        )
    }
}

/// Searches from window `from` until the text ends, the budget is exceeded or the plan changes.
/// Returns the first window that was not searched.
#[inline]
pub(crate) fn advance(
    plan: &mut ProbePlan,
    context: Context<'_>,
    text: &[u8],
    from: usize,
    budget: &mut Budget,
    out: &mut Matches<'_>,
) -> Flow<usize> {
    if from >= plan.expires_at {
        *plan = ProbePlan::from_sample(context, text, from);
        return Flow::Continue(from);
    }
    out.set_origin(0);
    let part = context.pattern.text_of(text, 0..plan.expires_at);
    let ScanEnd { next, mismatch } = context.backend.run(PackedScan {
        plan,
        context,
        text: part,
        from,
        budget,
        out,
    })?;
    if let Some(offset) = mismatch {
        plan.add_probe_against(offset, next);
    }
    Flow::Continue(next)
}
