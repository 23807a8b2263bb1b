//! `find --index`: asks an index for the lines that a scan of its text would give.
//!
//! The patterns are taken a group at a time, so that any number of reads fits in memory. Each group
//! is turned into [`queries`], and the matches of all are put in the order of a scan by a [`sorter`].

mod queries;
mod sorter;

use std::io::{self, Write};
use std::path::Path;

use super::hints;
use super::output::{EarlyEnd, Line, LineStyle, Printer};
use super::patterns::{PatternList, PatternSources};
use super::request::{Find, FindOutcome};
use super::unmatched::{TextsSeen, Unmatched};
use crate::command::{Fallible, name_of, unless_stdin};
use crate::index;
use crate::input::Origin;
use queries::Indexed;
use sorter::{Key, Sorter};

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
    let index = &*index::load(path)?;
    let indexed = Indexed::new(index, find);
    let seq_type = indexed.seq_type;
    (find.check_fits(seq_type)).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let searched = TextsSeen {
        seq_type,
        headers: Vec::new(),
        longest_record: index.records().longest() as u64,
    };

    let (mut sorter, mut unmatched) = (<Sorter>::default(), Unmatched::default());
    let (mut count, mut asked, mut earlier_needles) = (0, 0, 0);
    let mut ask = |patterns: &PatternList| -> Fallible<()> {
        let queries = indexed.queries(find, patterns)?;
        hints::warnings(find, patterns, seq_type).for_each(say);
        let strings: Vec<&[u8]> = queries.iter().map(|query| &query.bytes[..]).collect();
        let pattern_of = |query: usize| queries[query].needle / find.strands();
        if find.count || find.max_count == Some(0) {
            for (query, matches) in index
                .count_many(&strings)?
                .into_iter()
                .enumerate()
                .filter(|it| it.1 > 0)
            {
                patterns.note_match(pattern_of(query));
                count += matches as u64;
            }
        } else {
            index.locate_many(&strings, &mut |query, at| {
                patterns.note_match(pattern_of(query));
                let key = Key {
                    record: at.record as u32,
                    end: (at.offset + strings[query].len()) as u32,
                    start: at.offset as u32,
                    needle: (earlier_needles + queries[query].needle) as u64,
                };
                sorter.push(key, patterns.label(pattern_of(query)));
            })?;
        }
        unmatched.add(find, patterns, &searched);
        asked += strings.len();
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

    let style = LineStyle {
        find,
        are_sequences: seq_type.is_some(),
        file_name: name_of(path),
    };
    let mut output = Printer::new(style, out);
    let written = output.counted(count).and_then(|()| {
        sorter.for_each(&mut |key, label| {
            output.push(|| Line {
                name: index.record_name(key.record as usize).unwrap_or_default(),
                span: key.start.into()..key.end.into(),
                label,
                is_reverse: key.needle % find.strands() as u64 == 1,
                mismatches: 0,
            })
        })
    });
    outcome.found = output.count() > 0;
    let written = match written {
        Err(EarlyEnd::Write(error)) => Err(error),
        Err(EarlyEnd::Read(error)) => {
            let folder = std::env::temp_dir();
            return Err(format!(
                "cannot sort the matches in {}: {error}; set TMPDIR to another folder",
                folder.display()
            )
            .into());
        }
        _ => output.finish(),
    };
    unmatched.hints().for_each(|hint| say(&hint));
    Ok(written)
}
