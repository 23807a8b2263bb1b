//! The right answers, found by code that our algorithms do not share.

use std::collections::HashMap;

use std::ops::Range;

use memchr::memmem::Finder;

use super::tally::{Sink, Tally};
use super::task::{MatchOrder, Task};
use super::workloads::{all_matches, first_matches, for_each_search};
use crate::harness::results::Workload;
use crate::order::ascending;

/// The answer to a task with one pattern, by the memchr crate.
pub(crate) fn for_pattern(task: &Task<'_>) -> Tally {
    let finder = Finder::new(task.patterns[0]);
    if !task.workload.finds_all() {
        return firsts_or_rows(task, &|text| first_end(&finder, text));
    }
    all_matches(task, |text| {
        let mut tally = Tally::default();
        starts(&finder, text).for_each(|start| tally.push(start));
        tally
    })
}

fn firsts_or_rows(task: &Task<'_>, find: &dyn Fn(&[u8]) -> Option<usize>) -> Tally {
    if task.workload != Workload::Column {
        return first_matches(task, find);
    }
    let mut tally = Tally::default();
    for (row, part) in task.parts.iter().enumerate() {
        if find(&task.text[part.clone()]).is_some() {
            tally.push(row);
        }
    }
    tally
}

/// The answer to a task with mismatches, by counting those of each window.
pub(crate) fn for_mismatches(task: &Task<'_>) -> Tally {
    let pattern = task.patterns[0];
    all_matches(task, |text| {
        let mut tally = Tally::default();
        for (start, window) in text.windows(pattern.len()).enumerate() {
            let mut mismatches = 0;
            let mut parts = window.chunks(32).zip(pattern.chunks(32));
            if parts.all(|(ours, theirs)| {
                mismatches += usize::from(
                    ours.iter()
                        .zip(theirs)
                        .map(|(a, b)| u8::from(a != b))
                        .sum::<u8>(),
                );
                mismatches <= task.k
            }) {
                tally.push_approximate(start, mismatches);
            }
        }
        tally
    })
}

/// The stretch that each search for a first match has to read. It holds that match and no other.
pub(crate) fn searched_stretches(task: &Task<'_>) -> Vec<Range<usize>> {
    let (finder, mut stretches) = (Finder::new(task.patterns[0]), Vec::new());
    for_each_search(
        task,
        |text| first_end(&finder, text),
        |stretch, _| stretches.push(stretch),
    );
    stretches
}

fn first_end(finder: &Finder<'_>, text: &[u8]) -> Option<usize> {
    Some(finder.find(text)? + finder.needle().len())
}

fn starts<'a>(finder: &'a Finder<'_>, text: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + finder.find(text.get(from..)?)?;
        from = start + 1;
        Some(start)
    })
}

/// Says where `found` first departs from the starts of the pattern's matches, if it does.
pub fn first_difference(found: &[usize], pattern: &[u8], text: &[u8]) -> Option<String> {
    let finder = Finder::new(pattern);
    let (mut found, mut expected) = (found.iter().copied(), starts(&finder, text));
    loop {
        return match (found.next(), expected.next()) {
            (None, None) => None,
            (Some(found), Some(expected)) if found == expected => continue,
            (Some(found), Some(expected)) => Some(format!(
                "gave {found} where the next match is at {expected}"
            )),
            (Some(found), None) => Some(format!("gave {found} after the last match")),
            (None, Some(expected)) => Some(format!("missed the match at {expected}")),
        };
    }
}

/// The answer to a task with a set of patterns.
pub(crate) fn for_set(task: &Task<'_>) -> Tally {
    let set = ReferenceSet::new(task.patterns);
    if !task.workload.finds_all() {
        return firsts_or_rows(task, &|text| set.first_end(text, task.match_kind));
    }
    all_matches(task, |text| Tally::of_set(&set.tally_each(text)))
}

/// Finds patterns by looking every window of the text up in a hash map.
pub(crate) struct ReferenceSet<'a> {
    patterns: &'a [&'a [u8]],
    lengths: Vec<usize>,
    /// Where each pattern first stands in the list.
    indexes: HashMap<&'a [u8], usize>,
    /// A bit for the hash of each pattern's first bytes, which dismisses most windows.
    filter: Vec<u8>,
}

const FILTER_BITS: u32 = 22;

impl<'a> ReferenceSet<'a> {
    pub fn new(patterns: &'a [&'a [u8]]) -> Self {
        let (mut indexes, mut filter) = (HashMap::new(), vec![0; 1 << (FILTER_BITS - 3)]);
        for (index, &pattern) in patterns.iter().enumerate() {
            indexes.entry(pattern).or_insert(index);
            let bit = hash(pattern);
            filter[bit / 8] |= 1 << (bit % 8);
        }
        Self {
            patterns,
            lengths: ascending(patterns.iter().map(|pattern| pattern.len())),
            indexes,
            filter,
        }
    }

    fn index_of(&self, window: &[u8]) -> Option<usize> {
        let bit = hash(window);
        let may_match = self.filter[bit / 8] >> (bit % 8) & 1 == 1;
        may_match.then(|| self.indexes.get(window).copied())?
    }

    fn first_end(&self, text: &[u8], kind: MatchOrder) -> Option<usize> {
        let lengths = || self.lengths.iter().copied();
        match kind {
            MatchOrder::EarliestEnd => (1..=text.len()).find(|&end| {
                let mut starts = lengths().map_while(|len| end.checked_sub(len));
                starts.any(|start| self.index_of(&text[start..end]).is_some())
            }),
            MatchOrder::LeftmostFirst => (0..text.len()).find_map(|start| {
                let windows = lengths().map_while(|len| text.get(start..start + len));
                let first = windows.filter_map(|window| self.index_of(window)).min()?;
                Some(start + self.patterns[first].len())
            }),
        }
    }

    /// The matches of each pattern, tallied as if it were pattern 0.
    pub fn tally_each(&self, text: &[u8]) -> Vec<Tally> {
        let mut tallies = vec![Tally::default(); self.patterns.len()];
        for &len in &self.lengths {
            for (end, window) in (len..).zip(text.windows(len)) {
                if let Some(index) = self.index_of(window) {
                    tallies[index].push_match(0, end);
                }
            }
        }
        let patterns = self.patterns.iter();
        patterns
            .map(|pattern| tallies[self.indexes[pattern]])
            .collect()
    }
}

fn hash(window: &[u8]) -> usize {
    let short = || {
        window
            .iter()
            .fold(1, |all, &byte| all << 8 | u128::from(byte))
    };
    let head = window
        .first_chunk()
        .map_or_else(short, |&bytes| u128::from_le_bytes(bytes));
    (head.wrapping_mul(0x2d35_8dcc_aa6c_78a5_8bb8_4b93_962e_acc9) >> (128 - FILTER_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::results::Mode;

    #[test]
    fn the_first_difference_is_named() {
        let difference = |found: &[usize]| first_difference(found, b"TAT", b"TATATAT");
        assert_eq!(difference(&[0, 2, 4]), None);
        assert_eq!(
            difference(&[0, 4]).unwrap(),
            "gave 4 where the next match is at 2"
        );
        assert_eq!(difference(&[0, 2]).unwrap(), "missed the match at 4");
        assert_eq!(
            difference(&[0, 2, 4, 4]).unwrap(),
            "gave 4 after the last match"
        );
    }

    #[test]
    fn the_kinds_of_match_differ_in_which_is_first() {
        let end = |patterns, kind| ReferenceSet::new(patterns).first_end(b"a sunset", kind);
        assert_eq!(
            end(&[b"sunset", b"sun", b"un"], MatchOrder::LeftmostFirst),
            Some(8)
        );
        assert_eq!(
            end(&[b"sun", b"sunset"], MatchOrder::LeftmostFirst),
            Some(5)
        );
        assert_eq!(end(&[b"sunset", b"ns"], MatchOrder::EarliestEnd), Some(6));
        assert_eq!(end(&[b"moon"], MatchOrder::EarliestEnd), None);
    }

    #[test]
    fn a_missing_moved_or_misnamed_match_is_wrong() {
        let set = ReferenceSet::new(&[b"he", b"she", b"his", b"hers"]);
        let expected = Tally::of_set(&set.tally_each(b"ushers"));
        let is_right = |matches: &[(usize, usize)]| {
            let mut tally = Tally::default();
            matches
                .iter()
                .for_each(|&(pattern, end)| tally.push_match(pattern, end));
            tally.check(expected, Mode::Positions).is_ok()
        };
        assert!(is_right(&[(3, 6), (1, 4), (0, 4)]));
        assert!(!is_right(&[(3, 6), (1, 4)]));
        assert!(!is_right(&[(3, 5), (1, 4), (0, 4)]));
        assert!(!is_right(&[(2, 6), (1, 4), (0, 4)]));
    }
}
