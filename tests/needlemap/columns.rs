//! `--show-match`, `--count-by`, `--exact-start` and `--exact-end`.

use crate::{Folder, G_FA};

/// `GATTACA` is in `a` as it is, and in `b` on the other strand with its first letter changed and with
/// its last.
const SITES: &[u8] = b">a\nCCGATTACAGG\n>none\nCCCC\n>empty\n>b\nTGTAATGccccAGTAATC\n";

#[test]
fn the_matched_text_is_on_the_strand_of_the_pattern() {
    let folder = Folder::with(&[("s.fa", SITES), ("g.fa", G_FA), ("t", b"a\tB")]);
    assert_eq!(
        folder.find("--show-match -k1 --both-strands GATTACA s.fa"),
        [
            "a 2 9 GATTACA 0 + GATTACA",
            "b 0 7 GATTACA 1 - CATTACA",
            "b 11 18 GATTACA 1 - GATTACT"
        ]
    );
    assert_eq!(
        folder.find("--show-match --circular -H GGCCCG g.fa"),
        ["g 17 23 GGCCCG 0 + g.fa GGCCCG"]
    );
    assert_eq!(
        folder.find("--show-match --regex -i a.b t"),
        [r"t 0 3 a.b a\tB"]
    );
    assert!(
        folder.find("--show-match --json --iupac GATNA g.fa")[0].ends_with(r#","match":"GATTA"}"#)
    );
}

#[test]
fn exact_ends_follow_the_pattern_to_the_other_strand() {
    let folder = Folder::with(&[("s.fa", SITES)]);
    for algorithm in ["auto", "pigeonhole", "naive"] {
        let starts = |flags: &str| {
            let lines = folder.find(&format!(
                "-k1 -a {algorithm} --both-strands {flags} GATTACA s.fa"
            ));
            Vec::from_iter(lines.iter().map(|line| line[..3].to_owned())).join(",")
        };
        assert_eq!(starts("--exact-start 1"), "a 2,b 1");
        assert_eq!(starts("--exact-end 1 --iupac"), "a 2,b 0");
        assert_eq!(starts("--exact-start 1 --exact-end 1"), "a 2");
        assert_eq!(starts("--exact-end 99"), "a 2");
    }
}

#[test]
fn counts_include_the_zeros() {
    let folder = Folder::with(&[
        ("s.fa", SITES),
        ("g.fa", G_FA),
        ("p.fa", b">no\nTTTTTT\n>yes\nGATTACA\n>nor\nAAAAAA\n"),
    ]);
    let near = "-k1 --both-strands -f p.fa";
    assert_eq!(
        folder.find(&format!("--count-by pattern {near} s.fa")),
        ["no 0", "yes 3", "nor 0"]
    );
    assert_eq!(
        folder.find(&format!("--count-by record {near} s.fa")),
        ["a 1", "none 0", "empty 0", "b 2"]
    );
    assert_eq!(
        folder.find("--count-by pattern GG s.fa g.fa"),
        ["s.fa GG 1", "g.fa GG 2"]
    );
    assert_eq!(
        folder.find("--count-by record --json -H GG g.fa"),
        [r#"{"file":"g.fa","name":"g","count":2}"#]
    );
    assert_eq!(
        folder.find("--count-by record --format text --regex G+ g.fa"),
        ["g.fa 6"]
    );
    assert_eq!(
        folder
            .needlemap("find --count-by record TTTTTT g.fa")
            .exits(1)
            .stdout,
        "g\t0\n"
    );
}

#[test]
fn an_index_gives_the_same_columns() {
    let folder = Folder::with(&[("s.fa", SITES), ("p", b"TTTT\nRTAAT\nGAUU\n")]);
    folder.needlemap("index s.fa -o s.idx").exits(0);
    for flags in [
        "--show-match",
        "--show-match -m2",
        "--count-by pattern",
        "--count-by record",
    ] {
        let search = format!("{flags} --iupac --both-strands -f p");
        assert_eq!(
            folder.find(&format!("{search} --index s.idx")),
            folder.find(&format!("{search} s.fa"))
        );
    }
}

#[test]
fn what_does_not_go_together_is_refused_by_name() {
    for (flags, names) in [
        ("--show-match -c", ["--show-match", "--count"]),
        ("--show-match --records", ["--show-match", "--records"]),
        ("--count-by record -m1", ["--count-by", "--max-count"]),
        ("--count-by pattern -v", ["--count-by", "--invert-match"]),
        ("--exact-end 3", ["--exact-end", "--mismatches"]),
    ] {
        Folder::new()
            .needlemap(&format!("find {flags} ACGT"))
            .refuses(&names);
    }
}

#[test]
fn an_id_that_bedtools_skips_gets_a_warning() {
    let folder = Folder::with(&[("t.fa", b">track1\nACGT\n>Browser2\nACGT\n")]);
    let ran = folder
        .needlemap("find ACGT t.fa")
        .exits(0)
        .says(&["bedtools", "track1"]);
    assert!(ran.stdout.starts_with("track1\t0\t4"));
    assert_eq!(folder.needlemap("find --json ACGT t.fa").stderr, "");
}
