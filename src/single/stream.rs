//! Searching a reader in bounded memory.

use std::fmt;
use std::io::{self, ErrorKind, Read};
use std::iter::FusedIterator;

use super::Finder;
use super::iter::Cursor;

/// Large enough to hide a system call, small enough to be searched from the L2 cache.
const READ_LEN: usize = 128 << 10;

/// Up to this length, rereading the pattern's overlap after every short read costs less than the
/// read did. A longer pattern waits for m new bytes, which keeps the search linear.
const MAX_EAGER_LEN: usize = 256;

/// The start of every match in a stream, ascending. Made by [`Finder::stream_find_iter`].
///
/// A read error comes after every match in the bytes before it, and ends the iteration.
/// Interrupted reads are retried.
#[must_use = "iterators are lazy"]
pub struct StreamFindIter<'f, R> {
    finder: &'f Finder,
    /// `None` once it has ended or failed.
    reader: Option<R>,
    error: Option<io::Error>,
    buffer: Vec<u8>,
    filled: usize,
    /// The stream offset of `buffer[0]`.
    base: u64,
    cursor: Cursor,
}

impl<'f, R: Read> StreamFindIter<'f, R> {
    pub(super) fn new(finder: &'f Finder, reader: R) -> Self {
        let m = finder.pattern.len();
        Self {
            finder,
            reader: Some(reader),
            error: None,
            buffer: vec![0; m - 1 + READ_LEN.max(m)],
            filled: 0,
            base: 0,
            cursor: Cursor::default(),
        }
    }

    /// Drops the windows that were searched and reads on.
    fn refill(&mut self) {
        let searched = self.finder.pattern.windows_in(&self.buffer[..self.filled]);
        self.buffer.copy_within(searched..self.filled, 0);
        self.filled -= searched;
        self.base += searched as u64;
        self.cursor = Cursor::default();

        let m = self.finder.pattern.len();
        let enough = self.filled + if m <= MAX_EAGER_LEN { 1 } else { m };
        while self.filled < enough
            && let Some(reader) = &mut self.reader
        {
            match reader.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.reader = None,
                Ok(len) => self.filled += len,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => (self.reader, self.error) = (None, Some(error)),
            }
        }
    }
}

impl<R: Read> Iterator for StreamFindIter<'_, R> {
    type Item = io::Result<u64>;

    #[inline]
    fn next(&mut self) -> Option<io::Result<u64>> {
        loop {
            if let Some(start) = self.cursor.next(self.finder, &self.buffer[..self.filled]) {
                return Some(Ok(self.base + start as u64));
            }
            if self.reader.is_none() {
                return self.error.take().map(Err);
            }
            self.refill();
        }
    }
}

impl<R: Read> FusedIterator for StreamFindIter<'_, R> {}

impl<R> fmt::Debug for StreamFindIter<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamFindIter")
            .field("finder", self.finder)
            .finish_non_exhaustive()
    }
}
