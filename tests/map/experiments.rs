//! `map multi`, `map mismatch` and `map index`.

use needlemap::harness::Status;

use crate::support::{Folder, sample};

#[test]
fn sets_are_measured_checked_and_drawn() {
    let folder = Folder::new();
    let ran = folder
        .map(
            "multi --quick --corpus random:2,dna --lengths 6 --mixed 3-9 --sets 5,200 --size 16KiB",
        )
        .exits(0);
    assert!(
        ran.stdout.contains("sets of 200 patterns"),
        "{}",
        ran.stdout
    );
    let rows = folder.rows("results/multi.csv");
    assert!(
        rows.iter()
            .any(|row| row.algorithm == "daachorse" && row.peer)
    );
    for row in &rows {
        // There are only 64 binary strings of 6 bytes.
        let is_impossible = row.corpus == "random:2" && row.m == 6 || row.algorithm == "teddy";
        let expected = if row.set_size == Some(200) && is_impossible {
            Status::Unsupported
        } else {
            Status::Ok
        };
        assert_eq!(row.status, expected, "{row:?}");
        assert!(
            expected != Status::Ok || row.matches >= row.set_size && row.memory_bytes > Some(0)
        );
    }
    let plots = folder.files("plots");
    for name in [
        "multi-map-5.svg",
        "multi-map-200.png",
        "multi-map-mixed.svg",
        "multi-report.html",
        "multi-summary.md",
    ] {
        assert!(plots.contains_key(name), "{name}");
    }
    folder.map("plot results/multi.csv").exits(0);
    assert!(folder.files("plots") == plots);
}

#[test]
fn indexes_are_measured_checked_and_drawn() {
    let folder = Folder::new();
    let ran = folder
        .map("index --quick --corpus dna --lengths 12 --sizes 1KiB,32KiB --queries 1,100")
        .exits(0);
    for row in folder.rows("results/index.csv") {
        let is_too_long = row.algorithm == "suffix-trie" && row.text_bytes > 1024;
        assert_eq!(row.status == Status::Ok, !is_too_long, "{row:?}");
        if row.algorithm == "suffix-array-mlr" {
            assert_eq!(row.index_bytes.unwrap() / row.text_bytes, 5);
        }
    }
    assert!(
        ran.stdout.contains("extrapolated")
            && folder
                .read("plots/index-break-even-dna-12.svg")
                .contains("extrapolated")
    );
    assert!(
        folder
            .read("plots/index-summary.md")
            .contains("paid for itself")
    );
}

#[test]
fn the_break_even_map_adds_the_build_to_the_queries() {
    let folder = Folder::new();
    folder.write(
        "i.csv",
        "corpus,text_bytes,m,queries,algorithm,peer,isa,status,build_ns,search_ns,index_bytes\n\
         dna,1024,8,1,scan,false,avx2,ok,1,1010,0\n\
         dna,1024,8,1,fm-index,false,scalar,ok,50000,10,500\n",
    );
    let ran = folder.map("plot i.csv").exits(0);
    let winners: Vec<_> = ran.line("n").split_whitespace().skip(4).take(3).collect();
    assert_eq!(winners, ["scan", "~scan", "~fm-index"]);
    assert!(
        folder
            .read("plots/index-summary.md")
            .contains("| fm-index | 50 |")
    );
}

#[test]
fn stored_runs_of_all_three_are_drawn_side_by_side() {
    let folder = Folder::new();
    for name in ["v1.csv", "v1-multi.csv", "v1-index.csv"] {
        std::fs::copy(sample(name), folder.path(name)).unwrap();
        folder.map(&format!("plot {name}")).exits(0);
        folder.map(&format!("compare {name} {name}")).exits(0);
    }
    let apart = folder.files("plots");
    folder.map("plot v1.csv v1-multi.csv v1-index.csv").exits(0);
    assert!(folder.files("plots").keys().eq(apart.keys()));
    assert!(
        ["report.html", "multi-report.html", "index-report.html"]
            .iter()
            .all(|it| apart.contains_key(*it))
    );
}

#[test]
fn bad_grids_are_refused() {
    let folder = Folder::new();
    folder.map("multi --sets 0").refuses(&["patterns in a set"]);
    folder.map("multi --mixed 9-3").refuses(&["3-20"]);
    folder.map("multi --algos kmp").refuses(&["kmp", "teddy"]);
    folder
        .map("multi --metric reads")
        .refuses(&["single patterns"]);
    folder.map("index --sizes 3GiB").refuses(&["2 GiB"]);
    folder.map("index --queries 9999999").refuses(&["queries"]);
}

#[test]
fn mismatches_are_measured_checked_and_drawn() {
    let folder = Folder::new();
    let ran = folder
        .map("mismatch --quick --size 8KiB --corpus dna --lengths 2,12 --mismatches 0..2")
        .exits(0);
    assert!(ran.stdout.contains("k = 2"), "{}", ran.stdout);
    let rows = folder.rows("results/mismatch.csv");
    assert!(
        rows.iter()
            .all(|row| row.status == Status::Ok && row.k < Some(row.m))
    );
    let auto = Vec::from_iter(rows.iter().filter(|row| row.algorithm == "auto"));
    assert!(auto.len() == 5 && auto[4].matches > auto[2].matches);
    assert!(
        folder
            .read("plots/mismatch-map-dna.svg")
            .contains("mismatches k")
    );
    folder
        .map("mismatch --lengths 2 --mismatches 2")
        .refuses(&["every window"]);
    folder.map("mismatch --workload records").refuses(&["scan"]);
}

#[test]
fn format_version_3_has_rows_that_differ_in_k() {
    let folder = Folder::new();
    let results = needlemap::harness::Results::read(sample("v3-mismatch.csv")).unwrap();
    assert_eq!(results.run.as_ref().unwrap().format_version, 3);
    assert!(
        [1, 2]
            .iter()
            .all(|&k| results.records.iter().any(|row| row.k == Some(k)))
    );
    results.write(folder.path("run.csv")).unwrap();
    assert_eq!(folder.rows("run.csv"), results.records);
    folder.map("plot run.csv").exits(0);
    folder.map("compare run.csv run.csv --strict").exits(0);
}
