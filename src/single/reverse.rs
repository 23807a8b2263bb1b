//! Searching from the end of the text.
//!
//! The fixed probes run backwards, and stop at the first match from the end. Where they give up, and
//! for an algorithm that has none, ever larger pieces of the text are searched forwards. That keeps
//! the time linear, and lets a long pattern skip text.

use std::iter::FusedIterator;

use super::filter::fixed_probes::{last_matches, scan_back_for};
use super::finder::Finder;
use super::iter::SINGLE_SEARCHES;
use crate::search::{Found, debug_as_finder, piece_before};

impl Finder {
    /// The start of the last match. The search works back from the end of the text.
    #[inline]
    pub fn rfind(&self, text: &[u8]) -> Option<usize> {
        if text.len() < self.pattern.len() {
            return None;
        }
        let found = self.probe_backwards(text);
        match found.matches == 0 && found.start() > 0 {
            true => self.last_in_pieces(text, found.start()),
            false => found.last(),
        }
    }

    /// The start of every match, descending. The search runs as the iterator is advanced.
    ///
    /// ```
    /// let finder = needlemap::Finder::new("ana")?;
    /// assert_eq!(finder.rfind_iter(b"bananas").collect::<Vec<_>>(), [3, 1]);
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[inline]
    pub fn rfind_iter<'f, 't>(&'f self, text: &'t [u8]) -> FindRevIter<'f, 't> {
        FindRevIter {
            finder: self,
            text,
            found: Found::none_from(self.pattern.windows_in(text)),
            single_searches_left: SINGLE_SEARCHES,
            piece: Vec::new(),
        }
    }

    /// The last match and any others that were seen with it, or how far the fixed probes have come.
    #[inline(always)]
    fn probe_backwards(&self, text: &[u8]) -> Found {
        let (probes, pattern) = (self.first_match.probes(), &self.pattern);
        if let Some(byte) = probes.lone_byte() {
            return scan_back_for(byte, text, self.backend);
        }
        match self.first_match.is_used() {
            true => last_matches(
                probes,
                (pattern, pattern.ignores_case()),
                self.backend,
                text,
            ),
            false => Found::none_from(pattern.windows_in(text)),
        }
    }

    /// The last match among the windows before `end`.
    #[inline(never)]
    pub(super) fn last_in_pieces(&self, text: &[u8], mut end: usize) -> Option<usize> {
        while end > 0 {
            let (start, piece) = self.piece_before(text, end);
            if let Some(last) = self.find_iter(piece).last() {
                return Some(start + last);
            }
            end = start;
        }
        None
    }

    /// Its first window, and its bytes.
    fn piece_before<'t>(&self, text: &'t [u8], end: usize) -> (usize, &'t [u8]) {
        let pattern = &self.pattern;
        let windows = piece_before(end, pattern.windows_in(text) - end, pattern.len());
        (windows.start, pattern.text_of(text, windows))
    }

    /// The matches of the last piece before window `end` that has any, and where that piece starts.
    #[inline(never)]
    fn matches_before(
        &self,
        text: &[u8],
        mut end: usize,
        mut found: Vec<usize>,
    ) -> (Vec<usize>, usize) {
        while found.is_empty() && end > 0 {
            let (start, piece) = self.piece_before(text, end);
            found.extend(self.find_iter(piece).map(|at| start + at));
            end = start;
        }
        (found, end)
    }
}

/// The start of every match, descending. Made by [`Finder::rfind_iter`].
#[must_use = "iterators are lazy"]
pub struct FindRevIter<'f, 't> {
    finder: &'f Finder,
    text: &'t [u8],
    /// How far the search has come, with the matches that were not handed out yet.
    found: Found,
    /// Verifying each match anew is linear only for a constant number of them.
    single_searches_left: u32,
    /// What is left of the last piece's matches, ascending.
    piece: Vec<usize>,
}

impl Iterator for FindRevIter<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if let Some(start) = self.found.pop_last().or_else(|| self.piece.pop()) {
            return Some(start);
        }
        let finder = self.finder;
        if self.single_searches_left > 0 && self.found.start() > 0 {
            self.single_searches_left -= u32::from(!finder.first_match.probes().are_exact());
            self.found =
                finder.probe_backwards(finder.pattern.text_of(self.text, 0..self.found.start()));
            if let Some(start) = self.found.pop_last() {
                return Some(start);
            }
            self.single_searches_left = 0;
        }
        let end = Some(self.found.start()).filter(|&end| end > 0)?;
        let (piece, start) = finder.matches_before(self.text, end, std::mem::take(&mut self.piece));
        (self.piece, self.found) = (piece, Found::none_from(start));
        self.piece.pop()
    }
}

impl FusedIterator for FindRevIter<'_, '_> {}

debug_as_finder!(FindRevIter<'_, '_>);
