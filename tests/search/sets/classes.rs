//! Patterns with a set of bytes at each position.

use needlemap::ClassPattern;
use rand::RngExt;

use super::*;
use crate::oracle::{random_text, rng};

fn starts(pattern: ClassPattern, text: &str) -> Vec<usize> {
    let finder = MultiFinder::builder().build_classes(&[pattern]).unwrap();
    finder
        .find_iter(text.as_bytes())
        .map(|found| found.start)
        .collect()
}

#[test]
fn each_iupac_code_accepts_its_bases_and_no_code() {
    let codes = "A:A C:C G:G T:T U:T R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT";
    for (code, bases) in codes.split(' ').map(|it| it.split_once(':').unwrap()) {
        let text = "ACGTNRacgt";
        let accepted = starts(ClassPattern::iupac(code).unwrap(), text);
        assert_eq!(
            String::from_iter(accepted.iter().map(|&at| &text[at..=at])),
            bases,
            "{code}"
        );
    }
    assert_eq!(starts(ClassPattern::iupac("ry").unwrap(), "ACacau"), [2, 4]);
    assert!(
        ClassPattern::iupac("ACXT")
            .unwrap_err()
            .to_string()
            .starts_with("'X' at offset 2")
    );
}

#[test]
fn a_wildcard_accepts_any_byte() {
    assert_eq!(
        starts(ClassPattern::wildcard("a?a", b'?'), "a\0a\na?"),
        [0, 2]
    );
}

#[test]
fn random_classes_of_every_length() {
    let mut rng = rng(5);
    let text = random_text(&mut rng, b"abcABC", 5000);
    for lengths in [
        &[1, 5][..],
        &[64],
        &[63, 2],
        &[65],
        &[60, 60, 8],
        &[129, 300, 3],
    ] {
        let mut class = |_| {
            if rng.random_ratio(1, 20) {
                random_text(&mut rng, b"abc", 2)
            } else {
                b"abc".to_vec()
            }
        };
        let classes: Vec<Vec<_>> = lengths
            .iter()
            .map(|&len| (0..len).map(&mut class).collect())
            .collect();
        let fits = |i: usize, window: &[u8]| {
            window
                .iter()
                .zip(&classes[i])
                .all(|(byte, class)| class.contains(byte))
        };
        let patterns: Vec<_> = classes.iter().map(ClassPattern::new).collect();
        for (ignore_case, seen) in [(false, text.clone()), (true, text.to_ascii_lowercase())] {
            let finder = MultiFinder::builder()
                .ascii_case_insensitive(ignore_case)
                .build_classes(&patterns);
            assert_finds(&[finder.unwrap()], &text, &oracle_by(lengths, &seen, fits));
        }
    }
}

#[test]
fn no_other_algorithm_stands_in_for_shift_and() {
    let builder = MultiFinder::builder().algorithm("teddy".parse().unwrap());
    let error = builder
        .build_classes(&[ClassPattern::new(["ab"])])
        .unwrap_err();
    assert!(matches!(error, Error::ClassesUnsupported { .. }));
}
