//! The search of one batch: from matches in its text to lines about its records.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::engine::{Engine, OtherStrand};
use super::line::Line;
use super::patterns::PatternList;
use super::printer::{EarlyEnd, Printer};
use super::request::{Find, Report};
use super::strands;
use crate::input::{Batch, SeqType};
use crate::search::{collect_at_most, in_stretches};
use crate::{Finder, Match, RegexFinder};

/// After so many matches that a record did not need, the search starts anew behind it. That costs
/// about as much as they did.
const MOST_NEEDLESS: u32 = 16;

/// What is made ready for the texts of one type.
pub(super) struct FileSearch<'a> {
    pub find: &'a Find,
    pub seq_type: Option<SeqType>,
    pub patterns: PatternList,
    pub engine: Engine,
    /// Whether a match was longer than its circular record.
    pub has_lapped: AtomicBool,
}

impl FileSearch<'_> {
    /// `skips_first` if the first piece is of a record that needs no more matches.
    pub(super) fn batch(
        &self,
        batch: &Batch,
        skips_first: bool,
        printer: &mut Printer<'_>,
    ) -> Result<(), EarlyEnd> {
        let mut reporter = Reporter {
            search: self,
            batch,
            printer,
            known_end: batch.repeated().saturating_sub(self.engine.lag()),
            is_unbounded: self.engine.overlap().is_none(),
            piece: 0,
            matches: 0,
            needless: 0,
            is_protein: None,
        };
        if skips_first && batch.count() > 0 {
            reporter.close_piece()?;
        }
        while reporter.piece < batch.count() {
            let last = reporter.search_on()?;
            if last + 1 == batch.count() && !reporter.speaks_of_records() {
                break;
            }
            while reporter.piece <= last {
                reporter.close_piece()?;
            }
        }
        Ok(())
    }
}

/// Takes the matches of a batch in ascending order, and reports those that are new and lie within one
/// record.
struct Reporter<'a, 'p> {
    search: &'a FileSearch<'a>,
    batch: &'a Batch,
    printer: &'a mut Printer<'p>,
    /// The batch before has had the matches that end up to here.
    known_end: usize,
    /// Whether a record that spans batches cannot be searched part by part.
    is_unbounded: bool,
    /// The piece of the latest match, and what is known of it.
    piece: usize,
    matches: u64,
    needless: u32,
    is_protein: Option<bool>,
}

impl Reporter<'_, '_> {
    /// Searches from the start of the current piece. Returns the last piece that needs no more search.
    fn search_on(&mut self) -> Result<usize, EarlyEnd> {
        let (batch, search) = (self.batch, self.search);
        let (at, exact) = (batch.span(self.piece).start, |found| (found, 0));
        let text = &batch.text()[at..];
        let is_through = match &search.engine {
            Engine::Set(finder, _) => self.take_all(at, finder.find_iter(text).map(exact)),
            Engine::Separate(finders) if finders.len() == 1 => {
                self.take_all(at, matches_of(&finders[0], 0, text, 0).map(exact))
            }
            Engine::Separate(finders) => self.take_all(at, merged(finders, text).map(exact)),
            Engine::Mismatches(set, _) => self.take_all(at, set.find_iter(text)),
            Engine::Regex(finder, other) => {
                self.search_piece(finder, *other)?;
                Ok(false)
            }
        };
        Ok(if is_through? {
            batch.count() - 1
        } else {
            self.piece
        })
    }

    /// An expression's match could run from one record into the next, and hide a shorter one.
    fn search_piece(
        &mut self,
        finder: &RegexFinder,
        other: Option<OtherStrand>,
    ) -> Result<(), EarlyEnd> {
        let (batch, piece, lag) = (self.batch, self.piece, self.search.engine.lag());
        let at = batch.span(piece).start;
        let text = &batch.text()[at..batch.wrapped_end(piece)];
        if self.is_unbounded && !batch.is_whole_record(piece) {
            return Ok(());
        }
        let Some(other) = other else {
            return self
                .take_all(at, finder.find_iter(text).map(|it| (it, 0)))
                .map(drop);
        };
        if self.is_unbounded {
            let order = strands::order(self.search.find, self.printer.wanted());
            strands::in_memory(finder, other, text, order, &mut |found| {
                self.take(at, found, 0)
            })
        } else {
            let last_end =
                text.len()
                    .saturating_sub(if batch.ends_record(piece) { 0 } else { lag });
            let matches = strands::bounded(
                finder,
                other,
                lag,
                self.search.patterns.len(),
                text,
                last_end,
            );
            self.take_all(at, matches.map(|it| (it, 0))).map(drop)
        }
    }

    /// False if it has stopped at a record that needs no more matches.
    fn take_all(
        &mut self,
        at: usize,
        matches: impl Iterator<Item = (Match, usize)>,
    ) -> Result<bool, EarlyEnd> {
        for (found, mismatches) in matches {
            if !self.take(at, found, mismatches)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Takes a match whose offsets count from `at`. False if the search should leave this record.
    #[inline]
    fn take(&mut self, at: usize, found: Match, mismatches: usize) -> Result<bool, EarlyEnd> {
        let (
            batch,
            FileSearch {
                find,
                seq_type,
                patterns,
                ..
            },
        ) = (self.batch, self.search);
        let (start, end, needle) = (at + found.start, at + found.end, found.pattern);
        if end <= self.known_end {
            return Ok(true);
        }
        while batch.wrapped_end(self.piece) < end {
            self.close_piece()?;
        }
        let (piece, other_strand) = (self.piece, usize::from(find.both_strands));
        let (span, pattern) = (batch.span(piece), needle >> other_strand);
        let is_reverse = needle & other_strand == 1;
        let laps = found.len() as u64 > batch.offset(piece) + span.len() as u64;
        if laps && find.circular {
            self.search.has_lapped.store(true, Relaxed);
        }
        if batch.is_lost()
            || !span.contains(&start)
            || laps
            || is_reverse
                && *self
                    .is_protein
                    .get_or_insert_with(|| batch.is_stray_protein(piece))
        {
            return Ok(true);
        }
        patterns.note_match(pattern);
        self.matches += 1;
        match find.report {
            Report::Records | Report::OtherRecords => self.needless += 1,
            Report::CountByRecord => {}
            Report::Matches | Report::CountByPattern => self.printer.push_match(pattern, || {
                let offset = batch.offset(piece) + (start - span.start) as u64;
                Line {
                    name: batch.name(piece),
                    span: offset..offset + found.len() as u64,
                    label: patterns.label(pattern),
                    is_reverse,
                    mismatches,
                    text: patterns.shown_match(find, *seq_type, needle, &batch.text()[start..end]),
                }
            })?,
        }
        Ok(self.needless <= MOST_NEEDLESS)
    }

    /// Whether there may be something to say of a piece as a whole.
    #[inline]
    fn speaks_of_records(&self) -> bool {
        self.is_unbounded
            || !matches!(
                self.search.find.report,
                Report::Matches | Report::CountByPattern
            )
    }

    /// Says what there is to say of the current piece as a whole, and moves to the next.
    #[inline]
    fn close_piece(&mut self) -> Result<(), EarlyEnd> {
        let (batch, piece, matches) = (self.batch, self.piece, self.matches);
        (self.piece, self.matches, self.needless, self.is_protein) = (piece + 1, 0, 0, None);
        if !self.speaks_of_records() || batch.is_lost() {
            Ok(())
        } else if batch.is_whole_record(piece) {
            let style = self.printer.style;
            let write = |out: &mut _| batch.write_piece(piece, &style.remark(), out);
            self.printer
                .push_record(matches, || batch.name(piece), write)
        } else {
            let letters = if self.is_unbounded {
                &batch.text()[batch.span(piece)]
            } else {
                &[]
            };
            self.printer.push_part(batch, piece, matches, letters)
        }
    }
}

/// The matches that start at `from` or later.
fn matches_of(
    finder: &Finder,
    pattern: usize,
    text: &[u8],
    from: usize,
) -> impl Iterator<Item = Match> {
    let len = finder.pattern().len();
    finder.find_iter(&text[from..]).map(move |start| Match {
        start: from + start,
        end: from + start + len,
        pattern,
    })
}

fn merged(finders: &[Finder], text: &[u8]) -> impl Iterator<Item = Match> {
    /// Long enough that starting each search anew costs little.
    const FIRST_LEN: usize = 1 << 10;
    let collect = move |ends: RangeInclusive<usize>, found: &mut _, most| {
        let each = finders.iter().enumerate().flat_map(|(i, finder)| {
            let from = ends.start().saturating_sub(finder.pattern().len());
            matches_of(finder, i, &text[..*ends.end()], from)
        });
        collect_at_most(each, found, most)
    };
    in_stretches(1..=text.len(), FIRST_LEN, finders.len(), collect)
}
