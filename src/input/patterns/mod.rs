//! A file of patterns: one on each line, a table, or FASTA or FASTQ.

mod cells;
mod primer;
mod table;

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::batches::{Batches, Cutting};
use super::foreign;
use super::format::{Format, skip_preamble};
use super::memory;
use super::message::{Message, invalid};
use super::reader::Input;
use super::residues::SeqType;
use super::source::{ReadOptions, Source};
use primer::OnPattern;
pub(crate) use primer::primer;
use table::PrimerTable;

/// What patterns are for, which decides how their file is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// For plain text, where every byte of a line counts.
    Text,
    /// Lines that are never FASTA.
    Lines,
    /// For sequences: each is a [`primer`], and they may stand in a table.
    Primers(SeqType),
    /// Regular expressions for sequences, where `>` can only start a name.
    Expressions,
}

/// Where a file of patterns is read from.
pub(crate) enum Origin {
    /// `None` is standard input.
    Path(Option<PathBuf>),
    Memory(Arc<[u8]>),
}

impl Origin {
    /// One that can be read for several purposes, even if it is a pipe.
    pub(crate) fn repeatable(path: Option<&Path>) -> io::Result<Self> {
        let (input, mut bytes) = (Input::open(path)?, Vec::new());
        if path.is_some_and(Path::is_file) {
            return Ok(Self::Path(path.map(Path::to_owned)));
        }
        match input.take(memory::room() as u64).read_to_end(&mut bytes)? {
            len if len == memory::room() => Err(invalid(format!(
                "they take more than {}; split them",
                memory::described(len)
            ))),
            _ => Ok(Self::Memory(bytes.into())),
        }
    }

    fn open(&self) -> io::Result<Input> {
        match self {
            Self::Path(path) => Input::open(path.as_deref()),
            Self::Memory(bytes) => Ok(Input::new(io::Cursor::new(bytes.clone()))),
        }
    }
}

/// Hands each pattern of a file to `on_pattern`, in the case in which it is written, and holds none
/// of them. Returns what the user should know about the file.
///
/// # Errors
/// If the file cannot be read, has no pattern, or has one that `on_pattern` refuses.
pub(crate) fn read_patterns(
    origin: &Origin,
    purpose: Purpose,
    on_pattern: &mut OnPattern<'_>,
) -> io::Result<Vec<Message>> {
    let reading = ReadOptions {
        format: (purpose == Purpose::Lines).then_some(Format::Text),
        keep_case: true,
        keep_u: true,
        seq_type: Some(SeqType::Nucleotide),
        ..ReadOptions::default()
    };
    let mut source = Source::new(origin.open()?, reading)?;
    source.line_len = Some(0);
    let is_for_sequences = matches!(purpose, Purpose::Primers(_) | Purpose::Expressions);
    if is_for_sequences && source.rules.is_none() {
        if let Some(error) = foreign::recognise(&source.sample, "patterns are not read from that") {
            return Err(invalid(error));
        } else if skip_preamble(&source.sample).starts_with(b">") {
            source.read_as(Format::Fasta, reading)?;
        }
    }
    let mut notes = if source.skipped_lines > 0 {
        source.notes.clone()
    } else {
        Vec::new()
    };
    let (mut count, mut remarks) = (0, BTreeSet::new());
    let mut take = |name: &[u8], written: &[u8]| {
        count += 1;
        if !matches!(purpose, Purpose::Primers(_)) {
            return on_pattern(name, written);
        }
        let primer = primer(written);
        remarks.extend(primer.note);
        on_pattern(name, &primer.letters)
    };
    match (&mut source.rules, purpose) {
        (Some(rules), _) => {
            rules.is_verbatim = is_for_sequences;
            notes.extend(read_records(&mut source, &mut take)?);
        }
        (None, Purpose::Primers(seq_type)) => {
            match PrimerTable::recognise(source.input.peek(table::SAMPLE_LEN)?, seq_type) {
                Some(table) => notes.extend(table.read(&mut source, &mut take)?),
                None if table::is_lone_header(source.input.peek(table::SAMPLE_LEN)?, seq_type) => {
                    return Err(invalid(
                        "it is a table with no rows; put a name and a sequence on each line below its header",
                    ));
                }
                None => read_lines(
                    &mut source,
                    &mut |line| match cells::is_remark(line, seq_type) {
                        true => Ok(()),
                        false => take(b"", line),
                    },
                )?,
            }
        }
        (None, _) => {
            source.check_utf8();
            read_lines(&mut source, &mut |line| take(b"", line))?;
            let note = "it is not UTF-8, so its patterns match only those same bytes";
            notes.extend(source.is_not_utf8().then(|| note.into()));
        }
    }
    notes.extend(remarks.into_iter().map(Message::from));
    if count == 0 {
        return Err(invalid(
            "there are none; give one on each line, or FASTA or FASTQ",
        ));
    }
    Ok(notes)
}

/// Returns a note if some had no sequence.
fn read_records(
    source: &mut Source,
    on_pattern: &mut OnPattern<'_>,
) -> io::Result<Option<Message>> {
    let cutting = Cutting {
        whole_records: true,
        ..Cutting::ANYWHERE
    };
    let (mut batches, mut empty) = (Batches::new(source, b"", cutting), 0);
    while let Some(batch) = batches.next()? {
        for piece in 0..batch.count() {
            match &batch.text()[batch.span(piece)] {
                [] => empty += 1,
                pattern => on_pattern(batch.header(piece), pattern).map_err(invalid)?,
            }
        }
    }
    Ok((empty > 0).then(|| format!("records without a sequence are left out: {empty}").into()))
}

/// Hands over each line that is not empty.
fn read_lines(
    source: &mut Source,
    on_line: &mut dyn FnMut(&[u8]) -> Result<(), String>,
) -> io::Result<()> {
    let (mut reader, mut line) = (BufReader::new(source), Vec::new());
    for number in 1u64.. {
        line.clear();
        if reader.read_until(b'\n', &mut line)? == 0 {
            break;
        }
        // A lone CR ends a line too.
        for line in line
            .split(|byte| matches!(byte, b'\r' | b'\n'))
            .filter(|it| !it.is_empty())
        {
            on_line(line).map_err(|cause| invalid(format!("line {number}: {cause}")))?;
        }
    }
    Ok(())
}

/// A pattern or its name for a message: cut short, with any byte that cannot be printed escaped.
pub(crate) fn quoted(label: &[u8]) -> String {
    const SHOWN: usize = 60;
    let escaped = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let printed = |letter: char| match letter.is_control() {
        true => escaped(letter.to_string().as_bytes()),
        false => letter.to_string(),
    };
    let mut letters = label.utf8_chunks().flat_map(|chunk| {
        let invalid = chunk.invalid().chunks(1).map(escaped);
        chunk.valid().chars().map(printed).chain(invalid)
    });
    let shown: String = letters.by_ref().take(SHOWN).collect();
    let more = if letters.next().is_some() { "…" } else { "" };
    format!("\"{shown}{more}\"")
}

#[test]
fn a_quoted_pattern_is_short_and_printable() {
    assert_eq!(quoted(b"\\w \xC3\xA9\t\0\xFF"), r#""\w é\t\x00\xff""#);
    let longest = "é".repeat(60);
    assert_eq!(quoted(longest.as_bytes()), format!("\"{longest}\""));
    let too_long = format!("{longest}x");
    assert_eq!(quoted(too_long.as_bytes()), format!("\"{longest}…\""));
}
