//! Runs that are split over jobs, merged, or stored in one folder.

use std::collections::BTreeSet;

use crate::support::{CSV, Folder, sample};

const RUN: &str = "--quick --size 4KiB --algos kmp,bom --corpus dna,english";

#[test]
fn shards_cover_the_grid_once_and_merge() {
    let (folder, mut cells) = (Folder::new(), BTreeSet::new());
    for shard in 1..=3 {
        folder
            .measure(&format!(
                "{RUN} --lengths 2,4,8 --shard {shard}/3 --out {shard}"
            ))
            .exits(0);
        let rows = folder.rows(&format!("{shard}/{CSV}"));
        assert_eq!(rows.len(), 4);
        assert_ne!(rows[0].m, rows[3].m, "no shard has one length to itself");
        cells.extend(
            rows.into_iter()
                .map(|row| (row.corpus, row.m, row.algorithm)),
        );
    }
    assert_eq!(cells.len(), 12);
    let ran = folder
        .map(&format!("plot 1/{CSV} 2/{CSV} 3/{CSV}"))
        .exits(0);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    let ran = folder.map(&format!("plot 1/{CSV} 3/{CSV}")).exits(0);
    assert!(ran.stderr.contains("no file holds --shard 2/3"));
}

#[test]
fn a_shard_that_cannot_exist_is_refused() {
    for (shard, cause) in [
        ("0/4", "from 1"),
        ("5/4", "from 1"),
        ("1/0", "from 1"),
        ("2", "2/4"),
        ("3/3", "empty"),
    ] {
        Folder::new()
            .map(&format!("{RUN} --lengths 4 --shard {shard}"))
            .refuses(&[cause]);
    }
}

#[test]
fn a_shard_may_hold_only_cells_that_cannot_be_measured() {
    let folder = Folder::new();
    folder
        .map("--quick --size 4KiB --algos kmp --corpus dna --lengths 4,9999 --shard 2/2")
        .exits(0);
    assert_eq!(folder.rows(CSV).len(), 1);
    folder
        .map(&format!("{RUN} --lengths 9999 --shard 1/2"))
        .refuses(&["longer than the text"]);
}

#[test]
fn merged_experiments_keep_their_own_run_details() {
    let folder = Folder::new();
    for (name, commit) in [("v1", "of-single"), ("v1-multi", "of-multi")] {
        let mut results =
            needlemap::harness::Results::read(sample(&format!("{name}.csv"))).unwrap();
        commit.clone_into(&mut results.run.as_mut().unwrap().commit);
        results.write(folder.path(&format!("{name}.csv"))).unwrap();
    }
    for args in ["v1.csv v1-multi.csv", "v1-multi.csv v1.csv --algos auto"] {
        let ran = folder.map(&format!("plot {args}")).exits(0);
        assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
        let [one, sets] =
            ["plots/report.html", "plots/multi-report.html"].map(|it| folder.read(it));
        assert!(one.contains("of-single") && !one.contains("of-multi") && !one.contains("--sets"));
        assert!(sets.contains("of-multi") && !sets.contains("of-single"));
    }
}

#[test]
fn a_small_run_keeps_the_larger_one_before_it() {
    let folder = Folder::new();
    folder.store(CSV, |_| {});
    let full = folder.files("results");
    let small = "--quick --size 4KiB --algos auto --corpus dna --lengths 4";
    assert!(
        folder
            .measure(small)
            .exits(0)
            .stderr
            .contains("single.earlier-1.csv")
    );
    // The same run again loses nothing.
    assert!(!folder.measure(small).exits(0).stderr.contains("earlier"));
    assert!(
        folder
            .measure(&small.replace("auto", "kmp"))
            .exits(0)
            .stderr
            .contains("earlier-2")
    );
    let files = folder.files("results");
    assert_eq!(files["single.earlier-1.csv"], full["single.csv"]);
    assert_eq!(files["single.earlier-1.json"], full["single.json"]);
}
