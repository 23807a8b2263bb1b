//! Finding matches a batch at a time, for an iterator to hand out.

use super::finder::Finder;
use super::searcher::SearchState;
use crate::search::{MAX_SPAN, Matches};

/// Enough matches to hide the cost of starting a search, in half of a small L1 cache.
const BATCH_LEN: usize = 4096;

/// How far a batch may always look ahead. Beyond that it looks [`LOOK_AHEAD_FACTOR`] times as far
/// as the search has come, so the work done stays proportional to the work asked for.
const MIN_LOOK_AHEAD: usize = 64 << 10;
const LOOK_AHEAD_FACTOR: usize = 3;

/// The matches among the windows from `base` to before `end`.
#[derive(Default)]
pub(super) struct MatchBatch {
    /// Counted from `base`.
    offsets: Vec<u32>,
    base: usize,
    end: usize,
    state: SearchState,
}

impl MatchBatch {
    /// The first batch from window `from` on that has a match.
    #[inline(never)]
    pub(super) fn first(finder: &Finder, text: &[u8], from: usize) -> Box<Self> {
        let mut batch = Box::<Self>::default();
        batch.end = from;
        batch.refill(finder, text);
        batch
    }

    /// The start of match `i`.
    #[inline(always)]
    pub(super) fn get(&self, i: usize) -> Option<usize> {
        Some(self.base + *self.offsets.get(i)? as usize)
    }

    /// Moves on to the next batch that has a match. It is left empty if there is none.
    #[inline(never)]
    pub(super) fn refill(&mut self, finder: &Finder, text: &[u8]) {
        self.offsets.clear();
        while self.offsets.is_empty() && self.end < finder.pattern.windows_in(text) {
            self.search_on(finder, text);
        }
    }

    fn search_on(&mut self, finder: &Finder, text: &[u8]) {
        let from = self.end;
        // Each batch may reread m bytes. It covers at least 4m windows, so the total stays linear.
        let least = finder.pattern.len().saturating_mul(4);
        let look_ahead = from.saturating_mul(LOOK_AHEAD_FACTOR).max(MIN_LOOK_AHEAD);
        let span = look_ahead
            .max(least)
            .min(MAX_SPAN)
            .min(finder.pattern.windows_in(text) - from);
        // The first match comes alone: many callers want no more.
        let wanted = match from {
            0 => 1,
            _ => BATCH_LEN.max(least).min(span),
        };
        let flow = Matches::collect(&mut self.offsets, wanted, from, |out| {
            finder.search(text, from..from + span, Some(&mut self.state), out)
        });
        self.base = from;
        self.end = match self.offsets.last() {
            Some(&last) if flow.is_break() => from + last as usize + 1,
            _ => from + span,
        };
    }
}
