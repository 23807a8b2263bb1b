//! Exhaustive and seeded comparisons with the oracle.

use needlemap::Algorithm;
use rand::RngExt;

use crate::oracle::*;

fn binary_strings(lengths: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = Vec<u8>> {
    lengths.flat_map(|len| {
        (0..1 << len).map(move |bits| (0..len).map(|i| b"ab"[bits >> i & 1]).collect())
    })
}

#[test]
fn every_short_binary_pattern_in_every_short_binary_text() {
    let texts: Vec<_> = binary_strings(0..=8).collect();
    for pattern in binary_strings(1..=5) {
        let finders = finders(&pattern);
        for text in &texts {
            assert_finds(&finders, text, &oracle(&pattern, text));
        }
    }
}

#[test]
fn every_binary_pattern_in_a_text_long_enough_for_vectors() {
    let text: Vec<u8> = binary_strings(7..=7).flatten().collect();
    for pattern in binary_strings(1..=8) {
        assert_agrees(&pattern, &text);
    }
}

#[test]
fn random_texts_at_every_edge_length() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let mut rng = rng(1);
    for alphabet in [
        &[0, 1][..],
        &[0x00, 0x80, 0xff],
        b"ACGT",
        b"etaoin shrdlu",
        &all_bytes,
    ] {
        for m in EDGE_LENGTHS {
            for slack in [0, 1, 62, 63, 64, 128, 5000] {
                let mut text = random_text(&mut rng, alphabet, m + slack + 64);
                let text = &mut text[rng.random_range(0..64)..][..m + slack];
                let pattern = draw_pattern(&mut rng, text, m);
                plant(&mut rng, &pattern, text, slack / m / 8);
                assert_agrees(&pattern, text);
            }
        }
    }
}

#[test]
fn every_byte_value_is_found_and_no_other() {
    let text: Vec<u8> = (0..=255).chain((0..=255).rev()).collect();
    for byte in 0..=255 {
        assert_agrees(&[byte], &text);
    }
    assert_agrees(&text[..256], &text);
    assert_agrees(&text, &text);
}

fn fibonacci(len: usize) -> Vec<u8> {
    let (mut shorter, mut longer) = (b"a".to_vec(), b"ab".to_vec());
    while longer.len() < len {
        (shorter, longer) = (longer.clone(), [longer, shorter].concat());
    }
    longer.truncate(len);
    longer
}

#[test]
fn periodic_texts_with_flaws() {
    let mut rng = rng(2);
    for m in EDGE_LENGTHS {
        for period in [1, 2, 3, 7, 64, 0] {
            let len = 2 * m + 400;
            let mut text = match period {
                0 => fibonacci(len),
                _ => random_text(&mut rng, b"abc", period).repeat(len / period),
            };
            for _ in 0..rng.random_range(0..3) {
                let at = rng.random_range(0..text.len());
                text[at] = b'b';
            }
            assert_agrees(&draw_pattern(&mut rng, &text, m), &text);
        }
    }
}

#[test]
fn more_matches_than_a_batch_holds() {
    let mut rng = rng(3);
    assert_agrees(b"ab", &random_text(&mut rng, b"ab", 30_000));
    assert_agrees(b"abaab", &fibonacci(30_000));
    assert_agrees(&[7; 70], &[7; 5000]);
}

/// Long enough for the adaptive algorithms to review their plans, give up and come back.
#[test]
fn texts_whose_statistics_keep_changing() {
    let adaptive =
        ["auto", "packed", "sampled", "kmp-simd"].map(|name| name.parse::<Algorithm>().unwrap());
    let mut rng = rng(4);
    for m in [3, 4, 9, 16, 31, 40, 64, 200] {
        let mut text = Vec::new();
        let mut patterns = Vec::new();
        for kind in [0, 1, 2, 3, 4, 1, 0] {
            let len = rng.random_range(20_000..50_000);
            let part = match kind {
                0 => random_text(&mut rng, b"abcdefghijklmnopqrstuvwxyz", len),
                1 => random_text(&mut rng, b"ab", len),
                2 => vec![b'a'; len],
                3 => fibonacci(len),
                _ => [&vec![b'a'; m - 1][..], b"b"].concat().repeat(len / m),
            };
            patterns.push(draw_pattern(&mut rng, &part, m));
            text.extend(part);
        }
        for pattern in &patterns[..5] {
            plant(&mut rng, pattern, &mut text, 20);
            assert_finds(
                &finders_of(adaptive, pattern, false),
                &text,
                &oracle(pattern, &text),
            );
        }
    }
}

#[test]
fn texts_longer_than_a_plan_lasts() {
    let mut rng = rng(5);
    let mut text = random_text(&mut rng, b"ACGT", 1 << 16).repeat(36);
    for m in [3, 10, 20, 1000] {
        let pattern = draw_pattern(&mut rng, &text, m);
        plant(&mut rng, &pattern, &mut text, 10);
        assert_finds(
            &finders_of([Algorithm::AUTO], &pattern, false),
            &text,
            &oracle(&pattern, &text),
        );
    }
}

#[test]
fn sampling_a_text_that_is_taken_to_come_from_memory() {
    let mut rng = rng(6);
    let mut text = random_text(&mut rng, b"etaoin shrdlu", 1 << 16).repeat(257);
    // The smaller the alphabet, the longer the q-grams.
    let alphabets = [&b"etaoin shrdlu"[..], b"ACGT", b"01"];
    let patterns = alphabets.map(|alphabet| random_text(&mut rng, alphabet, 200));
    for pattern in &patterns {
        plant(&mut rng, pattern, &mut text, 10);
        let finders = finders_of(["sampled".parse().unwrap()], pattern, false);
        assert_finds(&finders[..1], &text, &oracle(pattern, &text));
    }
}
