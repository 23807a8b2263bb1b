//! Sets of patterns: the naive oracle, and the configurations that are held against it.

mod cases;
pub mod classes;
mod kinds;
mod properties;
mod short_texts;
mod stages;

use needlemap::{Error, Isa, Match, MatchKind, MultiAlgorithm, MultiFinder};

/// `(end, start, pattern)`, which sorts in the documented order.
pub type Found = (usize, usize, usize);

pub fn parts(found: Match) -> Found {
    (found.end, found.start, found.pattern)
}

/// The matches of patterns of these lengths, where `fits` compares one with a window.
pub fn oracle_by(
    lengths: &[usize],
    text: &[u8],
    fits: impl Fn(usize, &[u8]) -> bool,
) -> Vec<Found> {
    let mut all = Vec::new();
    for (i, &len) in lengths.iter().enumerate() {
        let windows = text
            .windows(len)
            .enumerate()
            .filter(|(_, window)| fits(i, window));
        all.extend(windows.map(|(start, _)| (start + len, start, i)));
    }
    all.sort_unstable();
    all
}

pub fn oracle(patterns: &[Vec<u8>], text: &[u8]) -> Vec<Found> {
    let lengths: Vec<_> = patterns.iter().map(Vec::len).collect();
    oracle_by(&lengths, text, |i, window| {
        window[0] == patterns[i][0] && window == patterns[i]
    })
}

/// A finder for each algorithm that takes the set, on each instruction set.
pub fn finders(patterns: &[Vec<u8>], ignore_case: bool) -> Vec<MultiFinder> {
    finders_of_kind(patterns, ignore_case, MatchKind::All)
}

pub fn finders_of_kind(
    patterns: &[Vec<u8>],
    ignore_case: bool,
    kind: MatchKind,
) -> Vec<MultiFinder> {
    let mut finders = Vec::new();
    for algorithm in MultiAlgorithm::all() {
        for isa in Isa::available().take(if algorithm.is_vectorised() {
            usize::MAX
        } else {
            1
        }) {
            let builder = MultiFinder::builder()
                .algorithm(algorithm)
                .isa(isa)
                .match_kind(kind);
            match builder.ascii_case_insensitive(ignore_case).build(patterns) {
                Ok(finder) => finders.push(finder),
                Err(Error::SetTooLarge { .. })
                    if algorithm.name() == "teddy" && patterns.len() > 128 => {}
                Err(error) => panic!("{algorithm} on {isa}: {error}"),
            }
        }
    }
    finders
}

/// Checks every way of asking each finder.
#[track_caller]
pub fn assert_finds(finders: &[MultiFinder], text: &[u8], expected: &[Found]) {
    for finder in finders {
        let context = format!("{} in {} bytes", finder.explain(), text.len());
        let found: Vec<_> = finder.find_iter(text).map(parts).collect();
        let agreed = found
            .iter()
            .zip(expected)
            .take_while(|(a, b)| a == b)
            .count();
        assert_eq!(
            found.get(agreed),
            expected.get(agreed),
            "match {agreed}: {context}"
        );
        assert_eq!(finder.count(text), expected.len(), "{context}");
        assert_eq!(finder.is_match(text), !expected.is_empty(), "{context}");
        assert_eq!(
            finder.find(text).map(parts),
            expected.first().copied(),
            "{context}"
        );
    }
}

#[track_caller]
fn assert_agrees(patterns: &[Vec<u8>], text: &[u8]) {
    assert_finds(&finders(patterns, false), text, &oracle(patterns, text));
}

fn set(words: &str) -> Vec<Vec<u8>> {
    words.split(' ').map(Vec::from).collect()
}
