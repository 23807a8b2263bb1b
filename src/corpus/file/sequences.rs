//! The sequences of a FASTA or FASTQ file, as one text.

use std::collections::VecDeque;
use std::io::{self, Read};

use needletail::errors::{ParseError, ParseErrorKind};

use super::input::read_head;
use super::invalid;

/// Joins the records' sequences, up to `size` bytes. Lower case only marks repeats and would
/// double the alphabet, so it is raised.
pub(super) fn join(records: impl Read + Send, size: usize) -> io::Result<Vec<u8>> {
    // The parser is strict about the end: it wants a line after a last header, and at most two
    // blank lines after a last FASTQ record.
    let records = TrimEnd::new(records).chain(&b"\n\n"[..]);
    let mut reader = needletail::parse_fastx_reader(records).map_err(explain)?;
    let mut text = Vec::new();
    while let Some(record) = reader.next() {
        let record = record.map_err(explain)?;
        let residues = record
            .raw_seq()
            .split(|&byte| byte == b'\n')
            .filter(|line| !line.starts_with(b";"))
            .flatten()
            .filter(|byte| byte.is_ascii_graphic())
            .map(u8::to_ascii_uppercase);
        text.extend(residues.take(size - text.len()));
        if text.len() == size {
            return Ok(text);
        }
    }
    if text.is_empty() {
        return Err(invalid("it has headers but no sequence"));
    }
    Ok(text)
}

fn explain(error: ParseError) -> io::Error {
    match error.kind {
        ParseErrorKind::Io => io::Error::other(error.msg),
        _ => invalid(format!(
            "{error}; a FASTQ record is four lines: @name, sequence, +, and as many qualities"
        )),
    }
}

/// A reader without the white space at its end.
struct TrimEnd<R> {
    reader: R,
    ready: VecDeque<u8>,
    /// White space that is passed on only if something else follows.
    held: Vec<u8>,
}

impl<R> TrimEnd<R> {
    fn new(reader: R) -> Self {
        Self {
            reader,
            ready: VecDeque::new(),
            held: Vec::new(),
        }
    }
}

impl<R: Read> Read for TrimEnd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() {
            let chunk = read_head(&mut self.reader, buffer.len())?;
            if chunk.is_empty() {
                break;
            }
            let (content, space) = chunk.split_at(chunk.trim_ascii_end().len());
            if !content.is_empty() {
                self.ready.extend(self.held.drain(..));
                self.ready.extend(content);
            }
            self.held.extend(space);
        }
        self.ready.read(buffer)
    }
}
