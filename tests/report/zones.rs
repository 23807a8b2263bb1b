//! What a reader of a map of winners is told: its zones, its borders and its words.

use needlemap::harness::{Record, Status};

use crate::{Plots, assert_contains, row};

/// One row of cells, in which `bom` takes 1000 ns and `bndm` these times.
fn against_bom(times: &[u64]) -> Vec<Record> {
    let cell = |(bits, &ns): (u32, &u64)| {
        [("bom", 1000), ("bndm", ns)].map(|(name, ns)| row("random:4", 1u64 << bits, name, ns))
    };
    (1..).zip(times).flat_map(cell).collect()
}

/// The dark lines, beyond those of a map with one zone.
fn borders(times: &[u64]) -> usize {
    let lines = |times: &[u64]| {
        let svg = Plots::of(against_bom(times)).read("map-all.svg");
        let above_legend = &svg[..svg.find("pattern length m").unwrap()];
        let lines = above_legend.lines().filter(|it| it.starts_with("<rect"));
        lines.filter(|it| it.contains("#1A1A1A")).count()
    };
    lines(times) - lines(&vec![2000; times.len()])
}

#[test]
fn a_zone_is_named_once_and_one_of_ties_has_a_shared_name() {
    let (clear, tied) = (
        Plots::of(against_bom(&[1030; 3])),
        Plots::of(against_bom(&[1010, 990, 1010])),
    );
    // In the zone and in the legend.
    let named =
        |plots: &Plots| ["bom", "bndm", "bndm = bom"].map(|it| plots.count("map-all.svg", it));
    assert_eq!((named(&clear), named(&tied)), ([2, 0, 0], [0, 0, 2]));
    assert!(!tied.read("map-all.svg").contains("<polygon"));
}

#[test]
fn a_shared_name_is_explained_for_any_number_of_contenders() {
    let names = ["bndm", "bom", "horspool", "kmp"];
    for count in 1..=names.len() {
        let rows = names[..count].iter().map(|name| row("dna", 8, name, 1000));
        let words = Plots::of(rows.collect()).labels("map-all.svg").join(" ");
        let is_explained = words.contains("Those joined by “=” cannot be told apart there.");
        assert_eq!(is_explained, count > 1, "{words}");
    }
}

#[test]
fn a_border_runs_only_where_the_winner_changes() {
    assert_eq!(borders(&[2000, 2000, 500, 500]), 1);
    assert_eq!(borders(&[2000, 990, 2000, 2000]), 0);
    assert_eq!(borders(&[2000, 990, 1010, 990, 1010]), 0);
    assert_eq!(borders(&[2000, 500, 2000, 2000]), 2);
}

#[test]
fn the_legend_leaves_out_a_contender_that_only_ties() {
    let plots = Plots::of(against_bom(&[2000, 990, 2000]));
    assert_eq!(plots.count("map-all.svg", "bndm"), 0);
}

#[test]
fn axes_end_where_the_results_do() {
    let mut rows = against_bom(&[2000; 10]);
    for row in rows.iter_mut().filter(|row| row.m > 128) {
        row.status = Status::Unsupported;
    }
    let plots = Plots::with(rows, |options| options.column = true).unwrap();
    let shown = ["128", "256", "1024", "no result"].map(|it| plots.count("map-all.svg", it));
    assert_eq!(shown, [1, 0, 0, 0]);
    let plots = Plots::with(against_bom(&[2000; 20]), |options| options.column = true).unwrap();
    assert_eq!(plots.count("map-all.svg", "1048576"), 1);
}

#[test]
fn a_caption_names_only_those_that_were_timed_on_its_map() {
    let mut rows = against_bom(&[2000; 2]);
    rows.extend(["auto", "memchr"].map(|name| row("random:4", 2, name, 1000)));
    for (m, name) in [(8, "bom"), (2, "packed"), (2, "stringzilla")] {
        let mut declined = row("random:4", m, name, 1000);
        declined.status = Status::Unsupported;
        rows.push(declined);
    }
    let plots = Plots::of(rows);
    let words = |chart: &str| plots.labels(chart).join(" ");
    assert_contains(&words("map-all.svg"), "Contenders: bom and bndm.");
    assert_contains(&words("auto-vs-peers.svg"), "Its rival is memchr.");
}

#[test]
fn a_map_says_who_beats_its_winners_from_outside() {
    let mut rows = against_bom(&[2000; 3]);
    rows.extend(
        [(2, "memchr", 500), (4, "memchr", 995), (8, "auto", 400)]
            .map(|(m, name, ns)| row("random:4", m, name, ns)),
    );
    let caption = Plots::of(rows).labels("map-all.svg").join(" ");
    assert_contains(
        &caption,
        "Not shown, but faster in 2 of the 3 cells: auto and memchr.",
    );
}

#[test]
fn each_tier_has_contenders_of_equal_care_and_shared_code_is_named() {
    let field = [
        ("kmp-simd", 100),
        ("shift-or-u128", 400),
        ("shift-and-unrolled", 600),
        ("horspool", 1 << 19),
        ("shift-or", 1 << 20),
        ("kmp", 1 << 21),
    ];
    let rows = [8, 16].map(|m| field.map(|(name, ns)| row("dna", m, name, ns)));
    let plots = Plots::of(rows.concat());
    let mut zones = plots.labels("map-tiers.svg");
    let words = zones.join(" ");
    zones.retain(|label| label.starts_with("shift-and/") || field.iter().any(|it| it.0 == label));
    assert_eq!(zones, ["horspool", "shift-and/or, tuned", "kmp-simd"]);
    for part in [
        "Mean speed of the winners: 2.00 GB/s",
        "without tuning: KMP 0.500 GB/s",
        "Only horspool, shift-or and kmp",
        "owes its speed to a SIMD filter",
    ] {
        assert_contains(&words, part);
    }
    assert_contains(&words, "earlier release that measured them: shift-or.");
}

/// `bom` wins up to m = `last` and `bndm` from there on, in a grid with m = 16 and 256.
fn traced(last: u64, refinements: &[(u64, u64)]) -> Plots {
    let mut rows = Vec::new();
    for &(m, pass) in [(16, 0), (256, 0)].iter().chain(refinements) {
        for (name, ns) in [("bom", 1000), ("bndm", if m <= last { 2000 } else { 500 })] {
            rows.push(row("dna", m, name, ns));
            rows.last_mut().unwrap().refinement = Some(pass).filter(|&pass| pass > 0);
        }
    }
    Plots::of(rows)
}

#[test]
fn refinements_move_a_border_and_count_in_no_table() {
    let border = |plots: &Plots| -> f64 {
        let svg = plots.read("map-all.svg");
        let line = svg.lines().find(|it| it.starts_with("<polyline")).unwrap();
        let (_, points) = line.split_once("points=\"").unwrap();
        points.split(',').next().unwrap().parse().unwrap()
    };
    let plots = [(16, 32), (32, 32), (64, 128), (128, 128)]
        .map(|(last, m)| traced(last, &[(64, 1), (m, 3)]));
    let places = plots.each_ref().map(border);
    let step = places[1] - places[0];
    assert!(
        step > 100.0
            && places
                .windows(2)
                .all(|it| (it[1] - it[0] - step).abs() < 2.0),
        "{places:?}"
    );
    assert_eq!(plots[0].count("map-all.svg", "64"), 0);
    assert_eq!(
        plots[0].read("tables.md"),
        traced(16, &[]).read("tables.md")
    );
}

#[test]
fn a_map_with_a_border_that_was_not_traced_shows_only_its_grid() {
    // Each cell has its length, its pass, and the time of `bndm`.
    let map = |parts: &[&[(u64, Option<u64>, u64)]]| {
        let mut rows = Vec::new();
        for (m, pass, bndm) in parts.concat() {
            for (name, ns) in [("bom", 1000), ("bndm", bndm)] {
                rows.push(row("random:4", m, name, ns));
                rows.last_mut().unwrap().refinement = pass;
            }
        }
        Plots::of(rows).read("map-all.svg")
    };
    let grid = [(16, None, 2000), (256, None, 500)];
    let fine = [(64, Some(1), 500), (32, Some(3), 500)];
    let (same_winner, other_winner) = ([(1024, None, 500)], [(1024, None, 2000)]);
    assert_contains(&map(&[&grid, &fine, &same_winner]), "<polyline");
    assert_eq!(
        map(&[&grid, &fine, &other_winner]),
        map(&[&grid, &other_winner])
    );
}

#[test]
fn counted_reads_are_drawn_beside_the_theory() {
    let mut rows = against_bom(&[2000; 3]);
    rows.iter_mut()
        .for_each(|row| row.bytes_read = Some(row.text_bytes / row.m));
    let labels = Plots::of(rows).labels("reads-theory.svg");
    for name in ["σ = 4", "bndm", "bndm, expected", "bom", "Yao&apos;s bound"] {
        assert!(labels.iter().any(|it| it == name), "{name}: {labels:?}");
    }
}
