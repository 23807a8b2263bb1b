//! The bytes of a long record: in memory while they are few, and then in a temporary file.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use tempfile::SpooledTempFile;

use super::printer::EarlyEnd;
use crate::input::residues::reverse_complement_as;

/// A bacterial genome needs no file.
const MOST_IN_MEMORY: usize = 8 << 20;

pub(super) struct Spool {
    bytes: RefCell<SpooledTempFile>,
    len: u64,
}

impl Default for Spool {
    fn default() -> Self {
        Self {
            bytes: SpooledTempFile::new(MOST_IN_MEMORY).into(),
            len: 0,
        }
    }
}

impl Spool {
    pub(super) fn len(&self) -> u64 {
        self.len
    }

    /// Nothing may have been read yet.
    pub(super) fn append(&mut self, bytes: &[u8]) -> Result<(), EarlyEnd> {
        self.len += bytes.len() as u64;
        self.bytes
            .get_mut()
            .write_all(bytes)
            .map_err(EarlyEnd::of_temporary_file)
    }

    /// Offsets past the end start again from the beginning, as in a circular record.
    pub(super) fn read(&self, range: Range<u64>) -> SpoolReader<'_> {
        SpoolReader {
            spool: self,
            range,
            other_strand: None,
        }
    }

    /// The reverse complement of the same.
    pub(super) fn read_other_strand(&self, range: Range<u64>, is_rna: bool) -> SpoolReader<'_> {
        SpoolReader {
            other_strand: Some(is_rna),
            ..self.read(range)
        }
    }
}

pub(super) struct SpoolReader<'a> {
    spool: &'a Spool,
    /// What is left.
    range: Range<u64>,
    /// With whether it is RNA.
    other_strand: Option<bool>,
}

impl Read for SpoolReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (range, all) = (&mut self.range, self.spool.len);
        let most = (range.end - range.start).min(buffer.len() as u64);
        if most == 0 {
            return Ok(0);
        }
        let (from, len);
        if self.other_strand.is_some() {
            let end = (range.end - 1) % all + 1;
            len = most.min(end);
            (from, range.end) = (end - len, range.end - len);
        } else {
            from = range.start % all;
            len = most.min(all - from);
            range.start += len;
        }
        let (buffer, mut bytes) = (&mut buffer[..len as usize], self.spool.bytes.borrow_mut());
        bytes.seek(SeekFrom::Start(from))?;
        bytes.read_exact(buffer)?;
        if let Some(is_rna) = self.other_strand {
            buffer.copy_from_slice(&reverse_complement_as(buffer, is_rna));
        }
        Ok(buffer.len())
    }
}
