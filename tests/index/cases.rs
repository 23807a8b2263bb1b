//! Inputs with known answers, and bad ones.

use crate::*;

fn array(text: &str) -> SuffixArray {
    SuffixArray::new(Text::new(text).unwrap()).unwrap()
}

#[test]
fn textbook_arrays_and_transforms() {
    assert_eq!(
        array("mississippi").suffixes(),
        [10, 7, 4, 1, 0, 9, 8, 6, 3, 5, 2]
    );
    assert_eq!(
        array("mississippi").lcp().unwrap(),
        [0, 1, 1, 4, 0, 0, 1, 0, 2, 1, 3]
    );
    assert_eq!(
        array("CACACACACA").suffixes(),
        [9, 7, 5, 3, 1, 8, 6, 4, 2, 0]
    );
    let bwt = Bwt::new(b"banana").unwrap();
    assert_eq!((bwt.bytes(), bwt.end_marker()), (&b"annbaa"[..], 4));
    assert_eq!(Bwt::invert(b"annbaa", 4).unwrap(), b"banana");
    for marker in [0, 1, 7, usize::MAX] {
        assert!(Bwt::invert(b"annbaa", marker).is_err(), "{marker}");
    }
}

#[test]
fn faults_that_other_indexes_have_shipped() {
    type Case<'a> = (&'a [&'a [u8]], &'a [u8], &'a [(usize, usize)]);
    let cases: [Case; 12] = [
        (&[b"acaaacatat"], b"aca", &[(0, 0), (0, 4)]),
        (&[b"b$a\0b$"], b"b$", &[(0, 0), (0, 4)]),
        (&[b"b$a\0b$"], b"\0", &[(0, 3)]),
        (&[b"b$a\0b$"], b"\0\0", &[]),
        (&[b"ACCA"], b"AZ", &[]),
        (&[b"ACCA"], b"A!", &[]),
        (&[b"ACCA"], b"AB", &[]),
        (&[b"TAC", b"GAC", b"AC"], b"AC", &[(0, 1), (1, 1), (2, 0)]),
        (&[b"TAC", b"GAC", b"AC"], b"CG", &[]),
        (&[b"TAC", b"", b"GAC"], b"C\0", &[]),
        (&[b""], b"a", &[]),
        (&[], b"\0", &[]),
    ];
    for (records, query, expected) in cases {
        assert_eq!(scan(records, query), expected);
        assert_all_agree(records, &[query]);
    }
}

#[test]
fn bad_input_is_refused_by_cause() {
    let text = |len| Text::new(vec![b'a'; len]).unwrap();
    let message = |error: Option<Error>| error.unwrap().to_string();
    assert!(message(array("abc").count(b"").err()).contains("empty"));
    assert!(message(array("abc").count_many(&[b"a", b""]).err()).contains("empty"));
    assert!(message(SuffixTrie::new(text(2049)).err()).contains("2048"));
    assert!(message(KmerTable::new(text(9), 0).err()).contains("at least one"));
    assert!(
        message(KmerTable::new(text(9), 3).unwrap().all(b"aa").err()).contains("only queries of 3")
    );
    assert!(
        message(FmIndex::builder().sample_rate(0).build(text(9)).err()).contains("sample rate")
    );
    assert!(
        message(FmIndex::builder().checkpoint_rate(100).build(text(9)).err())
            .contains("multiple of 64")
    );
    assert!(message(SuffixTree::new(text(1001)).unwrap().to_dot().err()).contains("1000"));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn the_limit_admits_a_human_genome_and_refuses_more_than_32_bits() {
    // Untouched zeros take no memory.
    assert!(Text::new(vec![0; 3_100_000_000]).is_ok());
    assert!(matches!(
        Text::new(vec![0; 1 << 32]),
        Err(Error::TextTooLong { .. })
    ));
}
