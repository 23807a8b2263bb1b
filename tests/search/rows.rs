//! Columns, lines and replacing, against a loop over the rows and against aho-corasick.

use std::ops::Range;

use aho_corasick::AhoCorasick;
use needlemap::{ClassPattern, Error, Finder, Isa, MatchKind, MultiFinder, Offset};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::oracle::{draw_pattern, finders, plant, random_text, rng};
use crate::sets::finders_of_kind;

const ALPHABETS: [&[u8]; 5] = [b"a", b"ab", b"aAbB", b"aaaaaaaaaaab", b"etaoin shrdlu"];

/// Offsets for a slice of `len` bytes. The rows' lengths change in stretches, and some are empty.
fn cut(rng: &mut ChaCha8Rng, len: usize, longest: usize) -> Vec<usize> {
    let (mut offsets, mut most) = (vec![rng.random_range(0..=len.min(70))], longest);
    loop {
        if rng.random_ratio(1, 150) {
            most = [0, 3, longest, longest][rng.random_range(0..4)];
        }
        match offsets[offsets.len() - 1] + rng.random_range(0..=most) {
            next if next <= len => offsets.push(next),
            _ => return offsets,
        }
    }
}

fn contains(row: &[u8], patterns: &[Vec<u8>], ignore_case: bool) -> bool {
    let is_same = |a: &[u8], b: &[u8]| a == b || ignore_case && a.eq_ignore_ascii_case(b);
    (patterns.iter()).any(|pattern| row.windows(pattern.len()).any(|it| is_same(it, pattern)))
}

fn rows_where(values: &[u8], offsets: &[usize], holds: impl Fn(&[u8]) -> bool) -> Vec<usize> {
    Vec::from_iter((0..offsets.len() - 1).filter(|&i| holds(&values[offsets[i]..offsets[i + 1]])))
}

fn lines_where(text: &[u8], holds: impl Fn(&[u8]) -> bool) -> Vec<Range<usize>> {
    let lines = str::from_utf8(text)
        .unwrap()
        .lines()
        .filter(|it| holds(it.as_bytes()));
    let start = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    lines.map(|it| start(it)..start(it) + it.len()).collect()
}

macro_rules! assert_rows {
    ($finder:expr, $values:expr, $offsets:expr, $expected:expr) => {
        let narrow = Vec::from_iter($offsets.iter().map(|&it| it as i32));
        let found = Vec::from_iter($finder.matching_rows($values, &narrow).unwrap());
        assert_eq!(found, $expected, "{:?}", $finder);
        let rows = $offsets.len() - 1;
        let mut bits = vec![0xff; rows.div_ceil(8) + rows % 3];
        assert_eq!(
            $finder.mark_rows($values, &$offsets, &mut bits),
            Ok(found.len())
        );
        let set = (0..8 * bits.len()).filter(|i| bits[i / 8] >> (i % 8) & 1 == 1);
        assert!(
            set.eq(found.into_iter().chain(rows..8 * bits.len())),
            "{:?}",
            $finder
        );
    };
}

#[test]
fn the_rows_of_one_pattern_are_those_of_a_loop() {
    let mut rng = rng(50);
    for round in 0..120 {
        let len = [300, 6000, 40_000, 150_000][if round < 10 { 3 } else { round % 3 }];
        let mut values = random_text(&mut rng, ALPHABETS[round % 5], len);
        let pattern = draw_pattern(&mut rng, &values, [1, 2, 3, 5, 9, 20, 150][round % 7]);
        plant(&mut rng, &pattern, &mut values, 1 + len / 3000);
        let offsets = cut(&mut rng, len, [4, 30, 300, 3000][round / 5 % 4]);
        let ignore_case = round % 4 == 3;
        let expected = rows_where(&values, &offsets, |it| {
            contains(it, std::slice::from_ref(&pattern), ignore_case)
        });
        let builder = Finder::builder().ascii_case_insensitive(ignore_case);
        let finders = match round % 8 {
            2 if len < 50_000 => finders(&pattern),
            _ => {
                Vec::from_iter(Isa::available().map(|it| builder.isa(it).build(&pattern).unwrap()))
            }
        };
        for finder in finders {
            assert_rows!(finder, &values, offsets, expected);
        }
    }
}

#[test]
fn the_rows_of_a_set_are_those_of_a_loop() {
    let mut rng = rng(51);
    for round in 0..90 {
        let values = random_text(
            &mut rng,
            ALPHABETS[round % 5],
            [200, 20_000, 5000][round % 3],
        );
        let (least, ignore_case) = ([1, 3, 6, 12][round / 3 % 4], round % 4 == 3);
        let draw = |_| {
            let m = rng.random_range(least..=least * (1 + round % 6));
            draw_pattern(&mut rng, &values, m)
        };
        let patterns = Vec::from_iter((0..[1, 2, 9, 70][round / 7 % 4]).map(draw));
        let offsets = cut(&mut rng, values.len(), [4, 30, 700][round / 5 % 3]);
        let expected = rows_where(&values, &offsets, |it| contains(it, &patterns, ignore_case));
        let kind = [MatchKind::All, MatchKind::LeftmostFirst][round % 2];
        let builder = MultiFinder::builder()
            .match_kind(kind)
            .ascii_case_insensitive(ignore_case);
        let classes = Vec::from_iter(patterns.iter().map(|it| ClassPattern::wildcard(it, b'?')));
        let mut finders = vec![
            builder.build(&patterns).unwrap(),
            builder.build_classes(&classes).unwrap(),
        ];
        if round % 9 == 2 {
            finders.extend(finders_of_kind(&patterns, ignore_case, kind));
        }
        for finder in finders {
            assert_rows!(finder, &values, offsets, expected);
        }
    }
}

#[test]
fn a_match_across_rows_hides_no_other() {
    // The rows are `x…xa` and `abax…x`, for texts on both sides of the length that repays a batch.
    for pad in [0, 5000] {
        let values = [&vec![b'x'; pad][..], b"ababa", &vec![b'x'; pad]].concat();
        let offsets = [0, pad + 2, values.len()];
        assert_rows!(Finder::new("aba").unwrap(), &values, offsets, [1]);
        let builder = MultiFinder::builder().match_kind(MatchKind::LeftmostLongest);
        assert_rows!(
            builder.build(["abab", "ba"]).unwrap(),
            &values,
            offsets,
            [1]
        );
        assert_rows!(
            builder.build(["bab", "abab"]).unwrap(),
            &values,
            offsets,
            [0usize; 0]
        );
    }
}

#[test]
fn every_type_of_offset_serves_and_an_empty_column_has_no_rows() {
    fn rows<O: Offset + From<u8>>(offsets: &[u8]) -> Vec<usize> {
        let offsets = Vec::from_iter(offsets.iter().map(|&it| O::from(it)));
        let finder = Finder::new("a").unwrap();
        finder
            .matching_rows(b"abacada", &offsets)
            .unwrap()
            .collect()
    }
    for rows in [
        rows::<i32>,
        rows::<i64>,
        rows::<u32>,
        rows::<u64>,
        rows::<usize>,
    ] {
        assert_eq!(rows(&[1, 2, 2, 4, 5, 6]), [2, 3]);
        for empty in [&[][..], &[0], &[7], &[3, 3, 3]] {
            assert_eq!(rows(empty), [0; 0]);
        }
    }
}

#[test]
fn bad_offsets_and_short_bitmaps_are_named() {
    let (finder, set) = (
        Finder::new("a").unwrap(),
        MultiFinder::new(["a", "bc"]).unwrap(),
    );
    let mut long = Vec::from_iter(0..=200i64);
    long[131] = 129;
    for (offsets, message) in [
        (&[-1, 2][..], "index 0: -1 is negative"),
        (
            &[0, i64::MIN, 2],
            "index 1: -9223372036854775808 is negative",
        ),
        (&[0, 201], "index 1: 201 lies past the 200 bytes"),
        (&[0, i64::MAX, 3], "index 1: 9223372036854775807 lies past"),
        (&[201], "index 0: 201 lies past"),
        (&long, "index 131: 129 is less than the 130 before it"),
    ] {
        let mut bits = [0x55; 30];
        let error = finder
            .mark_rows(&[b'a'; 200], offsets, &mut bits)
            .unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
        assert_eq!(set.matching_rows(&[b'a'; 200], offsets).err(), Some(error));
        assert_eq!(bits, [0x55; 30]);
    }
    let error = finder.matching_rows(b"aa", &[0, u64::MAX, 2]).err();
    assert!(matches!(error, Some(Error::BadOffset { index: 1, .. })));
    let error = finder.mark_rows(b"", &[0; 10], &mut [0]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the bitmap is too short: 9 rows need 2 bytes, and it has 1"
    );
}

#[test]
fn the_lines_are_those_of_the_standard_library() {
    let mut rng = rng(52);
    for round in 0..600 {
        let alphabet = [
            &b"ab\n"[..],
            b"aab\r\n",
            b"aaaaaaaaaaaaaaabbbbbbbbbbbbbbbbb\r\n",
            b"ab",
        ][round % 4];
        let len = rng.random_range(8..[20, 2000][round / 4 % 2]);
        let text = random_text(&mut rng, alphabet, len);
        let patterns = [1 + round % 3, 1 + round % 7].map(|m| draw_pattern(&mut rng, &text, m));
        let found = Vec::from_iter(Finder::new(&patterns[1]).unwrap().matching_lines(&text));
        assert_eq!(
            found,
            lines_where(&text, |it| contains(it, &patterns[1..], false))
        );
        let found = Vec::from_iter(MultiFinder::new(&patterns).unwrap().matching_lines(&text));
        assert_eq!(
            found,
            lines_where(&text, |it| contains(it, &patterns, false))
        );
    }
    assert_eq!(Finder::new("a").unwrap().matching_lines(b"").count(), 0);
}

#[test]
fn replacing_agrees_with_aho_corasick() {
    let mut rng = rng(53);
    for round in 0..150 {
        let text = random_text(&mut rng, ALPHABETS[round % 5], [30, 700, 20_000][round % 3]);
        let draw = |_| {
            let m = rng.random_range(1 + round % 4..12);
            draw_pattern(&mut rng, &text, m)
        };
        let patterns = Vec::from_iter((0..[1, 2, 9, 40][round / 3 % 4]).map(draw));
        let with =
            Vec::from_iter((0..patterns.len()).map(|i| i.to_string().repeat((i + round) % 4)));
        let ignore_case = round % 7 < 2;
        for (kind, their_kind) in [
            (MatchKind::All, aho_corasick::MatchKind::LeftmostLongest),
            (
                MatchKind::LeftmostLongest,
                aho_corasick::MatchKind::LeftmostLongest,
            ),
            (
                MatchKind::LeftmostFirst,
                aho_corasick::MatchKind::LeftmostFirst,
            ),
        ] {
            let mut theirs = AhoCorasick::builder();
            theirs
                .match_kind(their_kind)
                .ascii_case_insensitive(ignore_case);
            let expected = theirs
                .build(&patterns)
                .unwrap()
                .replace_all_bytes(&text, &with);
            let builder = MultiFinder::builder()
                .match_kind(kind)
                .ascii_case_insensitive(ignore_case);
            let finders = match round % 25 {
                1 => finders_of_kind(&patterns, ignore_case, kind),
                _ => vec![builder.build(&patterns).unwrap()],
            };
            for finder in finders {
                assert!(
                    finder.replace_all(&text, &with) == expected,
                    "{round}: {finder:?}"
                );
            }
            if let [pattern] = &patterns[..] {
                let finder = Finder::builder()
                    .ascii_case_insensitive(ignore_case)
                    .build(pattern);
                assert!(
                    finder.unwrap().replace_all(&text, &with[0]) == expected,
                    "{round}"
                );
            }
        }
    }
    let finder = MultiFinder::new(["b", "abc"]).unwrap();
    assert_eq!(finder.replace_all(b"abc b", &["-"]), b"abc -");
}
