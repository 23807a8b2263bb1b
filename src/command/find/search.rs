//! The search of one batch: from matches in its text to lines about its records.

use super::engine::{Engine, Receiver};
use super::output::{EarlyEnd, Line, Printer};
use super::patterns::PatternList;
use super::request::{Find, Report};
use crate::Match;
use crate::input::Batch;

/// What is made ready for the texts of one type.
pub(super) struct FileSearch<'a> {
    pub find: &'a Find,
    pub patterns: PatternList,
    pub engine: Engine,
}

impl FileSearch<'_> {
    pub(super) fn batch(&self, batch: &Batch, output: &mut Printer<'_>) -> Result<(), EarlyEnd> {
        if batch.count() == 0 {
            return Ok(());
        }
        self.engine.search(
            batch,
            Reporter {
                search: self,
                batch,
                output,
            },
        )
    }
}

struct Reporter<'a, 'o> {
    search: &'a FileSearch<'a>,
    batch: &'a Batch,
    output: &'a mut Printer<'o>,
}

impl Receiver for Reporter<'_, '_> {
    type Output = Result<(), EarlyEnd>;

    /// Reports those matches that are new and lie within one record.
    fn take_counted(self, matches: impl Iterator<Item = (Match, usize)>) -> Result<(), EarlyEnd> {
        let Self {
            search: FileSearch { find, patterns, .. },
            batch,
            output,
        } = self;
        let (repeated, other_strand) = (batch.repeated(), usize::from(find.both_strands));
        // The piece of the latest match, and the first whose record is yet to be printed or passed over.
        let (mut piece, mut undecided) = (0, 0);
        let mut is_protein = None;
        for (found, mismatches) in matches.filter(|it| it.0.end > repeated) {
            while batch.wrapped_end(piece) < found.end {
                (piece, is_protein) = (piece + 1, None);
            }
            let (span, index) = (batch.span(piece), found.pattern >> other_strand);
            let is_reverse = found.pattern & other_strand == 1;
            if batch.is_lost() {
                return Ok(());
            } else if !span.contains(&found.start)
                || found.len() > span.len()
                || is_reverse && *is_protein.get_or_insert_with(|| batch.is_stray_protein(piece))
            {
                continue;
            }
            patterns.note_match(index);
            match find.report {
                Report::Matches => output.push(|| {
                    let start = batch.offset(piece) + (found.start - span.start) as u64;
                    Line {
                        name: batch.name(piece),
                        span: start..start + found.len() as u64,
                        label: patterns.label(index),
                        is_reverse,
                        mismatches,
                    }
                })?,
                _ if piece < undecided => {}
                Report::Records => output.push_record(batch, piece)?,
                Report::OtherRecords => {
                    (undecided..piece).try_for_each(|it| output.push_record(batch, it))?
                }
            }
            undecided = piece + 1;
        }
        match find.report == Report::OtherRecords && !batch.is_lost() {
            true => (undecided..batch.count()).try_for_each(|it| output.push_record(batch, it)),
            false => Ok(()),
        }
    }
}
