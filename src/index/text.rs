//! The text to index, and the map from its offsets to its records.

use std::io;

use super::Error;
use super::file::{Reader, Writer, ensure};

/// A place in a [`Text`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The record, counted from 0.
    pub record: usize,
    /// The offset within that record.
    pub offset: usize,
}

/// What an index is built from: any number of records of any bytes.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// The records, with room for a separator between each two.
    pub(super) bytes: Vec<u8>,
    records: Records,
}

impl Text {
    /// The most bytes in a text, counting one between each two records: 2³² − 2.
    pub const MAX_LEN: usize = u32::MAX as usize - 1;

    /// A text of one record. A `Vec` is taken over without a copy.
    ///
    /// # Errors
    /// If it is longer than [`MAX_LEN`](Self::MAX_LEN), as for the other ways to make a text.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let mut text = Self::from_records([[]])?;
        text.bytes = bytes.into();
        text.check_room(0)?;
        Ok(text)
    }

    /// A text of records that have no names.
    pub fn from_records(records: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, Error> {
        let mut text = Self::default();
        for record in records {
            text.push_record([], record)?;
        }
        Ok(text)
    }

    /// Adds a record. Its name is kept in the index, and in its file.
    pub fn push_record(
        &mut self,
        name: impl AsRef<[u8]>,
        bytes: impl AsRef<[u8]>,
    ) -> Result<(), Error> {
        let gap = usize::from(!self.records.starts.is_empty());
        self.check_room(gap + bytes.as_ref().len())?;
        self.bytes.resize(self.bytes.len() + gap, 0);
        self.records.starts.push(self.bytes.len() as u32);
        self.records.names.extend_from_slice(name.as_ref());
        self.records.name_ends.push(self.records.names.len() as u64);
        self.extend_record(bytes.as_ref())
    }

    /// Adds to the last record.
    pub(crate) fn extend_record(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.check_room(bytes.len())?;
        let refused = Error::OutOfMemory {
            bytes: self.bytes.len() + bytes.len(),
        };
        self.bytes.try_reserve(bytes.len()).map_err(|_| refused)?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Notes that the records came from FASTA or FASTQ, and are in upper case.
    #[cfg(feature = "cli")]
    pub(crate) fn mark_as_sequences(&mut self) {
        self.records.are_sequences = true;
    }

    /// Fails if `extra` more bytes would pass [`MAX_LEN`](Self::MAX_LEN).
    pub(crate) fn check_room(&self, extra: usize) -> Result<(), Error> {
        let len = self.bytes.len().saturating_add(extra);
        check_len("an index", Self::MAX_LEN, len)
    }

    /// One string in which the rarest byte, nearly always one that no record has, parts the records.
    pub(super) fn join(self) -> (Vec<u8>, Records) {
        let Self {
            mut bytes,
            mut records,
        } = self;
        if let [_, later @ ..] = &records.starts[..]
            && !later.is_empty()
        {
            let mut counts = byte_counts(&bytes);
            counts[0] -= later.len();
            let rarest = (0..=u8::MAX).min_by_key(|&byte| counts[usize::from(byte)]);
            records.separator = rarest.unwrap_or_default();
            later
                .iter()
                .for_each(|&start| bytes[start as usize - 1] = records.separator);
        }
        records.len = bytes.len();
        bytes.shrink_to_fit();
        (bytes, records)
    }
}

/// Fails if `len` bytes pass the limit of `what`.
pub(super) fn check_len(what: &'static str, limit: usize, len: usize) -> Result<(), Error> {
    if len > limit {
        return Err(Error::TextTooLong { what, limit });
    }
    Ok(())
}

/// How often each byte occurs.
pub(super) fn byte_counts(bytes: &[u8]) -> [usize; 256] {
    // Four tables, so that a run of one byte does not wait for its own counter.
    let (mut counts, (fours, rest)) = ([[0; 256]; 4], bytes.as_chunks::<4>());
    for four in fours.iter().map(|four| &four[..]).chain([rest]) {
        for (counts, &byte) in counts.iter_mut().zip(four) {
            counts[usize::from(byte)] += 1;
        }
    }
    std::array::from_fn(|byte| counts.iter().map(|counts| counts[byte]).sum())
}

/// Where the records lie in the joined text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Records {
    pub(super) len: usize,
    starts: Vec<u32>,
    separator: u8,
    names: Vec<u8>,
    name_ends: Vec<u64>,
    pub(crate) are_sequences: bool,
}

impl Records {
    pub(super) fn count(&self) -> usize {
        self.starts.len()
    }

    /// The length of the longest record.
    #[cfg(feature = "cli")]
    pub(crate) fn longest(&self) -> usize {
        let lengths = (0..self.count()).map(|it| self.end(it) - self.starts[it] as usize);
        lengths.max().unwrap_or(0)
    }

    #[inline]
    fn end(&self, record: usize) -> usize {
        let next = self.starts.get(record + 1);
        next.map_or(self.len, |&start| start as usize - 1)
    }

    pub(super) fn name(&self, record: usize) -> Option<&[u8]> {
        let end = *self.name_ends.get(record)?;
        let start = record
            .checked_sub(1)
            .map_or(0, |before| self.name_ends[before]);
        Some(&self.names[start as usize..end as usize])
    }

    /// Whether the joined text may have occurrences of `query` that are in no record.
    pub(super) fn may_span(&self, query: &[u8]) -> bool {
        self.starts.len() > 1 && query.contains(&self.separator)
    }

    /// The position of `len` bytes at an offset of the joined text, if one record has them all.
    #[inline]
    pub(super) fn position(&self, offset: u32, len: usize) -> Option<Position> {
        let record = self
            .starts
            .partition_point(|&start| start <= offset)
            .checked_sub(1)?;
        let position = Position {
            record,
            offset: (offset - self.starts[record]) as usize,
        };
        (len <= self.end(record).saturating_sub(offset as usize)).then_some(position)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + self.names.len() + size_of_val(&self.name_ends[..])
    }

    pub(super) fn write(&self, file: &mut Writer<'_>) -> io::Result<()> {
        file.numbers(&[
            self.len as u64,
            self.separator.into(),
            self.are_sequences.into(),
        ])?;
        file.list(&self.starts)?;
        file.list(&self.names)?;
        file.list(&self.name_ends)
    }

    pub(super) fn read(file: &mut Reader) -> io::Result<Self> {
        let [len, separator, are_sequences] = file.numbers()?;
        ensure(len <= Text::MAX_LEN as u64 && separator < 256 && are_sequences < 2)?;
        let records = Self {
            len: len as usize,
            separator: separator as u8,
            are_sequences: are_sequences == 1,
            starts: file.list()?,
            names: file.list()?,
            name_ends: file.list()?,
        };
        ensure(records.starts.is_sorted_by(|a, b| a < b) && records.name_ends.is_sorted())?;
        ensure(records.starts.len() == records.name_ends.len())?;
        ensure(
            records
                .starts
                .last()
                .is_none_or(|&start| u64::from(start) <= len),
        )?;
        ensure(
            records
                .name_ends
                .last()
                .is_none_or(|&end| end == records.names.len() as u64),
        )?;
        Ok(records)
    }
}
