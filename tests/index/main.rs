//! Every index, held against a scan.

#![cfg(feature = "index")]

mod cases;
mod files;
mod properties;
mod trees;

use needlemap::index::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const CONSTRUCTIONS: [TreeConstruction; 3] = [
    TreeConstruction::Naive,
    TreeConstruction::McCreight,
    TreeConstruction::Ukkonen,
];

fn random_text(seed: u64, alphabet: &[u8], len: usize) -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..len)
        .map(|_| alphabet[rng.random_range(0..alphabet.len())])
        .collect()
}

fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut before) = (b"ab".to_vec(), 1);
    while word.len() < len {
        let now = word.len();
        word.extend_from_within(..std::mem::replace(&mut before, now));
    }
    word[..len].to_vec()
}

/// `(record, offset)` of each match.
fn scan(records: &[&[u8]], query: &[u8]) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    for (record, bytes) in records.iter().enumerate() {
        let windows = bytes.windows(query.len()).enumerate();
        found.extend(
            windows
                .filter(|(_, window)| *window == query)
                .map(|(offset, _)| (record, offset)),
        );
    }
    found
}

fn pair(position: Position) -> (usize, usize) {
    (position.record, position.offset)
}

/// Checks every way of asking.
#[track_caller]
fn assert_answers(
    name: &str,
    index: &dyn TextIndex,
    queries: &[&[u8]],
    answers: &[Vec<(usize, usize)>],
) {
    let mut located = vec![Vec::new(); queries.len()];
    index
        .locate_many(queries, &mut |i, position| located[i].push(pair(position)))
        .unwrap();
    let counts = index.count_many(queries).unwrap();
    for (i, (query, expected)) in queries.iter().zip(answers).enumerate() {
        let context = format!("{name}, \"{}\"", query.escape_ascii());
        located[i].sort_unstable();
        assert_eq!(&located[i], expected, "{context}");
        assert_eq!(
            &Vec::from_iter(index.all(query).unwrap().into_iter().map(pair)),
            expected,
            "{context}"
        );
        assert_eq!(
            [index.count(query).unwrap(), counts[i]],
            [expected.len(); 2],
            "{context}"
        );
        assert_eq!(
            index.contains(query).unwrap(),
            !expected.is_empty(),
            "{context}"
        );
        assert_eq!(
            index.first(query).unwrap().map(pair),
            expected.first().copied(),
            "{context}"
        );
        assert_eq!(
            index.last(query).unwrap().map(pair),
            expected.last().copied(),
            "{context}"
        );
        for k in [0, 2] {
            let any = std::collections::BTreeSet::from_iter(
                index.any(query, k).unwrap().into_iter().map(pair),
            );
            assert!(
                any.len() == k.min(expected.len()) && any.iter().all(|it| expected.contains(it)),
                "{context}"
            );
        }
    }
}

/// Holds every index of `records` against a scan.
#[track_caller]
fn assert_all_agree(records: &[&[u8]], queries: &[&[u8]]) {
    let text = || Text::from_records(records).unwrap();
    let answers: Vec<_> = queries.iter().map(|query| scan(records, query)).collect();
    let check = |name: &str, index: &dyn TextIndex| assert_answers(name, index, queries, &answers);
    match SuffixTrie::new(text()) {
        Ok(trie) => check("trie", &trie),
        Err(error) => assert!(
            records.concat().len() + records.len() > SuffixTrie::MAX_LEN,
            "{error}"
        ),
    }
    let tree = SuffixTree::new(text()).unwrap();
    check("tree", &tree);
    for construction in CONSTRUCTIONS {
        assert_eq!(
            SuffixTree::with_construction(text(), construction).unwrap(),
            tree,
            "{construction:?}"
        );
    }
    let array = SuffixArray::new(text()).unwrap();
    assert_eq!(tree.to_suffix_array().unwrap().suffixes(), array.suffixes());
    for search in [ArraySearch::Plain, ArraySearch::Mlr, ArraySearch::Lcp] {
        check(
            &format!("{search:?}"),
            &array.clone().with_search(search).unwrap(),
        );
    }
    let fm = FmIndex::builder();
    for builder in [
        fm,
        fm.sample_rate(1).checkpoint_rate(64),
        fm.sample_rate(7).checkpoint_rate(320),
    ] {
        check(&format!("{builder:?}"), &builder.build(text()).unwrap());
    }
    for k in std::collections::BTreeSet::from_iter(queries.iter().map(|query| query.len())) {
        let fitting = queries
            .iter()
            .zip(&answers)
            .filter(|(query, _)| query.len() == k);
        let (queries, answers): (Vec<_>, Vec<_>) = fitting
            .map(|(&query, answer)| (query, answer.clone()))
            .unzip();
        assert_answers(
            "k-mers",
            &KmerTable::new(text(), k).unwrap(),
            &queries,
            &answers,
        );
    }
}
