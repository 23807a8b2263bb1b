//! Lazy iteration over the matches of a set, one chunk of the text at a time.

use std::io::{self, Read};
use std::iter::FusedIterator;

use super::finder::{Direct, MultiFinder};
use super::match_kind::MatchKind;
use super::searcher::{Chunk, Hit, MARGIN, MAX_SPAN};
use super::selection::{Searched, Selection};
use crate::search::{Match, Stream, debug_as_finder};
use crate::single::FindIter;

/// Chunks start small, so that an early match is found at once. They double while their hits fit
/// in the L1 cache.
const FIRST_SPAN: usize = 4 << 10;
const COMFORTABLE_HITS: usize = 2048;
/// A chunk is cut short at this many hits.
const ENOUGH_HITS: usize = 32 << 10;

impl MultiFinder {
    /// Every match of the finder's [kind](MatchKind). The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> MultiFindIter<'f, 't> {
        self.iterate(text, self.kind == MatchKind::All)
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
        self.iterate(text, false)
    }

    /// The number of matches that [`find_iter`](Self::find_iter) gives.
    pub fn count(&self, text: &[u8]) -> usize {
        let overlapping = self.kind == MatchKind::All;
        match &self.direct {
            Direct::Lone(lone) if overlapping => lone.finder.count(text),
            Direct::Lone(_) => self.find_iter(text).count(),
            _ => ChunkCursor::new(overlapping).count(self, text),
        }
    }

    /// The same matches in a stream, in memory that depends only on the patterns. The reader needs no
    /// buffering.
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> MultiStreamFindIter<'_, R> {
        MultiStreamFindIter {
            finder: self,
            stream: Stream::new(reader, self.patterns.longest - 1),
            cursor: ChunkCursor {
                more_follows: true,
                ..ChunkCursor::new(self.kind == MatchKind::All)
            },
            error: None,
        }
    }

    #[inline]
    fn iterate<'f, 't>(&'f self, text: &'t [u8], overlapping: bool) -> MultiFindIter<'f, 't> {
        let source = match &self.direct {
            Direct::Lone(lone) => Iteration::Lone {
                starts: lone.finder.find_iter(text),
                len: self.patterns.longest,
                least_gap: if overlapping {
                    0
                } else {
                    self.patterns.longest
                },
                least_start: 0,
            },
            _ => Iteration::Chunks(text, ChunkCursor::new(overlapping)),
        };
        MultiFindIter {
            finder: self,
            source,
        }
    }
}

/// A search in progress. It must always be given the same finder and text.
#[derive(Default)]
struct ChunkCursor {
    /// The hits of the last chunk, relative to `base`. Those before `taken` were handed out.
    hits: Vec<Hit>,
    taken: usize,
    base: usize,
    /// Matches that end here or sooner have been found.
    done: usize,
    span: usize,
    /// `None` if matches may overlap.
    selection: Option<Selection>,
    /// The text is a stream's buffer, and the stream has not ended.
    more_follows: bool,
}

impl ChunkCursor {
    #[inline]
    fn new(overlapping: bool) -> Self {
        Self {
            span: FIRST_SPAN,
            selection: (!overlapping).then(Selection::default),
            ..Self::default()
        }
    }

    #[inline(always)]
    fn next(&mut self, finder: &MultiFinder, text: &[u8]) -> Option<Match> {
        if self.taken == self.hits.len() {
            if !self.has_work(text) {
                return None;
            }
            // Moved and not borrowed, so that the caller's loop can keep it in registers.
            *self = std::mem::take(self).search_on(finder, text);
        }
        let hit = self.hits.get(self.taken)?;
        self.taken += 1;
        Some(hit.to_match(self.base, &finder.patterns))
    }

    fn count(mut self, finder: &MultiFinder, text: &[u8]) -> usize {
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
        // Each chunk rereads the longest pattern's length. It passes four times that many bytes or
        // gives as many hits, so the total stays linear.
        let longest = finder.patterns.longest;
        self.hits.clear();
        self.taken = 0;
        while self.hits.is_empty() && self.has_work(text) {
            self.base = self.done.saturating_sub(longest + MARGIN);
            let span = self.span.max(4 * longest).min(text.len() - self.done);
            let chunk = Chunk {
                patterns: &finder.patterns,
                text: &text[self.base..self.done + span],
                from: self.done - self.base,
                enough: ENOUGH_HITS.max(4 * longest),
            };
            if span > 0 {
                self.done = self.base + finder.searcher.search(chunk, &mut self.hits);
            }
            if self.hits.len() < COMFORTABLE_HITS {
                self.span = MAX_SPAN.min(2 * self.span);
            } else if self.hits.len() > 4 * COMFORTABLE_HITS {
                self.span = FIRST_SPAN.max(self.span / 2);
            }
            if let Some(selection) = &mut self.selection {
                let searched = Searched {
                    from: chunk.from,
                    to: self.done - self.base,
                    is_last: self.done == text.len() && !self.more_follows,
                };
                selection.select(finder.kind, &finder.patterns, searched, &mut self.hits);
            }
        }
        self
    }

    /// Whether text is left, or a stream has ended while matches were waiting to see what follows.
    #[inline]
    fn has_work(&self, text: &[u8]) -> bool {
        self.done < text.len()
            || !self.more_follows && self.selection.as_ref().is_some_and(|it| !it.is_settled())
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
    /// The set has one pattern.
    Lone {
        starts: FindIter<'f, 't>,
        len: usize,
        /// From one start to the next.
        least_gap: usize,
        least_start: usize,
    },
}

impl Iterator for MultiFindIter<'_, '_> {
    type Item = Match;

    /// A call for each match would add half to the time of a set that matches everywhere.
    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        match &mut self.source {
            Iteration::Chunks(text, cursor) => cursor.next(self.finder, text),
            Iteration::Lone {
                starts,
                len,
                least_gap,
                least_start,
            } => {
                let start = starts.find(|start| start >= least_start)?;
                *least_start = start + *least_gap;
                Some(Match {
                    end: start + *len,
                    start,
                    pattern: 0,
                })
            }
        }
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
