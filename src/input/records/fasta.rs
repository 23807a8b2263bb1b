//! FASTA. A block may start and end anywhere in a record, so memory is bounded however long that is.

use super::lines::{ByMemchr, Lines, Newlines, without_mark};
use super::parsed::{Edges, Parsed, Piece};
use crate::input::message::Message;

#[inline(always)]
pub(super) fn parse(newlines: impl Newlines, block: &[u8], edges: Edges, out: &mut Parsed) {
    let mut lines = Lines::new(block, newlines, true);
    let copied = copy_lines(&mut lines, block, edges, out);
    if let Some(last) = out.pieces.last_mut() {
        last.bases.end = out.bases.len();
    }
    (out.len, out.lines) = (lines.at, lines.ended);
    out.fault = copied.err().map(|cause| (lines.number(), cause));
}

#[inline(always)]
fn copy_lines(
    lines: &mut Lines<'_, impl Newlines>,
    block: &[u8],
    edges: Edges,
    out: &mut Parsed,
) -> Result<(), Message> {
    if edges.starts_in_line && lines.next().is_some() {
        out.push_line(block[..lines.at].trim_ascii_end(), true)?;
    }
    loop {
        let header_at = lines.at;
        match lines.next().map(without_mark) {
            None => return Ok(()),
            Some([] | [b';' | b'#', ..]) => {}
            Some([b'>', ..]) => {
                let start = out.bases.len();
                if let Some(last) = out.pieces.last_mut() {
                    last.bases.end = start;
                }
                out.pieces.push(Piece {
                    bases: start..start,
                    header_at,
                });
            }
            Some(_) if out.pieces.is_empty() => {
                return Err("it is not FASTA: its first line does not start with >".into());
            }
            Some([b'@', ..]) => {
                return Err(
                    "a FASTQ record follows FASTA; search the two parts as files of their own"
                        .into(),
                );
            }
            Some(line) => out.push_line(line, true)?,
        }
    }
}

/// Where a block may end.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Cut {
    BeforeRecord,
    BeforeLine,
    InLine,
}

/// The best place to end a block within `bytes`. `None` if more bytes are needed to find one.
pub(in crate::input) fn cut(
    bytes: &[u8],
    starts_in_line: bool,
    whole_records: bool,
) -> Option<(usize, Cut)> {
    // If no record starts in the last eighth, they are long, and a cut between lines will do.
    let from = if whole_records {
        0
    } else {
        bytes.len() / 8 * 7
    };
    let mut marks = memchr::memrchr_iter(b'>', &bytes[from..]).map(|at| from + at);
    if let Some(at) = marks.find(|&at| bytes[..at].ends_with(b"\n")) {
        return Some((at, Cut::BeforeRecord));
    } else if whole_records {
        return None;
    } else if let Some(end) = memchr::memrchr(b'\n', bytes) {
        return Some((end + 1, Cut::BeforeLine));
    }
    // Headers, comments and characters of several bytes stay whole.
    let first = without_mark(bytes.trim_ascii_start()).first();
    let is_sequence = starts_in_line || !matches!(first, None | Some(b'>' | b'@' | b';' | b'#'));
    let last = bytes
        .iter()
        .rposition(u8::is_ascii_graphic)
        .filter(|_| is_sequence)?;
    Some((last + 1, Cut::InLine))
}

/// Appends the lines of a part of a record as they are written, but for its header, blank ones and
/// comments.
pub(in crate::input) fn write_body(part: &[u8], has_header: bool, edges: Edges, out: &mut Vec<u8>) {
    let mut lines = Lines::new(part, ByMemchr, true);
    if has_header {
        lines.next();
    } else if edges.starts_in_line {
        lines.next();
        out.extend_from_slice(part[..lines.at].trim_ascii_end());
        out.push(b'\n');
    }
    for line in lines.filter(|line| !matches!(line, [] | [b';' | b'#', ..])) {
        out.extend_from_slice(line);
        out.push(b'\n');
    }
    if edges.ends_in_line {
        out.pop();
    }
}
