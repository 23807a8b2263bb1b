//! The workloads besides `scan`, for one pattern and for sets.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{
    DEFAULT_RECORD_SIZE, DEFAULT_SEED, SetKind, cut_records, draw_absent, draw_patterns,
};
use needlemap::{Algorithm, Finder, Isa, MultiAlgorithm, MultiFinder};

use crate::counting::{measure, text_of};

const TEXT_BYTES: usize = 64 << 10;
/// Every set-up is the same work, so a few records show it.
const ONE_SHOT_RECORDS: usize = 32;

/// A prepared searcher, which gives the end of the first match.
type Find = Box<dyn Fn(&[u8]) -> Option<usize>>;

pub fn all(isa: Isa) {
    for (corpus, m) in [(Corpus::English, 3), (Corpus::Dna, 20)] {
        let text = &text_of(&corpus)[..TEXT_BYTES];
        let pattern = draw_patterns(text, m, 1, DEFAULT_SEED)[0];
        let absent = &draw_absent(text, text, m..=m, 1, DEFAULT_SEED)[0];
        for algorithm in Algorithm::all() {
            let build = |pattern: &[u8]| {
                Finder::builder()
                    .algorithm(algorithm)
                    .isa(isa)
                    .build(pattern)
                    .unwrap()
            };
            let label = |operation: &str| format!("{algorithm}\t{operation}\t{corpus} m={m}");
            let finder = build(absent);
            assert_eq!(
                measure(&label("absent"), || finder.find_iter(text).count()),
                0
            );
            first_matches(&label, text, &[pattern.to_vec()], &|| {
                let finder = build(black_box(pattern));
                Box::new(move |text| Some(finder.find(text)? + m))
            });
        }
    }
    let text = &text_of(&Corpus::English)[..TEXT_BYTES];
    let absent = draw_absent(text, text, 8..=8, 10, DEFAULT_SEED);
    for algorithm in MultiAlgorithm::all() {
        let build = |set: &[Vec<u8>]| {
            MultiFinder::builder()
                .algorithm(algorithm)
                .isa(isa)
                .build(set)
                .unwrap()
        };
        let (finder, label) = (
            build(&absent),
            format!("multi {algorithm}\tabsent\tenglish m=8 k=10"),
        );
        finder.memory_bytes();
        assert_eq!(measure(&label, || finder.find_iter(text).count()), 0);
        for kind in [SetKind::Short, SetKind::Words] {
            let set = kind.draw(text, 5, DEFAULT_SEED).unwrap();
            let label =
                |operation: &str| format!("multi {algorithm}\t{operation}\tenglish {kind} k=5");
            first_matches(&label, text, &set, &|| {
                let finder = build(black_box(&set));
                Box::new(move |text| Some(finder.find(text)?.end))
            });
        }
    }
}

fn first_matches(
    label: &dyn Fn(&str) -> String,
    text: &[u8],
    patterns: &[Vec<u8>],
    prepare: &dyn Fn() -> Find,
) {
    let records = cut_records(text.len(), DEFAULT_RECORD_SIZE, DEFAULT_SEED);
    let records: Vec<_> = records.into_iter().map(|record| &text[record]).collect();
    let holding = |records: &[&[u8]], find: &dyn Fn(&[u8]) -> bool| {
        records.iter().filter(|it| find(it)).count()
    };
    let naive = |record: &[u8]| {
        patterns
            .iter()
            .any(|it| record.windows(it.len()).any(|window| window == it))
    };

    let (find, few) = (prepare(), &records[..ONE_SHOT_RECORDS]);
    let found = measure(&label("records"), || {
        holding(&records, &|it| find(it).is_some())
    });
    assert_eq!(found, holding(&records, &naive));
    let found = measure(&label("one-shot"), || {
        holding(few, &|it| prepare()(it).is_some())
    });
    assert_eq!(found, holding(few, &naive));
    let rest = measure(&label("restart"), || {
        let mut rest = text;
        while let Some(end) = find(rest) {
            rest = &rest[end..];
        }
        rest
    });
    assert!(rest.len() < text.len() && !naive(rest));
}
