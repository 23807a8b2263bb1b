//! Searching readers.

use std::io::{self, ErrorKind, Read};

use needlemap::Finder;

use crate::oracle::*;

/// Gives at most `piece` bytes a read, and is interrupted before each.
struct Trickle<'a> {
    bytes: &'a [u8],
    piece: usize,
    interrupted: bool,
}

pub fn trickle(bytes: &[u8], piece: usize) -> impl Read {
    Trickle {
        bytes,
        piece,
        interrupted: false,
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(ErrorKind::Interrupted.into());
        }
        let len = self.piece.min(buffer.len());
        self.bytes.read(&mut buffer[..len])
    }
}

pub struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

fn assert_streams(finder: &Finder, bytes: &[u8], piece: usize, expected: &[usize]) {
    let found = finder.stream_find_iter(trickle(bytes, piece));
    let found: Vec<_> = found.map(|start| start.unwrap() as usize).collect();
    assert_eq!(
        found,
        expected,
        "{} in pieces of {piece}",
        finder.algorithm()
    );
}

#[test]
fn a_match_across_reads_is_found_once() {
    let mut rng = rng(9);
    for m in [1, 2, 9, 70, 300] {
        let mut text = random_text(&mut rng, b"ab", 1500);
        let pattern = draw_pattern(&mut rng, &text, m);
        plant(&mut rng, &pattern, &mut text, 4);
        for finder in finders(&pattern) {
            for piece in [1, 7, m, 1000] {
                assert_streams(&finder, &text, piece, &oracle(&pattern, &text));
            }
            assert_streams(&finder, b"", 1, &[]);
        }
    }
}

#[test]
fn texts_and_patterns_longer_than_the_buffer() {
    let text = b"abc".repeat(200_000);
    for m in [5, 200_000] {
        let expected: Vec<_> = (0..=text.len() - m).step_by(3).collect();
        assert_streams(
            &Finder::new(&text[..m]).unwrap(),
            &text,
            usize::MAX,
            &expected,
        );
    }
}

#[test]
fn an_error_follows_the_matches_before_it_and_ends_the_search() {
    for m in [2, 400] {
        let (finder, text) = (Finder::new(vec![b'a'; m]).unwrap(), vec![b'a'; m + 1]);
        let found = finder.stream_find_iter(text[..m].chain(&text[m..]).chain(Broken));
        let found: Vec<_> = found
            .map(|item| item.map_err(|error| error.to_string()))
            .collect();
        assert_eq!(found, [Ok(0), Ok(1), Err("broken".into())]);
    }
}

#[test]
fn offsets_go_past_32_bits() {
    /// Claims to have read zeros, which the fresh buffer holds already.
    struct Zeros(u64);
    impl Read for Zeros {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let len = self.0.min(buffer.len() as u64);
            self.0 -= len;
            Ok(len as usize)
        }
    }

    let pattern: Vec<u8> = (1..=250).cycle().take(2000).collect();
    let (finder, start) = (Finder::new(&pattern).unwrap(), (1 << 32) + 12_345);
    let found: io::Result<Vec<_>> = finder
        .stream_find_iter(Zeros(start).chain(&pattern[..]))
        .collect();
    assert_eq!(found.unwrap(), [start]);
}
