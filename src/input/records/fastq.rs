//! FASTQ, also with wrapped or blank lines, which the FASTQ crates refuse.
//!
//! A quality line may start with `@` or `+`, so the qualities are told by their number alone.

use super::lines::{ByMemchr, Lines, Newlines, without_mark};
use super::parsed::{Edges, Parsed, Piece};
use crate::input::message::Message;

/// Parses whole records. One that the block's end cuts is left for the next block.
#[inline(always)]
pub(super) fn parse(newlines: impl Newlines, block: &[u8], edges: Edges, out: &mut Parsed) {
    let mut lines = Lines::new(block, newlines, edges.is_last);
    loop {
        (out.len, out.lines) = (lines.at, lines.ended);
        let (start, header_at) = (out.bases.len(), lines.at);
        let copied = match lines.next().map(without_mark) {
            None => return,
            Some([b'@', name @ ..]) => copy_record(name, &mut lines, out),
            Some([] | [b'#' | b';', ..]) => continue,
            // Some programs end a text file with Ctrl-Z, or pad it with zeros.
            Some(line) if line.iter().all(u8::is_ascii_control) => continue,
            Some(_) => Err(Flaw::Malformed(
                "a FASTQ record should start here, with @".into(),
            )),
        };
        match copied {
            Ok(()) => out.pieces.push(Piece {
                bases: start..out.bases.len(),
                header_at,
            }),
            Err(Flaw::Unfinished(_)) if !edges.is_last => return out.bases.truncate(start),
            Err(Flaw::Unfinished(cause) | Flaw::Malformed(cause)) => {
                out.fault = Some((lines.number(), cause));
                return out.bases.truncate(start);
            }
        }
    }
}

/// Why a record cannot be had.
enum Flaw {
    /// The lines ran out, which is a fault only at the end of the file.
    Unfinished(Message),
    Malformed(Message),
}

#[inline(always)]
fn copy_record(
    name: &[u8],
    lines: &mut Lines<'_, impl Newlines>,
    out: &mut Parsed,
) -> Result<(), Flaw> {
    let (mut bases, mut qualities) = (0, 0);
    while !lines.skip_line_of(b'+') {
        match lines.next() {
            None => {
                return Err(Flaw::Unfinished(
                    "the last FASTQ record is cut off before its + line".into(),
                ));
            }
            Some([b'+', ..]) => break,
            Some([b'@', ..]) => {
                return Err(Flaw::Malformed(
                    "the FASTQ record before this has no + line".into(),
                ));
            }
            Some(line) => {
                out.push_line(line, false).map_err(Flaw::Malformed)?;
                bases += line.len();
            }
        }
    }
    while qualities < bases {
        let Some(line) = lines.next() else {
            return Err(Flaw::Unfinished(unequal(name, bases)));
        };
        qualities += line.len();
    }
    match qualities == bases {
        true => Ok(()),
        false => Err(Flaw::Malformed(unequal(name, bases))),
    }
}

#[cold]
fn unequal(name: &[u8], bases: usize) -> Message {
    const SHOWN_LEN: usize = 100;
    let name = name[..name.len().min(SHOWN_LEN)].escape_ascii();
    format!("the FASTQ record \"{name}\" has {bases} bases, and not as many qualities").into()
}

/// A guess at where the last record in `bytes` starts, which is right if records have four lines.
pub(in crate::input) fn cut(bytes: &[u8]) -> usize {
    /// Such a record starts within so many lines of any place.
    const LINES: usize = 8;
    let starts: Vec<_> = memchr::memrchr_iter(b'\n', bytes)
        .take(LINES)
        .map(|end| end + 1)
        .collect();
    let is_record =
        |lines: &&[usize]| bytes[lines[2]] == b'@' && bytes.get(lines[0]) == Some(&b'+');
    starts
        .windows(3)
        .find(is_record)
        .map_or(bytes.len(), |lines| lines[2])
}

/// Appends the three lines of a sound record that follow its header, each unwrapped.
pub(in crate::input) fn write_body(record: &[u8], out: &mut Vec<u8>) {
    let (mut lines, start) = (Lines::new(record, ByMemchr, true).skip(1), out.len());
    let sequence = lines.by_ref().take_while(|line| !line.starts_with(b"+"));
    sequence.for_each(|line| out.extend_from_slice(line));
    let bases = out.len() - start;
    out.extend_from_slice(b"\n+\n");
    let end = out.len() + bases;
    while out.len() < end
        && let Some(line) = lines.next()
    {
        out.extend_from_slice(line);
    }
    out.push(b'\n');
}
