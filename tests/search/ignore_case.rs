//! ASCII case-insensitive search.

use needlemap::{Algorithm, Error, Finder};
use rand::RngExt;

use crate::oracle::*;

#[track_caller]
fn assert_agrees_ignoring_case(pattern: &[u8], text: &[u8]) {
    let algorithms = Algorithm::all().filter(|algorithm| algorithm.can_ignore_case());
    let expected = oracle(&pattern.to_ascii_lowercase(), &text.to_ascii_lowercase());
    assert_finds(&finders_of(algorithms, pattern, true), text, &expected);
}

#[test]
fn only_ascii_letters_fold() {
    let text: Vec<u8> = (0..=255).flat_map(|byte| [b'X', byte]).collect();
    for byte in 0..=255 {
        assert_agrees_ignoring_case(&[byte], &text);
        assert_agrees_ignoring_case(&[b'x', byte], &text);
    }
}

#[test]
fn random_texts_with_flipped_case_bits() {
    let mut rng = rng(8);
    for alphabet in [&b"aA"[..], b"aAbB@`", b"acgtACGTnN[{\xc1\xe1"] {
        for m in EDGE_LENGTHS {
            for len in [m + 5, m + 40, m + 20_000] {
                let mut text = random_text(&mut rng, alphabet, len);
                let pattern = draw_pattern(&mut rng, &text, m);
                plant(&mut rng, &pattern.to_ascii_uppercase(), &mut text, 6);
                for _ in 0..len / m {
                    text[rng.random_range(0..len)] ^= 0x20;
                }
                assert_agrees_ignoring_case(&pattern, &text);
            }
        }
    }
}

#[test]
fn other_algorithms_refuse_and_name_those_that_can() {
    let builder = Finder::builder().algorithm("bom".parse().unwrap());
    let error = builder.ascii_case_insensitive(true).build("a").unwrap_err();
    assert!(matches!(error, Error::CaseFoldingUnsupported { .. }));
    assert!(error.to_string().contains("auto"), "{error}");
}
