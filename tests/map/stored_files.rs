//! Results files of every format version open, also after a trip through a spreadsheet.

use std::fs;

use needlemap::harness::{Results, Status, Workload};

use crate::support::{CSV, Folder, sample};

#[test]
fn format_version_1_opens_and_is_written_back_unchanged() {
    let results = Results::read(sample("v1.csv")).unwrap();
    assert_eq!(results.run.as_ref().unwrap().format_version, 1);
    let row = &results.records[0];
    assert_eq!(
        (row.corpus.as_str(), row.text_bytes, row.m, row.status),
        ("random:64", 1 << 20, 4, Status::Ok)
    );

    let folder = Folder::new();
    results.write(folder.path("copy.csv")).unwrap();
    assert_eq!(Results::read(folder.path("copy.csv")).unwrap(), results);
}

#[test]
fn format_version_1_holds_scans_and_version_2_names_its_workloads() {
    let old = Results::read(sample("v1.csv")).unwrap().records;
    assert!(old.iter().all(|row| row.workload == Workload::Scan));
    let folder = Folder::new();
    for name in ["v2.csv", "v2-multi.csv"] {
        let results = Results::read(sample(name)).unwrap();
        assert_eq!(results.run.as_ref().unwrap().format_version, 2);
        for name in ["scan", "absent", "records", "restart", "one-shot"] {
            assert!(
                results
                    .records
                    .iter()
                    .any(|row| row.workload.name() == name)
            );
        }
        results.write(folder.path(name)).unwrap();
        assert_eq!(Results::read(folder.path(name)).unwrap(), results);
    }
    assert_eq!(
        folder.rows("v2-multi.csv")[0].set_kind.as_deref(),
        Some("words")
    );
}

#[test]
fn a_newer_format_is_refused() {
    let folder = Folder::new();
    folder.store("run.csv", |_| {});
    folder.write("run.json", r#"{"format_version": 99}"#);
    folder
        .map("plot run.csv")
        .refuses(&["run.json", "99", "upgrade"]);
}

#[test]
fn a_spreadsheet_changes_nothing() {
    let csv = fs::read_to_string(sample("v1.csv")).unwrap();
    let each_line = |change: fn(&str) -> String| {
        csv.lines()
            .map(|line| change(line) + "\n")
            .collect::<String>()
            .into_bytes()
    };
    let utf16 = format!("\u{feff}{}", csv.replace(',', "\t"));
    let variants = [
        (
            "BOM and CRLF",
            format!("\u{feff}{}", csv.replace('\n', "\r\n")).into_bytes(),
        ),
        (
            "decimal commas",
            format!("sep=;\n{}", csv.replace(',', ";").replace('.', ",")).into_bytes(),
        ),
        (
            "capitals",
            csv.replace("true", "TRUE")
                .replace("false", "FALSE")
                .replace("corpus", "Corpus")
                .into_bytes(),
        ),
        ("as R writes it", csv.replace(",,", ",NA,").into_bytes()),
        ("title", format!("My run,,\n\n{csv}").into_bytes()),
        (
            "UTF-16",
            utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "reordered",
            each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        ),
        ("extra column", each_line(|line| format!("note,{line},"))),
        ("blank rows", each_line(|line| format!("{line}\n\n,,,"))),
        (
            "quoted",
            each_line(|line| format!("\"{}\"", line.replace(',', "\",\""))),
        ),
    ];
    let folder = Folder::new();
    let expected = Results::read(sample("v1.csv")).unwrap().records;
    for (name, bytes) in variants {
        folder.write("saved.csv", bytes);
        assert_eq!(folder.rows("saved.csv"), expected, "{name}");
    }
}

#[test]
fn a_name_that_has_changed_its_meaning_raises_no_alarm() {
    let folder = Folder::new();
    folder
        .measure("--quick --size 4KiB --corpus dna --lengths 4,8 --algos shift-or,kmp")
        .exits(0);
    // As an earlier release has stored it, whose shift-or was faster.
    let mut old = Results::read(folder.path(CSV)).unwrap();
    for row in old.records.iter_mut().filter(|row| row.revision.is_some()) {
        (row.revision, row.search_ns) = (None, Some(1));
    }
    old.write(folder.path("old.csv")).unwrap();

    for flags in ["", "--strict --algos shift-or"] {
        let ran = folder
            .map(&format!("compare old.csv {CSV} {flags}"))
            .exits(0);
        assert!(
            ran.line("shift-or").ends_with("changed its meaning"),
            "{}",
            ran.stdout
        );
        assert!(
            ran.stderr.contains("now called shift-or-unrolled"),
            "{}",
            ran.stderr
        );
    }
    let multi = sample("v1-multi.csv");
    folder
        .map(&format!("compare {} {CSV}", multi.display()))
        .refuses(&["nothing in common"]);
    let same = folder.map(&format!("compare {CSV} {CSV}")).exits(0);
    assert!(same.line("shift-or").ends_with("unchanged"));
    let merged = folder
        .map(&format!("export --format bencher old.csv {CSV}"))
        .exits(0);
    assert!(merged.stderr.contains("shift-or has changed its meaning"));
}
