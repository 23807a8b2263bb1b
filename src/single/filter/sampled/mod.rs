//! Sampled search: look up one q-gram of the text every m − q + 1 bytes.
//!
//! Every window contains exactly one of the sampled q-grams whole. A small filter rejects most of
//! them; for the rest, a hash table lists the pattern offsets at which they might stand, and those
//! windows are verified. The stride depends on no look-up, so the loads of many samples overlap.
//!
//! Sampling q-grams at a fixed stride goes back to Fredriksson and Grabowski (2005), and SSEF and EPSM
//! do it for long patterns. New here: q follows from how repetitive the pattern is, and samples are
//! taken in bursts with no branch on their outcome.
//!
//! The stride is at most 2,048, so the tables have a fixed limit. About n / stride samples, and
//! O(nm) in the worst case.

mod sampling;
mod scan;
mod table;

use crate::search::{Budget, DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Context, SearchState, SharedSearcher, SingleSearcher};
pub(crate) use sampling::GramSpacing;
pub(crate) use table::Sampled;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    SharedSearcher::new(Sampled::new(pattern, GramSpacing::of(pattern)))
}

impl SingleSearcher for Sampled {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        self.advance(context, text, from, &mut { Budget::UNLIMITED }, out)?;
        DONE
    }
}

impl Sampled {
    /// Searches from window `from` until the text ends or the budget is exceeded. Returns the
    /// first window that was not searched.
    pub(crate) fn advance(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        budget: &mut Budget,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        out.set_origin(0);
        context.backend.run(scan::SampledScan {
            table: self,
            pattern: context.pattern,
            text,
            from,
            budget,
            out,
        })
    }
}
