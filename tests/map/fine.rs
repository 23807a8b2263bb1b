//! `--fine` measures where the winner changes, and can be resumed.

use needlemap::harness::{Record, Results};

use crate::support::{CSV, Folder};

const RUN: &str =
    "--quick --size 4KiB --algos bom,bndm,horspool --corpus random:4,random:16 --lengths 4,16,64";

/// A finished run with made-up times: `bndm` wins only at σ = 16 and m = 64, and `horspool` is far behind.
fn with_one_border() -> Folder {
    let folder = Folder::new();
    folder.measure(RUN).exits(0);
    let mut results = Results::read(folder.path(CSV)).unwrap();
    for row in &mut results.records {
        row.search_ns = Some(match &row.algorithm[..] {
            "bndm" if (&row.corpus[..], row.m) == ("random:16", 64) => 500,
            "bom" => 1000,
            _ => 5000,
        });
        (row.search_ns_low, row.search_ns_high) = (None, None);
    }
    results.write(folder.path(CSV)).unwrap();
    folder
}

fn of_pass(rows: &[Record], pass: u64) -> Vec<String> {
    let rows = rows.iter().filter(|row| row.refinement == Some(pass));
    Vec::from_iter(rows.map(|row| format!("{} {} {}", row.corpus, row.m, row.algorithm)))
}

#[test]
fn only_the_close_contenders_are_measured_and_only_at_a_border() {
    let folder = with_one_border();
    let grid = folder.rows(CSV);
    folder.map(&format!("{RUN} --fine --resume")).exits(0);
    let rows = folder.rows(CSV);
    assert_eq!(rows[..grid.len()], grid);
    assert_eq!(of_pass(&rows, 1), ["random:16 32 bndm", "random:16 32 bom"]);
    assert!(of_pass(&rows, 2).contains(&"random:8 64 bndm".to_owned()));
    let is_near =
        |row: &Record| row.m > 16 && row.algorithm != "horspool" && row.search_ns.is_some();
    assert!(rows[grid.len()..].iter().all(is_near), "{rows:?}");
    assert!(folder.read("plots/map-all.svg").contains("<polyline"));
}

#[test]
fn an_interrupted_pass_keeps_its_finished_cells() {
    let (folder, run) = (with_one_border(), format!("{RUN} --fine --resume"));
    folder.measure(&run).exits(0);
    let mut interrupted = Results::read(folder.path(CSV)).unwrap();
    interrupted.records.retain(|row| row.refinement <= Some(1));
    interrupted
        .write(folder.path("results/single.partial.csv"))
        .unwrap();

    folder.measure(&run).exits(0);
    let (finished, rows) = (folder.read(CSV), folder.rows(CSV));
    assert!(rows.starts_with(&interrupted.records) && !of_pass(&rows, 2).is_empty());
    folder.measure(&run).exits(0);
    assert_eq!(folder.read(CSV), finished);

    // A new run refines in other places, and still replaces this one.
    folder.measure(&format!("{RUN} --fine")).exits(0);
    assert!(!folder.path("results/single.earlier-1.csv").exists());
}

#[test]
fn what_cannot_be_traced_is_refused() {
    let folder = Folder::new();
    folder
        .map("--fine --shard 1/2")
        .refuses(&["--fine", "--shard"]);
    folder
        .map("multi --fine")
        .refuses(&["--fine", "one pattern"]);
}
