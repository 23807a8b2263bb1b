//! Sets of patterns, and regular expressions.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{DEFAULT_SEED, draw_set};
use needlemap::{Error, Isa, MultiAlgorithm, MultiFinder, RegexAlgorithm, RegexFinder};

use crate::counting::{measure, text_of};

pub fn literals(isa: Isa) {
    for (corpus, lengths, size) in [
        (Corpus::English, 8..=8, 10),
        (Corpus::Dna, 32..=32, 200),
        (Corpus::English, 3..=20, 100),
    ] {
        let text = text_of(&corpus);
        let set = draw_set(&text, lengths.clone(), size, DEFAULT_SEED).unwrap();
        let occurrences = |pattern: &&[u8]| {
            text.windows(pattern.len())
                .filter(|it| it == pattern)
                .count()
        };
        let matches: usize = set.iter().map(occurrences).sum();
        for algorithm in MultiAlgorithm::all() {
            let set_up = || {
                MultiFinder::builder()
                    .algorithm(algorithm)
                    .isa(isa)
                    .build(&set)
                    // This builds the tables that would otherwise wait for a long text.
                    .inspect(|finder| _ = finder.memory_bytes())
            };
            if let Err(Error::SetTooLarge { .. }) = set_up() {
                continue;
            }
            let label = |operation| {
                format!("multi {algorithm}\t{operation}\t{corpus} m={lengths:?} k={size}")
            };
            let finder = measure(&label("set-up"), set_up).unwrap();
            assert_eq!(
                measure(&label("search"), || finder
                    .find_iter(&text)
                    .map(black_box)
                    .count()),
                matches
            );
        }
    }
}

pub fn expressions() {
    let (text, expression) = (text_of(&Corpus::English), "[a-z]+ing");
    for algorithm in [RegexAlgorithm::Dfa, RegexAlgorithm::Nfa] {
        // Building is left out: its hash tables are seeded anew in every process.
        let finder = RegexFinder::builder()
            .algorithm(algorithm)
            .build(expression)
            .unwrap();
        let label = |operation| format!("regex {algorithm}\t{operation}\tenglish {expression}");
        let ends = measure(&label("ends"), || finder.ends(&text).count());
        assert_eq!(
            measure(&label("search"), || finder.find_iter(&text).count()),
            ends
        );
    }
}
