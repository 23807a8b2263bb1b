//! Lazy iteration over the matches of a set.

use std::io::{self, Read};
use std::iter::FusedIterator;

use super::bytes::ByteSearch;
use super::cursor::ChunkCursor;
use super::finder::{Direct, MultiFinder};
use super::match_kind::MatchKind;
use crate::search::{Found, Match, Stream, debug_as_finder};
use crate::single::NonOverlappingFindIter;

impl MultiFinder {
    /// Every match of the finder's [kind](MatchKind). The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> MultiFindIter<'f, 't> {
        self.iterate(text, self.picking())
    }

    /// The first match, then the first that starts at or after its end, and so on. With a leftmost
    /// [kind](MatchKind) this is the same as [`find_iter`](Self::find_iter).
    ///
    /// ```
    /// let finder = needlemap::MultiFinder::new(["sun", "set", "sunset"])?;
    /// let found: Vec<_> = finder.find_iter_non_overlapping(b"sunset").map(|m| m.range()).collect();
    /// assert_eq!(found, [0..3, 3..6]);
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[inline]
    pub fn find_iter_non_overlapping<'f, 't>(&'f self, text: &'t [u8]) -> MultiFindIter<'f, 't> {
        self.iterate(text, Some(self.kind))
    }

    #[inline]
    pub(crate) fn find_iter_leftmost<'f, 't>(&'f self, text: &'t [u8]) -> MultiFindIter<'f, 't> {
        self.iterate(text, Some(self.kind.leftmost()))
    }

    /// How [`find_iter`](Self::find_iter) picks among matches that overlap.
    #[inline]
    fn picking(&self) -> Option<MatchKind> {
        (self.kind != MatchKind::All).then_some(self.kind)
    }

    /// The number of matches that [`find_iter`](Self::find_iter) gives.
    #[inline]
    pub fn count(&self, text: &[u8]) -> usize {
        match text.len() < self.patterns.shortest {
            true => 0,
            false => self.count_all(text),
        }
    }

    fn count_all(&self, text: &[u8]) -> usize {
        let overlapping = self.kind == MatchKind::All || self.patterns.longest == 1;
        match &self.direct {
            Direct::Lone(lone) if overlapping => lone.finder.count(text),
            _ => self.find_iter(text).count(),
        }
    }

    /// The same matches in a stream, in memory that depends only on the patterns. The reader needs no
    /// buffering.
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> MultiStreamFindIter<'_, R> {
        MultiStreamFindIter {
            finder: self,
            stream: Stream::new(reader, self.patterns.longest - 1),
            cursor: ChunkCursor::for_stream(self.picking()),
            error: None,
        }
    }

    #[inline]
    pub(super) fn iterate<'f, 't>(
        &'f self,
        text: &'t [u8],
        picking: Option<MatchKind>,
    ) -> MultiFindIter<'f, 't> {
        let overlapping = picking.is_none();
        let source = match &self.direct {
            Direct::Lone(lone) => {
                let len = self.patterns.longest;
                Iteration::Lone(
                    lone.finder
                        .find_iter_apart(text, if overlapping { 0 } else { len }),
                    len,
                )
            }
            Direct::Bytes(bytes) if !(overlapping && bytes.has_copies) => {
                Iteration::Bytes(bytes, text, Found::default())
            }
            _ => Iteration::Chunks(text, ChunkCursor::new(picking)),
        };
        MultiFindIter {
            finder: self,
            source,
        }
    }
}

/// The matches of a set. Made by [`MultiFinder::find_iter`] and
/// [`MultiFinder::find_iter_non_overlapping`].
#[must_use = "iterators are lazy"]
pub struct MultiFindIter<'f, 't> {
    finder: &'f MultiFinder,
    source: Iteration<'f, 't>,
}

enum Iteration<'f, 't> {
    Chunks(&'t [u8], ChunkCursor),
    /// Its patterns have one byte each.
    Bytes(&'f ByteSearch, &'t [u8], Found),
    /// The set has one pattern, of this length.
    Lone(NonOverlappingFindIter<'f, 't>, usize),
}

impl Iterator for MultiFindIter<'_, '_> {
    type Item = Match;

    /// A call for each match would add half to the time of a set that matches everywhere.
    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        match &mut self.source {
            Iteration::Chunks(text, cursor) => cursor.next(self.finder, text),
            Iteration::Bytes(bytes, text, found) => {
                if found.matches == 0 && found.end < text.len() {
                    *found = bytes.next_block(text, found.end);
                }
                let start = found.pop_first()?;
                Some(Match {
                    end: start + 1,
                    start,
                    pattern: bytes.owner(text[start]) as usize,
                })
            }
            Iteration::Lone(starts, len) => {
                let start = starts.next()?;
                Some(Match {
                    end: start + *len,
                    start,
                    pattern: 0,
                })
            }
        }
    }

    #[inline]
    fn count(mut self) -> usize {
        let mut count = 0;
        while self.next().is_some() {
            count += 1 + match &mut self.source {
                Iteration::Chunks(_, it) => it.pass_found(),
                Iteration::Bytes(_, _, found) => {
                    std::mem::take(&mut found.matches).count_ones() as usize
                }
                Iteration::Lone(..) => 0,
            };
        }
        count
    }
}

impl FusedIterator for MultiFindIter<'_, '_> {}
debug_as_finder!(MultiFindIter<'_, '_>);

/// The matches of a set in a stream. Made by [`MultiFinder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
#[must_use = "iterators are lazy"]
pub struct MultiStreamFindIter<'f, R> {
    finder: &'f MultiFinder,
    stream: Stream<R>,
    cursor: ChunkCursor,
    /// Held back until the last matches are out.
    error: Option<io::Error>,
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
            if !self.cursor.more_follows {
                return self.error.take().map(Err);
            }
            match self.stream.refill() {
                Some(Ok(kept)) => self.cursor.done = kept,
                ended => {
                    (self.cursor.more_follows, self.error) = (false, ended.and_then(Result::err))
                }
            }
        }
    }
}

impl<R: Read> FusedIterator for MultiStreamFindIter<'_, R> {}
debug_as_finder!(MultiStreamFindIter<'_, R>, R);
