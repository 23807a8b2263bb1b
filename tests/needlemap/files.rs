//! Files as people have them.

use crate::*;

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn sequences_give_the_clean_files_lines() {
    let forms: [&[u8]; 8] = [
        b">r\r\nGGA\r\nTCC",
        b"\xef\xbb\xbf>r d\n\nGGA\n\nTCC\n\n",
        b">r\nGGatcc\n",
        &utf16("\u{feff}>r\r\nGGA\r\nTCC\r\n"),
        &[gzip(b">r\nGGA"), gzip(b"\nTCC\n")].concat(),
        b"@r\nGGATCC\n+\nIIIIII\n",
        b"@r\nGGA\nTCC\n+r\n@II\n+II\n\n",
        &gzip(&utf16("@r\nGGATCC\n+\nIIIIII")),
    ];
    for form in forms {
        assert_eq!(
            Folder::with(&[("f", form)]).find("ATC f"),
            ["r 2 5 ATC 0 +"],
            "{}",
            form.escape_ascii()
        );
    }
}

#[test]
fn texts_are_decoded_and_format_bytes_turns_that_off() {
    let folder = Folder::with(&[
        ("bom", "\u{feff}un café".as_bytes()),
        ("wide", &utf16("\u{feff}un café")),
        ("latin", b"un caf\xe9"),
        ("gz", &gzip(b">r\nAC\n")),
        ("patterns", &utf16("\u{feff}café\r\n")),
    ]);
    assert_eq!(
        folder.find("café bom wide"),
        ["bom 3 8 café", "wide 3 8 café"]
    );
    assert_eq!(folder.find("-f patterns bom"), ["bom 3 8 café"]);
    assert!(
        folder
            .needlemap("find café latin")
            .exits(1)
            .stderr
            .contains("--encoding")
    );
    assert_eq!(
        folder.find("--encoding latin1 café latin"),
        ["latin 3 8 café"]
    );
    assert_eq!(folder.needlemap("find café bom").stderr, "");
    assert_eq!(folder.find("--format bytes un bom"), ["bom 3 5 un"]);
    assert_eq!(
        folder.find("--format bytes --hex 1f8b08 gz"),
        ["gz 0 3 1f8b08"]
    );
    assert_eq!(folder.find("--format text >r gz"), ["gz 0 2 >r"]);
}

#[test]
fn what_only_resembles_fasta_is_no_silent_zero() {
    let folder = Folder::with(&[("f", b">r\n1 GGA\nTCC\n")]);
    assert!(
        folder
            .needlemap("find ATC f")
            .exits(1)
            .stderr
            .contains("--format fasta")
    );
    assert_eq!(folder.find("--format fasta -c ATC f"), ["1"]);
}

#[test]
fn a_faulty_file_is_reported_and_the_rest_are_searched() {
    let whole = gzip(&genome().1);
    // One empty bgzip member whose field says so, without the marker that ends a whole file.
    let bgzip =
        b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1e\0\x01\0\0\xff\xff\0\0\0\0\0\0\0\0";
    let folder = Folder::with(&[
        ("good", b"GATTACA"),
        ("cut", &whole[..whole.len() - 5]),
        ("bgzip", bgzip),
        ("reads", b"@a\nAC\n+\nII\n@b\nACGT\n+\nI"),
        ("xz", b"\xfd7zXZ\0rest"),
    ]);
    for (name, cause) in [
        ("absent", "absent"),
        ("cut", "cut off"),
        ("bgzip", "end marker"),
        ("reads", "line 8"),
        ("xz", "xz"),
    ] {
        for flags in ["", "-j 2"] {
            let ran = folder.needlemap(&format!("find {flags} GATTACA {name} good"));
            assert!(ran.stdout.ends_with("good\t0\t7\tGATTACA\n"));
            ran.refuses(&[name, cause]);
        }
    }
}

#[test]
fn a_mapped_file_loses_no_match_at_a_boundary() {
    // Matches lie across every boundary of a batch or a window, and at both ends.
    let mut text = vec![b'.'; 17 << 20];
    let starts = (1..34).map(|i| (i << 19) - 1 - i % 5);
    let starts = Vec::from_iter([0].into_iter().chain(starts).chain([text.len() - 6]));
    starts
        .iter()
        .for_each(|&at| text[at..][..6].copy_from_slice(b"needle"));
    let folder = Folder::with(&[("big", &[b"\xef\xbb\xbf", &text[..]].concat())]);
    let line = |at: &usize| format!("big {at} {} needle", at + 6);
    for threads in [1, 3] {
        assert_eq!(
            folder.find(&format!("-j {threads} needle big")),
            Vec::from_iter(starts.iter().map(line))
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_is_cut_short_during_its_search_is_an_error() {
    use std::io::Read;
    use std::process::Stdio;

    let folder = Folder::with(&[("big", &vec![b'a'; 2 << 20])]);
    let mut command = folder.program(env!("CARGO_BIN_EXE_needlemap"));
    let command = command.args(["find", "a", "big"]).stderr(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    // It has begun, and waits for its lines to be taken.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    folder.write("big", "");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("cut short")
    );
}
