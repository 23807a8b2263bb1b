use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::reader::Input;
use super::{Batches, Cutting, ReadOptions, Source, read_records, read_text};

fn file(content: &[u8]) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(content).unwrap();
    file
}

fn read(content: &[u8], size: usize) -> Result<Vec<u8>, String> {
    read_text(file(content).path(), size).map_err(|error| error.to_string())
}

/// Bases that hardly compress.
fn dna(len: usize) -> Vec<u8> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..len).map(|_| b"ACGT"[rng.random_range(0..4)]).collect()
}

#[track_caller]
fn assert_refused(content: &[u8], size: usize, cause: &str) {
    let message = read(content, size).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn other_content_is_taken_byte_for_byte() {
    let every_byte: Vec<u8> = (0..=255).collect();
    for content in [
        &every_byte[..],
        b"x",
        b"One line.\r\nAnother.\r\n",
        b"> You wrote:\nand I answer, at length.\n",
        b"> All of it\n> is quoted.\n",
        b"@echo off\nexit\n",
        b"@article{key,\n  year = 2002\n}\n",
    ] {
        assert_eq!(read(content, 1000).unwrap(), content);
        assert_eq!(read(&gzip(content), 1000).unwrap(), content);
        assert_eq!(read(content, 1).unwrap(), content[..1]);
    }
}

#[test]
fn sequences_read_the_same_however_they_were_saved() {
    for content in [
        ">r\nGGATCC\n",
        ">r\r\nGGA\r\nTCC",
        "\u{feff}>r some words\nGGA\nTCC\n",
        "\n\n>r\n\nGGA \n\nTCC\t\n\n",
        "; a comment\n>r\n; another\nGGAtcc\n",
        ">empty\n>a\nGG\n>b\nATCC\n>empty",
        "@a\nGGA\n+\n@II\n@b\ntcc\n+b\n>II\n",
        "@a\nGG\nA\n+\n@I\n+\n\n@b\nTCC\n+\nIII\n",
        "> a\nGGA\n\u{feff}>b\nTCC\n",
        "Exported sequences\n\n>a\nGGATCC\n",
        "Run 7\n@a\nGGATCC\n+\nIIIIII\n",
        ">a\n  1 gga\n  4 t cc 6\n",
        ">a\n# lane 2 of the flow cell\nGGA\u{a0}TC\u{200b}C\n\x1a",
        ">a\nGGAUCC\n",
        "@a\nGGA\n+\nIII\n\u{feff}@b\nTCC\n+\nIII\n\x1a",
        "@a\r\nGGATCC\r\n+\r\nIIIIII",
        "@a\nGGATCC\n+\nIIIIII\n\n \n\n\n",
    ] {
        let bytes = content.as_bytes();
        assert_eq!(read(bytes, 99).unwrap(), b"GGATCC", "{content:?}");
        assert_eq!(read(&gzip(bytes), 99).unwrap(), b"GGATCC", "{content:?}");
        assert_eq!(read(bytes, 4).unwrap(), b"GGAT", "{content:?}");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16: Vec<u8> = content.encode_utf16().flat_map(order).collect();
            assert_eq!(read(&utf16, 99).unwrap(), b"GGATCC", "{content:?}");
        }
    }
    let blocks = read(b">p\nMKVLAAGIVG LL*\n", 99);
    assert_eq!(blocks.unwrap(), b"MKVLAAGIVGLL*");
}

#[test]
fn a_file_longer_than_the_head_is_read_whole() {
    let dna = dna(super::format::HEAD_LEN + 999);
    let lines: Vec<_> = dna.chunks(70).collect();
    let fasta = [&b">r\n"[..], &lines.join(&b'\n')].concat();
    assert!(read(&dna, usize::MAX).unwrap() == dna);
    assert!(read(&fasta, usize::MAX).unwrap() == dna);
}

#[test]
fn every_gzip_member_is_read() {
    let members = [gzip(b">r\nGGA"), gzip(b"\nTCC\n"), gzip(b"")].concat();
    assert_eq!(read(&members, 99).unwrap(), b"GGATCC");
}

#[test]
fn gzip_damage_is_found_even_past_the_wanted_size() {
    let dna = dna(3 * super::format::HEAD_LEN);
    for header in [&b""[..], b">r\n"] {
        let mut packed = gzip(&[header, &dna].concat());
        let len = packed.len();
        for cut in [5, 100, len / 2, len - 1] {
            assert_refused(&packed[..cut], 10, "cut off");
        }
        packed[len - 6] ^= 1;
        assert_refused(&packed, 10, "damaged");
    }
}

#[test]
fn unusable_content_is_refused_by_cause() {
    for (content, cause) in [
        (&b""[..], "empty"),
        (&gzip(b""), "empty"),
        (b">only a header\n", "no sequence"),
        (b">r\rACGT\r", "CR alone"),
        (b"\xff\xfe\0\0>\0\0\0", "UTF-32"),
        (b">a\nAC\nGT>b\nAC\n", "within a line"),
        (
            b"@a\nACGT\n+\nII\n",
            "line 4: the FASTQ record \"a\" has 4 bases",
        ),
        (b"@a\nAC\n+\nII\n@b\nAC", "cut off"),
        (b"BZh51AY&SY...", "bzip2"),
        (b"\xfd7zXZ\0...", "xz"),
        (b"PK\x03\x04...", "zip"),
        (
            b"@a\nACGT\nIIII\n@b\nAC\n+\nII\n",
            "line 4: the FASTQ record before this has no +",
        ),
        (
            ">a\nAC\nG\u{410}T\n".as_bytes(),
            "line 3: a sequence holds '\u{410}' (U+0410)",
        ),
        (
            b">a\nAC\nGT # lane 2\n",
            "line 3: a sequence holds a comment",
        ),
    ] {
        assert_refused(content, 99, cause);
    }
}

#[test]
fn records_are_sequences_or_else_lines() {
    for (content, size, expected) in [
        (
            "one\r\n\ntwo words\nlast",
            99,
            &["one", "two words", "last"][..],
        ),
        ("one\ntwo\n", 6, &["one", "tw"]),
        (">a\nGG\nA\n>empty\n>b\ntcc\n", 99, &["GGA", "TCC"]),
        ("@a\nGGA\n+\nIII\n@b\nTCC\n+\nIII\n", 4, &["GGA", "T"]),
        ("\n\n", 99, &[]),
    ] {
        let read = read_records(file(content.as_bytes()).path(), size, true).unwrap();
        let (text, records) = (read.bytes, read.records);
        let records = records
            .into_iter()
            .map(|it| str::from_utf8(&text[it]).unwrap());
        assert_eq!(Vec::from_iter(records), expected, "{content:?}");
    }
}

/// The names and sequences of the records, and the error that ends them, if blocks have `len` bytes.
fn records_by_blocks(content: &[u8], len: usize) -> (Vec<[Vec<u8>; 2]>, Option<String>) {
    let input = Input::new(std::io::Cursor::new(content.to_vec()));
    let mut source = Source::new(input, ReadOptions::default()).unwrap();
    let cutting = Cutting {
        overlap: Some(2),
        ..Cutting::ANYWHERE
    };
    let mut batches = Batches::new(&mut source, b"", cutting).with_block_len(len);
    let mut records = Vec::new();
    loop {
        let batch = match batches.next() {
            Ok(Some(batch)) => batch,
            ended => return (records, ended.err().map(|error| error.to_string())),
        };
        for piece in 0..batch.count() {
            if batch.begins_record(piece) {
                records.push([batch.name(piece).to_vec(), Vec::new()]);
            }
            let [name, sequence] = records.last_mut().unwrap();
            assert_eq!(name, batch.name(piece));
            sequence.truncate(batch.offset(piece) as usize);
            sequence.extend(&batch.text()[batch.span(piece)]);
        }
    }
}

#[test]
fn no_record_or_error_depends_on_where_blocks_are_cut() {
    for (content, count, error) in [
        (
            ">a b\nACGTAC\r\nGT;AC\n; note > this\n\n>b\n>c\nAC\u{a0}GU 12 ACGTACGT\n\u{feff}>d\nA",
            4,
            "",
        ),
        (">a\nACGT\nACGTAC>b\nAC\n", 1, "line 3"),
        (">a\nACGT\nAC # note\nAC\n", 1, "line 3"),
        (
            "@a\nAC\n+\n@I\n@b\nAC\nGT\nAC\nGT\n+\n@I\nAC\n+I\nII\n\n@c\n\n+\n\n@d\nA\n+\n+",
            4,
            "",
        ),
        (
            "@a\nAC\n+\nII\n@b\nACG\n+\nII\n@c\nAC\n+\nII\n",
            1,
            "line 9",
        ),
        ("@a\nAC\n+\nII\n@b\nAC\n+\nI", 1, "line 8"),
    ] {
        let whole = records_by_blocks(content.as_bytes(), 1000);
        assert_eq!(whole.0.len(), count, "{content:?}");
        assert_eq!(whole.1.as_ref().map_or("", |it| &it[..6]), error);
        for len in 1..content.len() {
            assert_eq!(
                records_by_blocks(content.as_bytes(), len),
                whole,
                "{len}: {content:?}"
            );
        }
    }
}

#[test]
fn a_malformed_record_counts_only_within_the_size_asked_for() {
    for (content, line) in [
        (">a\nACGT\nACGT\nAC>b\n", "line 4"),
        ("@a\nACGTACGT\n+\nIIIIIIII\n@b\nAC\n+\nI", "line 8"),
    ] {
        for content in [content.as_bytes().to_vec(), gzip(content.as_bytes())] {
            assert_eq!(read(&content, 6).unwrap(), b"ACGTAC");
            assert_refused(&content, 100, line);
        }
    }
}

#[test]
fn messages_about_a_corpus_give_the_cause_and_no_flag_of_the_search_command() {
    for (content, cause) in [
        (&b"Exported\n>g\nCCGATTACAGG\n"[..], "above line 2"),
        (b"\xff\xfea\0b\0", "decoded from UTF-16"),
        (b"\xff\xfe\0\0a\0\0\0", "save it as UTF-8"),
        (b">r\nGGATT_\nTCC\n", "searched as plain text"),
        (b">p\nMEFLHQEFLHQMEFLHQ\n>r\nACGUACGU\n", "mostly protein"),
        (b"\x89NDLMAP\n", "a needlemap index"),
    ] {
        let message = match read_records(file(content).path(), 100, false) {
            Ok(text) => text.notes.join("\n"),
            Err(error) => error.to_string(),
        };
        assert!(message.contains(cause), "{message}");
        assert!(!message.contains("--"), "{message}");
    }
}
