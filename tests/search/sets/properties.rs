//! Seeded sets of every size and mixture of lengths.

use rand::RngExt;

use super::*;
use crate::oracle::{draw_pattern, plant, random_text, rng};

#[test]
fn all_pairs_of_short_binary_patterns() {
    let word = |number: u32| {
        (0..number.ilog2())
            .map(|bit| b'a' + (number >> bit & 1) as u8)
            .collect::<Vec<_>>()
    };
    let text = random_text(&mut rng(0), b"ab", 90);
    for one in 2..16 {
        (one..32).for_each(|other| assert_agrees(&[word(one), word(other)], &text));
    }
}

#[test]
fn random_sets_of_every_shape() {
    let (mut rng, every_byte) = (rng(1), Vec::from_iter(0..=255));
    for alphabet in [&b"ab"[..], b"ACGT", b"etaoinshr dlu", &every_byte] {
        for lengths in [
            1..=4,
            3..=20,
            7..=9,
            8..=8,
            15..=17,
            24..=24,
            31..=70,
            100..=300,
        ] {
            for count in [1, 9, 150] {
                let mut text = random_text(&mut rng, alphabet, 13_000);
                let draw = |_| {
                    let m = rng.random_range(lengths.clone());
                    draw_pattern(&mut rng, &text, m)
                };
                let patterns: Vec<_> = (0..count).map(draw).collect();
                patterns
                    .iter()
                    .take(5)
                    .for_each(|pattern| plant(&mut rng, pattern, &mut text, 4));
                assert_agrees(&patterns, &text);
            }
        }
    }
}

#[test]
fn periodic_texts() {
    let mut rng = rng(2);
    for period in [1, 2, 3, 7, 64] {
        let mut text = random_text(&mut rng, b"ab", period).repeat(9000 / period);
        text[5000] = b'c';
        assert_agrees(
            &[9, 10, 33, 100, 2500].map(|m| draw_pattern(&mut rng, &text, m)),
            &text,
        );
    }
}

#[test]
fn ignoring_case() {
    let mut rng = rng(3);
    for m in [2, 5, 9, 20] {
        let text = random_text(&mut rng, b"aAzZ@`", 6000);
        let draw = |i: usize| {
            draw_pattern(&mut rng, &text, m + i % 3)
                .iter()
                .map(|it| {
                    if i.is_multiple_of(2) {
                        it.to_ascii_uppercase()
                    } else {
                        *it
                    }
                })
                .collect()
        };
        let patterns: Vec<Vec<u8>> = (0..20).map(draw).collect();
        let lowered: Vec<_> = patterns.iter().map(|it| it.to_ascii_lowercase()).collect();
        assert_finds(
            &finders(&patterns, true),
            &text,
            &oracle(&lowered, &text.to_ascii_lowercase()),
        );
    }
}
