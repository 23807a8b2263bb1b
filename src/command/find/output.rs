//! The output for one file: chunks are written in their order, up to the most that is wanted.

use std::io::{self, Write};

use super::line::LineStyle;
use super::patterns::PatternList;
use super::printer::{Chunk, EarlyEnd, Printer};
use super::request::Report;
use crate::input::quoted;

pub(super) struct Output<'a> {
    pub style: LineStyle<'a>,
    out: &'a mut dyn Write,
    /// The matches or records so far.
    count: u64,
    /// The matches of each pattern, up to the last that has had one.
    by_pattern: Vec<u64>,
    skipped_id: Option<Vec<u8>>,
}

impl<'a> Output<'a> {
    pub(super) fn new(style: LineStyle<'a>, out: &'a mut dyn Write) -> Self {
        Self {
            style,
            out,
            count: 0,
            by_pattern: Vec::new(),
            skipped_id: None,
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// How many more lines or records may be printed.
    pub(super) fn wanted(&self) -> u64 {
        self.style.find.max_count.unwrap_or(u64::MAX) - self.count
    }

    /// Writes what `print` prints.
    pub(super) fn print(
        &mut self,
        print: impl FnOnce(&mut Printer<'_>) -> Result<(), EarlyEnd>,
    ) -> Result<(), EarlyEnd> {
        self.counted(0)?;
        Printer::run(
            self.style,
            self.wanted(),
            &mut |chunk| self.append(&chunk),
            print,
        )
    }

    pub(super) fn append(&mut self, chunk: &Chunk) -> Result<(), EarlyEnd> {
        self.counted(0)?;
        let last = usize::try_from(self.wanted() - 1)
            .ok()
            .and_then(|it| chunk.ends.get(it));
        self.write(&chunk.bytes[..last.map_or(chunk.bytes.len(), |&end| end)])?;
        chunk
            .patterns
            .iter()
            .for_each(|&pattern| self.count_for(pattern as usize, 1));
        self.skipped_id = self.skipped_id.take().or_else(|| chunk.skipped_id.clone());
        self.counted(chunk.count)
    }

    /// A pipe may be slow to send more, so nothing is held back.
    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<(), EarlyEnd> {
        let written = self.out.write_all(bytes).and_then(|()| self.out.flush());
        written.map_err(EarlyEnd::Write)
    }

    /// Adds matches or records that need no lines.
    pub(super) fn counted(&mut self, count: u64) -> Result<(), EarlyEnd> {
        self.count += count.min(self.wanted());
        match self.wanted() {
            0 => Err(EarlyEnd::Enough),
            _ => Ok(()),
        }
    }

    pub(super) fn count_for(&mut self, pattern: usize, matches: u64) {
        if pattern >= self.by_pattern.len() {
            self.by_pattern.resize(pattern + 1, 0);
        }
        self.by_pattern[pattern] += matches;
    }

    /// Writes the count of each of these patterns if that was asked for, and starts counting anew.
    pub(super) fn finish_patterns(&mut self, patterns: &PatternList) -> io::Result<()> {
        let (counts, mut line) = (std::mem::take(&mut self.by_pattern), Vec::new());
        if self.style.find.report == Report::CountByPattern {
            for pattern in 0..patterns.len() {
                let count = counts.get(pattern).copied().unwrap_or(0);
                line.clear();
                self.style.format_count(
                    Some(("pattern", patterns.label(pattern))),
                    count,
                    &mut line,
                );
                self.out.write_all(&line)?;
            }
        }
        Ok(())
    }

    /// Writes the count if that was asked for.
    pub(super) fn finish(&mut self) -> io::Result<()> {
        let mut line = Vec::new();
        if self.style.find.count {
            self.style.format_count(None, self.count, &mut line);
        }
        self.out.write_all(&line).and_then(|()| self.out.flush())
    }

    /// What the user should know about the lines.
    pub(super) fn warning(&self) -> Option<String> {
        self.skipped_id.as_ref().map(|id| format!(
            "warning: bedtools skips lines that start with track or browser, as those of {} do; rename such records before you use it",
            quoted(id)
        ))
    }
}
