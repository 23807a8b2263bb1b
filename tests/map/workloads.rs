//! The ways of searching besides `scan`, and the user's own patterns, records and sizes.

use needlemap::harness::{Record, Results, Status, Workload};

use crate::support::{CSV, Folder};

const LINES: &str = "banana band\r\nno\n\nanananas\nban\nana\n";

/// The `matches` of each workload, on which all rows that were timed must agree.
fn matches(rows: &[Record]) -> Vec<Option<u64>> {
    assert!(rows.iter().all(|row| !row.status.is_failure()));
    let of = |workload| {
        let rows = rows.iter().filter(|row| row.workload == workload);
        let mut counts: Vec<_> = rows.filter_map(|row| row.matches).collect();
        counts.dedup();
        assert!(counts.len() <= 1, "{workload}: {counts:?}");
        counts.pop()
    };
    Workload::all().map(of).collect()
}

#[test]
fn every_contender_is_right_in_every_workload() {
    let folder = Folder::new();
    let grid = "--quick --workload all --size 16KiB --corpus random:2,english";
    folder.map(&format!("{grid} --lengths 2,24")).exits(0);
    folder
        .map(&format!("multi {grid} --lengths 24 --mixed 3-9 --sets 7"))
        .exits(0);
    for csv in [CSV, "results/multi.csv"] {
        let results = Results::read(folder.path(csv)).unwrap();
        assert_eq!(results.run.unwrap().format_version, 2);
        for row in &results.records {
            let is_absent = row.workload == Workload::Absent;
            let cannot_exist = is_absent && row.corpus == "random:2" && row.m < 24;
            assert_eq!(row.status == Status::Ok, !cannot_exist, "{row:?}");
            assert!(
                cannot_exist || (row.matches == Some(0)) == is_absent,
                "{row:?}"
            );
            let has_records = matches!(
                row.workload,
                Workload::Records | Workload::OneShot | Workload::Column
            );
            assert_eq!(
                row.records.is_some_and(|it| (140..190).contains(&it)),
                has_records
            );
        }
        assert!(Workload::all().all(|it| results.records.iter().any(|row| row.workload == it)));
    }
    let sets = folder.rows("results/multi.csv");
    let has_teddy = |it| {
        sets.iter()
            .any(|row| row.workload == it && row.algorithm == "aho-corasick-teddy")
    };
    assert!(Workload::all().all(has_teddy));
}

#[test]
fn each_workload_counts_what_it_finds_in_lines() {
    let folder = Folder::new();
    folder.write("text", LINES);
    folder.write("patterns", "ana\r\n\r\nxyz\r\n");
    let own = "--quick --workload all --corpus file:text --pattern-file patterns";
    let ran = folder.measure(own).exits(0);
    let rows = folder.rows(CSV);
    assert_eq!(matches(&rows), [6, 0, 3, 4, 3, 3].map(Some));
    let records = rows
        .iter()
        .find(|row| row.workload == Workload::Records)
        .unwrap();
    assert_eq!(
        (records.m, records.records, records.patterns),
        (3, Some(5), Some(2))
    );
    assert_eq!(
        ran.stdout
            .matches("let finder = needlemap::Finder::")
            .count(),
        6
    );

    folder.write("patterns", "ana\nband\nana\n");
    let ran = folder.measure(&format!("multi {own}")).exits(0);
    let rows = folder.rows("results/multi.csv");
    assert_eq!(
        matches(&rows),
        [Some(7), None, Some(3), Some(5), Some(3), Some(3)]
    );
    assert_eq!(
        (rows[0].m, rows[0].m_max, rows[0].set_size),
        (3, Some(4), Some(2))
    );
    assert!(
        ran.stdout.contains("needlemap::MultiFinder::"),
        "{}",
        ran.stdout
    );
}

#[test]
fn sequences_are_records_and_their_patterns_ignore_case() {
    let folder = Folder::new();
    folder.write(
        "reads.fq",
        "@a\nCCGAT\n+\nIIIII\n@b\nTACAgat\n+\nIIIIIII\n@c\nGG\n+\nII\n",
    );
    folder.write("primers.fa", ">one\nga\nt\n>across\nGATTA\n");
    folder.measure("--quick --workload records --corpus file:reads.fq --pattern-file primers.fa --algos kmp").exits(0);
    let rows = folder.rows(CSV);
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row.m, row.matches, row.records))
        .collect();
    assert_eq!(found, [(3, Some(2), Some(3)), (5, Some(0), Some(3))]);
}

#[test]
fn a_trailing_space_is_part_of_a_pattern_and_gets_a_warning() {
    let folder = Folder::new();
    folder.write("text", "he wept. she wept too");
    for (patterns, found) in [("wept\n", 2), ("wept \n", 1)] {
        folder.write("patterns", patterns);
        let ran = folder
            .measure("--quick --algos auto --corpus file:text --pattern-file patterns")
            .exits(0);
        assert_eq!(folder.rows(CSV)[0].matches, Some(found));
        assert_eq!(ran.stderr.contains("white space"), found == 1);
    }
}

#[test]
fn sizes_cover_many_short_texts_and_count_the_first() {
    let folder = Folder::new();
    let grid = "--quick --corpus dna --lengths 2..3,20 --patterns 4 --algos auto,kmp,memchr --workload all";
    folder
        .map(&format!("{grid} --sizes 128KiB,16,1KiB"))
        .exits(0);
    let rows = folder.rows(CSV);
    for row in &rows {
        assert_eq!(row.texts, Some(65536 / row.text_bytes).filter(|&it| it > 1));
        assert!(row.m <= row.text_bytes || row.status == Status::Unsupported);
    }
    let scans = |rows: &[Record]| -> Vec<_> {
        let rows = rows
            .iter()
            .filter(|row| row.text_bytes == 1024 && row.workload == Workload::Scan);
        rows.map(|row| (row.m, row.matches.unwrap())).collect()
    };
    folder.measure(&format!("{grid} --size 1KiB")).exits(0);
    assert_eq!(scans(&rows).len(), 9);
    assert_eq!(scans(&rows), scans(&folder.rows(CSV)));
}

#[test]
fn kinds_of_sets_are_told_apart() {
    let folder = Folder::new();
    let kinds = ["short", "words", "cases", "prefixes"];
    let grid = "--quick --size 32KiB --corpus english,dna --sets 1,9 --workload scan,restart";
    folder
        .map(&format!("multi {grid} --set-kinds {}", kinds.join(",")))
        .exits(0);
    let rows = folder.rows("results/multi.csv");
    for kind in kinds {
        let rows: Vec<_> = rows
            .iter()
            .filter(|row| row.set_kind.as_deref() == Some(kind))
            .collect();
        assert_eq!(rows.iter().filter(|row| row.algorithm == "auto").count(), 8);
        for row in rows.iter().filter(|row| !row.peer) {
            let has_no_words = row.corpus == "dna" && ["words", "cases"].contains(&kind);
            assert_eq!(row.matches > Some(0), !has_no_words, "{row:?}");
        }
    }
}

#[test]
fn a_plain_run_is_a_scan_and_mentions_the_rest() {
    let folder = Folder::new();
    let ran = folder
        .map("--quick --size 4KiB --corpus dna --lengths 4 --algos kmp")
        .exits(0);
    assert!(
        ran.stderr
            .lines()
            .last()
            .unwrap()
            .contains("--workload all")
    );
    assert_eq!(folder.rows(CSV).len(), 1);
    assert!(folder.read(CSV).ends_with(",scan\n"));
}

#[test]
fn what_cannot_be_measured_is_refused_and_earlier_results_stay() {
    let folder = Folder::new();
    folder.store(CSV, |_| {});
    folder.write("empty", "");
    folder.write("blank", "\n\r\n\n");
    folder.write("lines", LINES);
    let before = folder.files("results");
    for (args, words) in [
        ("--pattern-file empty", &["empty", "none"][..]),
        ("multi --pattern-file blank", &["blank", "none"]),
        ("--pattern-file missing", &["missing"]),
        (
            "--pattern-file lines --lengths 4",
            &["--pattern-file", "--lengths"],
        ),
        (
            "--workload records --corpus file:blank",
            &["blank", "no records"],
        ),
        (
            "--workload records --corpus file:lines --lengths 12",
            &["nothing", "record"],
        ),
        (
            "--workload absent --corpus random:2 --lengths 2 --quick",
            &["nothing", "occurs"],
        ),
        (
            "--size 16 --corpus dna --lengths 17 --algos kmp",
            &["nothing", "longer than the text"],
        ),
        ("--workload records --record-size 0", &["1 byte to 2 GiB"]),
        ("--sizes 16,3GiB", &["1 byte to 2 GiB"]),
        ("index --workload records", &["map multi"]),
        ("--workload oneshot", &["did you mean one-shot?"]),
        ("--algos horspol", &["did you mean horspool?"]),
        ("--corpus englsh", &["did you mean english?"]),
        ("--corpus lines", &["did you mean file:lines?"]),
        ("--lengths 9..3", &["upwards"]),
        ("--lengths 1..99999999999", &["at most"]),
    ] {
        folder.map(args).refuses(words);
    }
    assert_eq!(folder.files("results"), before);
}

#[test]
fn a_table_of_primers_is_measured_on_rna_under_a_title() {
    let folder = Folder::new();
    folder.write("g.fa", "Exported\n>g\nCCGAUUACAGGUUGCAAGGC\n");
    folder.write("primers.csv", "name,sequence\nfwd,5'-GATUACA-3'\n");
    let ran = folder
        .measure("--quick --algos kmp --corpus file:g.fa --pattern-file primers.csv")
        .exits(0);
    assert!(ran.stderr.contains("above line 2"), "{}", ran.stderr);
    let row = &folder.rows(CSV)[0];
    assert_eq!((row.text_bytes, row.m, row.matches), (20, 7, Some(1)));
}

#[test]
fn a_column_has_no_line_ends_and_each_peer_runs_in_both_usages() {
    let folder = Folder::new();
    // `ana` is in rows 0 and 3. It also spans rows 1 and 2, and 2 and 3.
    folder.write("text", "banana\r\nba\nnan\nanas\n");
    folder.write("patterns", "ana\n");
    let own = "--quick --workload records,column --corpus file:text --pattern-file patterns";
    for (command, csv, peer) in [
        ("", CSV, "memchr"),
        ("multi", "results/multi.csv", "daachorse"),
    ] {
        folder
            .map(&format!("{command} {own} --algos auto,{peer}"))
            .exits(0);
        let rows = folder.rows(csv);
        assert!(
            rows.iter()
                .all(|row| row.matches == Some(2) && row.status == Status::Ok)
        );
        let names = |workload| {
            let rows = rows.iter().filter(|row| row.workload == workload);
            Vec::from_iter(rows.map(|row| row.algorithm.as_str())).join(" ")
        };
        assert_eq!(names(Workload::Records), format!("auto {peer}"));
        assert_eq!(names(Workload::Column), format!("auto {peer} {peer}-whole"));
    }
}
