//! Search with mismatches.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{DEFAULT_SEED, draw_patterns};
use needlemap::{Isa, MismatchAlgorithm, MismatchFinder};

use crate::counting::{measure, text_of};

const TEXT_BYTES: usize = 64 << 10;

pub fn all(isa: Isa) {
    // Dense matches, a primer, a pattern of several words, and one that ignores case.
    for (corpus, m, k) in [
        (Corpus::Dna, 8, 2),
        (Corpus::Dna, 23, 3),
        (Corpus::Dna, 100, 2),
        (Corpus::English, 16, 1),
    ] {
        let text = &text_of(&corpus)[..TEXT_BYTES];
        let pattern = draw_patterns(text, m, 1, DEFAULT_SEED)[0];
        let builder = MismatchFinder::builder()
            .isa(isa)
            .ascii_case_insensitive(corpus == Corpus::English);
        let mut counts = Vec::new();
        for algorithm in MismatchAlgorithm::all() {
            let label =
                |operation| format!("mismatch {algorithm}\t{operation}\t{corpus} m={m} k={k}");
            let set_up = || builder.algorithm(algorithm).build(black_box(pattern), k);
            let finder = measure(&label("set-up"), set_up).unwrap();
            counts.push(measure(&label("search"), || {
                finder.find_iter(text).map(black_box).count()
            }));
        }
        assert!(counts.iter().all(|&count| count == counts[0] && count > 0));
    }
}
