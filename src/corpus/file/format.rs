//! Telling FASTA and FASTQ from other content.

use std::io;

use super::invalid;

/// How much of the content is looked at: enough for the first line of most long reads.
pub(super) const HEAD_LEN: usize = 1 << 20;

const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";

pub(super) enum Format {
    /// Anything but sequences.
    Bytes,
    /// FASTA or FASTQ, whose first record begins at `start`.
    Sequences { start: usize },
}

impl Format {
    /// Fails on sequences in a form that cannot be read, which must not pass for plain bytes.
    pub(super) fn detect(head: &[u8]) -> io::Result<Self> {
        let cut = head.len() >= HEAD_LEN;
        let records = skip_preamble(head);
        if are_records(records, cut) {
            if !records.contains(&b'\n') && records.trim_ascii_end().contains(&b'\r') {
                return Err(invalid(
                    "its sequence lines end in CR alone; convert them with `tr '\\r' '\\n'`",
                ));
            }
            let start = head.len() - records.len();
            return Ok(Self::Sequences { start });
        }
        let narrowed: Vec<u8> = head
            .iter()
            .copied()
            .filter(|byte| !matches!(byte, 0 | 0xfe | 0xff))
            .collect();
        if are_records(skip_preamble(&narrowed), cut) {
            return Err(invalid(
                "it holds sequences in UTF-16 or UTF-32; save it as UTF-8 or ASCII",
            ));
        }
        Ok(Self::Bytes)
    }
}

/// Skips a byte-order mark, blank lines and comment lines.
fn skip_preamble(head: &[u8]) -> &[u8] {
    let mut rest = head.strip_prefix(UTF8_BOM).unwrap_or(head);
    loop {
        rest = rest.trim_ascii_start();
        match (rest.first(), memchr::memchr(b'\n', rest)) {
            (Some(b';' | b'#'), Some(end)) => rest = &rest[end..],
            _ => return rest,
        }
    }
}

/// A first `>` or `@` is not enough: quoted mail, batch files and BibTeX begin so too.
fn are_records(content: &[u8], cut: bool) -> bool {
    let mut lines = content
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty());
    match content.first() {
        Some(b'>') => match lines.find(|line| !matches!(line[0], b'>' | b';')) {
            Some(line) => is_sequence(line),
            // Headers alone are a FASTA file with nothing in it, unless they are quoted prose.
            None => !content.starts_with(b"> "),
        },
        Some(b'@') => match lines.skip(1).find(|line| !is_sequence(line)) {
            Some(line) => line[0] == b'+',
            None => cut,
        },
        _ => false,
    }
}

/// Letters, gaps and stops, unbroken or in the blocks of ten that databases print.
fn is_sequence(line: &[u8]) -> bool {
    const BLOCK_LEN: usize = 10;
    let is_residue = |byte: &u8| byte.is_ascii_alphabetic() || b"*-.?".contains(byte);
    let blocks = line.rsplit(|&byte| byte == b' ');
    blocks.clone().flatten().all(is_residue) && blocks.skip(1).all(|block| block.len() == BLOCK_LEN)
}
