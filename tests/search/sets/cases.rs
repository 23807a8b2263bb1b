//! Sets with known answers, and bad ones.

use std::io::Read;

use needlemap::{Error, MultiFinder};

use super::*;
use crate::stream::{Broken, trickle};

#[test]
fn the_textbook_example() {
    assert_finds(
        &finders(&set("he she his hers"), false),
        b"ushers",
        &[(4, 1, 1), (4, 2, 0), (6, 2, 3)],
    );
}

#[test]
fn folding_case_neither_loses_nor_doubles_a_match() {
    assert_finds(
        &finders(&set("sun set sunset"), true),
        b"SunSet",
        &[(3, 0, 0), (6, 0, 2), (6, 3, 1)],
    );
    // These differ from letters and from each other in the same bit as the two cases do.
    assert_finds(
        &finders(&set("@[ A{"), true),
        b"`{@{a{@[",
        &[(6, 4, 1), (8, 6, 0)],
    );
}

#[test]
fn copies_and_patterns_inside_others_are_all_reported() {
    let expected = [(2, 0, 0), (2, 0, 2), (2, 1, 1), (3, 0, 3)];
    assert_finds(&finders(&set("ab b ab abc"), false), b"abc", &expected);
}

#[test]
fn zero_bytes_are_not_confused_with_padding() {
    for len in 1..12 {
        let patterns = [vec![0; len], [vec![0; len], vec![b'm']].concat()];
        (0..20)
            .for_each(|zeros| assert_agrees(&patterns, &[vec![0; zeros], vec![b'm'; 90]].concat()));
    }
}

#[test]
fn more_matches_than_a_batch_holds_lose_none() {
    let runs: Vec<_> = (1..40)
        .map(|len| vec![b'a'; len])
        .chain([vec![b'a'; 700]])
        .collect();
    assert_agrees(&runs, &[b'a'; 6000]);
}

#[test]
fn auto_stays_linear_where_verification_would_be_quadratic() {
    // 2,000 patterns share their last 8 bytes with every window: 10^9 comparisons for a filter alone.
    let mut patterns: Vec<_> = (0..2000)
        .map(|i| format!("{i:04}{}", "a".repeat(300)).into_bytes())
        .collect();
    patterns.push(b"bcdefghi".to_vec());
    let text = [&vec![b'a'; 500_000][..], &patterns[7], b"bcdefghi"].concat();
    let expected = [(500_304, 500_000, 7), (500_312, 500_304, 2000)];
    assert_finds(&[MultiFinder::new(&patterns).unwrap()], &text, &expected);
}

#[test]
fn a_spent_budget_hands_over_to_the_automaton_and_loses_nothing() {
    let mut rng = crate::oracle::rng(3);
    let mut patterns: Vec<_> = (0..50)
        .map(|_| crate::oracle::random_text(&mut rng, b"bcdefghijk", 400))
        .collect();
    patterns.push(vec![b'a'; 400]);
    let finder = MultiFinder::new(&patterns).unwrap();
    let before = finder.memory_bytes();
    assert_eq!(finder.count(&[b'a'; 600]), 201);
    assert_eq!(finder.memory_bytes(), before, "too short to pay for it");
    let text = [&patterns[3][..], &[b'a'; 40_000], &patterns[4]].concat();
    assert_finds(
        std::slice::from_ref(&finder),
        &text,
        &oracle(&patterns, &text),
    );
    assert!(finder.memory_bytes() > before, "{}", finder.explain());
}

#[test]
fn one_short_pattern_gets_a_pass_of_its_own() {
    let mut rng = crate::oracle::rng(4);
    let mut patterns: Vec<_> = (0..3000)
        .map(|_| crate::oracle::random_text(&mut rng, b"abcdefgh", 40))
        .collect();
    patterns.push(b"zy".to_vec());
    let plan = MultiFinder::new(&patterns).unwrap().explain();
    assert!(
        plan.contains("for 3000 patterns of 40 bytes, q-gram"),
        "{plan}"
    );
}

#[test]
fn a_match_across_reads_is_found_once_and_an_error_comes_last() {
    let (patterns, text) = (set("ab babba a aabab"), b"aababbabaababbaab".repeat(20));
    let expected = oracle(&patterns, &text);
    for finder in finders(&patterns, false) {
        for piece in [1, 3, 100] {
            let mut found: Vec<_> = finder
                .stream_find_iter(trickle(&text, piece).chain(Broken))
                .collect();
            assert_eq!(found.pop().unwrap().unwrap_err().to_string(), "broken");
            let found = found
                .into_iter()
                .flatten()
                .map(|it| (it.end as usize, it.start as usize, it.pattern));
            assert_eq!(Vec::from_iter(found), expected, "{finder:?}");
        }
    }
}

#[test]
fn bad_sets_are_refused_by_cause() {
    assert_eq!(MultiFinder::new([""; 0]).unwrap_err(), Error::EmptySet);
    let error = MultiFinder::new(["a", "b", ""]).unwrap_err();
    assert!(
        matches!(error, Error::EmptyPatternInSet { index: 2, .. })
            && error.to_string().contains("index 2")
    );
    let endless = MultiFinder::new(std::iter::repeat(&[b'a'; 1 << 16][..])).unwrap_err();
    assert!(endless.to_string().contains("256 MiB"), "{endless}");

    let every_byte: Vec<u8> = (0..=255).cycle().take(1_100_000).collect();
    for name in ["ac-dfa", "shift-and"] {
        let error = MultiFinder::builder()
            .algorithm(name.parse().unwrap())
            .build([&every_byte])
            .unwrap_err();
        assert!(matches!(error, Error::SetTooLarge { .. }) && error.to_string().contains(name));
    }
    assert!(
        "kmp"
            .parse::<MultiAlgorithm>()
            .unwrap_err()
            .to_string()
            .contains("wu-manber")
    );
}

#[test]
fn a_finder_is_shared_between_threads() {
    let finder = MultiFinder::new(["ab", "b"]).unwrap();
    let copy = finder.clone();
    assert_eq!(
        std::thread::spawn(move || copy.count(b"abab"))
            .join()
            .unwrap(),
        finder.count(b"abab")
    );
}
