//! Lazy iteration over the matches.
//!
//! The first few matches are found as [`Finder::find`] finds one, which allocates nothing. If there
//! are more, and much text is left, they are found a batch at a time.

use std::iter::FusedIterator;

use super::batch::Batcher;
use super::finder::Finder;
use crate::search::{Found, Matches, debug_as_finder};
use crate::simd::BLOCK;

/// Batches start after this many searches for one match, if this many windows are left. Both are
/// constants, so that verifying each match anew adds only O(m) in all.
pub(super) const SINGLE_SEARCHES: u32 = 32;
const MIN_BATCHED_WINDOWS: usize = 512;
/// Where a match overlaps this many others, a search for each is faster than finding them all.
const MOST_OVERLAPPING: usize = 6;
/// In a text this long the full search repays its start whatever the text holds.
const LONG_TEXT_LEN: usize = 256 << 10;

impl Finder {
    /// The start of every match, ascending. The search runs as the iterator is advanced.
    ///
    /// It finds matches in batches, so it may search past the last match that you take. It goes
    /// ahead by no more than the largest of these: 64 KiB, four times the pattern's length, and
    /// three times the distance that it has covered.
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
        self.find_iter_apart(text, self.pattern.len())
    }

    /// Each match starts at least `gap` bytes after the one before.
    #[inline]
    pub(crate) fn find_iter_apart<'f, 't>(
        &'f self,
        text: &'t [u8],
        gap: usize,
    ) -> NonOverlappingFindIter<'f, 't> {
        NonOverlappingFindIter {
            all: self.find_iter(text),
            gap,
            earliest: 0,
        }
    }

    /// The number of matches. Faster than counting [`find_iter`](Self::find_iter) when they are
    /// dense.
    #[inline]
    pub fn count(&self, text: &[u8]) -> usize {
        match self.pattern.windows_in(text) {
            0 => 0,
            windows => self.count_among(text, windows),
        }
    }

    fn count_among(&self, text: &[u8], windows: usize) -> usize {
        // Exact probes count a block at a time, and so keep up for longer.
        let are_exact = self.first_match.probes().are_exact();
        if self.repays_batch(if are_exact { windows / 4 } else { windows }) {
            let mut out = Matches::counting();
            let _never_full = self.search(text, 0..windows, None, &mut out);
            return out.len();
        }
        let (mut from, mut count) = (0, 0);
        while from < windows {
            let found = self.first_matches(&text[from..]);
            (from, count) = (
                from + found.end,
                count + found.matches.count_ones() as usize,
            );
        }
        count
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
    gap: usize,
    /// Where the next match may start.
    earliest: usize,
}

impl Iterator for NonOverlappingFindIter<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (
            FindIter {
                finder,
                text,
                cursor,
            },
            mut overlapping,
        ) = (&mut self.all, 0);
        loop {
            let start = cursor.next(finder, text)?;
            if start >= self.earliest {
                self.earliest = start + self.gap;
                cursor.pass_to(self.earliest);
                return Some(start);
            }
            overlapping += 1;
            if overlapping == MOST_OVERLAPPING && finder.first_match.is_used() {
                cursor.give_up_batches(self.earliest);
            }
        }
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

    /// No match before window `earliest` is wanted.
    #[inline(always)]
    fn pass_to(&mut self, earliest: usize) {
        let passed = (earliest + BLOCK).saturating_sub(self.found.end).min(BLOCK);
        self.found.matches &= u64::MAX.unbounded_shl(passed as u32);
        if self.found.matches == 0 {
            self.found.end = self.found.end.max(earliest);
        }
    }

    /// Goes on from window `from` with single searches. That is linear if matches do not overlap.
    #[inline(always)]
    fn give_up_batches(&mut self, from: usize) {
        *self = Self {
            found: Found::none_before(from),
            single_searches_left: u32::MAX,
            ..Self::new(&[])
        };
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
                let (windows, offsets) = batcher.next_owned(finder, text, from);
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
