//! Matches that do not overlap, held against the `aho-corasick` crate.

use aho_corasick::{AhoCorasick, MatchKind as Theirs};
use rand::RngExt;

use super::*;
use crate::oracle::{draw_pattern, random_text, rng};
use crate::stream::trickle;

fn theirs(patterns: &[Vec<u8>], ignore_case: bool, kind: Theirs, text: &[u8]) -> Vec<Found> {
    let mut builder = AhoCorasick::builder();
    builder.match_kind(kind).ascii_case_insensitive(ignore_case);
    let automaton = builder.build(patterns).unwrap();
    let found = automaton.find_iter(text);
    Vec::from_iter(found.map(|it| (it.end(), it.start(), it.pattern().as_usize())))
}

#[track_caller]
fn assert_kinds_agree(patterns: &[Vec<u8>], ignore_case: bool, text: &[u8]) {
    let expected = theirs(patterns, ignore_case, Theirs::Standard, text);
    for finder in finders(patterns, ignore_case) {
        let found = Vec::from_iter(finder.find_iter_non_overlapping(text).map(parts));
        assert!(found == expected, "{}", finder.explain());
    }
    for (ours, kind) in [
        (MatchKind::LeftmostFirst, Theirs::LeftmostFirst),
        (MatchKind::LeftmostLongest, Theirs::LeftmostLongest),
    ] {
        let expected = theirs(patterns, ignore_case, kind, text);
        let finders = finders_of_kind(patterns, ignore_case, ours);
        assert_finds(&finders, text, &expected);
        for piece in [1, 100] {
            let found = finders[0].stream_find_iter(trickle(text, piece));
            let found = found.map(Result::unwrap);
            let found = found.map(|it| (it.end as usize, it.start as usize, it.pattern));
            assert!(found.eq(expected.iter().copied()), "{ours:?}, {piece}");
        }
    }
}

#[test]
fn small_sets_in_short_texts() {
    let mut rng = rng(30);
    for round in 0..600 {
        let alphabet = [&b"ab"[..], b"abc", b"aAbB"][round % 3];
        let (count, longest) = (rng.random_range(1..8), rng.random_range(1..12));
        let mut draw = |most| {
            let len = rng.random_range(1..=most);
            random_text(&mut rng, alphabet, len)
        };
        let patterns = Vec::from_iter((0..count).map(|_| draw(longest)));
        assert_kinds_agree(&patterns, round % 2 == 1, &draw(150));
    }
}

#[test]
fn sets_with_a_common_prefix() {
    let mut rng = rng(32);
    for round in 0..200 {
        let alphabet = [&b"abc"[..], b"aAbBcd", b"etaoins"][round % 3];
        let text = random_text(&mut rng, alphabet, [40, 300, 3000][round / 3 % 3]);
        let prefix = draw_pattern(&mut rng, &text, 3 + round % 4);
        let mut draw = || {
            let len = rng.random_range(0..5);
            [&prefix[..], &random_text(&mut rng, alphabet, len)].concat()
        };
        assert_kinds_agree(&[draw(), draw(), draw()], round % 2 == 1, &text);
    }
}

#[test]
fn a_choice_is_carried_from_chunk_to_chunk() {
    let mut rng = rng(31);
    for alphabet in [&b"ab"[..], b"ACGT", b"etaoinshr dlu"] {
        for (count, lengths) in [
            (1, 2..4),
            (5, 1..9),
            (40, 3..20),
            (200, 2..40),
            (9, 5..3000),
        ] {
            let text = random_text(&mut rng, alphabet, 30_000);
            let draw = |_| {
                let m = rng.random_range(lengths.clone());
                draw_pattern(&mut rng, &text, m)
            };
            let patterns = Vec::from_iter((0..count).map(draw));
            assert_kinds_agree(&patterns, false, &text);
        }
    }
}

#[test]
fn a_long_match_beats_the_many_that_lie_in_it() {
    let long = [&b"b"[..], &[b'a'; 5000]].concat();
    let text = [&long[..4000], &long, &long[..4999], &long].concat();
    assert_kinds_agree(&[b"aa".to_vec(), long], false, &text);
}

#[test]
fn a_range_cuts_the_match_from_its_text() {
    let found = MultiFinder::new(["set", "rise"]).unwrap().find(b"sunrise");
    assert_eq!(&"sunrise"[found.unwrap().range()], "rise");
}

#[test]
fn the_first_match_lies_far_behind_a_spent_budget() {
    let mut rng = rng(33);
    let mut patterns = Vec::from_iter((0..50).map(|_| random_text(&mut rng, b"bcdefghijk", 400)));
    patterns.push([&b"b"[..], &[b'a'; 399]].concat());
    let text = [&[b'a'; 20_000][..], &patterns[50], &patterns[4]].concat();
    assert_kinds_agree(&patterns, false, &text);
}
