//! What happens to the files that are already in the plots folder.

use std::fs;

use needlemap::harness::{Metric, Record};

use crate::{Plots, assert_contains, row};

fn cell(algorithm: &str) -> Vec<Record> {
    vec![row("random:4", 8, algorithm, 1000)]
}

#[test]
fn the_same_results_give_the_same_bytes() {
    let records = ["bom", "auto", "memchr"]
        .map(|name| row("dna", 8, name, 1000))
        .to_vec();
    assert!(Plots::of(records.clone()).contents() == Plots::of(records).contents());
}

#[test]
fn stale_charts_go_and_other_files_stay() {
    let plots = Plots::of(cell("bom"));
    let path = |name| plots.0.path().join(name);
    fs::copy(path("map-classic.png"), path("map-classic-kept.png")).unwrap();
    fs::write(path("map-scalar.png"), "redrawn by its owner").unwrap();
    plots.draw(cell("packed"), Metric::Time).unwrap();
    assert_eq!(
        plots.files(".svg"),
        ["map-all.svg", "throughput-random-4.svg"]
    );
    assert_eq!(
        plots.files(".png"),
        [
            "map-all.png",
            "map-classic-kept.png",
            "map-scalar.png",
            "throughput-random-4.png"
        ]
    );
}

#[test]
fn maps_of_reads_stand_beside_the_timed_ones_and_follow_the_results() {
    let counted = |frugal| {
        let mut records = [cell(frugal), vec![row("random:4", 8, "shift-or", 10)]].concat();
        (records[0].bytes_read, records[1].bytes_read) = (Some(100), Some(1 << 20));
        records
    };
    let plots = Plots::of(counted("bom"));
    assert!(plots.files("-reads.svg").is_empty());
    plots.draw(counted("bom"), Metric::Reads).unwrap();
    assert_eq!(plots.count("map-classic.svg", "shift-or"), 2);
    assert_eq!(plots.count("map-classic-reads.svg", "bom"), 2);
    plots.draw(counted("bndm"), Metric::Time).unwrap();
    assert_eq!(plots.count("map-classic-reads.svg", "bndm"), 2);
    plots.draw(cell("bom"), Metric::Time).unwrap();
    assert!(plots.files("-reads.svg").is_empty());
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let plots = Plots::of(cell("packed"));
    let obstacle = plots.0.path().join("report.html");
    fs::remove_file(&obstacle).unwrap();
    fs::create_dir(&obstacle).unwrap();
    let before = plots.contents();
    let error = plots.draw(cell("bom"), Metric::Time).unwrap_err();
    assert_contains(&error.to_string(), "report.html");
    assert!(plots.contents() == before);
}
