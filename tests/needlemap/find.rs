//! The flags of `needlemap find`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use needlemap::{Algorithm, MultiAlgorithm};

use crate::*;

#[test]
fn every_algorithm_gives_the_same_lines() {
    let folder = Folder::with(&[
        ("t", b"ushers TATATAT"),
        ("words", b"he\nshe\r\n\nhis\nhers"),
    ]);
    let names = Algorithm::all()
        .map(Algorithm::name)
        .chain(MultiAlgorithm::all().map(MultiAlgorithm::name));
    for name in names {
        assert_eq!(
            folder.find(&format!("-a {name} TAT t")),
            ["t 7 10 TAT", "t 9 12 TAT", "t 11 14 TAT"]
        );
        assert_eq!(
            folder.find(&format!("-a {name} -f words t")),
            ["t 1 4 she", "t 2 4 he", "t 2 6 hers"]
        );
    }
    assert_eq!(folder.needlemap("find absent t").exits(1).stdout, "");
}

#[test]
fn sequences_give_bed_lines_on_both_strands() {
    let folder = Folder::with(&[
        ("g", b">r x\nCGTT\nCCCCCC\n>s\nCGATCG\n"),
        ("p", b">probe one\nAA\nC\n"),
    ]);
    assert_eq!(folder.find("--both-strands AAC g"), ["r 1 4 AAC 0 -"]);
    assert_eq!(
        folder.find("--both-strands -f p g"),
        ["r 1 4 probe one 0 -"]
    );
    assert_eq!(
        folder.find("--both-strands GATC g"),
        ["s 1 5 GATC 0 +", "s 1 5 GATC 0 -"]
    );
    assert_eq!(
        folder.find("--both-strands --iupac ARC g"),
        ["r 1 4 ARC 0 -"]
    );
    assert_eq!(
        folder.find("--both-strands --regex GA+C g"),
        ["r 1 5 GA+C 0 -"]
    );
    folder.needlemap("find CCCG g").exits(1);
}

#[test]
fn syntaxes_and_case() {
    let folder = Folder::with(&[("t", b"Sun\0\xff baaa"), ("g", b">r\nACgtAC\n")]);
    assert_eq!(folder.find("--hex 00FF t"), ["t 3 5 00FF"]);
    assert_eq!(folder.find("-i sUN t"), ["t 0 3 sUN"]);
    assert_eq!(
        folder.find("--regex ba{2,} t"),
        ["t 6 9 ba{2,}", "t 6 10 ba{2,}"]
    );
    assert_eq!(folder.find("cGT g"), ["r 1 4 cGT 0 +"]);
    assert_eq!(folder.find("--regex cG. g"), ["r 1 4 cG. 0 +"]);
    folder.needlemap("find --case-sensitive CGT g").exits(1);
}

#[test]
fn counts_limits_and_json() {
    let folder = Folder::with(&[("a", b"aaaa"), ("b", b"b"), ("g", b">\"r\nAC\n")]);
    assert_eq!(folder.find("--count aa a"), ["3"]);
    assert_eq!(folder.find("-c -m 2 aa a b"), ["a 2", "b 0"]);
    assert_eq!(
        folder.find("--max-count 1 aa a a"),
        ["a 0 2 aa", "a 0 2 aa"]
    );
    assert_eq!(folder.needlemap("find -c -m 0 aa a").exits(1).stdout, "0\n");
    assert_eq!(
        folder.find("--json C g"),
        [r#"{"name":"\"r","start":1,"end":2,"pattern":"C","strand":"+"}"#]
    );
    assert_eq!(
        folder.find("--json -c aa a b")[1],
        r#"{"name":"b","count":0}"#
    );
    assert!(
        folder
            .needlemap("find --explain aa a")
            .exits(0)
            .stderr
            .contains("packed")
    );
}

#[test]
fn batches_and_threads_change_nothing() {
    let (records, fasta) = genome();
    let patterns = [&b"ACGTA"[..], &records[0][128_900..129_150], b"TTTTT"];
    let mut expected = Vec::new();
    for (i, record) in records.iter().enumerate() {
        for end in 1..=record.len() {
            for pattern in [1, 0, 2]
                .map(|it| patterns[it])
                .into_iter()
                .filter(|it| record[..end].ends_with(it))
            {
                expected.push(format!(
                    "r{i} {} {end} {} 0 +",
                    end - pattern.len(),
                    pattern.escape_ascii()
                ));
            }
        }
    }
    let folder = Folder::with(&[
        ("g", &fasta),
        ("p", &patterns.join(&b'\n')),
        ("raw", &records[0]),
    ]);
    let in_first = expected
        .iter()
        .filter(|line| line.starts_with("r0 "))
        .count();
    for flags in ["", "-j 3", "-a kmp", "--regex", "--regex -j 2"] {
        assert_eq!(folder.find(&format!("{flags} -f p g")), expected, "{flags}");
        assert_eq!(
            folder.find(&format!("{flags} -f p g -m 1500")),
            expected[..1500],
            "{flags}"
        );
        assert_eq!(
            folder.find(&format!("{flags} -f p raw -c")),
            [in_first.to_string()],
            "{flags}"
        );
    }
}

#[test]
#[cfg(unix)]
fn no_name_or_pattern_breaks_the_columns() {
    let folder = Folder::with(&[("a\tb\n", b"x\t\ny")]);
    assert_eq!(
        folder
            .needlemap_with(["find", "\t\n", "a\tb\n"])
            .exits(0)
            .stdout,
        "a\\tb\\n\t1\t3\t\\t\\n\n"
    );
}

#[test]
fn a_slow_pipe_is_answered_at_once_and_a_closed_one_ends_quietly() {
    let folder = Folder::new();
    let mut command = folder.program(env!("CARGO_BIN_EXE_needlemap"));
    command
        .args(["find", "needle"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"hay and a needle\n").unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut line)
        .unwrap();
    assert_eq!(line, "-\t10\t16\tneedle\n");
    while input.write_all(&b"needle".repeat(1000)).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
fn bad_input_gets_one_line() {
    let folder = Folder::with(&[("t", b"text"), ("none", b"\n\n"), ("hex", b"00\nzz\n")]);
    for (args, words) in [
        ("", &["PATTERN"][..]),
        ("-f none t", &["none", "there are none"]),
        ("-f absent t", &["absent"]),
        ("--hex abc t", &["two digits"]),
        ("--hex -f hex t", &["line 2", "'z'"]),
        ("--iupac ACXT t", &["ACXT", "IUPAC"]),
        ("--both-strands hello t", &["hello", "nucleotide"]),
        ("--regex ^t t", &["anchor"]),
        ("--regex --hex 00 t", &["--regex", "--hex"]),
        ("-a fast t t", &["horspool", "teddy"]),
        ("-a kmp -i t t", &["cannot ignore case"]),
        ("-a kmp --iupac N t", &["shift-and"]),
        ("--encoding klingon t t", &["latin1"]),
        ("-j 0 t t", &["--threads"]),
        ("t .", &["directory"]),
    ] {
        folder.needlemap(&format!("find {args}")).refuses(words);
    }
    folder.needlemap_with(["find", "", "t"]).refuses(&["empty"]);
}

/// An install with only the feature `cli` has no `map`.
#[test]
fn help_needs_no_other_program_to_name_the_algorithms() {
    for command in ["find", "trace"] {
        let ran = Folder::new()
            .needlemap(&format!("{command} --help"))
            .exits(0);
        let help = Vec::from_iter(ran.stdout.split_whitespace()).join(" ");
        assert!(help.contains("An unknown name lists them all"), "{help}");
        assert!(!help.contains("map list"), "{help}");
    }
}

#[test]
fn completions_name_the_flags() {
    assert!(
        Folder::new()
            .needlemap("completions bash")
            .exits(0)
            .stdout
            .contains("--both-strands")
    );
}
