//! The exact strings to ask an index for.
//!
//! An index finds exact strings only. So a pattern with IUPAC codes, or one whose case is ignored, is
//! first expanded into its *spellings*: the exact strings that it stands for. An index keeps each `U`
//! of its text, so where the text has both, a pattern's `T` is spelt as `T` and as `U`.

use crate::ClassPattern;
use crate::command::Fallible;
use crate::command::find::patterns::PatternList;
use crate::command::find::request::{Find, Syntax};
use crate::index::TextIndex;
use crate::input::SeqType;

/// The most bytes in the spellings of one pattern that occur in the text. It bounds the time.
const MAX_SPELLINGS_MIB: usize = 256;
/// The index is asked for about so many bytes of spellings at once. This bounds the memory.
const ASKED_AT_ONCE: usize = 1 << 20;

/// Takes some of the queries.
type OnQueries<'a> = dyn FnMut(&[Query]) -> Fallible<()> + 'a;

pub(super) struct Query {
    pub bytes: Vec<u8>,
    /// The number of the [needle](PatternList::needles) that it spells.
    pub needle: usize,
}

/// An index, with what its letters show.
pub(super) struct Indexed<'a> {
    index: &'a dyn TextIndex,
    pub seq_type: Option<SeqType>,
    /// The letters of the text that a needle's `T` stands for.
    t_stands_for: &'static [u8],
}

impl<'a> Indexed<'a> {
    pub(super) fn new(index: &'a dyn TextIndex, find: &Find) -> Self {
        let count = |letters: &[u8]| letters.chunks(1).flat_map(|it| index.count(it)).sum();
        let seq_type = (index.records().are_sequences).then(|| {
            find.reading
                .seq_type
                .unwrap_or_else(|| SeqType::by_counts(count))
        });
        let t_stands_for: &[u8] = match (find.u_is_t(seq_type) && count(b"U") > 0, count(b"T") > 0)
        {
            (false, _) => b"T",
            (true, false) => b"U",
            (true, true) => b"TU",
        };
        Self {
            index,
            seq_type,
            t_stands_for,
        }
    }

    /// Hands over the needles themselves if they are exact, and otherwise their spellings.
    pub(super) fn for_each(
        &self,
        find: &Find,
        patterns: &PatternList,
        on_queries: &mut OnQueries<'_>,
    ) -> Fallible<()> {
        // Sequences were put in upper case when they were indexed.
        let ignore_case = find.ignore_case && self.seq_type.is_none();
        let needles = patterns.needles(find, self.seq_type)?;
        let classes = match (find.syntax, self.t_stands_for) {
            (Syntax::Iupac, _) => patterns.iupac(find, &needles)?,
            (_, &[t]) if !ignore_case => {
                let exact = |(needle, mut bytes): (usize, Vec<u8>)| {
                    bytes
                        .iter_mut()
                        .for_each(|byte| *byte = if *byte == b'T' { t } else { *byte });
                    Query { bytes, needle }
                };
                return on_queries(&Vec::from_iter(needles.into_iter().enumerate().map(exact)));
            }
            (_, t) => {
                let classes = |needle: &Vec<u8>| {
                    ClassPattern::new(needle.chunks(1).map(|it| if it == b"T" { t } else { it }))
                };
                needles.iter().map(classes).collect()
            }
        };
        let (mut queries, mut size) = (Vec::new(), 0);
        for (needle, classes) in classes.iter().enumerate() {
            let is_whole = spell(self.index, classes, ignore_case, &mut |bytes| {
                size += size_of::<Query>() + bytes.len();
                queries.push(Query { bytes, needle });
                if size >= ASKED_AT_ONCE {
                    size = 0;
                    on_queries(&std::mem::take(&mut queries))?;
                }
                Ok(())
            })?;
            if !is_whole {
                let cause = format!(
                    "it stands for too many strings to ask an index, whose limit is {MAX_SPELLINGS_MIB} MiB of them; search the file itself"
                );
                return Err(patterns.error_naming(needle / find.strands(), cause).into());
            }
        }
        on_queries(&queries)
    }
}

/// Hands over the strings that fit the classes, grown a byte at a time. A prefix that is not in the text
/// is dropped at once, so that a run of `N` does not multiply them without end. False if they are too many.
fn spell(
    index: &dyn TextIndex,
    classes: &ClassPattern,
    ignore_case: bool,
    on_spelling: &mut dyn FnMut(Vec<u8>) -> Fallible<()>,
) -> Fallible<bool> {
    let size = classes.0.len() + size_of::<Vec<u8>>();
    // Groups of prefixes of one length, the longest last, and the bytes so far of each length.
    let (mut groups, mut totals) = (vec![vec![Vec::new()]], vec![0; classes.0.len()]);
    while let Some(mut prefixes) = groups.pop() {
        let Some(len) = prefixes.first().map(Vec::len) else {
            continue;
        };
        let Some(set) = classes.0.get(len) else {
            prefixes.into_iter().try_for_each(&mut *on_spelling)?;
            continue;
        };
        let bytes: Vec<u8> = set.ignoring_case(ignore_case).bytes().collect();
        if let [only] = bytes[..] {
            prefixes.iter_mut().for_each(|prefix| prefix.push(only));
            groups.push(prefixes);
            continue;
        }
        let taken = (ASKED_AT_ONCE / size / bytes.len().max(1)).max(1);
        let stems = prefixes.split_off(prefixes.len().saturating_sub(taken));
        totals[len] += stems.len() * bytes.len() * (len + 1 + size_of::<Vec<u8>>());
        if totals[len] > MAX_SPELLINGS_MIB << 20 {
            return Ok(false);
        }
        let grown = stems
            .iter()
            .flat_map(|stem| bytes.iter().map(|&byte| [stem, &[byte][..]].concat()));
        let mut grown = Vec::from_iter(grown);
        let mut counts = index
            .count_many(&Vec::from_iter(grown.iter().map(Vec::as_slice)))?
            .into_iter();
        grown.retain(|_| counts.next() > Some(0));
        groups.extend([prefixes, grown]);
    }
    Ok(true)
}
