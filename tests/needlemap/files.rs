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
fn what_is_no_base_takes_no_place() {
    for form in [
        ">g\n1 ccgat\n6 tacagg\n",
        ">g\n        1 ccgattacag gttgcaaggc       20\n",
        ">g\n# lane 2\nCCGATTACAGG\n",
        ">g\nCCG\u{a0}ATTACAGG\n",
    ] {
        assert_eq!(
            Folder::with(&[("f", form.as_bytes())]).find("GATTACA f"),
            ["g 2 9 GATTACA 0 +"]
        );
    }
    let folder = Folder::with(&[("f", &[b"Exported sequences\n", G_FA].concat())]);
    let ran = folder
        .needlemap("find GATTACA f")
        .exits(0)
        .says(&["above line 2", "--format text"]);
    assert_eq!(ran.stdout, "g\t2\t9\tGATTACA\t0\t+\n");
    folder.needlemap("index f -o idx").exits(0);
    assert_eq!(folder.find("GATTACA --index idx"), ["g 2 9 GATTACA 0 +"]);
}

#[test]
fn what_is_not_read_as_meant_is_no_silent_zero() {
    let tar = [&b"g.fa"[..], &[0; 253], b"ustar", &[0; 250], G_FA].concat();
    let bam = gzip(b"BAM\x01\0\0\0\0");
    let files: [(&[u8], &str, i32, &[&str]); _] = [
        (
            b">g\nCCGAT\n@r\nGATTACA\n+\nFFFFFFF\n",
            "GATT",
            2,
            &["line 3", "FASTQ"],
        ),
        (b">g\nCCGAT--TACAGG\n", "GATTACA", 1, &["gaps"]),
        (b"CCGATT\nACAGG\n", "GATTACA", 1, &[">name"]),
        (b"\">g, x\"\nCCGAT\nTACAGG\n", "GATTACA", 1, &[">name"]),
        (
            b"Title\n>g\n1 ccgat\n6 tacagg\n",
            "GATTACA",
            0,
            &["above line 2"],
        ),
        (
            b"r\t4\t*\t0\t0\t*\t*\t0\t0\tGATTACA\tIIIIIII\n",
            "GATTACA",
            0,
            &["SAM"],
        ),
        (b"", "GATTACA", 1, &["empty"]),
        (b">r\nGGATT_\nTCC\n", "ATC", 1, &["--format fasta"]),
        (b">Lunch?\nYes\n", "Lunch", 1, &["--format text"]),
        (
            b"@read7\nACGTACGT\n+\nIIIIIIII\n",
            "read7",
            1,
            &["--format text"],
        ),
        (b"@r\nGATTACA\nIIIIIII\n", "GATTACA", 2, &["+ line"]),
        (
            b"LOCUS       g\nORIGIN\n        1 ccgattacag\n//\n",
            "GATTACA",
            1,
            &["GenBank", "not read", "convert"],
        ),
        (
            b"##gff-version 3\ng\t.\tgene\n##FASTA\n>g\nCCGATTACAGG\n",
            "GATTACA",
            0,
            &["GFF3", "convert"],
        ),
        (&bam, "GATTACA", 1, &["BAM", "samtools"]),
        (
            b"\x43\x27\x41\x1a\0\0\0\0",
            "GATTACA",
            1,
            &["2bit", "twoBitToFa"],
        ),
        (&tar, "GATTACA", 0, &["tar archive", "tar -xOf"]),
        (b"7z\xbc\xaf\x27\x1c\0", "GATTACA", 1, &["7z"]),
        (
            b"\xff\xfe\x01\0\0\0needle",
            "needle",
            0,
            &["binary", "--format bytes"],
        ),
        (
            b"\xff\xfe\0\0\x01\x02\x03\x04",
            "--hex 05",
            1,
            &["binary", "--format bytes"],
        ),
        (&gzip(b"text"), "--hex 1f8b", 1, &["gzip", "--format bytes"]),
        (b">g\n", "GATTACA", 1, &["no sequence"]),
        (
            G_FA,
            "CCGATTACAGGTTGCAAGGCA",
            1,
            &["longer than every sequence"],
        ),
    ];
    for (content, pattern, code, words) in files {
        let folder = Folder::with(&[("f", content)]);
        folder
            .needlemap(&format!("find {pattern} f"))
            .exits(code)
            .says(words);
    }
}

#[test]
fn a_name_in_any_files_header_gets_the_hint() {
    let folder = Folder::with(&[("a", G_FA), ("b", b">read7\nACGTACGT\n")]);
    for files in ["a b", "b a"] {
        let ran = folder.needlemap(&format!("find read7 {files}"));
        ran.exits(1).says(&["is in a header"]);
    }
}

#[test]
fn a_list_of_patterns_without_its_flag_gets_a_hint() {
    let folder = Folder::with(&[("g", G_FA), ("p.csv", b"fwd,GATTACA\n"), ("ACCA", b"")]);
    folder.needlemap("find p.csv g").exits(1).says(&["-f"]);
    assert_eq!(folder.needlemap("find ACCA g").exits(1).stderr, "");
}

#[test]
fn prose_is_plain_text_and_gets_no_note() {
    for text in [
        "> Lunch?\nYes\n",
        "@alice\nYes\n+1\n",
        "ID   name\n1    Yes\n",
        "LOCUS of Yes\n",
        "Hi,\n> cat\nYes\n",
    ] {
        let ran = Folder::with(&[("f", text.as_bytes())])
            .needlemap("find Yes f")
            .exits(0);
        assert!(
            ran.stdout.starts_with("f\t") && ran.stderr.is_empty(),
            "{text}"
        );
    }
}

#[test]
fn threads_do_not_change_the_reading() {
    for mark in [b';', b'>'] {
        for at in [128 << 10, (128 << 10) + 3, (1 << 20) + 3] {
            let mut fasta = [&b">r\n"[..], &b"GATTACA".repeat(200_000), b"\n"].concat();
            fasta[at] = mark;
            let folder = Folder::with(&[("f", &fasta)]);
            let [one, three] =
                [1, 3].map(|it| folder.needlemap(&format!("find -c -j {it} GATTACA f")));
            assert_eq!(one.stdout, if mark == b';' { "199999\n" } else { "" });
            assert_eq!((one.stdout, one.stderr), (three.stdout, three.stderr));
        }
    }
}

#[test]
fn threads_read_wrapped_fastq_and_name_the_line_of_its_damage() {
    // Each record's qualities look like a record, so every guess at a cut is wrong.
    let record = "@r\nGATT\nACAG\nGGGG\nGGGG\n+\n@III\nACGT\n+III\nIIII\n";
    let folder = Folder::with(&[("f", (record.repeat(60_000) + "@cut\nAC\n+\nI\n").as_bytes())]);
    for threads in [1, 3] {
        let ran = folder.needlemap(&format!("find -j {threads} GATTACA f"));
        assert_eq!(ran.stdout, "r\t0\t7\tGATTACA\t0\t+\n".repeat(60_000));
        ran.refuses(&["line 600004", "\"cut\""]);
    }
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

    let fasta = b">r\nAAAA\n".repeat(1 << 20);
    for (content, flags) in [
        (&vec![b'A'; 8 << 20], "-j1"),
        (&fasta, "-j2"),
        (&fasta, "--format=text"),
    ] {
        let folder = Folder::with(&[("big", content), ("next", b"A")]);
        let mut command = folder.program(env!("CARGO_BIN_EXE_needlemap"));
        let command = command
            .args(["find", flags, "A", "big", "next"])
            .stderr(Stdio::piped());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        // It has begun, and waits for its lines to be taken.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        folder.write("big", "");
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(output.stdout.ends_with(b"next\t0\t1\tA\n"));
        assert!(
            String::from_utf8(output.stderr)
                .unwrap()
                .contains("big: it was cut short")
        );
    }
}

#[test]
fn only_the_program_that_has_a_flag_advises_it() {
    let folder = Folder::with(&[
        ("good", G_FA),
        ("titled", b"Exported\n>g\nCCGATTACAGG\n"),
        ("comment", b">a\nAC\nGT # lane 2\n"),
        ("utf32", b"\xff\xfe\0\0a\0\0\0"),
        ("named", b"@--format\nACGT\n+\nII\n"),
    ]);
    for (name, cause, advice) in [
        (
            "titled",
            "what stands above line 2 is no record, and is left out",
            "; --format text searches all of the file as it is",
        ),
        (
            "comment",
            "line 3: a sequence holds a comment, which needs a line of its own; correct it",
            "; --format text searches the file as it is",
        ),
        (
            "utf32",
            "it is in UTF-32, which is not read; save it as UTF-8",
            "; if it is not text, use --format bytes",
        ),
        // A cause may hold any words of the file.
        (
            "named",
            "line 4: the FASTQ record \"--format\" has 4 bases, and not as many qualities",
            "",
        ),
    ] {
        for args in [format!("find AC {name}"), format!("index {name} -o idx")] {
            let said = folder.needlemap(&args).stderr;
            assert!(said.contains(&format!(": {cause}{advice}\n")), "{said}");
        }
        let mut map = folder.program(env!("CARGO_BIN_EXE_map"));
        let args = format!("--quick --algos auto --lengths 2 --corpus file:{name}");
        let said = Ran::of(map.args(args.split(' '))).stderr;
        assert!(said.contains(&format!(": {cause}\n")), "{said}");
    }
    let said = folder.needlemap("find -f utf32 good").stderr;
    assert!(said.ends_with("use --format bytes\n"), "{said}");
}
