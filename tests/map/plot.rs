//! `map plot`.

use needlemap::harness::{Mode, Record};

use crate::support::{Folder, sample};

#[test]
fn the_csv_alone_is_enough() {
    for name in ["v1.csv", "minimum.csv"] {
        let folder = Folder::new();
        std::fs::copy(sample(name), folder.path("alone.csv")).unwrap();
        folder.map("plot alone.csv --out out").exits(0);
        assert!(folder.read("out/plots/map-classic.svg").contains("<svg"));
    }
}

#[test]
fn a_split_grid_gives_the_winners_of_the_whole() {
    let folder = Folder::new();
    folder.store("whole.csv", |_| {});
    folder.store_some("short.csv", |row| row.m < 16, |_| {});
    folder.store_some("long.csv", |row| row.m >= 16, |_| {});
    let whole = folder.map("plot whole.csv").exits(0);
    let merged = folder.map("plot short.csv long.csv").exits(0);
    assert_eq!(merged.stdout, whole.stdout);
    assert!(!merged.stderr.contains("warning"), "{}", merged.stderr);
    assert!(
        folder
            .map("plot whole.csv long.csv")
            .exits(0)
            .stderr
            .contains("long.csv replaces")
    );
}

#[test]
fn unlike_runs_are_not_merged() {
    let folder = Folder::new();
    folder.store_some("short.csv", |row| row.m < 16, |_| {});
    let refused = |change: fn(&mut Record), word| {
        folder.store_some("long.csv", |row| row.m >= 16, change);
        folder
            .map("plot short.csv long.csv")
            .refuses(&["short.csv", "long.csv", word]);
    };
    refused(|row| row.cpu = Some("Z80".into()), "Z80");
    refused(|row| row.mode = Mode::Count, "--mode");
    refused(|row| row.include_setup = true, "--include-setup");
    refused(|row| row.isa = "neon".into(), "--isa");
}

#[test]
fn reads_give_a_map_of_their_own() {
    let folder = Folder::new();
    folder.store("run.csv", |_| {});
    let by_time = folder.map("plot run.csv").exits(0);
    let timed = folder.read("plots/map-classic.svg");
    let by_reads = folder.map("plot run.csv --metric reads").exits(0);
    assert_ne!(by_reads.stdout, by_time.stdout);
    assert_eq!(folder.read("plots/map-classic.svg"), timed);
    assert!(
        folder
            .files("plots")
            .keys()
            .any(|name| name.contains("reads"))
    );
}
