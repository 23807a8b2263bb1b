//! `needlemap find --mismatches`.

use needlemap::MismatchAlgorithm;

use crate::*;

#[test]
fn the_score_is_the_number_of_mismatches() {
    let folder = Folder::with(&[("g", G_FA), ("t", b"Gattaca")]);
    assert_eq!(
        folder.find("--mismatches 2 GACTAGA g"),
        ["g 2 9 GACTAGA 2 +"]
    );
    assert_eq!(
        folder.find("--mismatches 1 --both-strands TGTAGTC g"),
        ["g 2 9 TGTAGTC 1 -"]
    );
    assert_eq!(
        folder.find("--mismatches 1 --iupac GAYTNCC g"),
        ["g 2 9 GAYTNCC 1 +"]
    );
    assert_eq!(
        folder.find("--mismatches 1 --circular GGCCCGT g"),
        ["g 17 24 GGCCCGT 1 +"]
    );
    assert_eq!(
        folder.find("--mismatches 0 GATTACA g"),
        folder.find("GATTACA g")
    );
    assert_eq!(
        folder.find("--mismatches 1 -i GATTAGA t"),
        ["t 0 7 GATTAGA 1"]
    );
    assert!(
        folder.find("--mismatches 1 --json GATTAGA g")[0]
            .ends_with(r#""mismatches":1,"strand":"+"}"#)
    );
}

#[test]
fn an_n_in_the_text_is_a_mismatch_unless_the_pattern_has_one() {
    let folder = Folder::with(&[("g", b">g\nGANTACA\n")]);
    for (pattern, score) in [
        ("GATTACA", 1),
        ("GANTACA", 0),
        ("--iupac GAYTACA", 1),
        ("--iupac GANTACA", 0),
    ] {
        assert!(
            folder.find(&format!("--mismatches 1 {pattern} g"))[0]
                .ends_with(&format!(" {score} +"))
        );
    }
}

#[test]
fn many_patterns_give_the_same_lines_by_every_route() {
    let (records, fasta) = genome();
    let guide = |i: usize| {
        let mut guide = records[0][i * 2333..][..18 + i % 6].to_vec();
        (guide[i % 18], guide[i * 7 % 18]) = (b'A', b'C');
        guide
    };
    // The last is too short to share the others' filter.
    let guides: Vec<_> = (0..300).map(guide).chain([b"GATTACAGG".to_vec()]).collect();
    let folder = Folder::with(&[
        ("g", &fasta),
        ("g.gz", &gzip(&fasta)),
        ("all", &guides.join(&b'\n')),
        ("few", &guides[299..].join(&b'\n')),
    ]);
    let find = |args: &str| folder.find(&format!("--mismatches 2 --both-strands {args}"));
    let lines = find("-f all g");
    for (i, guide) in guides[..300].iter().enumerate() {
        let start = format!(
            "r0 {} {} {}",
            i * 2333,
            i * 2333 + guide.len(),
            guide.escape_ascii()
        );
        assert!(lines.iter().any(|line| line.starts_with(&start)), "{start}");
    }
    for args in [
        "-j 3 -f all g.gz",
        "-a pigeonhole -f all g",
        "--iupac -f all g",
    ] {
        assert!(find(args) == lines, "{args}");
    }
    let labels = [299, 300].map(|i| format!(" {} ", guides[i].escape_ascii()));
    let few = Vec::from_iter(
        lines
            .into_iter()
            .filter(|line| labels.iter().any(|it| line.contains(it))),
    );
    for algorithm in MismatchAlgorithm::all() {
        assert!(
            find(&format!("-a {algorithm} -f few g")) == few,
            "{algorithm}"
        );
    }
}

#[test]
fn what_is_not_supported_is_refused_with_the_reason() {
    for (args, words) in [
        ("1 --regex GAT+ g", &["--regex", "fixed positions"][..]),
        ("1 --index idx GAT", &["--index", "exact"]),
        ("3 GAT g", &["\"GAT\"", "everywhere"]),
        ("-1 GAT g", &["--mismatches"]),
        ("1 -a kmp GAT g", &["kmp", "shift-add"]),
    ] {
        Folder::with(&[("g", G_FA)])
            .needlemap(&format!("find --mismatches {args}"))
            .refuses(words);
    }
}
