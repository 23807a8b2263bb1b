//! Lazy iteration over the matches, one stretch of the text at a time.

use std::io::{self, Read};
use std::iter::FusedIterator;
use std::ops::Range;

use super::finder::MismatchFinder;
use super::searcher::NearHit;
use crate::search::{Stream, debug_as_finder};

/// Stretches start with so many windows, so that an early match is found at once, and then double.
const FIRST_SPAN: usize = 2 << 10;
const MAX_SPAN: usize = 256 << 10;
/// They stop growing at so many hits, which fill the L1 cache.
const COMFORTABLE_HITS: usize = 1024;

/// A window that differs from the pattern in few enough places. Offsets are `u64` in streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ApproximateMatch<Offset = usize> {
    start: Offset,
    end: Offset,
    mismatches: usize,
}

impl<Offset: Copy> ApproximateMatch<Offset> {
    /// The offset of its first byte.
    #[inline]
    pub fn start(&self) -> Offset {
        self.start
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(&self) -> Offset {
        self.end
    }

    /// The offsets of its bytes, so that `&text[found.range()]` is what matched.
    #[inline]
    pub fn range(&self) -> Range<Offset> {
        self.start..self.end
    }

    /// In how many places it differs from the pattern.
    #[inline]
    pub fn mismatches(&self) -> usize {
        self.mismatches
    }
}

impl MismatchFinder {
    /// Every match, ascending. The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> MismatchFindIter<'f, 't> {
        MismatchFindIter {
            finder: self,
            text,
            cursor: WindowCursor::default(),
        }
    }

    /// The first match, which need not be the one with the fewest mismatches.
    pub fn find(&self, text: &[u8]) -> Option<ApproximateMatch> {
        self.find_iter(text).next()
    }

    /// Whether there is a match. The search stops soon after the first.
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.find(text).is_some()
    }

    /// The number of matches.
    pub fn count(&self, text: &[u8]) -> usize {
        let (mut cursor, mut count) = (WindowCursor::default(), 0);
        while cursor.search_on(self, text) {
            count += cursor.hits.len();
        }
        count
    }

    /// Every match in a stream, in memory that depends only on the pattern's length. The reader needs
    /// no buffering.
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> MismatchStreamFindIter<'_, R> {
        MismatchStreamFindIter {
            finder: self,
            stream: Stream::new(reader, self.pattern.len() - 1),
            cursor: WindowCursor::default(),
        }
    }
}

/// A search in progress. It must always be given the same finder and text.
#[derive(Default)]
struct WindowCursor {
    /// The hits of the last stretch, relative to `base`. Those before `taken` were handed out.
    hits: Vec<NearHit>,
    taken: usize,
    base: usize,
    /// The windows that have been searched, and how many the last stretch had.
    done: usize,
    span: usize,
}

impl WindowCursor {
    #[inline(always)]
    fn next(&mut self, finder: &MismatchFinder, text: &[u8]) -> Option<ApproximateMatch> {
        while self.taken == self.hits.len() {
            self.search_on(finder, text).then_some(())?;
        }
        let hit = self.hits[self.taken];
        self.taken += 1;
        let start = self.base + hit.start;
        Some(ApproximateMatch {
            start,
            end: start + finder.pattern.len(),
            mismatches: hit.mismatches as usize,
        })
    }

    /// Replaces the hits with those of the next stretch. False at the end of the text.
    fn search_on(&mut self, finder: &MismatchFinder, text: &[u8]) -> bool {
        let m = finder.pattern.len();
        let left = (text.len() + 1).saturating_sub(m + self.done);
        if left == 0 {
            return false;
        }
        if self.hits.len() < COMFORTABLE_HITS {
            self.span = (2 * self.span).clamp(FIRST_SPAN, MAX_SPAN);
        }
        // A stretch of many times m windows pays for the m - 1 bytes that it shares with the next.
        let windows = self.span.max(8 * m).min(left);
        self.hits.clear();
        (self.taken, self.base, self.done) = (0, self.done, self.done + windows);
        finder.searcher.search(
            &finder.pattern,
            &text[self.base..self.done + m - 1],
            &mut self.hits,
        );
        true
    }
}

/// The matches of a pattern with mismatches. Made by [`MismatchFinder::find_iter`].
#[must_use = "iterators are lazy"]
pub struct MismatchFindIter<'f, 't> {
    finder: &'f MismatchFinder,
    text: &'t [u8],
    cursor: WindowCursor,
}

impl Iterator for MismatchFindIter<'_, '_> {
    type Item = ApproximateMatch;

    #[inline]
    fn next(&mut self) -> Option<ApproximateMatch> {
        self.cursor.next(self.finder, self.text)
    }
}

impl FusedIterator for MismatchFindIter<'_, '_> {}
debug_as_finder!(MismatchFindIter<'_, '_>);

/// The same in a stream. Made by [`MismatchFinder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
#[must_use = "iterators are lazy"]
pub struct MismatchStreamFindIter<'f, R> {
    finder: &'f MismatchFinder,
    stream: Stream<R>,
    cursor: WindowCursor,
}

impl<R: Read> Iterator for MismatchStreamFindIter<'_, R> {
    type Item = io::Result<ApproximateMatch<u64>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(found) = self.cursor.next(self.finder, self.stream.bytes()) {
                let [start, end] = [found.start, found.end].map(|at| self.stream.offset(at));
                return Some(Ok(ApproximateMatch {
                    start,
                    end,
                    mismatches: found.mismatches,
                }));
            }
            if let Err(error) = self.stream.refill()? {
                return Some(Err(error));
            }
            self.cursor.done = 0;
        }
    }
}

impl<R: Read> FusedIterator for MismatchStreamFindIter<'_, R> {}
debug_as_finder!(MismatchStreamFindIter<'_, R>, R);
