//! The start of a file, loaded into memory.

use std::io;
use std::ops::Range;
use std::path::Path;

use super::batches::{Batches, Cutting};
use super::message::invalid;
use super::residues::SeqType;
use super::source::{ReadOptions, Source};

/// At most `size` bytes from the start of a file. Of FASTA and FASTQ these are the sequences, joined.
pub fn read_text(path: &Path, size: usize) -> io::Result<Vec<u8>> {
    read_records(path, size, false).map(|text| text.bytes)
}

/// The text of [`read_text`], with what is known of its records.
#[derive(Debug)]
pub struct FileText {
    /// The text.
    pub bytes: Vec<u8>,
    /// Where its sequences lie, or else its lines without their line ends. None is empty.
    pub records: Vec<Range<usize>>,
    /// `None` unless the file is FASTA or FASTQ.
    pub seq_type: Option<SeqType>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
}

/// Reads as [`read_text`] does. The lines of a plain text are listed only if `with_lines`.
pub fn read_records(path: &Path, size: usize, with_lines: bool) -> io::Result<FileText> {
    let mut source = Source::open(Some(path), ReadOptions::default())?;
    let (mut bytes, mut records) = (Vec::new(), Vec::<Range<usize>>::new());
    let mut batches = Batches::new(&mut source, b"", Cutting::ANYWHERE);
    while bytes.len() < size
        && let Some(batch) = batches.next()?
    {
        for piece in 0..batch.count() {
            let (start, more) = (bytes.len(), &batch.text()[batch.span(piece)]);
            bytes.extend_from_slice(&more[..more.len().min(size - start)]);
            match records.last_mut() {
                Some(last) if !batch.begins_record(piece) => last.end = bytes.len(),
                _ => records.push(start..bytes.len()),
            }
        }
    }
    batches.check_reading()?;
    source.check_rest()?;
    if source.seq_type.is_none() && with_lines {
        records.clear();
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', &bytes).chain([bytes.len()]) {
            records.push(start..end - usize::from(bytes[start..end].ends_with(b"\r")));
            start = end + 1;
        }
    }
    records.retain(|record| !record.is_empty());
    match (bytes.len(), source.seq_type) {
        (0, Some(_)) => Err(invalid("it has headers but no sequence")),
        (0, None) => Err(invalid("it is empty")),
        (_, seq_type) => Ok(FileText {
            bytes,
            records,
            seq_type,
            notes: source.notes.into_iter().map(|note| note.cause).collect(),
        }),
    }
}
