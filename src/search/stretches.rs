//! Puts the matches of several searches in order, lazily and in bounded memory.
//!
//! The text is taken a stretch at a time, and the matches that end in it are collected and sorted.
//! Stretches grow while they have few matches. One with too many is given up for a shorter one.

use std::ops::RangeInclusive;

/// The matches that a stretch may have: these, and more for each pattern.
const LEAST_ROOM: usize = 32 << 10;
const ROOM_PER_PATTERN: usize = 64;

/// The matches with these `ends`, ascending. The first stretch has `first_len` ends.
///
/// `collect` adds those of a stretch to an empty list. It may stop and return false once they are
/// more than the number that it is given.
pub(crate) fn in_stretches<T: Copy + Ord>(
    ends: RangeInclusive<usize>,
    first_len: usize,
    patterns: usize,
    mut collect: impl FnMut(RangeInclusive<usize>, &mut Vec<T>, usize) -> bool,
) -> impl Iterator<Item = T> {
    let (room, (mut from, last)) = (LEAST_ROOM + ROOM_PER_PATTERN * patterns, ends.into_inner());
    let (mut found, mut taken, mut len) = (Vec::new(), 0, first_len);
    std::iter::from_fn(move || {
        while taken == found.len() {
            len = len.min(last.checked_sub(from)? + 1);
            found.clear();
            taken = 0;
            // No stretch is shorter than one end, and that has few matches for each pattern.
            if collect(
                from..=from + len - 1,
                &mut found,
                if len == 1 { usize::MAX } else { room },
            ) {
                found.sort();
                from += len;
                len *= if found.len() < room / 8 { 4 } else { 1 };
            } else {
                found.clear();
                len = len.div_ceil(8);
            }
        }
        taken += 1;
        Some(found[taken - 1])
    })
}

/// Adds `matches` to `found`. False if that would then hold more than `most`.
pub(crate) fn collect_at_most<T>(
    matches: impl Iterator<Item = T>,
    found: &mut Vec<T>,
    most: usize,
) -> bool {
    found.extend(matches.take(most.saturating_add(1) - found.len()));
    found.len() <= most
}

#[test]
fn a_sudden_crowd_of_matches_comes_in_order_and_in_parts() {
    let crowd = |end: usize| {
        if (500_000..503_000).contains(&end) {
            100
        } else {
            0
        }
    };
    let mut most_held = 0;
    let found = Vec::from_iter(in_stretches(1..=600_000, 64, 100, |ends, found, most| {
        let matches = ends
            .rev()
            .flat_map(|end| (0..crowd(end)).map(move |it| (end, it)));
        let is_whole = collect_at_most(matches, found, most);
        most_held = most_held.max(found.len());
        is_whole
    }));
    assert!(found.len() == 300_000 && found.is_sorted_by(|a, b| a < b) && most_held < 40_000);
}
