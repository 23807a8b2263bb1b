//! Packed search: compare a few well-chosen pattern bytes with 64 windows at once.
//!
//! Windows that agree at every *probe* are verified. [`plan`] chooses the probes from the text's
//! byte frequencies and revises them when too many false alarms get through; [`scan`] runs them.
//! When the probes cover the whole pattern, survivors are matches and need no verification.
//!
//! No set-up, about n/64 steps, and O(nm) in the worst case.

mod plan;
mod scan;

use super::auto::Course;
use super::searcher::{Boxed, Query, Searcher, Tables};
use super::support::{Budget, DONE, Flow, Matches, Pattern};
pub(super) use plan::Plan;
use scan::Stop;

pub(super) fn build(_pattern: &Pattern) -> Boxed {
    Box::new(Packed)
}

struct Packed;

impl Tables for Packed {}

impl Searcher for Packed {
    fn search(
        &self,
        query: Query<'_>,
        text: &[u8],
        mut from: usize,
        course: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        let plan = course.plan(query.pattern, from);
        while from < query.pattern.windows_in(text) {
            from = advance(plan, query, text, from, &mut { Budget::UNLIMITED }, out)?;
        }
        DONE
    }
}

/// Searches from window `from` until the text ends, the budget is overdrawn or the plan changes.
/// Returns the first window that was not searched.
#[inline]
pub(super) fn advance(
    plan: &mut Plan,
    query: Query<'_>,
    text: &[u8],
    from: usize,
    budget: &mut Budget,
    out: &mut Matches<'_>,
) -> Flow<usize> {
    if from >= plan.review_at {
        *plan = Plan::from_sample(query, text, from);
        return Flow::Continue(from);
    }
    out.set_origin(0);
    let part = query.pattern.text_of(text, 0..plan.review_at);
    let Stop { next, leaking_at } = scan::scan(plan, query, part, from, budget, out)?;
    if let Some(offset) = leaking_at {
        plan.plug(offset, next);
    }
    Flow::Continue(next)
}
