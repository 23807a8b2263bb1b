//! The peers in the calls on rows and lines, each in both of its usages, and in `replace_all`.

use std::hint::black_box;
use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use memchr::{memchr, memmem, memrchr};
use needlemap::harness::{Sink, internals};

use super::entries::{Entries, MOST_DFA_BYTES};
use crate::cliff_calls::{REPLACEMENT, on_column, on_each};
use crate::cliff_case::{Call, Case};

pub(super) fn peers<'a>(case: &Case, patterns: &'a [Vec<u8>]) -> Entries<'a> {
    let kind = match case.kind {
        _ if case.call != Call::ReplaceAll => MatchKind::LeftmostFirst,
        needlemap::MatchKind::LeftmostFirst => MatchKind::LeftmostFirst,
        _ => MatchKind::LeftmostLongest,
    };
    let mut builder = AhoCorasick::builder();
    builder
        .match_kind(kind)
        .ascii_case_insensitive(case.ignore_case);
    builder.kind((patterns.concat().len() <= MOST_DFA_BYTES).then_some(AhoCorasickKind::DFA));
    let set = builder.build(patterns).unwrap();
    if case.call == Call::ReplaceAll {
        let with = vec![REPLACEMENT; patterns.len()];
        return vec![(
            "aho-corasick",
            on_each(move |it| black_box(set.replace_all_bytes(it, &with)).len()),
        )];
    }
    let earliest = set.clone();
    let mut peers = in_both_usages(
        ["aho-corasick on each", "aho-corasick on the whole"],
        case.call,
        move |it| earliest.is_match(it),
        move |it| Some(set.find(it)?.range()),
    );
    if let ([pattern], false) = (patterns, case.ignore_case) {
        let (finder, again) = (memmem::Finder::new(pattern), memmem::Finder::new(pattern));
        peers.extend(in_both_usages(
            ["memmem on each", "memmem on the whole"],
            case.call,
            move |it| again.find(it).is_some(),
            move |it| finder.find(it).map(|start| start..start + pattern.len()),
        ));
    }
    peers
}

fn in_both_usages<'a>(
    names: [&'static str; 2],
    call: Call,
    is_match: impl Fn(&[u8]) -> bool + 'a,
    find: impl Fn(&[u8]) -> Option<Range<usize>> + 'a,
) -> Entries<'a> {
    let runs = match call {
        Call::Lines => [
            on_each(move |text| lines(text, |_| Some(0..0), |line, _| is_match(line))),
            on_each(move |text| {
                lines(text, &find, |line, is_within| {
                    is_within || find(line).is_some()
                })
            }),
        ],
        _ => [
            on_column(move |values, offsets| rows_by_each(values, offsets, &is_match)),
            on_column(move |values, offsets| rows_by_whole(values, offsets, &find)),
        ],
    };
    names.into_iter().zip(runs).collect()
}

/// The sum of the ends of the lines that match. `next` gives a leftmost match, or any earlier place.
#[inline(always)]
fn lines(
    text: &[u8],
    next: impl Fn(&[u8]) -> Option<Range<usize>>,
    is_match: impl Fn(&[u8], bool) -> bool,
) -> usize {
    let (mut from, mut total) = (0, 0);
    while let Some(found) = text.get(from..).and_then(&next) {
        let at = from + found.start;
        let start = memrchr(b'\n', &text[from..at]).map_or(from, |it| from + it + 1);
        let newline = memchr(b'\n', &text[at..]).map_or(text.len(), |it| at + it);
        let end =
            newline - usize::from(newline < text.len() && text[start..newline].ends_with(b"\r"));
        total += end * usize::from(is_match(&text[start..end], from + found.end <= end));
        from = newline + 1;
    }
    total
}

/// The sum of the numbers that it is given.
struct Sum(usize);

impl Sink for Sum {
    #[inline(always)]
    fn push(&mut self, row: usize) {
        self.0 += row;
    }
}

#[inline(always)]
pub fn rows_by_each(values: &[u8], offsets: &[i32], is_match: impl Fn(&[u8]) -> bool) -> usize {
    let mut sum = Sum(0);
    internals::rows_by_each(values, offsets, &mut sum, is_match);
    sum.0
}

#[inline(always)]
pub fn rows_by_whole(
    values: &[u8],
    offsets: &[i32],
    find: impl Fn(&[u8]) -> Option<Range<usize>>,
) -> usize {
    let mut sum = Sum(0);
    internals::rows_by_whole(values, offsets, &mut sum, find);
    sum.0
}
