//! Searching a reader in bounded memory.

use std::io::{self, Read};
use std::iter::FusedIterator;

use super::Finder;
use super::iter::FindCursor;
use crate::search::{Stream, debug_as_finder};

/// The start of every match in a stream, ascending. Made by [`Finder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
/// Interrupted reads are retried.
#[must_use = "iterators are lazy"]
pub struct StreamFindIter<'f, R> {
    finder: &'f Finder,
    stream: Stream<R>,
    cursor: FindCursor,
}

impl Finder {
    /// The start of every match in a stream, ascending, in memory that depends only on the
    /// pattern's length. The reader needs no buffering.
    ///
    /// ```
    /// let finder = needlemap::Finder::new("TAT")?;
    /// let starts: Result<Vec<u64>, _> = finder.stream_find_iter(&b"TATATAT"[..]).collect();
    /// assert_eq!(starts?, [0, 2, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> StreamFindIter<'_, R> {
        StreamFindIter {
            finder: self,
            stream: Stream::new(reader, self.pattern.len() - 1),
            cursor: FindCursor::new(&[]),
        }
    }
}

impl<R: Read> Iterator for StreamFindIter<'_, R> {
    type Item = io::Result<u64>;

    #[inline]
    fn next(&mut self) -> Option<io::Result<u64>> {
        loop {
            if let Some(start) = self.cursor.next(self.finder, self.stream.bytes()) {
                return Some(Ok(self.stream.offset(start)));
            }
            if let Err(error) = self.stream.refill()? {
                return Some(Err(error));
            }
            self.cursor = FindCursor::new(self.stream.bytes());
        }
    }
}

impl<R: Read> FusedIterator for StreamFindIter<'_, R> {}
debug_as_finder!(StreamFindIter<'_, R>, R);
