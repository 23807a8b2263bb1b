//! The ways into `auto` that skip its set-up: short texts, near matches and one-off searches.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use needlemap::{Algorithm, Finder};
use rand::RngExt;

use crate::oracle::*;

/// Between them these get one, two, three, four and eight probes.
const ALPHABETS: [&[u8]; 5] = [
    b"ab",
    b"\0ACGT",
    b"etaoins ",
    b"qzjxkQZ#@",
    b"etaoinshrdlucmfwypgbvkqjxz ,.",
];

#[track_caller]
fn assert_all_ways(pattern: &[u8], text: &[u8]) {
    let expected = oracle(pattern, text);
    let finders = finders_of([Algorithm::AUTO, Algorithm::FIXED_PROBES], pattern, false);
    assert_finds(&finders, text, &expected);
    assert_eq!(needlemap::find(text, pattern), expected.first().copied());
    assert_eq!(needlemap::rfind(text, pattern), expected.last().copied());
    for finder in &finders {
        assert_eq!(finder.is_match(text), !expected.is_empty());
        let builder = Finder::builder()
            .algorithm(finder.algorithm())
            .isa(finder.isa().unwrap());
        assert_eq!(
            builder.find(text, pattern),
            Ok(expected.first().copied()),
            "{finder:?}"
        );
    }
}

#[test]
fn a_match_is_found_at_each_place_of_each_short_text() {
    let mut rng = rng(20);
    for (m, alphabet) in (1..=10).chain([16, 33, 70]).zip(ALPHABETS.iter().cycle()) {
        let pattern = random_text(&mut rng, alphabet, m);
        let finders = finders_of([Algorithm::AUTO], &pattern, false);
        for len in m..m + 270 {
            for start in (0..=len - m).filter(|start| len < m + 70 || (start + len) % 13 == 0) {
                let mut text = vec![b'-'; len];
                text[start..][..m].copy_from_slice(&pattern);
                for finder in &finders {
                    assert_eq!(finder.find(&text), Some(start), "{finder:?} in {len}");
                    assert_eq!(finder.find(&text[..start + m - 1]), None, "{finder:?}");
                }
            }
        }
    }
}

#[test]
fn near_misses_hide_no_match_however_far_the_search_has_come() {
    let mut rng = rng(21);
    for alphabet in ALPHABETS {
        for m in (1..=13).chain([32, 33, 64, 300]) {
            for len in [0, 5, 40, 100, 200, 700, 3000, 40_000, 150_000] {
                let pattern = random_text(&mut rng, alphabet, m);
                let filler = if rng.random() || len > 3000 && m < 8 {
                    &b"-"[..]
                } else {
                    alphabet
                };
                let mut text = random_text(&mut rng, filler, len);
                if len >= m {
                    let copies = [0, 1, 6, 90][rng.random_range(0..4)];
                    plant(&mut rng, &pattern, &mut text, copies);
                }
                assert_all_ways(&pattern, &text);

                let shouted = finders_of([Algorithm::AUTO], &pattern.to_ascii_uppercase(), true);
                let expected = oracle(&pattern.to_ascii_lowercase(), &text.to_ascii_lowercase());
                assert_finds(&shouted, &text, &expected);
            }
        }
    }
}

#[test]
fn every_algorithm_iterates_backwards_and_without_overlaps() {
    let mut rng = rng(22);
    let text = String::from_utf8(random_text(&mut rng, b"aaab", 3000)).unwrap();
    for pattern in ["a", "aa", "aaba", "aaaaaaa", "c", &text[900..1028]] {
        let descending = Vec::from_iter(
            oracle(pattern.as_bytes(), text.as_bytes())
                .into_iter()
                .rev(),
        );
        let apart = Vec::from_iter(text.match_indices(pattern).map(|(start, _)| start));
        for finder in finders(pattern.as_bytes()) {
            let text = text.as_bytes();
            assert_eq!(
                Vec::from_iter(finder.rfind_iter(text)),
                descending,
                "{finder:?}"
            );
            assert_eq!(
                Vec::from_iter(finder.find_iter_non_overlapping(text)),
                apart,
                "{finder:?}"
            );
        }
    }
}

#[test]
fn one_off_searches_agree_with_the_standard_library_at_the_edges() {
    for (text, pattern) in [
        ("", ""),
        ("abc", ""),
        ("", "a"),
        ("ab", "abc"),
        ("abc", "abc"),
    ] {
        assert_eq!(
            needlemap::find(text.as_bytes(), pattern.as_bytes()),
            text.find(pattern)
        );
        assert_eq!(
            needlemap::rfind(text.as_bytes(), pattern.as_bytes()),
            text.rfind(pattern)
        );
    }
}

#[test]
fn a_builder_searches_once_with_its_own_choices() {
    for algorithm in Algorithm::all() {
        let builder = Finder::builder().algorithm(algorithm);
        assert_eq!(builder.find(b"baNanas", b"ana"), Ok(Some(3)));
        assert_eq!(builder.find(b"an", b"ana"), Ok(None));
        assert_eq!(
            builder.find(b"an", b""),
            Err(needlemap::Error::EmptyPattern)
        );
        let ignoring_case = builder
            .ascii_case_insensitive(true)
            .find(b"baNanas", b"ana");
        assert_eq!(
            ignoring_case.ok(),
            algorithm.can_ignore_case().then_some(Some(1))
        );
    }
}

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// How often `work` allocates.
pub fn allocations<T>(work: impl FnOnce() -> T) -> usize {
    let before = ALLOCATIONS.get();
    std::hint::black_box(work());
    ALLOCATIONS.get() - before
}

#[test]
fn short_texts_are_searched_without_allocating() {
    let text = random_text(&mut rng(23), b"ab", 400);
    for m in [1, 2, 5, 12, 32] {
        let pattern = &text[300..][..m];
        let searches = || {
            let finder = Finder::new(pattern).unwrap();
            let all = finder.find_iter(&text).sum::<usize>() + finder.count(&text);
            (
                all,
                finder.find(&text),
                finder.rfind(&text),
                needlemap::find(&text, pattern),
            )
        };
        assert_eq!(allocations(searches), 0, "m = {m}");
    }
    assert!(allocations(|| Finder::new(&text)) > 0);
}

#[test]
fn a_clone_shares_its_tables() {
    for finder in finders(&random_text(&mut rng(24), b"ACGT", 100)) {
        assert_eq!(allocations(|| finder.clone()), 0, "{finder:?}");
    }
}
