//! Matches as lines: tab-separated, which for sequences is BED6, or JSON. Or else whole records.

use std::io::{self, Write};
use std::ops::Range;

use super::fields::{write_bed_id, write_bed_name, write_text};
use super::request::Find;
use crate::input::Batch;

/// Why the search of a file ends early.
pub(super) enum EarlyEnd {
    /// It has the most matches that are wanted.
    Enough,
    Read(io::Error),
    Write(io::Error),
}

/// What a match's line says.
pub(super) struct Line<'a> {
    pub name: &'a [u8],
    pub span: Range<u64>,
    pub label: &'a [u8],
    pub is_reverse: bool,
    pub mismatches: usize,
}

/// How the output for one file looks.
#[derive(Clone, Copy)]
pub(super) struct LineStyle<'a> {
    pub find: &'a Find,
    pub are_sequences: bool,
    pub file_name: &'a [u8],
}

/// Output that another thread has made, to be [appended](Printer::append) in its turn.
#[derive(Default)]
pub(super) struct Buffered {
    bytes: Vec<u8>,
    /// Where each line or record ends, if their number is limited.
    ends: Vec<usize>,
    count: u64,
}

/// The output for one file.
pub(super) struct Printer<'a> {
    style: LineStyle<'a>,
    /// `None` keeps it all in `pending`.
    out: Option<&'a mut dyn Write>,
    pending: Buffered,
}

impl<'a> Printer<'a> {
    pub(super) fn new(style: LineStyle<'a>, out: &'a mut dyn Write) -> Self {
        Self {
            style,
            out: Some(out),
            pending: Buffered::default(),
        }
    }

    /// Replaces the contents of `buffered` with what `write` gives.
    pub(super) fn in_memory(
        style: LineStyle<'a>,
        buffered: &mut Buffered,
        write: impl FnOnce(&mut Self) -> Result<(), EarlyEnd>,
    ) {
        let mut output = Self {
            style,
            out: None,
            pending: std::mem::take(buffered),
        };
        output.pending.bytes.clear();
        output.pending.ends.clear();
        output.pending.count = 0;
        // Writing to memory stops only at the most matches that are wanted.
        let _ = write(&mut output);
        *buffered = output.pending;
    }

    pub(super) fn style(&self) -> LineStyle<'a> {
        self.style
    }

    /// The lines or records so far.
    pub(super) fn count(&self) -> u64 {
        self.pending.count
    }

    /// Adds a match, whose line is asked for only if it is printed.
    #[inline]
    pub(super) fn push<'l>(&mut self, line: impl FnOnce() -> Line<'l>) -> Result<(), EarlyEnd> {
        if !self.style.find.count {
            self.style.format(&line(), &mut self.pending.bytes);
            self.pass_on()?;
        }
        self.counted(1)
    }

    pub(super) fn push_record(&mut self, batch: &Batch, piece: usize) -> Result<(), EarlyEnd> {
        if !self.style.find.count {
            let mut remark = Vec::new();
            if self.style.find.with_filename {
                remark.extend(b" file=");
                write_text(&mut remark, self.style.file_name, false);
            }
            batch.write_record(piece, &remark, &mut self.pending.bytes);
            self.pass_on()?;
        }
        self.counted(1)
    }

    fn pass_on(&mut self) -> Result<(), EarlyEnd> {
        let Buffered { bytes, ends, .. } = &mut self.pending;
        match &mut self.out {
            Some(out) => {
                out.write_all(bytes).map_err(EarlyEnd::Write)?;
                bytes.clear();
            }
            None => ends.extend(self.style.find.max_count.map(|_| bytes.len())),
        }
        Ok(())
    }

    pub(super) fn append(&mut self, more: &Buffered) -> Result<(), EarlyEnd> {
        let wanted = self.style.find.max_count.map(|most| most - self.count());
        let last = wanted.and_then(|wanted| more.ends.get(usize::try_from(wanted - 1).ok()?));
        self.write(&more.bytes[..last.map_or(more.bytes.len(), |&end| end)])
            .map_err(EarlyEnd::Write)?;
        self.counted(more.count)
    }

    /// Adds matches that need no lines.
    #[inline]
    pub(super) fn counted(&mut self, count: u64) -> Result<(), EarlyEnd> {
        let most = self.style.find.max_count.unwrap_or(u64::MAX);
        self.pending.count = most.min(self.count() + count);
        if self.count() == most {
            Err(EarlyEnd::Enough)
        } else {
            Ok(())
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.write(&[])
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out
            .iter_mut()
            .try_for_each(|out| out.write_all(bytes).and_then(|()| out.flush()))
    }

    /// Writes the count if that was asked for, after the file's name if there is cause to.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        let (find, count, mut name) = (self.style.find, self.count(), Vec::new());
        write_text(&mut name, self.style.file_name, find.json);
        let name = String::from_utf8_lossy(&name);
        let line = match (
            find.count,
            find.json,
            find.with_filename || find.files.len() > 1,
        ) {
            (false, ..) => String::new(),
            (_, false, false) => format!("{count}\n"),
            (_, false, true) => format!("{name}\t{count}\n"),
            (_, true, false) => format!("{{\"count\":{count}}}\n"),
            (_, true, true) => format!("{{\"name\":{name},\"count\":{count}}}\n"),
        };
        self.write(line.as_bytes())
    }
}

impl LineStyle<'_> {
    fn format(self, line: &Line<'_>, out: &mut Vec<u8>) {
        let json = self.find.json;
        // Starts a field, under its name in JSON.
        let field = |out: &mut Vec<u8>, key: &str| match json {
            true => [",\"", key, "\":"]
                .iter()
                .for_each(|part| out.extend(part.as_bytes())),
            false => out.push(b'\t'),
        };
        let number = |out: &mut Vec<u8>, key: &str, value: u64| {
            field(out, key);
            out.extend(itoa::Buffer::new().format(value).as_bytes());
        };
        let is_bed = self.are_sequences && !json;
        if json {
            out.extend(br#"{"name":"#);
        }
        match is_bed {
            true => write_bed_id(out, line.name),
            false => write_text(out, line.name, json),
        }
        number(out, "start", line.span.start);
        number(out, "end", line.span.end);
        field(out, "pattern");
        match is_bed {
            true => write_bed_name(out, line.label),
            false => write_text(out, line.label, json),
        }
        let has_strand = self.are_sequences || self.find.both_strands;
        // BED has a score before its strand.
        if self.find.mismatches.is_some() || has_strand && !json {
            number(out, "mismatches", line.mismatches as u64);
        }
        if has_strand {
            field(out, "strand");
            write_text(out, if line.is_reverse { b"-" } else { b"+" }, json);
        }
        // A plain text's name is that of its file.
        if self.are_sequences && self.find.with_filename {
            field(out, "file");
            write_text(out, self.file_name, json);
        }
        out.extend(if json { &b"}\n"[..] } else { b"\n" });
    }
}
