//! Finding matches a batch at a time, for an iterator to hand out.

use std::ops::Range;

use super::finder::Finder;
use super::searcher::SearchState;
use crate::search::{MAX_SPAN, Matches};

/// How far a batch may always look ahead. Beyond that it looks [`LOOK_AHEAD_FACTOR`] times as far
/// as the search has come, so the work done stays proportional to the work asked for.
const MIN_LOOK_AHEAD: usize = 64 << 10;
const LOOK_AHEAD_FACTOR: usize = 3;

/// What one batch has learnt about the text, kept for the next.
#[derive(Default)]
pub(crate) struct Batcher {
    state: SearchState,
}

impl Batcher {
    /// Replaces `offsets` with the first batch from window `from` on that has a match, and is full at about
    /// `wanted`. Gives the windows that it covers; the matches count from the first of them. There are no
    /// matches if the text has no more.
    pub(crate) fn next(
        &mut self,
        finder: &Finder,
        text: &[u8],
        from: usize,
        wanted: usize,
        offsets: &mut Vec<u32>,
    ) -> Range<usize> {
        let mut covered = from..from;
        offsets.clear();
        while offsets.is_empty() && covered.end < finder.pattern.windows_in(text) {
            covered = self.search(finder, text, covered.end, wanted, offsets);
        }
        covered
    }

    /// The same for an iterator, which can keep its batch in registers only if it never lends it out.
    #[inline(never)]
    pub(super) fn next_owned(
        &mut self,
        finder: &Finder,
        text: &[u8],
        from: usize,
    ) -> (Range<usize>, Vec<u32>) {
        /// Enough matches to hide the cost of starting a search, in half of a small L1 cache.
        const BATCH_LEN: usize = 4096;
        // The first match comes alone: many callers want no more.
        let (wanted, mut offsets) = (if from == 0 { 1 } else { BATCH_LEN }, Vec::new());
        (self.next(finder, text, from, wanted, &mut offsets), offsets)
    }

    fn search(
        &mut self,
        finder: &Finder,
        text: &[u8],
        from: usize,
        wanted: usize,
        offsets: &mut Vec<u32>,
    ) -> Range<usize> {
        // Each batch may reread m bytes. It covers at least 4m windows, so the total stays linear.
        let least = finder.pattern.len().saturating_mul(4);
        let look_ahead = from.saturating_mul(LOOK_AHEAD_FACTOR).max(MIN_LOOK_AHEAD);
        let span = look_ahead
            .max(least)
            .min(MAX_SPAN)
            .min(finder.pattern.windows_in(text) - from);
        let wanted = match from {
            0 => wanted,
            _ => wanted.max(least).min(span),
        };
        let flow = Matches::collect(offsets, wanted, from, |out| {
            finder.search(text, from..from + span, Some(&mut self.state), out)
        });
        match offsets.last() {
            Some(&last) if flow.is_break() => from..from + last as usize + 1,
            _ => from..from + span,
        }
    }
}
