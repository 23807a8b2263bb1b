//! The sequences of a FASTA or FASTQ file, as one text.

use std::io::{self, Read};

use needletail::errors::{ParseError, ParseErrorKind};

use super::invalid;

/// Joins the records' sequences, up to `size` bytes. Lower case only marks repeats and would
/// double the alphabet, so it is raised.
pub(super) fn join(records: impl Read + Send, size: usize) -> io::Result<Vec<u8>> {
    // The parser takes a last header with no line after it for a cut-off file.
    let records = records.chain(&b"\n\n"[..]);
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
