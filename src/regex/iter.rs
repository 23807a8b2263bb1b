//! Iteration over the ends of matches, and over matches with their starts.

use std::io::{self, Read};
use std::iter::FusedIterator;
use std::ops::Range;

use super::finder::RegexFinder;
use super::scan::EndSearch;
use super::starts::Starts;
use crate::search::{Match, Stream, debug_as_finder};

impl RegexFinder {
    /// Whether the text has a match. Faster than [`find`](Self::find), which also finds its start.
    pub fn is_match(&self, text: &[u8]) -> bool {
        match &self.program.prefilter {
            Some(prefilter) if prefilter.is_exact() => prefilter.first_literal(text).is_some(),
            _ => self.ends(text).next().is_some(),
        }
    }

    /// The longest of the matches that end first.
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        // With only one length, no match is more than its literal.
        if let (Some(prefilter), [Some(_)]) =
            (&self.program.prefilter, &self.program.fixed_lengths[..])
            && prefilter.is_exact()
        {
            let Range { start, end } = prefilter.first_literal(text)?;
            return Some(Match {
                end,
                start,
                pattern: 0,
            });
        }
        self.find_iter(text).next()
    }

    /// For each end, the longest match of each expression that ends there, in the order of [`Match`].
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> RegexFindIter<'f, 't> {
        RegexFindIter {
            finder: self,
            text,
            starts: Starts::default(),
        }
    }

    /// Every offset at which a match ends, once, ascending. Faster than finding the starts too.
    pub fn ends<'f, 't>(&'f self, text: &'t [u8]) -> RegexEnds<'f, 't> {
        RegexEnds {
            finder: self,
            text,
            scan: EndSearch::default(),
        }
    }

    /// The number of matches that [`find_iter`](Self::find_iter) gives.
    pub fn count(&self, text: &[u8]) -> usize {
        match self.program.nfa.expressions {
            1 => self.ends(text).count(),
            _ => self.find_iter(text).count(),
        }
    }

    /// The same matches in a stream, in memory that does not depend on their length.
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> RegexStreamFindIter<'_, R> {
        RegexStreamFindIter {
            finder: self,
            stream: Stream::new(reader, 0),
            has_piece: false,
            starts: Starts::of_stream(),
        }
    }
}

/// Every offset at which a match ends. Made by [`RegexFinder::ends`].
#[must_use = "iterators are lazy"]
pub struct RegexEnds<'f, 't> {
    finder: &'f RegexFinder,
    text: &'t [u8],
    scan: EndSearch,
}

impl Iterator for RegexEnds<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.scan.next_end(&self.finder.program, self.text)
    }
}

impl FusedIterator for RegexEnds<'_, '_> {}
debug_as_finder!(RegexEnds<'_, '_>);

/// The longest match of each expression at each end. Made by [`RegexFinder::find_iter`].
#[must_use = "iterators are lazy"]
pub struct RegexFindIter<'f, 't> {
    finder: &'f RegexFinder,
    text: &'t [u8],
    starts: Starts,
}

impl Iterator for RegexFindIter<'_, '_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        let Match {
            end,
            start,
            pattern,
        } = self.starts.next(&self.finder.program, self.text, 0)?;
        Some(Match {
            end: end as usize,
            start: start as usize,
            pattern,
        })
    }
}

impl FusedIterator for RegexFindIter<'_, '_> {}
debug_as_finder!(RegexFindIter<'_, '_>);

/// The same in a stream. Made by [`RegexFinder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
#[must_use = "iterators are lazy"]
pub struct RegexStreamFindIter<'f, R> {
    finder: &'f RegexFinder,
    stream: Stream<R>,
    /// Whether the stream holds bytes that are still being searched.
    has_piece: bool,
    starts: Starts,
}

impl<R: Read> Iterator for RegexStreamFindIter<'_, R> {
    type Item = io::Result<Match<u64>>;

    fn next(&mut self) -> Option<Self::Item> {
        let program = &*self.finder.program;
        loop {
            if self.has_piece {
                let (text, base) = (self.stream.bytes(), self.stream.offset(0));
                if let Some(found) = self.starts.next(program, text, base) {
                    return Some(Ok(found));
                }
                self.starts.end_piece(program, text, base);
                self.has_piece = false;
            }
            if let Err(error) = self.stream.refill()? {
                return Some(Err(error));
            }
            self.has_piece = true;
        }
    }
}

impl<R: Read> FusedIterator for RegexStreamFindIter<'_, R> {}
debug_as_finder!(RegexStreamFindIter<'_, R>, R);
