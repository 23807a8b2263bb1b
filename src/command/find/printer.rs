//! Turns what a search finds into chunks of output, which any thread can make.

use std::io;
use std::ops::Range;

use super::fields::looks_like_heading;
use super::line::{Line, LineStyle, MAX_SHOWN_LEN};
use super::request::Report;
use crate::input::Batch;

/// A chunk is passed on at this many bytes. With its last line it stays below the size at which an
/// allocator asks the system.
const CHUNK_LEN: usize = 60 << 10;

/// Why the search of a file ends early.
pub(super) enum EarlyEnd {
    /// It has the most matches that are wanted.
    Enough,
    Read(io::Error),
    Write(io::Error),
}

impl EarlyEnd {
    pub(super) fn unless_it_can_be_shown(span: Range<u64>) -> Result<(), Self> {
        if span.end - span.start <= MAX_SHOWN_LEN as u64 {
            return Ok(());
        }
        Err(Self::Read(io::Error::other(format!(
            "a match has more than {} MiB, which is the limit of --show-match; drop that flag",
            MAX_SHOWN_LEN >> 20
        ))))
    }

    pub(super) fn of_temporary_file(error: io::Error) -> Self {
        Self::Read(io::Error::other(format!(
            "cannot use a temporary file in {}: {error}; set TMPDIR to another folder",
            std::env::temp_dir().display()
        )))
    }
}

/// Whole lines or records, then perhaps a part of a long record.
#[derive(Default)]
pub(super) struct Chunk {
    pub bytes: Vec<u8>,
    /// Where each line or record ends, if their number is limited.
    pub ends: Vec<usize>,
    /// Of the matches, or of the records that are selected.
    pub count: u64,
    /// The pattern of each match, if matches are counted by that.
    pub patterns: Vec<u32>,
    /// An id in these lines that bedtools would skip.
    pub skipped_id: Option<Vec<u8>>,
    pub part: Option<RecordPart>,
    /// Why another thread could not go on.
    pub error: Option<io::Error>,
}

/// What one batch has of a record that spans several.
pub(super) struct RecordPart {
    pub name: Vec<u8>,
    pub is_last: bool,
    pub matches: u64,
    /// As it would be printed, if records are.
    pub printed: Vec<u8>,
    /// Its letters, if they can be searched only together with the other parts'.
    pub letters: Vec<u8>,
    pub is_protein: bool,
}

pub(super) type OnChunk<'a> = dyn FnMut(Chunk) -> Result<(), EarlyEnd> + 'a;

pub(super) struct Printer<'a> {
    pub style: LineStyle<'a>,
    chunk: Chunk,
    /// How many more lines or records can be of use.
    wanted: u64,
    on_chunk: &'a mut OnChunk<'a>,
}

impl<'a> Printer<'a> {
    /// Hands `on_chunk` all that `print` prints, which may stop after `wanted` lines or records.
    pub(super) fn run(
        style: LineStyle<'a>,
        wanted: u64,
        on_chunk: &'a mut OnChunk<'a>,
        print: impl FnOnce(&mut Self) -> Result<(), EarlyEnd>,
    ) -> Result<(), EarlyEnd> {
        let mut printer = Self {
            style,
            chunk: Chunk::default(),
            wanted,
            on_chunk,
        };
        let ended = print(&mut printer);
        if printer.chunk.count > 0 || !printer.chunk.bytes.is_empty() {
            printer.pass_on()?;
        }
        ended
    }

    pub(super) fn wanted(&self) -> u64 {
        self.wanted
    }

    fn pass_on(&mut self) -> Result<(), EarlyEnd> {
        (self.on_chunk)(std::mem::take(&mut self.chunk))
    }

    /// Adds a match of this pattern. Its line is asked for only if it is printed.
    #[inline]
    pub(super) fn push_match<'l>(
        &mut self,
        pattern: usize,
        line: impl FnOnce() -> Line<'l>,
    ) -> Result<(), EarlyEnd> {
        if self.style.find.report == Report::CountByPattern {
            self.chunk.patterns.push(pattern as u32);
        } else if !self.style.find.count {
            let line = line();
            if self.chunk.skipped_id.is_none()
                && self.style.is_bed()
                && looks_like_heading(line.name)
            {
                self.chunk.skipped_id = Some(line.name.to_vec());
            }
            self.style.format(&line, &mut self.chunk.bytes);
        }
        self.counted(1)
    }

    /// Adds what there is to say of a whole record with so many `matches`. `write` gives its text.
    pub(super) fn push_record<'n>(
        &mut self,
        matches: u64,
        name: impl FnOnce() -> &'n [u8],
        write: impl FnOnce(&mut Vec<u8>),
    ) -> Result<(), EarlyEnd> {
        let find = self.style.find;
        if find.report == Report::CountByRecord {
            self.style
                .format_count(Some(("name", name())), matches, &mut self.chunk.bytes);
            return self.counted(matches);
        } else if !find.report.selects(matches) {
            return Ok(());
        } else if !find.count {
            write(&mut self.chunk.bytes);
        }
        self.counted(1)
    }

    /// Adds a piece that is not all of its record. `letters` are passed on with it.
    pub(super) fn push_part(
        &mut self,
        batch: &Batch,
        piece: usize,
        matches: u64,
        letters: &[u8],
    ) -> Result<(), EarlyEnd> {
        let mut printed = Vec::new();
        if self.style.find.prints_records() {
            batch.write_piece(piece, &self.style.remark(), &mut printed);
        }
        self.chunk.part = Some(RecordPart {
            name: batch.name(piece).to_vec(),
            is_last: batch.ends_record(piece),
            matches,
            printed,
            letters: letters.to_vec(),
            is_protein: batch.is_stray_protein(piece),
        });
        self.pass_on()
    }

    #[inline]
    fn counted(&mut self, count: u64) -> Result<(), EarlyEnd> {
        let (chunk, find) = (&mut self.chunk, self.style.find);
        if find.max_count.is_some() && !find.count {
            chunk.ends.push(chunk.bytes.len());
        }
        (chunk.count, self.wanted) = (chunk.count + count, self.wanted.saturating_sub(count));
        if self.wanted == 0 {
            Err(EarlyEnd::Enough)
        } else if chunk.bytes.len() + size_of_val(&chunk.patterns[..]) >= CHUNK_LEN {
            self.pass_on()
        } else {
            Ok(())
        }
    }
}
