//! Asking an index for the lines that a scan would give.

use std::io::{self, Write};
use std::path::Path;

use super::output::{Lines, Stop};
use super::patterns::PatternList;
use super::{Find, Outcome, Syntax, engine};
use crate::ClassPattern;
use crate::command::Fallible;
use crate::index::{self, TextIndex};

/// The most bytes in the spellings of one pattern that occur in the text.
const MAX_SPELLINGS_MIB: usize = 256;

/// The inner error is the output's.
pub(super) fn search(
    find: &Find,
    patterns: &PatternList,
    path: &Path,
    out: &mut dyn Write,
    say: &dyn Fn(&str),
    outcome: &mut Outcome,
) -> Fallible<io::Result<()>> {
    let index = &*index::load(path)?;
    let are_sequences = index.layout().are_sequences;
    let needles = patterns.needles(are_sequences, find.both_strands)?;
    let strands = needles.len() / patterns.len();
    let ignore_case = find.ignore_case && !are_sequences;
    let classes = match find.syntax {
        Syntax::Iupac => Some(engine::iupac(patterns, &needles)?),
        _ => ignore_case.then(|| {
            needles
                .iter()
                .map(|it| ClassPattern::new(it.chunks(1)))
                .collect()
        }),
    };
    let mut spelled = Vec::new();
    for (needle, classes) in classes.iter().flatten().enumerate() {
        let found = spellings(index, classes, ignore_case)
            .map_err(|cause| patterns.blame(needle / strands, cause))?;
        spelled.extend(found.into_iter().map(|spelling| (needle, spelling)));
    }
    let (owners, queries): (Vec<usize>, Vec<&[u8]>) = match classes {
        Some(_) => spelled
            .iter()
            .map(|(needle, spelling)| (*needle, &spelling[..]))
            .unzip(),
        None => needles.iter().map(Vec::as_slice).enumerate().unzip(),
    };
    if find.explain {
        say(&format!(
            "{}: the index is asked for {} strings in one batch; nothing is scanned",
            path.display(),
            queries.len()
        ));
    }

    let mut lines = Lines::new(find, patterns, are_sequences, out);
    let written = if find.count || find.max_count == Some(0) {
        lines.counted(
            index
                .count_many(&queries)?
                .iter()
                .map(|&count| count as u64)
                .sum(),
        )
    } else {
        let mut matches = Vec::new();
        index.locate_many(&queries, &mut |i, at| {
            matches.push(
                [
                    at.record,
                    at.offset + queries[i].len(),
                    at.offset,
                    owners[i],
                ]
                .map(|it| it as u32),
            );
        })?;
        matches.sort_unstable();
        matches
            .into_iter()
            .try_for_each(|[record, end, start, needle]| {
                let name = index.record_name(record as usize).unwrap_or_default();
                lines.push(name, start.into()..end.into(), needle as usize)
            })
    };
    outcome.found = lines.count > 0;
    Ok(match written {
        Err(Stop::Write(error)) => Err(error),
        _ => lines.finish(None),
    })
}

/// The strings that fit the classes. Those whose start is not in the text are dropped on the way.
fn spellings(
    index: &dyn TextIndex,
    classes: &ClassPattern,
    ignore_case: bool,
) -> Fallible<Vec<Vec<u8>>> {
    let mut prefixes = vec![Vec::new()];
    for (len, set) in (1..).zip(&classes.0) {
        let bytes: Vec<u8> = set.ignoring_case(ignore_case).bytes().collect();
        if let [only] = bytes[..] {
            prefixes.iter_mut().for_each(|prefix| prefix.push(only));
            continue;
        }
        if prefixes.len() * bytes.len() * (len + size_of::<Vec<u8>>()) > MAX_SPELLINGS_MIB << 20 {
            return Err(
                "it stands for too many strings to ask an index; search the file itself".into(),
            );
        }
        prefixes = prefixes
            .iter()
            .flat_map(|prefix| bytes.iter().map(|&byte| [prefix, &[byte][..]].concat()))
            .collect();
        let mut counts = index
            .count_many(&Vec::from_iter(prefixes.iter().map(Vec::as_slice)))?
            .into_iter();
        prefixes.retain(|_| counts.next() > Some(0));
    }
    Ok(prefixes)
}
