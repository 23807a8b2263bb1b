//! Searching many short strings in one call: the rows of a column, or the lines of a text.
//!
//! A search for each row would pay for its start every few dozen bytes. Here one search runs over all of
//! them, and each match is then traced to its row.

mod block;
mod cursor;
mod lines;
mod offsets;
mod searchers;

use std::iter::FusedIterator;
use std::ops::Range;

use crate::multi::MultiFinder;
use crate::search::Error;
use crate::single::Finder;
use cursor::RowCursor;
pub use offsets::Offset;
use searchers::{SetRows, SingleRows};

macro_rules! row_methods {
    ($finder:ident, $searcher:ident, $example:literal) => {
        impl $finder {
            /// The rows that contain a match, ascending and each once. Row `i` is
            /// `values[offsets[i]..offsets[i + 1]]`, as in Arrow. A match never spans two rows.
            ///
            /// ```
            #[doc = concat!("let finder = needlemap::", $example, "?;")]
            /// let rows = finder.matching_rows(b"AnnaNatHanna", &[0, 4, 7, 7, 12])?;
            /// assert_eq!(rows.collect::<Vec<_>>(), [0, 3]);
            /// # Ok::<(), needlemap::Error>(())
            /// ```
            ///
            /// # Errors
            /// If an offset is negative, less than the one before, or past the end of `values`.
            pub fn matching_rows<'a, O: Offset>(
                &'a self,
                values: &'a [u8],
                offsets: &'a [O],
            ) -> Result<impl FusedIterator<Item = usize>, Error> {
                RowCursor::new($searcher::new(self), values, offsets)
            }

            /// Sets the bit of each row that [`matching_rows`](Self::matching_rows) gives, clears those
            /// of the others, and returns how many are set. Row `i` has bit `i % 8` of `bits[i / 8]`, as in
            /// Arrow. Bits past the last row stay as they are.
            ///
            /// # Errors
            /// As `matching_rows`, or if `bits` is too short. Then no bit has changed.
            pub fn mark_rows<O: Offset>(
                &self,
                values: &[u8],
                offsets: &[O],
                bits: &mut [u8],
            ) -> Result<usize, Error> {
                RowCursor::new($searcher::new(self), values, offsets)?.mark(bits)
            }

            /// Where each line lies that contains a match. As with [`str::lines`], a line ends with `\n`,
            /// `\r\n` or the text, and its ending is no part of it. So a pattern with `\n` matches no line,
            /// and neither does one that needs the `\r` of an ending.
            ///
            /// ```
            #[doc = concat!("let finder = needlemap::", $example, "?;")]
            /// let lines = finder.matching_lines(b"Anna\r\nNat\nHanna");
            /// assert_eq!(lines.collect::<Vec<_>>(), [0..4, 10..15]);
            /// # Ok::<(), needlemap::Error>(())
            /// ```
            #[inline]
            pub fn matching_lines(&self, text: &[u8]) -> impl FusedIterator<Item = Range<usize>> {
                lines::matching($searcher::new(self), text)
            }
        }
    };
}

row_methods!(Finder, SingleRows, r#"Finder::new("na")"#);
row_methods!(MultiFinder, SetRows, r#"MultiFinder::new(["nn", "aN"])"#);
