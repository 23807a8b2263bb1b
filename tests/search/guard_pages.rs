//! Texts placed against unreadable pages: one byte read too many ends the test run.

use std::{ptr, slice};

use needlemap::{Algorithm, Finder};

use crate::oracle::*;
use crate::{mismatches, sets};

/// A multiple of every page size.
const PAGE: usize = 64 << 10;

/// Read-only bytes with an unreadable page on either side.
struct Guarded {
    mapping: *mut libc::c_void,
    readable: usize,
}

impl Guarded {
    fn new(bytes: &[u8], unreadable_after: usize) -> Self {
        assert_eq!(bytes.len() % PAGE, 0);
        let (flags, len) = (
            libc::MAP_PRIVATE | libc::MAP_ANON,
            PAGE + bytes.len() + unreadable_after,
        );
        // SAFETY: a fresh mapping, of which only the part made writable is written.
        unsafe {
            let mapping = libc::mmap(ptr::null_mut(), len, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            let inner = mapping.add(PAGE);
            assert_eq!(
                libc::mprotect(inner, bytes.len(), libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            ptr::copy_nonoverlapping(bytes.as_ptr(), inner.cast(), bytes.len());
            assert_eq!(libc::mprotect(inner, bytes.len(), libc::PROT_READ), 0);
            Self {
                mapping,
                readable: bytes.len(),
            }
        }
    }

    /// The readable bytes and the first `extra` unreadable ones. The mapping is never removed.
    fn bytes(&self, extra: usize) -> &'static [u8] {
        // SAFETY: the range is mapped for good. Touching the extra part is the fault under test.
        unsafe { slice::from_raw_parts(self.mapping.add(PAGE).cast(), self.readable + extra) }
    }
}

#[test]
fn no_algorithm_reads_outside_its_text() {
    let mut rng = rng(6);
    for alphabet in [&b"ab"[..], b"abcdefghijklmnopqrstuvwxyz"] {
        let page = Guarded::new(&random_text(&mut rng, alphabet, PAGE), PAGE).bytes(0);
        for m in EDGE_LENGTHS {
            let (first, last) = (&page[..m], &page[PAGE - m..]);
            let (first_finders, last_finders) = (finders(first), finders(last));
            for len in [
                0,
                m - 1,
                m,
                m + 1,
                m + 7,
                m + 62,
                m + 63,
                m + 64,
                m + 127,
                m + 128,
                m + 256,
                m + 700,
            ] {
                let (head, tail) = (&page[..len], &page[PAGE - len..]);
                assert_finds(&first_finders, head, &oracle(first, head));
                assert_finds(&last_finders, tail, &oracle(last, tail));
            }
            for pattern in [first, last] {
                let vectorised = Algorithm::all().filter(|algorithm| algorithm.is_vectorised());
                let expected = oracle(pattern, page).len();
                for finder in finders_of(vectorised, pattern, false) {
                    assert_eq!(finder.count(page), expected, "{finder:?}");
                }
            }
        }
    }
}

#[test]
fn an_early_match_is_found_without_reading_the_rest() {
    let mut rng = rng(7);
    let start = random_text(&mut rng, b"ACGT", 16 * PAGE);
    let text = Guarded::new(&start, 256 << 20).bytes(256 << 20);
    for m in [2, 12, 32, 1000] {
        let pattern = &start[5000..][..m];
        let expected = oracle(pattern, &start);
        for finder in finders(pattern) {
            assert_eq!(finder.find(text), Some(expected[0]), "{finder:?}");
            assert_eq!(
                finder.find_iter(text).next(),
                Some(expected[0]),
                "{finder:?}"
            );
        }
    }
    let early: Vec<_> = Finder::new("ACGTA")
        .unwrap()
        .find_iter(text)
        .take(100)
        .collect();
    assert_eq!(early, oracle(b"ACGTA", &start)[..100]);
}

#[test]
fn short_texts_of_every_length_are_not_read_past() {
    let mut rng = rng(10);
    for alphabet in [&b"ab"[..], b"etaoinshr", b"qzjx#@QZ"] {
        let page = Guarded::new(&random_text(&mut rng, alphabet, PAGE), PAGE).bytes(0);
        for m in [1, 2, 3, 4, 6, 9, 20] {
            let absent = [&page[..m - 1], b"!"].concat();
            let set = [absent.clone(), page[PAGE - m - 2..].to_vec()];
            let ones = finders_of([Algorithm::AUTO], &absent, false);
            let many = sets::finders(&set, false);
            for len in 0..600 {
                for text in [&page[..len], &page[PAGE - len..]] {
                    assert_finds(&ones, text, &[]);
                    assert_eq!(needlemap::find(text, &absent), None);
                    sets::assert_finds(&many, text, &sets::oracle(&set, text));
                }
            }
        }
    }
}

#[test]
fn an_early_match_of_a_set_is_found_without_reading_the_rest() {
    let start = random_text(&mut rng(11), b"ACGT", 16 * PAGE);
    let text = Guarded::new(&start, 256 << 20).bytes(256 << 20);
    for count in [1, 3, 100, 1000] {
        let set = Vec::from_iter((0..count).map(|i| start[9000 + i..][..12 + i % 30].to_vec()));
        let first = sets::oracle(&set, &start[..10_000])[0];
        for finder in sets::finders(&set, false) {
            assert_eq!(finder.find(text).map(sets::parts), Some(first));
            assert!(finder.is_match(text));
        }
    }
}

#[test]
fn no_algorithm_for_sets_reads_outside_its_text() {
    let mut rng = rng(7);
    let page = Guarded::new(&random_text(&mut rng, b"abcd", PAGE), PAGE).bytes(0);
    for m in [1, 3, 7, 8, 9, 16, 17, 33, 70] {
        let patterns = [&page[..m], &page[PAGE - m..], &page[PAGE - m - 5..]].map(<[u8]>::to_vec);
        let finders = sets::finders(&patterns, false);
        for len in [0, m - 1, m, m + 7, m + 63, m + 64, 200, 4096 + m, 9000] {
            for text in [&page[..len], &page[PAGE - len..]] {
                sets::assert_finds(&finders, text, &sets::oracle(&patterns, text));
            }
        }
    }
}

#[test]
fn no_filter_for_classes_reads_outside_its_text() {
    use sets::classes::{blurred, class_oracle, filtered};
    let mut rng = rng(8);
    for alphabet in [&b"ACGT"[..], b"abcdefghijklmnopqrstuvwxyz"] {
        let page = Guarded::new(&random_text(&mut rng, alphabet, PAGE), PAGE).bytes(0);
        for (m, count) in [(4, 1), (20, 1), (20, 40), (70, 1), (300, 1)] {
            let ends = (0..count).flat_map(|i| [&page[i..][..m], &page[PAGE - m - i..][..m]]);
            let set = Vec::from_iter(ends.map(|window| blurred(&mut rng, window, alphabet, 15)));
            let finders = filtered(&set, false);
            for len in [0, m - 1, m, m + 7, m + 100, 2047, 2048, 2049, 4096 + m] {
                for text in [&page[..len], &page[PAGE - len..]] {
                    sets::assert_finds(&finders, text, &class_oracle(&set, text, false));
                }
            }
        }
    }
}

#[cfg(feature = "regex")]
#[test]
fn no_prefilter_reads_outside_its_text() {
    let page = Guarded::new(&random_text(&mut rng(9), b"abcd ", PAGE), PAGE).bytes(0);
    for expression in ["[a-d]+ cab", "(?i)ABC[^d]*", "abcd|dcb.a", ".{0,9}dd.{0,9}"] {
        let texts = [0, 1, 5, 63, 64, 65, 200, 5000].map(|len| [&page[..len], &page[PAGE - len..]]);
        crate::regex::assert_as_under_nfa(&[expression], texts.as_flattened());
    }
}

#[test]
fn no_search_with_mismatches_reads_outside_its_text() {
    let page = Guarded::new(&random_text(&mut rng(11), b"ACGT", PAGE), PAGE).bytes(0);
    for (m, k) in [
        (1, 0),
        (7, 2),
        (8, 1),
        (9, 4),
        (23, 3),
        (65, 2),
        (130, 5),
        (300, 1),
    ] {
        let lengths =
            [0, 1, 2, 8, 64, 127, 128, 129, 255, 256, 257, 700].map(|windows| m - 1 + windows);
        mismatches::assert_agrees_in(&page[..m], k, &lengths.map(|len| &page[..len]));
        mismatches::assert_agrees_in(
            &page[PAGE - m..],
            k,
            &lengths.map(|len| &page[PAGE - len..]),
        );
    }
}
