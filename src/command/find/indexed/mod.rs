//! `find --index`: asks an index for the lines that a scan of its text would give.
//!
//! The patterns are taken a group at a time, so that any number of reads fits in memory. Each group
//! is turned into [`queries`], and the matches of all are put in the order of a scan by a [`Sorter`].

mod queries;

use std::io::{self, Write};
use std::path::Path;

use super::hints;
use super::line::{Line, LineStyle};
use super::output::Output;
use super::patterns::{PatternList, PatternSources};
use super::printer::EarlyEnd;
use super::request::{Find, FindOutcome, Report};
use super::sorter::{Key, Sorter};
use super::unmatched::{TextsSeen, Unmatched};
use crate::command::{Fallible, check_is_not_output, name_of, unless_stdin};
use crate::index;
use crate::input::Origin;
use crate::input::residues::u_to_t;
use queries::Indexed;

/// A group is full at so many patterns or bytes. An FM-index is at its full speed well before.
const GROUP_LEN: usize = 8 << 10;
const GROUP_SIZE: usize = 2 << 20;

/// The outer error is the search's, and the inner one the output's.
pub(super) fn search(
    find: &Find,
    path: &Path,
    out: &mut dyn Write,
    say: &dyn Fn(&str),
    outcome: &mut FindOutcome,
) -> Fallible<io::Result<()>> {
    let sources = PatternSources::open(find, |path| {
        Ok(Origin::Path(unless_stdin(path).map(Path::to_owned)))
    })?;
    check_is_not_output(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let index = &*index::load(path)?;
    let indexed = Indexed::new(index, find);
    let seq_type = indexed.seq_type;
    (find.check_fits(seq_type)).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let searched = TextsSeen {
        seq_type,
        longest_record: index.records().longest() as u64,
        ..TextsSeen::default()
    };

    let style = LineStyle {
        find,
        are_sequences: seq_type.is_some(),
        file_name: name_of(path),
    };
    let (mut output, mut written) = (Output::new(style, out), Ok(()));
    let (mut sorter, mut unmatched) = (<Sorter>::new(output.wanted()), Unmatched::default());
    let (mut count, mut asked, mut earlier_needles) = (0, 0, 0);
    let is_by_record = find.report == Report::CountByRecord;
    let mut by_record = vec![
        0;
        if is_by_record {
            index.record_count()
        } else {
            0
        }
    ];
    let mut ask = |patterns: &PatternList| -> Fallible<()> {
        indexed.for_each(find, patterns, &mut |queries| {
            let strings: Vec<&[u8]> = queries.iter().map(|query| &query.bytes[..]).collect();
            let pattern_of = |query: usize| queries[query].needle / find.strands();
            if is_by_record || find.prints_lines() && find.max_count != Some(0) {
                index.locate_many(&strings, &mut |query, at| {
                    let (needle, pattern) = (queries[query].needle, pattern_of(query));
                    patterns.note_match(pattern);
                    if is_by_record {
                        return by_record[at.record] += 1;
                    }
                    let key = Key {
                        record: at.record as u32,
                        end: (at.offset + strings[query].len()) as u64,
                        start: at.offset as u64,
                        needle: (earlier_needles + needle) as u64,
                    };
                    let mut text = patterns.shown_match(find, seq_type, needle, strings[query]);
                    if find.u_is_t(seq_type) {
                        u_to_t(&mut text);
                    }
                    text.extend_from_slice(patterns.label(pattern));
                    sorter.push(key, &text);
                })?;
            } else {
                let counts = index.count_many(&strings)?.into_iter().enumerate();
                for (query, matches) in counts.filter(|it| it.1 > 0) {
                    patterns.note_match(pattern_of(query));
                    output.count_for(pattern_of(query), matches as u64);
                    count += matches as u64;
                }
            }
            asked += strings.len();
            Ok(())
        })?;
        if written.is_ok() {
            written = output.finish_patterns(patterns).map_err(EarlyEnd::Write);
        }
        hints::warnings(find, patterns, seq_type).for_each(say);
        unmatched.add(find, patterns, &searched);
        earlier_needles += patterns.len() * find.strands();
        Ok(())
    };
    let mut group = PatternList::new();
    sources.for_each(seq_type, say, &mut |label, pattern| {
        if group.len() == GROUP_LEN || group.size() >= GROUP_SIZE {
            ask(&std::mem::replace(&mut group, PatternList::new()))?;
        }
        group.push(label, pattern)
    })?;
    ask(&group)?;
    if find.explain {
        say(&format!(
            "{}: the index is asked for {asked} strings; nothing is scanned",
            path.display()
        ));
    }

    let name = |record: usize| index.record_name(record).unwrap_or_default();
    let written = written.and_then(|()| output.counted(count)).and_then(|()| {
        output.print(|printer| {
            for (record, &matches) in by_record.iter().enumerate() {
                printer.push_record(matches, || name(record), |_| {})?;
            }
            sorter.for_each(&mut |key, both| {
                let shown = if find.show_match {
                    key.end - key.start
                } else {
                    0
                };
                let (text, label) = both.split_at(shown as usize);
                printer.push_match(0, || Line {
                    name: name(key.record as usize),
                    span: key.start..key.end,
                    label,
                    is_reverse: key.needle % find.strands() as u64 == 1,
                    mismatches: 0,
                    text: text.to_vec(),
                })
            })
        })
    });
    outcome.found = output.count() > 0;
    let written = match written {
        Err(EarlyEnd::Write(error)) => Err(error),
        Err(EarlyEnd::Read(error)) => return Err(error.into()),
        _ => output.finish(),
    };
    output.warning().iter().for_each(|it| say(it));
    unmatched.hints().for_each(|hint| say(&hint));
    Ok(written)
}
