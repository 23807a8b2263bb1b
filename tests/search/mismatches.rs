//! Search with mismatches, against a count of every window.

use needlemap::{
    ClassPattern, Error, Finder, Isa, MismatchAlgorithm, MismatchFinder, MismatchFinderBuilder,
};
use rand::RngExt;

use crate::oracle::*;
use crate::stream::trickle;

/// A builder for each algorithm on each instruction set.
fn builders() -> impl Iterator<Item = MismatchFinderBuilder> {
    MismatchAlgorithm::all().flat_map(|algorithm| {
        let isas = Isa::available().take(if algorithm.is_vectorised() {
            usize::MAX
        } else {
            1
        });
        isas.map(move |isa| MismatchFinder::builder().algorithm(algorithm).isa(isa))
    })
}

/// The start and the mismatches of each match of a pattern that `accepts` a byte at a position.
fn counted(
    m: usize,
    k: usize,
    text: &[u8],
    accepts: impl Fn(usize, u8) -> bool,
) -> Vec<(usize, usize)> {
    let count = |window: &[u8]| (0..m).filter(|&at| !accepts(at, window[at])).count();
    text.windows(m)
        .map(count)
        .enumerate()
        .filter(|it| it.1 <= k)
        .collect()
}

#[track_caller]
fn assert_gives(finder: &MismatchFinder, text: &[u8], expected: &[(usize, usize)]) {
    let found = finder
        .find_iter(text)
        .map(|it| (it.start(), it.mismatches()));
    assert_eq!(
        Vec::from_iter(found),
        expected,
        "{finder:?} in {} bytes",
        text.len()
    );
    assert_eq!(finder.count(text), expected.len(), "{finder:?}");
    assert_eq!(
        finder.find(text).map(|it| it.start()),
        expected.first().map(|it| it.0)
    );
}

#[track_caller]
pub fn assert_agrees_in(pattern: &[u8], k: usize, texts: &[&[u8]]) {
    let finders: Vec<_> = builders().map(|it| it.build(pattern, k).unwrap()).collect();
    for text in texts {
        let expected = counted(pattern.len(), k, text, |at, byte| pattern[at] == byte);
        finders
            .iter()
            .for_each(|finder| assert_gives(finder, text, &expected));
    }
}

#[test]
fn a_worked_example() {
    for builder in builders() {
        let finder = builder.build("ababc", 2).unwrap();
        assert_gives(&finder, b"abdabababc", &[(3, 1), (5, 0)]);
        assert_eq!(finder.find(b"abdabababc").unwrap().range(), 3..8);
        assert!(!finder.is_match(b"abab"));
    }
}

#[test]
fn every_length_and_limit_agrees_with_a_count() {
    let (mut rng, every_byte) = (rng(20), Vec::from_iter(0..=255));
    for (i, m) in EDGE_LENGTHS.into_iter().enumerate() {
        let alphabet = [&b"ab"[..], b"ACGT", &every_byte][i % 3];
        let pattern = random_text(&mut rng, alphabet, m);
        for k in [0, 1, 2, 3, 4, 7, 8, m / 2, m - 1]
            .into_iter()
            .filter(|&k| k < m)
        {
            // Copies with about k mismatches lie at both ends and in between.
            let mut text = random_text(&mut rng, alphabet, 3 * m + if k < 9 { 2500 } else { 150 });
            for start in [text.len() / 3, text.len() / 2, 0, text.len() - m] {
                text[start..][..m].copy_from_slice(&pattern);
                for _ in 0..k + start % 2 {
                    text[start + rng.random_range(0..m)] ^= 1 << rng.random_range(0..8);
                }
            }
            assert_agrees_in(&pattern, k, &[&text]);
        }
    }
}

#[test]
fn a_text_may_match_or_nearly_match_everywhere() {
    for m in [5, 40, 300] {
        let mut pattern = vec![b'a'; m];
        pattern[m - 2..].fill(b'b');
        for k in [1, 2] {
            assert_agrees_in(&pattern, k, &[&[b'a'; 7000]]);
        }
    }
}

#[test]
fn no_mismatches_is_exact_search() {
    let text = random_text(&mut rng(21), b"ACGT", 600_000);
    let exact: Vec<_> = Finder::new("GATTACA")
        .unwrap()
        .find_iter(&text)
        .map(|it| (it, 0))
        .collect();
    assert!(exact.len() > 20);
    for builder in builders() {
        assert_gives(&builder.build("GATTACA", 0).unwrap(), &text, &exact);
    }
}

#[test]
fn classes_and_case() {
    let mut rng = rng(22);
    // The last letters share their low bits with bases.
    let text = random_text(&mut rng, b"ACGTACGTACGTacgtNQS!", 3000);
    for (m, k) in [(3, 1), (9, 2), (24, 8), (70, 30)] {
        let choices = ["A", "C", "G", "T", "AG", "CT", "CGT", "ACGT", "", "a!"];
        let classes: Vec<_> = (0..m)
            .map(|_| choices[rng.random_range(0..choices.len())])
            .collect();
        let literal = draw_pattern(&mut rng, &text, m);
        for ignore_case in [false, true] {
            let equal = |a: u8, b: u8| a == b || ignore_case && a.eq_ignore_ascii_case(&b);
            let accepts = |at: usize, byte| classes[at].bytes().any(|it| equal(it, byte));
            // The limit lets in the best window, and those that are nearly as good.
            let fewest = counted(m, m, &text, accepts)
                .iter()
                .map(|it| it.1)
                .min()
                .unwrap();
            let limit = (fewest + 3).min(m - 1);
            let of_classes = counted(m, limit, &text, accepts);
            let of_literal = counted(m, k, &text, |at, byte| equal(literal[at], byte));
            assert!(!of_classes.is_empty());
            for builder in builders().map(|it| it.ascii_case_insensitive(ignore_case)) {
                let finder = builder.build_classes(&ClassPattern::new(&classes), limit);
                assert_gives(&finder.unwrap(), &text, &of_classes);
                assert_gives(&builder.build(&literal, k).unwrap(), &text, &of_literal);
            }
        }
    }
}

#[test]
fn a_stream_gives_the_same_matches() {
    let text = random_text(&mut rng(23), b"ACGT", 140_000);
    for builder in builders() {
        let finder = builder.build("GATTACAG", 2).unwrap();
        for (text, piece) in [(&text[..2000], 1), (&text[..], usize::MAX)] {
            let streamed = finder
                .stream_find_iter(trickle(text, piece))
                .map(Result::unwrap);
            let found = finder
                .find_iter(text)
                .map(|it| (it.end() as u64, it.mismatches()));
            assert!(streamed.map(|it| (it.end(), it.mismatches())).eq(found));
        }
    }
}

#[test]
fn what_cannot_be_searched_for_is_refused() {
    for builder in builders() {
        assert_eq!(builder.build("", 0).unwrap_err(), Error::EmptyPattern);
        for k in [3, usize::MAX] {
            assert!(
                builder
                    .build("abc", k)
                    .unwrap_err()
                    .to_string()
                    .contains("match everywhere")
            );
        }
    }
    let builder = MismatchFinder::builder().algorithm(MismatchAlgorithm::SHIFT_AND);
    let error = builder.build(vec![0; 1 << 20], 1 << 19).unwrap_err();
    assert!(error.to_string().contains("shift-and would need"));
}
