//! Lazy iteration over the matches.
//!
//! The first few matches are found as [`Finder::find`] finds one, which allocates nothing. If there
//! are more, and much text is left, they are found a batch at a time.

use std::iter::FusedIterator;
use std::mem::ManuallyDrop;

use super::auto::probe_scan::Found;
use super::finder::Finder;
use super::searcher::SearchState;
use crate::search::{MAX_SPAN, Matches, debug_as_finder};

/// Batches start after this many searches for one match, if this many windows are left. Both are
/// constants, so that verifying each match anew adds only O(m) in all.
const SINGLE_SEARCHES: u32 = 32;
const MIN_BATCHED_WINDOWS: usize = 512;
/// In a text this long the full search repays its start whatever the text holds.
const LONG_TEXT_LEN: usize = 256 << 10;
/// Enough matches to hide the cost of starting a search, in a quarter of a small L1 cache.
const BATCH_LEN: usize = 2048;

/// How far a batch may always look ahead. Beyond that it looks [`LOOK_AHEAD_FACTOR`] times as far
/// as the search has come, so the work done stays proportional to the work asked for.
const MIN_LOOK_AHEAD: usize = 64 << 10;
const LOOK_AHEAD_FACTOR: usize = 3;

impl Finder {
    /// The start of every match, ascending. The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> FindIter<'f, 't> {
        FindIter {
            finder: self,
            text,
            cursor: FindCursor::new(text),
        }
    }

    /// The same without the matches that overlap an earlier one, as [`str::match_indices`] gives them.
    ///
    /// ```
    /// let finder = needlemap::Finder::new("TAT")?;
    /// assert_eq!(finder.find_iter_non_overlapping(b"TATATAT").collect::<Vec<_>>(), [0, 4]);
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[inline]
    pub fn find_iter_non_overlapping<'f, 't>(
        &'f self,
        text: &'t [u8],
    ) -> NonOverlappingFindIter<'f, 't> {
        NonOverlappingFindIter {
            all: self.find_iter(text),
            earliest: 0,
        }
    }

    /// The number of matches. Faster than counting [`find_iter`](Self::find_iter) when they are
    /// dense.
    pub fn count(&self, text: &[u8]) -> usize {
        let (windows, mut out) = (self.pattern.windows_in(text), Matches::counting());
        if windows == 0 || windows < MIN_BATCHED_WINDOWS && self.first_match.is_used() {
            return self.find_iter(text).count();
        }
        let _never_full = self.search(text, 0..windows, None, &mut out);
        out.len()
    }
}

/// The start of every match, ascending. Made by [`Finder::find_iter`].
#[must_use = "iterators are lazy"]
pub struct FindIter<'f, 't> {
    finder: &'f Finder,
    text: &'t [u8],
    cursor: FindCursor,
}

impl Iterator for FindIter<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.cursor.next(self.finder, self.text)
    }
}

impl FusedIterator for FindIter<'_, '_> {}

debug_as_finder!(FindIter<'_, '_>);

/// The start of every match that overlaps no earlier one. Made by
/// [`Finder::find_iter_non_overlapping`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct NonOverlappingFindIter<'f, 't> {
    all: FindIter<'f, 't>,
    /// The end of the last match.
    earliest: usize,
}

impl Iterator for NonOverlappingFindIter<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let start = self.all.find(|&start| start >= self.earliest)?;
        self.earliest = start + self.all.finder.pattern.len();
        Some(start)
    }
}

impl FusedIterator for NonOverlappingFindIter<'_, '_> {}

/// A search in progress. It must always be given the same finder and text.
///
/// It is small and never lent out, so that the caller's loop can keep it in registers.
pub(super) struct FindCursor {
    /// How far the search has come, with the matches of a single search that were not handed out yet.
    found: Found,
    single_searches_left: u32,
    /// The same of a batch, as offsets from `base`. They point into `batches`.
    pending: std::slice::Iter<'static, u32>,
    base: usize,
    batches: ManuallyDrop<Option<Box<MatchBatch>>>,
}

impl FindCursor {
    #[inline(always)]
    pub(super) fn new(text: &[u8]) -> Self {
        Self {
            found: Found::default(),
            single_searches_left: if text.len() < LONG_TEXT_LEN {
                SINGLE_SEARCHES
            } else {
                0
            },
            pending: Default::default(),
            base: 0,
            batches: ManuallyDrop::new(None),
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, finder: &Finder, text: &[u8]) -> Option<usize> {
        if let Some(&offset) = self.pending.next() {
            return Some(self.base + offset as usize);
        }
        if self.found.matches == 0 {
            let (from, last_window) = (
                self.found.end,
                text.len().checked_sub(finder.pattern.len())?,
            );
            if from > last_window {
                return None;
            }
            if self.single_searches_left == 0
                && (last_window - from >= MIN_BATCHED_WINDOWS || !finder.first_match.is_used())
            {
                let batches = MatchBatch::next(self.batches.take(), finder, text, from);
                (self.base, self.found.end) = (batches.base, batches.end);
                let offsets: *const [u32] = &self.batches.insert(batches).offsets[..];
                // SAFETY: a batch lives as long as the cursor, and changes only when none of it is pending.
                self.pending = unsafe { &*offsets }.iter();
                return Some(self.base + *self.pending.next()? as usize);
            }
            self.single_searches_left = self.single_searches_left.saturating_sub(1);
            let mut found = finder.start(&text[from..]);
            if found.matches == 0 && from + found.end <= last_window {
                // Another algorithm than `auto` is too slow to start for each match.
                self.single_searches_left *= u32::from(finder.first_match.is_used());
                found = finder.resume(&text[from..], found.end);
            }
            self.found = found.moved_by(from);
        }
        let start = self.found.first()?;
        self.found.drop_first();
        Some(start)
    }
}

impl Drop for FindCursor {
    /// The code that the compiler would write is not inlined, and so would keep the cursor in memory.
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(batches) = self.batches.take() {
            batches.free();
        }
    }
}

/// What only a long search needs.
#[derive(Default)]
struct MatchBatch {
    /// The last batch: the matches among the windows from `base` to before `end`, counted from `base`.
    offsets: Vec<u32>,
    base: usize,
    end: usize,
    state: SearchState,
}

impl MatchBatch {
    /// Searches from window `from` until a batch has a match, or the text ends.
    #[inline(never)]
    fn next(batches: Option<Box<Self>>, finder: &Finder, text: &[u8], from: usize) -> Box<Self> {
        let mut batches = batches.unwrap_or_default();
        batches.end = from;
        loop {
            batches.base = batches.end;
            batches.end = batches.fill(finder, text, batches.base);
            if !batches.offsets.is_empty() || batches.end == finder.pattern.windows_in(text) {
                return batches;
            }
        }
    }

    #[inline(never)]
    #[expect(
        clippy::boxed_local,
        reason = "freeing the box is what is kept out of line"
    )]
    fn free(self: Box<Self>) {}

    fn fill(&mut self, finder: &Finder, text: &[u8], from: usize) -> usize {
        // Each batch may reread m bytes. It covers at least 4m windows, so the total stays linear.
        let least = finder.pattern.len().saturating_mul(4);
        let look_ahead = from.saturating_mul(LOOK_AHEAD_FACTOR).max(MIN_LOOK_AHEAD);
        let span = look_ahead
            .max(least)
            .min(MAX_SPAN)
            .min(finder.pattern.windows_in(text) - from);
        // The first match comes alone: many callers want no more.
        let wanted = if from == 0 {
            1
        } else {
            BATCH_LEN.max(least).min(span)
        };
        let slots = wanted + Matches::SLACK;

        self.offsets.clear();
        self.offsets.reserve(slots);
        let mut out = Matches::new(&mut self.offsets.spare_capacity_mut()[..slots], from);
        let flow = finder.search(text, from..from + span, Some(&mut self.state), &mut out);
        let found = out.into_offsets().len();
        // SAFETY: the offsets are the initialised start of the spare capacity.
        unsafe { self.offsets.set_len(found) };
        match self.offsets.last() {
            Some(&last) if flow.is_break() => from + last as usize + 1,
            _ => from + span,
        }
    }
}
