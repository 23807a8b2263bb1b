//! Takes the chunks of a file's search in their order, and finishes the records that span batches.

use std::io::Read;
use std::sync::atomic::Ordering::Relaxed;

use super::engine::{Engine, OtherStrand};
use super::line::Line;
use super::output::Output;
use super::printer::{Chunk, EarlyEnd, Printer};
use super::request::Report;
use super::search::FileSearch;
use super::spool::Spool;
use super::strands::{self, Strand};
use crate::input::Batch;
use crate::{Match, RegexFinder};

pub(super) struct Collector<'a, 'o> {
    search: &'a FileSearch<'a>,
    output: &'a mut Output<'o>,
    record: LongRecord,
}

/// The parts so far of a record that spans batches.
#[derive(Default)]
struct LongRecord {
    name: Vec<u8>,
    matches: u64,
    printed: Spool,
    letters: Spool,
    is_protein: bool,
}

impl<'a, 'o> Collector<'a, 'o> {
    pub(super) fn new(search: &'a FileSearch<'a>, output: &'a mut Output<'o>) -> Self {
        Self {
            search,
            output,
            record: LongRecord::default(),
        }
    }

    /// Searches the next batch on this thread.
    pub(super) fn search(&mut self, batch: &Batch) -> Result<(), EarlyEnd> {
        let (search, style, wanted) = (self.search, self.output.style, self.output.wanted());
        let is_decided = search.find.report.selects_records() && self.record.matches > 0;
        Printer::run(style, wanted, &mut |chunk| self.take(chunk), |printer| {
            search.batch(batch, is_decided, printer)
        })
    }

    pub(super) fn take(&mut self, chunk: Chunk) -> Result<(), EarlyEnd> {
        self.output.append(&chunk)?;
        chunk
            .error
            .map_or(Ok(()), |error| Err(EarlyEnd::Read(error)))?;
        let (Some(part), record) = (chunk.part, &mut self.record) else {
            return Ok(());
        };
        record.matches += part.matches;
        if record.matches == 0 || self.search.find.report == Report::Records {
            record.printed.append(&part.printed)?;
        }
        (record.name, record.is_protein) = (part.name, part.is_protein);
        record.letters.append(&part.letters)?;
        if part.is_last {
            self.finish_record()
        } else {
            Ok(())
        }
    }

    /// Prints the matches in a record that cannot be read to its end, if they have had to wait for that.
    pub(super) fn salvage(&mut self) -> Result<(), EarlyEnd> {
        let find = self.search.find;
        if find.prints_lines() && !find.circular {
            self.finish_record()
        } else {
            Ok(())
        }
    }

    fn finish_record(&mut self) -> Result<(), EarlyEnd> {
        let (mut record, search) = (std::mem::take(&mut self.record), self.search);
        if let (Engine::Regex(finder, other), 1..) = (&search.engine, record.letters.len()) {
            self.output
                .print(|printer| record.search(search, finder, *other, printer))?;
        }
        if search.find.report.selects(record.matches) {
            let (mut printed, mut buffer) = (
                record.printed.read(0..record.printed.len()),
                vec![0; 64 << 10],
            );
            while let len @ 1.. = printed
                .read(&mut buffer)
                .map_err(EarlyEnd::of_temporary_file)?
            {
                self.output.write(&buffer[..len])?;
            }
        }
        self.output
            .print(|printer| printer.push_record(record.matches, || &record.name, |_| {}))
    }
}

impl LongRecord {
    /// Searches its letters for expressions whose matches have no greatest length.
    fn search(
        &mut self,
        search: &FileSearch<'_>,
        finder: &RegexFinder,
        other: Option<OtherStrand>,
        printer: &mut Printer<'_>,
    ) -> Result<(), EarlyEnd> {
        let (
            FileSearch {
                find,
                seq_type,
                patterns,
                ..
            },
            letters,
            name,
        ) = (search, &self.letters, &self.name);
        let (len, wanted) = (letters.len(), printer.wanted());
        let all = if find.circular { 2 * len - 1 } else { len };
        let mut on_match = |Match {
                                start,
                                end,
                                pattern: needle,
                            }| {
            if end - start > len {
                search.has_lapped.store(true, Relaxed);
            }
            if start >= len || end - start > len {
                return Ok(true);
            }
            let (pattern, mut text) = (needle / find.strands(), Vec::new());
            patterns.note_match(pattern);
            self.matches += 1;
            if find.show_match {
                EarlyEnd::unless_it_can_be_shown(start..end)?;
                (letters.read(start..end).read_to_end(&mut text))
                    .map_err(EarlyEnd::of_temporary_file)?;
            }
            if matches!(find.report, Report::Matches | Report::CountByPattern) {
                printer.push_match(pattern, || Line {
                    name,
                    span: start..end,
                    label: patterns.label(pattern),
                    is_reverse: needle % find.strands() == 1,
                    mismatches: 0,
                    text: patterns.shown_match(find, *seq_type, needle, &text),
                })?;
            }
            Ok(!find.report.selects_records())
        };
        let matches = |strand| {
            finder
                .stream_find_iter(strand)
                .map(|it| it.map_err(EarlyEnd::of_temporary_file))
        };
        let mut forward = matches(letters.read(0..all));
        let Some(other) = other else {
            while let Some(found) = forward.next()
                && on_match(found?)?
            {}
            return Ok(());
        };
        let mut reverse = matches(
            letters.read_other_strand(0..if self.is_protein { 0 } else { all }, other.is_rna),
        );
        let both: [&mut Strand<'_>; 2] = [&mut forward, &mut reverse];
        strands::unbounded(both, all, strands::order(find, wanted), &mut on_match)
    }
}
