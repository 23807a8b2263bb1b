//! The naive oracle, and the configurations that are held against it.

use needlemap::{Algorithm, Error, Finder, Isa};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn oracle(pattern: &[u8], text: &[u8]) -> Vec<usize> {
    let windows = text.windows(pattern.len()).enumerate();
    windows
        .filter(|(_, window)| *window == pattern)
        .map(|(start, _)| start)
        .collect()
}

/// A finder for each algorithm that takes the pattern, on each instruction set.
pub fn finders(pattern: &[u8]) -> Vec<Finder> {
    finders_of(Algorithm::all(), pattern, false)
}

pub fn finders_of(
    algorithms: impl IntoIterator<Item = Algorithm>,
    pattern: &[u8],
    ignore_case: bool,
) -> Vec<Finder> {
    let mut finders = Vec::new();
    for algorithm in algorithms {
        let isas = if algorithm.is_vectorised() {
            usize::MAX
        } else {
            1
        };
        for isa in Isa::available().take(isas) {
            let builder = Finder::builder().algorithm(algorithm).isa(isa);
            match builder.ascii_case_insensitive(ignore_case).build(pattern) {
                Ok(finder) => finders.push(finder),
                Err(Error::PatternTooLong { .. })
                    if pattern.len() > algorithm.max_pattern_len() => {}
                Err(error) => panic!("{algorithm} on {isa}: {error}"),
            }
        }
    }
    finders
}

/// Checks every way of asking each finder.
#[track_caller]
pub fn assert_finds(finders: &[Finder], text: &[u8], expected: &[usize]) {
    for finder in finders {
        let context = || {
            let start = text[..text.len().min(300)].escape_ascii();
            format!("{finder:?} in {} bytes starting \"{start}\"", text.len())
        };
        let found: Vec<_> = finder.find_iter(text).collect();
        let agreed = found
            .iter()
            .zip(expected)
            .take_while(|(a, b)| a == b)
            .count();
        assert_eq!(
            found.get(agreed),
            expected.get(agreed),
            "match {agreed}: {}",
            context()
        );
        assert_eq!(finder.count(text), expected.len(), "count: {}", context());
        assert_eq!(
            finder.find(text),
            expected.first().copied(),
            "find: {}",
            context()
        );
        assert_eq!(
            finder.rfind(text),
            expected.last().copied(),
            "rfind: {}",
            context()
        );
        if finder.algorithm() == needlemap::Algorithm::AUTO {
            let (m, mut floor) = (finder.pattern().len(), 0);
            let apart = expected.iter().copied().filter(|&start| {
                let is_free = start >= floor;
                floor = if is_free { start + m } else { floor };
                is_free
            });
            assert!(
                finder.find_iter_non_overlapping(text).eq(apart),
                "{}",
                context()
            );
            assert!(
                finder.rfind_iter(text).eq(expected.iter().rev().copied()),
                "{}",
                context()
            );
        }
    }
}

#[track_caller]
pub fn assert_agrees(pattern: &[u8], text: &[u8]) {
    assert_finds(&finders(pattern), text, &oracle(pattern, text));
}

/// Lengths on both sides of every word, q-gram and vector width.
pub const EDGE_LENGTHS: [usize; 37] = [
    1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 15, 16, 17, 23, 24, 31, 32, 33, 47, 63, 64, 65, 95, 96,
    127, 128, 129, 191, 192, 193, 255, 256, 257, 300, 513,
];

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn random_text(rng: &mut ChaCha8Rng, alphabet: &[u8], len: usize) -> Vec<u8> {
    (0..len)
        .map(|_| alphabet[rng.random_range(0..alphabet.len())])
        .collect()
}

pub fn draw_pattern(rng: &mut ChaCha8Rng, text: &[u8], m: usize) -> Vec<u8> {
    text[rng.random_range(0..=text.len() - m)..][..m].to_vec()
}

/// Copies the pattern into the text at random places, every other time with one byte wrong.
pub fn plant(rng: &mut ChaCha8Rng, pattern: &[u8], text: &mut [u8], copies: usize) {
    for copy in 0..copies {
        let start = rng.random_range(0..=text.len() - pattern.len());
        text[start..][..pattern.len()].copy_from_slice(pattern);
        if copy % 2 == 1 {
            text[start + rng.random_range(0..pattern.len())] ^= 1 << rng.random_range(0..8);
        }
    }
}
