//! The textbook maps, the margins, and a user's choice of contenders.

use needlemap::harness::Record;

use crate::{Plots, assert_contains, row};

/// Two cells of DNA, with the contenders from the fastest to the slowest.
pub fn field() -> Vec<Record> {
    let names = [
        "auto",
        "memchr",
        "packed",
        "kmp-simd",
        "sbndm-q",
        "bom",
        "horspool-unrolled",
        "shift-or",
    ];
    let cell = |m| {
        (1..)
            .zip(names)
            .map(move |(place, name)| row("dna", m, name, 1000 * place))
    };
    [8, 16].into_iter().flat_map(cell).collect()
}

#[test]
fn the_textbook_maps_admit_the_five_families_alone() {
    let plots = Plots::of(field());
    assert_eq!(plots.count("map-textbook.svg", "kmp-simd"), 2);
    assert_eq!(
        plots.count("map-textbook-scalar.svg", "horspool-unrolled"),
        2
    );
    let mut winners = plots.labels("map-side-by-side.svg");
    let headings = winners.iter().rposition(|it| it.starts_with("Mean speed"));
    winners.drain(..headings.unwrap());
    winners.retain(|label| field().iter().any(|row| row.algorithm == *label));
    assert_eq!(winners, ["bom", "sbndm-q", "packed"]);
}

#[test]
fn the_margin_is_over_the_runner_up_of_the_same_contest() {
    let plots = Plots::of(field());
    for (chart, labels) in [
        ("margin.svg", ["1.33×", "packed", "kmp-simd"]),
        (
            "margin-textbook.svg",
            ["1.75×", "kmp-simd", "horspool-unrolled"],
        ),
    ] {
        let written = plots.labels(chart);
        assert_eq!(
            written.windows(3).filter(|it| *it == labels).count(),
            2,
            "{written:?}"
        );
    }
}

#[test]
fn chosen_contenders_and_groups_all_compete() {
    for (names, winner) in [
        ("textbook", "kmp-simd"),
        ("classic", "bom"),
        ("scalar", "sbndm-q"),
        ("simd", "packed"),
        ("peers,simd", "memchr"),
        ("shift-or,memchr", "memchr"),
        ("classic,auto", "auto"),
        ("shift-or,horspool-unrolled", "horspool-unrolled"),
    ] {
        let names = names.split(',').map(str::to_owned).collect();
        let plots = Plots::with(field(), |options| options.algorithms = names).unwrap();
        assert_eq!(plots.count("map-all.svg", winner), 2, "{winner}");
    }
    let unknown = Plots::with(field(), |options| options.algorithms = vec!["kmp".into()]);
    let message = unknown.err().unwrap().to_string();
    assert_contains(
        &message,
        "no contender or group \"kmp\"; they have textbook, classic",
    );
}

#[test]
fn generated_dna_is_called_synthetic_everywhere() {
    let plots = Plots::of(field());
    for chart in plots.files(".svg") {
        assert_contains(&plots.read(&chart), "synthetic");
    }
    for table in ["tables.md", "summary.md", "tables.tex"] {
        let text = plots.read(table);
        assert_contains(&text, "synthetic DNA");
        assert!(!text.replace("synthetic DNA", "").contains("DNA"), "{text}");
    }
}
