//! What `auto` does only for some sets, or only until or after it has studied them.

use rand::RngExt;

use super::*;
use crate::oracle::{draw_pattern, plant, random_text, rng};

const KINDS: [MatchKind; 3] = [
    MatchKind::All,
    MatchKind::LeftmostFirst,
    MatchKind::LeftmostLongest,
];

/// The matches that do not overlap, picked from `all` by the rule of `kind`.
fn picked(all: &[Found], kind: MatchKind) -> Vec<Found> {
    let (mut all, mut floor) = (all.to_vec(), 0);
    match kind {
        MatchKind::All => {}
        MatchKind::LeftmostFirst => all.sort_by_key(|it| (it.1, it.2)),
        _ => all.sort_by_key(|it| (it.1, !it.0, it.2)),
    }
    all.retain(|it| {
        let is_free = it.1 >= floor;
        floor = if is_free { it.0 } else { floor };
        is_free
    });
    all
}

/// Each call gets a new finder, which studies its set on the way, and one that has done so.
#[track_caller]
fn assert_auto_agrees(patterns: &[Vec<u8>], ignore_case: bool, text: &[u8]) {
    let fold = |bytes: &[u8]| {
        if ignore_case {
            bytes.to_ascii_lowercase()
        } else {
            bytes.to_vec()
        }
    };
    let all = oracle(
        &Vec::from_iter(patterns.iter().map(|it| fold(it))),
        &fold(text),
    );
    for (kind, isa) in KINDS
        .into_iter()
        .flat_map(|kind| Isa::available().map(move |isa| (kind, isa)))
    {
        let builder = MultiFinder::builder()
            .isa(isa)
            .match_kind(kind)
            .ascii_case_insensitive(ignore_case);
        let (apart, studied) = (picked(&all, kind), builder.build(patterns).unwrap());
        let context = format!("{kind:?}, {}", studied.explain());
        let expected = if kind == MatchKind::All { &all } else { &apart };
        let longer = |it: &Found| {
            if kind == MatchKind::LeftmostFirst {
                0
            } else {
                it.0
            }
        };
        let last = all
            .iter()
            .copied()
            .max_by_key(|it| (it.1, longer(it), !it.2));
        let new = || builder.build(patterns).unwrap();
        for finder in [&new as &dyn Fn() -> MultiFinder, &|| studied.clone()] {
            assert!(
                finder()
                    .find_iter(text)
                    .map(parts)
                    .eq(expected.iter().copied()),
                "{context}"
            );
            assert!(
                finder()
                    .find_iter_non_overlapping(text)
                    .map(parts)
                    .eq(apart.iter().copied()),
                "{context}"
            );
            assert_eq!(finder().count(text), expected.len(), "{context}");
            assert_eq!(finder().rfind(text).map(parts), last, "{context}");
            let (finder, mut from) = (finder(), 0);
            for &(end, start, pattern) in apart.iter().take(300) {
                let found = finder.find(&text[from..]).map(parts);
                assert_eq!(
                    found,
                    Some((end - from, start - from, pattern)),
                    "{context}"
                );
                from = end;
            }
        }
    }
}

#[test]
fn sets_of_bytes_at_every_length_of_text() {
    let (mut rng, every_byte) = (rng(40), Vec::from_iter(0..=255));
    for len in (0..=400).chain([5000]) {
        let count = [2, 3, 4, 9, 40, 300][len % 6];
        let bytes = random_text(&mut rng, &every_byte[..128 << (len / 6 % 2)], count);
        let patterns = Vec::from_iter(bytes.iter().map(|&it| vec![it]));
        // Members are rare, so that the search goes far from either end.
        let others = Vec::from_iter(every_byte.iter().copied().filter(|it| !bytes.contains(it)));
        let mut text = random_text(&mut rng, &others, len);
        for &byte in bytes.iter().take(len.min(len % 4)) {
            text[rng.random_range(0..len)] = byte;
        }
        assert_auto_agrees(&patterns, len % 5 == 0, &text);
    }
    assert_auto_agrees(
        &Vec::from_iter(every_byte.iter().map(|&it| vec![it])),
        true,
        &every_byte,
    );
}

#[test]
fn patterns_that_lie_in_each_other() {
    let mut rng = rng(41);
    for round in 0..90 {
        let alphabet = [&b"a"[..], b"aaaaaaab", b"ab", b"aAbB", b"etaoinshr dlu"][round % 5];
        let text = random_text(&mut rng, alphabet, 3000);
        let stem = draw_pattern(&mut rng, &text, 40);
        let draw = |_| {
            let start = rng.random_range(0..=10 * (round % 2));
            stem[start..rng.random_range(start + 1 + round % 3..=40)].to_vec()
        };
        assert_auto_agrees(
            &Vec::from_iter((0..[2, 7, 30][round / 5 % 3]).map(draw)),
            round % 4 == 3,
            &text,
        );
    }
}

#[test]
fn single_searches_that_read_far_ahead_give_way_again() {
    let mut patterns = Vec::from_iter((1..=9).map(|len| vec![b'a'; len]));
    patterns.push([&[b'a'; 300][..], b"b"].concat());
    let text = [&[b'a'; 4000][..], b"b", &[b'a'; 900]].concat();
    assert_auto_agrees(&patterns, false, &text);
}

#[test]
fn text_that_lacks_what_every_match_needs_is_skipped_without_loss() {
    let mut rng = rng(42);
    for round in 0..48 {
        let shared = random_text(&mut rng, b"QXZqxz", 1 + round % 4);
        let draw = |_| {
            let len = rng.random_range(0..[4, 90][round / 4 % 2]);
            let own = random_text(&mut rng, b"etaoin", len);
            let at = [0, len, len / 2][round % 3];
            [&own[..at], &shared, &own[at..]].concat()
        };
        let patterns = Vec::from_iter((0..[2, 12, 80][round / 8 % 3]).map(draw));
        let mut text = random_text(
            &mut rng,
            b"etaoin",
            if round < 3 { 300_000 } else { 20_000 },
        );
        for pattern in patterns.iter().cycle().take(7) {
            plant(&mut rng, pattern, &mut text, 2);
        }
        assert_auto_agrees(&patterns, round % 5 == 4, &text);
    }
}

#[test]
fn what_a_finder_learns_from_one_text_loses_no_match_in_the_next() {
    let mut rng = rng(43);
    for round in 0..24 {
        let alphabets = [&b"a"[..], b"ab", b"aA", b"aaaaaaaaaaaaaac", b"xyz"];
        let spoil = |_| {
            let mut pattern = vec![b'a'; rng.random_range(3..[8, 70][round % 2])];
            let at = rng.random_range(0..pattern.len());
            pattern[at] = b"cA"[round / 2 % 2];
            pattern
        };
        let patterns = Vec::from_iter((0..[2, 9, 70][round % 3]).map(spoil));
        let finder = MultiFinder::new(&patterns).unwrap();
        let context = finder.explain();
        for turn in 0..40 {
            let len = rng.random_range(0..[40, 300, 3000][turn % 3]);
            let mut text = random_text(&mut rng, alphabets[turn % 5], len);
            if turn % 4 == 3 {
                text.extend(&patterns[turn % patterns.len()]);
            }
            let all = oracle(&patterns, &text);
            assert_eq!(
                finder.find(&text).map(parts),
                all.first().copied(),
                "{context}"
            );
            assert!(finder.find_iter(&text).map(parts).eq(all), "{context}");
        }
    }
}
