//! Lazy iteration over the matches of a set, one piece of the text at a time.

use std::io::{self, Read};
use std::iter::FusedIterator;

use super::searcher::{Hit, Piece};
use super::{Match, MultiFinder};
use crate::iterator::debug_as_finder;
use crate::stream::Stream;

/// Pieces start small, so that an early match is found at once. They double while their hits fit
/// in the L1 cache.
const FIRST_SPAN: usize = 4 << 10;
const MAX_SPAN: usize = 256 << 10;
const COMFORTABLE_HITS: usize = 2048;
/// A piece is cut short at this many hits.
const ENOUGH_HITS: usize = 32 << 10;
/// Bytes before a piece, beyond those that a match needs, which let filters load whole words.
const MARGIN: usize = 16;

/// A search in progress. It must always be given the same finder and text.
#[derive(Default)]
pub(super) struct Cursor {
    /// The hits of the last piece, relative to `base`. Those before `taken` were handed out.
    hits: Vec<Hit>,
    taken: usize,
    base: usize,
    /// Matches that end here or sooner have been found.
    done: usize,
    span: usize,
}

impl Cursor {
    /// A search for the matches that end after `done`.
    #[inline]
    pub(super) fn after(done: usize) -> Self {
        Self {
            done,
            span: FIRST_SPAN,
            ..Self::default()
        }
    }

    #[inline]
    fn next(&mut self, finder: &MultiFinder, text: &[u8]) -> Option<Match> {
        if self.taken == self.hits.len() {
            // Moved and not borrowed, so that the caller's loop can keep it in registers.
            *self = std::mem::take(self).search_on(finder, text);
        }
        let hit = self.hits.get(self.taken)?;
        self.taken += 1;
        let end = self.base + hit.end as usize;
        let start = end - finder.patterns.len_of(hit.pattern);
        Some(Match {
            end,
            start,
            pattern: hit.pattern as usize,
        })
    }

    pub(super) fn count(mut self, finder: &MultiFinder, text: &[u8]) -> usize {
        let mut count = 0;
        while self.done < text.len() {
            self = self.search_on(finder, text);
            count += self.hits.len();
        }
        count
    }

    /// Replaces the hits with the next ones. None are left only at the end of the text.
    #[cold]
    fn search_on(mut self, finder: &MultiFinder, text: &[u8]) -> Self {
        // Each piece rereads the longest pattern's length. It passes four times that many bytes or
        // gives as many hits, so the total stays linear.
        let longest = finder.patterns.longest;
        self.hits.clear();
        self.taken = 0;
        while self.hits.is_empty() && self.done < text.len() {
            self.base = self.done.saturating_sub(longest + MARGIN);
            let span = self.span.max(4 * longest).min(text.len() - self.done);
            let piece = Piece {
                patterns: &finder.patterns,
                backend: finder.backend,
                text: &text[self.base..self.done + span],
                from: self.done - self.base,
                enough: ENOUGH_HITS.max(4 * longest),
            };
            self.done = self.base + finder.searcher.search(piece, &mut self.hits);
            if self.hits.len() < COMFORTABLE_HITS {
                self.span = MAX_SPAN.min(2 * self.span);
            } else if self.hits.len() > 4 * COMFORTABLE_HITS {
                self.span = FIRST_SPAN.max(self.span / 2);
            }
        }
        self
    }
}

/// Every match of a set. Made by [`MultiFinder::find_iter`].
#[must_use = "iterators are lazy"]
pub struct MultiFindIter<'f, 't> {
    finder: &'f MultiFinder,
    text: &'t [u8],
    cursor: Cursor,
}

impl<'f, 't> MultiFindIter<'f, 't> {
    #[inline]
    pub(super) fn new(finder: &'f MultiFinder, text: &'t [u8]) -> Self {
        Self {
            finder,
            text,
            cursor: Cursor::after(0),
        }
    }
}

impl Iterator for MultiFindIter<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.cursor.next(self.finder, self.text)
    }
}

impl FusedIterator for MultiFindIter<'_, '_> {}
debug_as_finder!(MultiFindIter<'_, '_>);

/// Every match of a set in a stream. Made by [`MultiFinder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
#[must_use = "iterators are lazy"]
pub struct MultiStreamFindIter<'f, R> {
    finder: &'f MultiFinder,
    stream: Stream<R>,
    cursor: Cursor,
}

impl<'f, R: Read> MultiStreamFindIter<'f, R> {
    pub(super) fn new(finder: &'f MultiFinder, reader: R) -> Self {
        let stream = Stream::new(reader, finder.patterns.longest - 1);
        Self {
            finder,
            stream,
            cursor: Cursor::after(0),
        }
    }
}

impl<R: Read> Iterator for MultiStreamFindIter<'_, R> {
    type Item = io::Result<Match<u64>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(found) = self.cursor.next(self.finder, self.stream.bytes()) {
                let [start, end] = [found.start, found.end].map(|at| self.stream.offset(at));
                return Some(Ok(Match {
                    end,
                    start,
                    pattern: found.pattern,
                }));
            }
            match self.stream.refill()? {
                Ok(kept) => self.cursor.done = kept,
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

impl<R: Read> FusedIterator for MultiStreamFindIter<'_, R> {}
debug_as_finder!(MultiStreamFindIter<'_, R>, R);
