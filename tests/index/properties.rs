//! Seeded texts of every kind.

use crate::*;

/// Queries from both ends and the middle of the joined records, each also with a byte changed.
#[track_caller]
fn assert_sampled_queries_agree(records: &[&[u8]], lengths: &[usize]) {
    let (joined, mut queries) = (records.concat(), Vec::new());
    for &m in lengths.iter().filter(|&&m| m <= joined.len()) {
        for start in (0..=12).map(|i| (joined.len() - m) * i / 12) {
            let mut query = joined[start..][..m].to_vec();
            queries.push(query.clone());
            query[start % m] = joined[start / 2];
            queries.push(query);
        }
    }
    // The trie walks much of itself for a short query, so only one query is asked twice.
    let mut asked = std::collections::HashSet::new();
    queries.retain(|query| asked.insert(query.clone()));
    queries.extend(queries.last().cloned());
    assert_all_agree(records, &Vec::from_iter(queries.iter().map(Vec::as_slice)));
}

#[test]
fn every_short_binary_text() {
    let word =
        |number: u32| Vec::from_iter((0..number.ilog2()).map(|bit| (number >> bit & 1) as u8));
    let queries: Vec<_> = (2..16).map(word).collect();
    for text in (1..512).map(word) {
        assert_all_agree(&[&text], &Vec::from_iter(queries.iter().map(Vec::as_slice)));
        let bwt = Bwt::new(&text).unwrap();
        assert_eq!(Bwt::invert(bwt.bytes(), bwt.end_marker()).unwrap(), text);
    }
}

#[test]
fn random_texts_around_the_sizes_of_blocks() {
    let every_byte = Vec::from_iter(0..=255);
    for sigma in [1, 2, 4, 5, 20, 256] {
        for len in [63, 64, 191, 192, 255, 256, 511, 1500] {
            assert_sampled_queries_agree(
                &[&random_text(len as u64, &every_byte[256 - sigma..], len)],
                &[1, 3, 9, 40],
            );
        }
    }
}

#[test]
fn periodic_texts_and_equal_records() {
    let record = random_text(1, b"ACGT", 700);
    assert_sampled_queries_agree(&[&record, &record], &[2, 12, 700]);
    assert_sampled_queries_agree(&[&fibonacci(1600)], &[1, 5, 100, 987]);
    assert_sampled_queries_agree(&[&b"abc".repeat(500)], &[1, 4, 1499]);
}

#[test]
fn records_that_use_every_byte_value_are_still_kept_apart() {
    let every_byte = Vec::from_iter(0..=255);
    let records: [&[u8]; 5] = [&every_byte, b"\xff", b"\0\xff", &every_byte[1..], b""];
    let queries = every_byte.iter().flat_map(|&byte| {
        [
            vec![byte],
            vec![255, byte],
            vec![255, byte, 255],
            vec![byte, byte.wrapping_add(1)],
        ]
    });
    let queries: Vec<_> = queries.collect();
    assert_all_agree(&records, &Vec::from_iter(queries.iter().map(Vec::as_slice)));
}

/// Longer than a superblock, with runs of N, stray codes and several records.
fn genome(len: usize) -> [Vec<u8>; 3] {
    let mut records = [1, 2, 3].map(|seed| random_text(seed, b"ACGT", len / 3));
    records[0][..900].fill(b'N');
    records[1][len / 6..][..300].fill(b'N');
    (records[2][77], records[2][len / 3 - 1]) = (b'R', b'N');
    records
}

#[test]
fn a_genome_with_runs_of_n() {
    let records = genome(75_000);
    let records = records.each_ref().map(Vec::as_slice);
    assert_sampled_queries_agree(&records, &[4, 7, 50]);
    assert_all_agree(
        &records,
        &[
            b"N",
            b"R",
            &records[2][70..90],
            &records[0][890..920],
            &records[1][12_490..12_810],
        ],
    );
}

#[test]
fn sizes_are_as_stated() {
    const LEN: usize = 600_000;
    let text = || Text::from_records(genome(LEN)).unwrap();
    let per_byte = |index: &dyn TextIndex| index.memory_bytes() as f64 / LEN as f64;
    assert!(per_byte(&FmIndex::new(text()).unwrap()) <= 0.5);
    assert!(per_byte(&SuffixArray::new(text()).unwrap()) < 5.001);
    assert!(per_byte(&SuffixTree::new(text()).unwrap()) <= 20.0);
}
