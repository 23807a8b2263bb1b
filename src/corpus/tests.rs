use std::collections::HashMap;

use super::{Corpus, Error, effective_alphabet};

const MIB: usize = 1 << 20;
const GENERATED: [Corpus; 5] = [
    Corpus::Random(3),
    Corpus::Random(256),
    Corpus::Dna,
    Corpus::English,
    Corpus::Protein,
];

/// The inverse probability that the q-grams at two different positions are equal.
fn inverse_collision_rate(text: &[u8], q: usize) -> f64 {
    let mut counts = HashMap::<&[u8], f64>::new();
    for gram in text.windows(q) {
        *counts.entry(gram).or_default() += 1.0;
    }
    let pairs = |count: f64| count * (count - 1.0);
    pairs(text.windows(q).len() as f64) / counts.into_values().map(pairs).sum::<f64>()
}

/// With `--nocapture` it prints the rates of the generated texts. For q = 1, 2, 4 and 8, the first
/// MiB of each text gives these.
///
/// | text             |    1 |    2 |   4 |      8 |
/// |------------------|-----:|-----:|----:|-------:|
/// | `english`        | 13.8 |   96 | 670 | 10,500 |
/// | King James Bible | 13.6 |  102 | 630 | 12,600 |
/// | `dna`            |  4.0 | 15.6 | 227 | 47,900 |
/// | *E. coli* 536    |  4.0 | 15.6 | 224 | 40,800 |
#[test]
fn generated_text_is_as_hard_as_the_real_thing() {
    let bible = [13.0, 92.0, 540.0, 9_700.0];
    let factbook = [18.0, 157.0, 970.0, 15_500.0];
    let e_coli = [4.0, 15.6, 224.0, 41_000.0];
    for (corpus, references) in [
        (Corpus::English, &[bible, factbook][..]),
        (Corpus::Dna, &[e_coli]),
    ] {
        let text = corpus.text(MIB, 1).unwrap();
        let rates = [1, 2, 4, 8].map(|q| inverse_collision_rate(&text, q));
        println!("{corpus}: {rates:.1?}");
        for reference in references {
            let close = |(rate, real): (&f64, &f64)| (0.5..=2.0).contains(&(rate / real));
            assert!(
                rates.iter().zip(reference).all(close),
                "{corpus} has {rates:?}, the real text {reference:?}"
            );
        }
    }
}

#[test]
fn long_substrings_recur() {
    for corpus in [Corpus::Dna, Corpus::English, Corpus::Protein] {
        let text = corpus.text(MIB / 8, 1).unwrap();
        assert!(inverse_collision_rate(&text, 32).is_finite(), "{corpus}");
    }
}

/// Results are comparable between releases only while these hold.
#[test]
fn texts_never_change() {
    let checksums = GENERATED.map(|corpus| {
        let mut crc = flate2::Crc::new();
        crc.update(&corpus.text(MIB, 1).unwrap());
        crc.sum()
    });
    assert_eq!(
        checksums,
        [4008168544, 2571189839, 2372497774, 3535164833, 1510526284]
    );
}

#[test]
fn the_seed_chooses_the_text_and_the_size_only_cuts_it() {
    for corpus in GENERATED {
        let text = corpus.text(20_000, 7).unwrap();
        assert_eq!(text.len(), 20_000);
        assert_ne!(text, corpus.text(20_000, 8).unwrap());
        for size in [0, 1, 9_999] {
            assert_eq!(corpus.text(size, 7).unwrap(), text[..size]);
        }
    }
}

#[test]
fn random_text_is_uniform_over_its_alphabet() {
    for sigma in [2, 3, 20, 255, 256] {
        let text = Corpus::Random(sigma).text(MIB / 4, 1).unwrap();
        assert_eq!(usize::from(*text.iter().max().unwrap()), sigma - 1);
        assert!((effective_alphabet(&text) / sigma as f64 - 1.0).abs() < 0.01);
    }
}

#[test]
fn effective_alphabet_weighs_letters_by_frequency() {
    assert_eq!(effective_alphabet(b""), 1.0);
    assert_eq!(effective_alphabet(b"aaaa"), 1.0);
    assert_eq!(effective_alphabet(b"aaab"), 1.6);
}

#[test]
fn names_round_trip() {
    for name in ["random:2", "dna", "english", "protein", "file:C:/a b.fa"] {
        assert_eq!(name.parse::<Corpus>().unwrap().to_string(), name);
    }
}

#[test]
fn bad_names_and_sizes_are_errors() {
    for name in ["", "rna", "random", "file:", "dna:4"] {
        let message = name.parse::<Corpus>().unwrap_err().to_string();
        assert!(message.contains("dna, english, protein"), "{message}");
    }
    for name in ["random:1", "random:257", "random:", "random:-4", "random:x"] {
        let corpus = name.parse::<Corpus>();
        assert!(matches!(corpus, Err(Error::AlphabetSize(_))), "{name}");
    }
    let no_alphabet = Corpus::Random(0).text(1, 0);
    assert!(matches!(no_alphabet, Err(Error::AlphabetSize(_))));
    let endless = Corpus::Dna.text(usize::MAX, 0);
    assert!(matches!(endless, Err(Error::TooLarge(_))));
}

#[test]
fn a_missing_file_and_an_empty_folder_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path| Corpus::File(path).text(9, 0).unwrap_err().to_string();
    assert!(message(folder.path().join("absent.fa")).contains("absent.fa"));
    assert!(message(folder.path().into()).contains("folder without files"));
}
