//! The start of a file or of a folder of files, loaded into memory.

use std::io;
use std::ops::Range;
use std::path::Path;

use super::batches::{Batches, Cutting};
use super::message::invalid;
use super::paths::visible_entries;
use super::residues::SeqType;
use super::source::{ReadOptions, Source};

/// At most `size` bytes from the start of a file, or of a folder's files in the order of their names.
/// Of FASTA and FASTQ these are the sequences, joined.
pub fn read_text(path: &Path, size: usize) -> io::Result<Vec<u8>> {
    read_records(path, size, false).map(|text| text.bytes)
}

/// The text of [`read_text`], with what is known of its records.
#[derive(Debug, Default)]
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
    let text = match path.is_dir() {
        true => read_folder(path, size, with_lines)?,
        false => read_file(path, size, with_lines)?,
    };
    match (text.bytes.len(), text.seq_type) {
        (0, Some(_)) => Err(invalid("it has headers but no sequence")),
        (0, None) => Err(invalid("it is empty")),
        _ => Ok(text),
    }
}

/// No record runs from one file into the next.
fn read_folder(folder: &Path, size: usize, with_lines: bool) -> io::Result<FileText> {
    let (mut whole, mut read) = (FileText::default(), 0);
    let (files, others): (Vec<_>, Vec<_>) = (visible_entries(folder)?.into_iter())
        .partition(|path| path.metadata().map_or(true, |it| it.is_file()));
    if files.is_empty() {
        return Err(invalid(
            "it is a folder without files; folders within it are not read",
        ));
    }
    let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
    for path in &files {
        let start = whole.bytes.len();
        if start == size {
            let all = files.len();
            (whole.notes).push(format!(
                "{size} bytes take only the first {read} of its {all} files"
            ));
            break;
        }
        read += 1;
        let text = read_file(path, size - start, with_lines)
            .map_err(|cause| invalid(format!("{}: {cause}", name(path))))?;
        if start == 0 {
            whole.seq_type = text.seq_type;
        } else if text.seq_type != whole.seq_type && !text.bytes.is_empty() {
            return Err(invalid(format!(
                "{} is not of the same kind as the files before it: keep plain texts, nucleotides and proteins in folders of their own",
                name(path)
            )));
        }
        whole.bytes.extend(text.bytes);
        (whole.records).extend(
            text.records
                .iter()
                .map(|it| start + it.start..start + it.end),
        );
        (whole.notes).extend(
            text.notes
                .iter()
                .map(|note| format!("{}: {note}", name(path))),
        );
    }
    if let Some(other) = others.first() {
        (whole.notes).push(format!(
            "what is no file is left out, such as {}",
            name(other)
        ));
    }
    Ok(whole)
}

fn read_file(path: &Path, size: usize, with_lines: bool) -> io::Result<FileText> {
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
    Ok(FileText {
        bytes,
        records,
        seq_type: source.seq_type,
        notes: source.notes.into_iter().map(|note| note.cause).collect(),
    })
}
