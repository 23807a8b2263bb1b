//! Lazy iteration over the matches.
//!
//! The first few matches are found as [`Finder::find`] finds one, which allocates nothing. If there
//! are more, and much text is left, they are found a batch at a time.

use std::iter::FusedIterator;

use super::batch::Batcher;
use super::filter::fixed_probes::Found;
use super::finder::Finder;
use crate::search::{Matches, debug_as_finder};

/// Batches start after this many searches for one match, if this many windows are left. Both are
/// constants, so that verifying each match anew adds only O(m) in all.
const SINGLE_SEARCHES: u32 = 32;
const MIN_BATCHED_WINDOWS: usize = 512;
/// In a text this long the full search repays its start whatever the text holds.
const LONG_TEXT_LEN: usize = 256 << 10;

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
        if windows == 0 || !self.repays_batch(windows) {
            return self.find_iter(text).count();
        }
        let _never_full = self.search(text, 0..windows, None, &mut out);
        out.len()
    }

    /// Whether one full search of so many windows is faster than a search for each match.
    #[inline(always)]
    fn repays_batch(&self, windows: usize) -> bool {
        windows >= MIN_BATCHED_WINDOWS || !self.first_match.is_used()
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

    #[inline(always)]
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
    /// How far the single searches have come, with the matches that were not handed out yet.
    found: Found,
    single_searches_left: u32,
    /// Takes over from the single searches.
    batcher: Option<Box<Batcher>>,
    /// What is left of its last batch, counted from `base`.
    batch: std::vec::IntoIter<u32>,
    base: usize,
}

impl FindCursor {
    #[inline(always)]
    pub(super) fn new(text: &[u8]) -> Self {
        Self {
            found: Found::default(),
            single_searches_left: match text.len() {
                ..LONG_TEXT_LEN => SINGLE_SEARCHES,
                _ => 0,
            },
            batcher: None,
            batch: Default::default(),
            base: 0,
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, finder: &Finder, text: &[u8]) -> Option<usize> {
        if let Some(offset) = self.batch.next() {
            return Some(self.base + offset as usize);
        }
        if self.found.matches == 0 {
            let from = self.found.end;
            let windows_after =
                (text.len().checked_sub(finder.pattern.len())?).checked_sub(from)?;
            if self.single_searches_left == 0 && finder.repays_batch(windows_after) {
                let batcher = self.batcher.get_or_insert_with(Box::default);
                let (windows, offsets) = batcher.next(finder, text, from);
                (self.base, self.found.end) = (windows.start, windows.end);
                self.batch = offsets.into_iter();
                return Some(self.base + self.batch.next()? as usize);
            }
            self.found = finder.first_matches(&text[from..]).moved_by(from);
            self.single_searches_left = match finder.first_match.is_used() {
                true => self.single_searches_left.saturating_sub(1),
                // Without fixed probes a search is too slow to start for each match.
                false => 0,
            };
        }
        self.found.pop_first()
    }
}
