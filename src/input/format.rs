//! Telling FASTA and FASTQ from other content.

use std::io::{self, BufRead};

use super::foreign;
use super::likeness::{is_mostly_bases, is_no_prose, is_sequence, may_be_word};
use super::message::{Message, invalid};
use super::reader::Input;

/// How much of the content is looked at: enough for the first line of most long reads.
pub(super) const HEAD_LEN: usize = 1 << 20;
/// Records may follow a title of up to so many lines.
const MAX_TITLE_LINES: u64 = 20;
/// Enough of the content to see past one.
const TITLE_LEN: usize = 32 << 10;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Sequences, each after a line that starts with >
    Fasta,
    /// Sequences with qualities
    Fastq,
    /// One text, still unpacked and decoded
    Text,
    /// The bytes as they are, with no interpretation at all
    Bytes,
}

/// The `given` format, or else the content's, and the lines of a title that have been skipped. Fails
/// on sequences in a form that cannot be read, which must not pass for plain text.
pub(super) fn sniff(
    input: &mut Input,
    given: Option<Format>,
    may_wait: bool,
    notes: &mut Vec<Message>,
) -> io::Result<(Format, u64)> {
    if let Some(plain @ (Format::Text | Format::Bytes)) = given {
        return Ok((plain, 0));
    }
    // A pipe is waited for only if what it has sent so far may be the start of sequences.
    input.peek(if may_wait { TITLE_LEN } else { 1 })?;
    let may_be_records = matches!(
        skip_preamble(input.peek(1)?),
        [] | [b'>' | b'@' | b';' | b'#', ..]
    );
    let head = input.peek(if may_be_records || given.is_some() {
        HEAD_LEN
    } else {
        1
    })?;
    let records = skip_preamble(head);
    let format = match given {
        None => format_of(records, head.len() >= HEAD_LEN),
        Some(_) => given.filter(|&format| format_by_mark(records) == Some(format)),
    };
    if let Some(format) = format {
        if !records.contains(&b'\n') && records.trim_ascii_end().contains(&b'\r') {
            return Err(invalid(
                "its sequence lines end in CR alone; convert them with `tr '\\r' '\\n'`",
            ));
        }
        return Ok((format, 0));
    }
    let outcome = "sequences are not read from that, so it is searched as it is";
    if let Some(note) = foreign::recognise(head, outcome).filter(|_| given.is_none()) {
        notes.push(note);
    } else if let Some((title_lines, len, format)) = title(head, given) {
        input.consume(len);
        let line = title_lines + 1;
        notes.push(Message::new(
            format!("what stands above line {line} is no record, and is left out"),
            "--format text searches all of the file as it is",
        ));
        return Ok((format, title_lines));
    } else if given.is_none() {
        notes.extend(stray_record(head));
    }
    Ok((given.unwrap_or(Format::Text), 0))
}

fn format_by_mark(content: &[u8]) -> Option<Format> {
    match content.first()? {
        b'>' => Some(Format::Fasta),
        b'@' => Some(Format::Fastq),
        _ => None,
    }
}

/// Each line that starts with `>` or `@`: the lines and bytes before it, and the format that it suggests.
fn headers(head: &[u8]) -> impl Iterator<Item = (u64, usize, Format)> {
    let starts = [0]
        .into_iter()
        .chain(memchr::memchr_iter(b'\n', head).map(|end| end + 1));
    (0..)
        .zip(starts)
        .filter_map(|(line, at)| Some((line, at, format_by_mark(&head[at..])?)))
}

/// The lines that are neither blank nor comments.
fn lines(content: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = content
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .map(<[u8]>::trim_ascii);
    lines.filter(|line| !matches!(line, [] | [b';' | b'#', ..]))
}

/// The header that ends a title, if nothing but records follows it.
fn title(head: &[u8], given: Option<Format>) -> Option<(u64, usize, Format)> {
    const CHECKED_LINES: usize = 100;
    if given.is_some() {
        return headers(head).find(|it| Some(it.2) == given);
    }
    // A line of qualities may start with @, but nothing above a header starts with >.
    let last = headers(head)
        .find(|it| it.2 == Format::Fasta)
        .map_or(u64::MAX, |it| it.0);
    let mut headers = headers(head).take_while(|it| it.0 <= last.min(MAX_TITLE_LINES));
    headers.find(|&(_, at, format)| {
        let mut body = lines(&head[at..]).skip(1).take(CHECKED_LINES);
        format_of(&head[at..], false) == Some(format)
            && is_no_prose(&first_letters(&head[at..]))
            && (format == Format::Fastq || body.all(|line| line[0] == b'>' || is_sequence(line)))
    })
}

/// The letters of the first lines under a header.
fn first_letters(record: &[u8]) -> Vec<u8> {
    const MOST: usize = 200;
    let body = lines(record)
        .skip(1)
        .take(3)
        .take_while(|line| !b">@+".contains(&line[0]));
    body.flatten()
        .take(MOST)
        .copied()
        .filter(u8::is_ascii_alphabetic)
        .collect()
}

/// A note on the first line that is a header above what is mostly bases.
fn stray_record(head: &[u8]) -> Option<Message> {
    let is_record = |&(_, at, _): &(u64, usize, Format)| {
        let letters = first_letters(&head[at..]);
        letters.len() >= 6 && is_mostly_bases(&letters, 85)
    };
    let (line, _, format) = headers(head).find(is_record)?;
    let cause = format!(
        "line {} looks like the start of a record, but other lines do not fit, so it is searched as plain text",
        line + 1
    );
    let advice = match format {
        Format::Fasta => "--format fasta reads the records",
        _ => "--format fastq reads the records",
    };
    Some(Message::new(cause, advice))
}

/// Skips blank lines and comment lines.
pub(super) fn skip_preamble(mut rest: &[u8]) -> &[u8] {
    loop {
        rest = rest.trim_ascii_start();
        match (rest.first(), memchr::memchr(b'\n', rest)) {
            (Some(b';' | b'#'), Some(end)) => rest = &rest[end..],
            _ => return rest,
        }
    }
}

/// A first `>` or `@` is not enough: quoted mail, batch files and BibTeX begin so too.
fn format_of(content: &[u8], continues: bool) -> Option<Format> {
    format_by_mark(content).filter(|&format| match format {
        Format::Fasta => is_fasta(content),
        _ => is_fastq(content, continues),
    })
}

fn is_fasta(content: &[u8]) -> bool {
    let may_be_quoted = content.starts_with(b"> ");
    match lines(content).find(|line| line[0] != b'>') {
        Some(line) => is_sequence(line) && !(may_be_quoted && may_be_word(line)),
        // Headers alone are a FASTA file with nothing in it.
        None => !may_be_quoted,
    }
}

/// `continues` says that the file is longer than `content`.
fn is_fastq(content: &[u8], continues: bool) -> bool {
    /// A word above "+1" is a chat, unless a plain + follows within so many lines.
    const NEARBY_LINES: usize = 8;
    let mut body = lines(content).skip(1);
    match body.clone().next() {
        // A read without its + line is broken FASTQ, and no text.
        Some(read) if is_mostly_bases(read, 100) && is_no_prose(read) => true,
        Some(word)
            if may_be_word(word) && !body.clone().take(NEARBY_LINES).any(|it| it == b"+") =>
        {
            false
        }
        _ => body
            .find(|line| !is_sequence(line))
            .map_or(continues, |line| line[0] == b'+'),
    }
}
