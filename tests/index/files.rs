//! Index files: those of every format version open, and faulty ones are refused.

use std::fs;
use std::path::{Path, PathBuf};

use crate::*;

const SAMPLES: [&str; 2] = ["v1-fm-index.idx", "v1-suffix-array.idx"];

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/index/samples")
        .join(name)
}

/// Loads `bytes` from a file.
fn loaded(bytes: &[u8]) -> Result<Box<dyn TextIndex>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    load(&file).map_err(|error| error.to_string())
}

#[test]
fn format_version_1_opens_whole() {
    let fasta = fs::read_to_string(sample("genome.fa")).unwrap();
    let records: Vec<_> = fasta
        .lines()
        .skip(1)
        .step_by(2)
        .map(str::as_bytes)
        .collect();
    let queries: Vec<_> = records
        .iter()
        .flat_map(|record| record.chunks(9).chain(record.chunks(70)))
        .collect();
    let answers: Vec<_> = queries.iter().map(|query| scan(&records, query)).collect();
    for name in SAMPLES {
        let index = load(sample(name)).unwrap();
        assert_answers(name, &*index, &queries, &answers);
        assert_eq!(
            (
                index.record_count(),
                index.record_name(1),
                index.record_name(2)
            ),
            (2, Some(&b"plasmid"[..]), None)
        );
    }
}

#[test]
fn a_saved_index_answers_as_before() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index");
    for (alphabet, len) in [
        (&b"ACGT"[..], 40_000),
        (b"etaoin shrdlu\0\xff", 3000),
        (b"a", 191),
        (b"a", 0),
    ] {
        let records = [&random_text(1, alphabet, len)[..], b"NNNN"];
        let queries: Vec<_> = records
            .iter()
            .flat_map(|it| it.chunks(6).take(30))
            .collect();
        let answers: Vec<_> = queries.iter().map(|query| scan(&records, query)).collect();
        let text = || Text::from_records(records).unwrap();
        FmIndex::builder()
            .sample_rate(5)
            .build(text())
            .unwrap()
            .save(&path)
            .unwrap();
        assert_answers("FM-index", &*load(&path).unwrap(), &queries, &answers);
        SuffixArray::new(text())
            .unwrap()
            .with_search(ArraySearch::Lcp)
            .unwrap()
            .save(&path)
            .unwrap();
        assert_answers("suffix array", &*load(&path).unwrap(), &queries, &answers);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    let unwritable = FmIndex::new(Text::default())
        .unwrap()
        .save(folder.path())
        .unwrap_err();
    assert!(unwritable.to_string().contains("not a regular file"));
}

#[test]
fn every_cut_and_every_changed_byte_is_an_error() {
    for name in SAMPLES {
        let mut bytes = fs::read(sample(name)).unwrap();
        for at in 0..bytes.len() {
            let message = loaded(&bytes[..at]).err().unwrap();
            assert!(
                message.contains(if at < 8 {
                    "not a needlemap index"
                } else {
                    "cut off"
                }),
                "{message}"
            );
            bytes[at] ^= 1 << (at % 8);
            assert!(loaded(&bytes).is_err(), "{name}, byte {at}");
            bytes[at] ^= 1 << (at % 8);
        }
        assert!(
            loaded(&[&bytes[..], b"\n"].concat())
                .err()
                .unwrap()
                .contains("damaged")
        );
        bytes[8] = 2;
        assert!(loaded(&bytes).err().unwrap().contains("format version 2"));
    }
}

#[test]
fn a_forged_checksum_causes_no_panic_and_no_position_outside_the_text() {
    let mut accepted = 0;
    for name in SAMPLES {
        let sound = fs::read(sample(name)).unwrap();
        for (at, change) in (24..sound.len()).flat_map(|at| [(at, 1), (at, 0xff)]) {
            let mut bytes = sound.clone();
            bytes[at] ^= change;
            let checksum = crc32fast::hash(&bytes[24..]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            if let Ok(index) = loaded(&bytes) {
                accepted += 1;
                index
                    .locate_many(&[b"A", b"N", b"GATC"], &mut |_, at| {
                        assert!(at.offset < sound.len())
                    })
                    .unwrap();
            }
        }
    }
    assert!(accepted > 0);
}
