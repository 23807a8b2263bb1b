//! Measuring runs, on small grids.

use needlemap::harness::{Mode, Results, Status};
use needlemap::{Algorithm, Isa};

use crate::support::{CSV, Folder};

#[test]
fn a_run_measures_every_contender_and_draws_the_maps() {
    let folder = Folder::new();
    let ran = folder
        .map("--quick --size 8KiB --corpus random:4,english --lengths 4,200")
        .exits(0);
    assert!(ran.stdout.contains("English"), "{}", ran.stdout);
    let summary = std::fs::read_to_string(folder.path("plots/summary.md")).unwrap();
    assert!(summary.contains("a quick run"), "{summary}");

    let results = Results::read(folder.path(CSV)).unwrap();
    for name in Algorithm::all()
        .map(|algorithm| algorithm.name())
        .chain(["memchr"])
    {
        let rows: Vec<_> = results
            .records
            .iter()
            .filter(|row| row.algorithm == name)
            .collect();
        assert_eq!(rows.len(), 4, "{name}");
        for row in rows {
            assert_eq!((row.peer, row.text_bytes), (name == "memchr", 8192));
            if name.ends_with("-u128") && row.m == 200 {
                assert_eq!((row.status, row.search_ns), (Status::Unsupported, None));
                continue;
            }
            assert_eq!(row.status, Status::Ok, "{row:?}");
            assert!(
                row.search_ns_low < row.search_ns && row.search_ns < row.search_ns_high,
                "{row:?}"
            );
            assert!(
                row.matches >= row.patterns && row.build_ns > Some(0),
                "{row:?}"
            );
            assert!(
                row.read_ns > Some(0) && row.reference_ns > Some(0),
                "{row:?}"
            );
            assert!(row.peer || row.memory_bytes >= Some(row.m), "{row:?}");
        }
    }
    let run = results.run.unwrap();
    assert_eq!(
        (run.format_version, run.options["lengths"].as_str()),
        (1, "4,200")
    );
    assert!(
        run.compiler.contains("rustc") && run.peers.contains_key("memchr"),
        "{run:?}"
    );

    assert!(
        folder
            .files("results")
            .keys()
            .eq(["single.csv", "single.json"])
    );
    let plots = folder.files("plots");
    for name in [
        "map-classic.svg",
        "map-scalar.svg",
        "map-all.png",
        "report.html",
    ] {
        assert!(
            plots.contains_key(name),
            "no {name} among {:?}",
            plots.keys()
        );
    }
}

#[test]
fn without_plots_every_experiment_stores_its_rows_and_names_its_winners() {
    let folder = Folder::new();
    for (command, name) in [
        ("", "single"),
        ("multi --sets 3", "multi"),
        ("mismatch --mismatches 1", "mismatch"),
        ("index --queries 1", "index"),
    ] {
        let algorithm = if name == "index" { "fm-index" } else { "auto" };
        let grid = format!("--quick --size 4KiB --corpus dna --lengths 8 --algos {algorithm}");
        let ran = folder.measure(&format!("{command} {grid}")).exits(0);
        assert!(ran.stdout.contains(algorithm), "{}", ran.stdout);
        let rows = folder.rows(&format!("results/{name}.csv"));
        assert_eq!(rows[0].status, Status::Ok);
        assert!(folder.files("plots").is_empty(), "{name}");
    }
}

#[test]
fn a_file_is_searched_as_it_is_and_keeps_its_name() {
    let folder = Folder::new();
    folder.write("a,\"b\"<&.txt", "a".repeat(1000));
    folder.map("--quick --corpus file:a,\"b\"<&.txt --lengths 10,1000,1001 --patterns 3 --algos shift-or").exits(0);
    let rows = folder.rows(CSV);
    assert!(
        rows.iter()
            .all(|row| row.corpus == "file:a,\"b\"<&.txt" && row.text_bytes == 1000)
    );
    let outcomes: Vec<_> = rows.iter().map(|row| (row.status, row.matches)).collect();
    assert_eq!(
        outcomes,
        [
            (Status::Ok, Some(3 * 991)),
            (Status::Ok, Some(3)),
            (Status::Unsupported, None)
        ]
    );
    assert_eq!(rows[0].alphabet, Some(1.0));
}

#[test]
fn the_seed_decides_the_matches_and_the_work() {
    let folder = Folder::new();
    let counts = |seed| {
        folder
            .measure(&format!(
                "--quick --size 4096 --corpus dna --lengths 3 --algos bndm --seed {seed}"
            ))
            .exits(0);
        let row = folder.rows(CSV).remove(0);
        [row.matches, row.bytes_read, row.windows].map(Option::unwrap)
    };
    let first = counts(7);
    assert_eq!(first, counts(7));
    assert_ne!(first, counts(8));
}

#[test]
fn options_reach_the_rows() {
    let folder = Folder::new();
    let options = "--mode count --include-setup --isa portable --patterns 5 --metric reads";
    folder.map(&format!("--quick --size 4096 --corpus random:256 --lengths 32,32 --algos kmp-simd,shift-or,horspool {options}")).exits(0);
    let rows = folder.rows(CSV);
    assert_eq!(rows.len(), 3);
    assert!(
        rows.iter()
            .all(|row| row.mode == Mode::Count && row.include_setup && row.patterns == Some(5))
    );
    assert!(rows.iter().all(|row| row.search_ns >= row.build_ns));
    let row = |name| rows.iter().find(|row| row.algorithm == name).unwrap();
    assert_eq!(
        (row("kmp-simd").isa.as_str(), row("kmp-simd").bytes_read),
        ("portable", None)
    );
    assert_eq!(
        (row("shift-or").isa.as_str(), row("shift-or").bytes_read),
        ("scalar", Some(4096))
    );
    assert!((128..400).contains(&row("horspool").bytes_read.unwrap()));
}

#[test]
fn list_names_the_algorithms_their_limits_and_the_instruction_sets() {
    let ran = Folder::new().map("list").exits(0);
    for algorithm in Algorithm::all() {
        assert!(ran.line(algorithm.name()).contains(algorithm.summary()));
    }
    assert!(ran.line("bndm-u128").contains(" 128 "));
    assert!(ran.line("memchr").contains("peer"));
    assert!(Isa::available().all(|isa| ran.line("instruction").contains(isa.name())));
}
