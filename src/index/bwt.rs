//! The Burrows-Wheeler transform: the byte before each suffix, in the suffixes' order.

use super::sort::SuffixOrder;
use super::text::{byte_counts, check_len};
use super::{Error, Text, memory};

/// The Burrows-Wheeler transform of a text. The end marker, which sorts first and is usually
/// written `$`, is no byte: only its place is kept.
///
/// ```
/// use needlemap::index::Bwt;
///
/// let bwt = Bwt::new(b"banana")?; // annb$aa
/// assert_eq!((bwt.bytes(), bwt.end_marker()), (&b"annbaa"[..], 4));
/// assert_eq!(Bwt::invert(b"annbaa", 4)?, b"banana");
/// # Ok::<(), needlemap::index::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bwt {
    bytes: Vec<u8>,
    end_marker: usize,
}

impl Bwt {
    /// Transforms `text` in O(n).
    ///
    /// # Errors
    /// If it is longer than [`Text::MAX_LEN`], or memory runs out.
    pub fn new(text: &[u8]) -> Result<Self, Error> {
        check_len("the BWT", Text::MAX_LEN, text.len())?;
        let sorted = SuffixOrder::of(text)?;
        let mut bwt = Self {
            bytes: memory::large(text.len())?,
            end_marker: 0,
        };
        let starts = [text.len()]
            .into_iter()
            .chain((0..).map_while(|rank| sorted.get(rank)));
        for (row, start) in starts.enumerate() {
            match start.checked_sub(1) {
                Some(before) => bwt.bytes.push(text[before]),
                None => bwt.end_marker = row,
            }
        }
        Ok(bwt)
    }

    /// The transform without its end marker.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many of [`bytes`](Self::bytes) come before the end marker.
    pub fn end_marker(&self) -> usize {
        self.end_marker
    }

    /// The text that has this transform, in O(n).
    ///
    /// # Errors
    /// If no text has it.
    pub fn invert(bytes: &[u8], end_marker: usize) -> Result<Vec<u8>, Error> {
        check_len("the BWT", Text::MAX_LEN, bytes.len())?;
        let invalid = || {
            let cause = "these bytes and this end marker are the BWT of no text";
            Error::InvalidOption(cause.to_owned())
        };
        // The kth occurrence of a byte precedes the kth suffix that begins with it.
        let mut rows = 1;
        let mut next_row = byte_counts(bytes).map(|count| {
            rows += count;
            (rows - count) as u32
        });
        let mut longer = memory::large(bytes.len())?;
        for &byte in bytes {
            longer.push(next_row[usize::from(byte)]);
            next_row[usize::from(byte)] += 1;
        }
        let (mut text, mut row) = (memory::filled(0, bytes.len())?, 0);
        for byte in text.iter_mut().rev() {
            let at = row - usize::from(row > end_marker);
            if row == end_marker || at == bytes.len() {
                return Err(invalid());
            }
            (*byte, row) = (bytes[at], longer[at] as usize);
        }
        if row == end_marker {
            Ok(text)
        } else {
            Err(invalid())
        }
    }
}
