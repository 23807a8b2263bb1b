//! The search of one batch: from matches in its text to lines about its records.

use super::engine::Engine;
use super::output::{EarlyEnd, Line, Printer};
use super::patterns::PatternList;
use super::request::{Find, Report};
use crate::input::Batch;
use crate::input::residues::reverse_complement;
use crate::{Finder, Match, RegexFinder};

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
        let (text, exact) = (batch.text(), |found| (found, 0));
        let spans = (0..batch.count()).map(|it| batch.span(it).start..batch.wrapped_end(it));
        let records = spans.map(|span| (span.start, &text[span]));
        match &self.engine {
            Engine::Set(finder, _) => self.report(batch, finder.find_iter(text).map(exact), output),
            Engine::Separate(finders) if finders.len() == 1 => {
                self.report(batch, matches_of(&finders[0], 0, text).map(exact), output)
            }
            Engine::Separate(finders) => {
                let each = finders.iter().enumerate();
                let matches = sorted(each.flat_map(|(i, finder)| matches_of(finder, i, text)));
                self.report(batch, matches.map(exact), output)
            }
            Engine::Mismatches(set, _) => {
                self.report(batch, set.find_all(text).into_iter(), output)
            }
            Engine::Regex(finder, false) => {
                let within = |(at, record)| finder.find_iter(record).map(move |it| moved(it, at));
                self.report(batch, records.flat_map(within).map(exact), output)
            }
            Engine::Regex(finder, true) => {
                let within = |(at, record)| on_both(finder, record).map(move |it| moved(it, at));
                self.report(batch, records.flat_map(within).map(exact), output)
            }
        }
    }

    /// Reports those matches that are new and lie within one record. They ascend, and each comes
    /// with its number of mismatches.
    fn report(
        &self,
        batch: &Batch,
        matches: impl Iterator<Item = (Match, usize)>,
        output: &mut Printer<'_>,
    ) -> Result<(), EarlyEnd> {
        let Self { find, patterns, .. } = self;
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

/// The matches on both strands of a record.
fn on_both(finder: &RegexFinder, record: &[u8]) -> std::vec::IntoIter<Match> {
    let (other, n) = (reverse_complement(record), record.len());
    let forward = finder.find_iter(record).map(|it| Match {
        pattern: 2 * it.pattern,
        ..it
    });
    let mirror = |it: Match| Match {
        start: n - it.end,
        end: n - it.start,
        pattern: 2 * it.pattern + 1,
    };
    sorted(forward.chain(finder.find_iter(&other).map(mirror)))
}

fn matches_of(finder: &Finder, pattern: usize, text: &[u8]) -> impl Iterator<Item = Match> {
    let len = finder.pattern().len();
    finder.find_iter(text).map(move |start| Match {
        start,
        end: start + len,
        pattern,
    })
}

fn moved(found: Match, by: usize) -> Match {
    Match {
        start: found.start + by,
        end: found.end + by,
        ..found
    }
}

fn sorted(matches: impl Iterator<Item = Match>) -> std::vec::IntoIter<Match> {
    let mut matches = Vec::from_iter(matches);
    matches.sort();
    matches.into_iter()
}
