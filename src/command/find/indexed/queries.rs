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

/// The most bytes in the spellings of one pattern that occur in the text.
const MAX_SPELLINGS_MIB: usize = 256;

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

    /// The needles themselves if they are exact, and otherwise their spellings.
    pub(super) fn queries(&self, find: &Find, patterns: &PatternList) -> Fallible<Vec<Query>> {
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
                return Ok(needles.into_iter().enumerate().map(exact).collect());
            }
            (_, t) => {
                let classes = |needle: &Vec<u8>| {
                    ClassPattern::new(needle.chunks(1).map(|it| if it == b"T" { t } else { it }))
                };
                needles.iter().map(classes).collect()
            }
        };
        let mut queries = Vec::new();
        for (needle, classes) in classes.iter().enumerate() {
            let spellings = spellings(self.index, classes, ignore_case)
                .map_err(|cause| patterns.error_naming(needle / find.strands(), cause))?;
            queries.extend(spellings.into_iter().map(|bytes| Query { bytes, needle }));
        }
        Ok(queries)
    }
}

/// The strings that fit the classes, grown a byte at a time. A prefix that is not in the text is
/// dropped at once, so that a run of `N` does not multiply them without end.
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
