//! Drawing patterns from a text.

use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};

use crate::corpus::Random;
use crate::harness::measure::reference::ReferenceSet;

/// A draw gives up after this many attempts for each pattern: the text has too few distinct ones.
const ATTEMPTS_PER_PATTERN: usize = 20;
/// Absent patterns are sought among at least this many altered ones.
const FEWEST_CANDIDATES: usize = 4096;

/// `count` patterns of `m` bytes from seeded places in `text`; none if the text is shorter.
pub fn draw_patterns(text: &[u8], m: usize, count: usize, seed: u64) -> Vec<&[u8]> {
    draw_within(text, std::slice::from_ref(&(0..text.len())), m, count, seed)
}

/// The same, with each pattern lying within one of the `parts` of the text.
pub(super) fn draw_within<'a>(
    text: &'a [u8],
    parts: &[Range<usize>],
    m: usize,
    count: usize,
    seed: u64,
) -> Vec<&'a [u8]> {
    // The windows of all parts are numbered through. Each part has the number after its last.
    let mut windows = 0;
    let number = |part: &Range<usize>| {
        windows += (part.len() + 1).saturating_sub(m);
        windows
    };
    let ends: Vec<usize> = parts.iter().map(number).collect();
    if windows == 0 {
        return Vec::new();
    }
    let mut random = Random::stream(seed, m as u64);
    let draw = |_| {
        let window = random.index(windows);
        let part = ends.partition_point(|&end| end <= window);
        let end = parts[part].end - (ends[part] - 1 - window);
        &text[end - m..end]
    };
    (0..count).map(draw).collect()
}

/// `count` distinct patterns from seeded places in `text`, unless it has too few.
pub fn draw_set(
    text: &[u8],
    lengths: RangeInclusive<usize>,
    count: usize,
    seed: u64,
) -> Option<Vec<&[u8]>> {
    let mut random = Random::stream(seed, (count as u64) << 32 | *lengths.end() as u64);
    let mut seen = HashSet::new();
    let draw = |_| substring(text, &lengths, &mut random);
    let drawn = (0..count * ATTEMPTS_PER_PATTERN).map_while(draw);
    let set: Vec<_> = drawn
        .filter(|&pattern| seen.insert(pattern))
        .take(count)
        .collect();
    (set.len() == count).then_some(set)
}

/// Up to `count` distinct patterns that look like those of `text`, and do not occur in `whole`.
///
/// Each is a substring with one byte replaced by another of the text's. There are none unless some
/// have the least of the `lengths`.
pub fn draw_absent(
    text: &[u8],
    whole: &[u8],
    lengths: RangeInclusive<usize>,
    count: usize,
    seed: u64,
) -> Vec<Vec<u8>> {
    /// Bounds the memory that long candidates take. They are nearly all absent.
    const CANDIDATE_BYTES: usize = 16 << 20;
    let mut random = Random::stream(seed, (count as u64) << 32 | *lengths.end() as u64);
    let draw = |_| {
        let mut pattern = substring(text, &lengths, &mut random)?.to_vec();
        let byte = text[random.index(text.len())];
        let place = random.index(pattern.len());
        pattern[place] = byte;
        Some(pattern)
    };
    let plenty = FEWEST_CANDIDATES.max(count * ATTEMPTS_PER_PATTERN);
    let attempts = plenty.min(CANDIDATE_BYTES / lengths.end()).max(4 * count);
    let mut candidates = Vec::from_iter((0..attempts).filter_map(draw));
    let mut seen = HashSet::new();
    let mut is_new = Vec::from_iter(candidates.iter().map(|it| seen.insert(it))).into_iter();
    candidates.retain(|_| is_new.next() == Some(true));
    let mut absent = without_occurring(candidates, whole);
    let has_shortest = absent
        .iter()
        .any(|pattern| pattern.len() == *lengths.start());
    absent.truncate(if has_shortest { count } else { 0 });
    absent
}

/// `None` if the text is shorter than the length that is drawn.
fn substring<'a>(
    text: &'a [u8],
    lengths: &RangeInclusive<usize>,
    random: &mut Random,
) -> Option<&'a [u8]> {
    let len = lengths.start() + random.index(lengths.clone().count());
    Some(&text[random.index(text.len().checked_sub(len)? + 1)..][..len])
}

pub(super) fn without_occurring(mut patterns: Vec<Vec<u8>>, text: &[u8]) -> Vec<Vec<u8>> {
    let mut occurs = occurs(&patterns, text).into_iter();
    patterns.retain(|_| occurs.next() == Some(false));
    patterns
}

/// Whether each pattern is in the text.
pub(super) fn occurs(patterns: &[Vec<u8>], text: &[u8]) -> Vec<bool> {
    let patterns: Vec<_> = patterns.iter().map(Vec::as_slice).collect();
    let tallies = ReferenceSet::new(&patterns).tally_each(text);
    tallies.iter().map(|tally| tally.count > 0).collect()
}
