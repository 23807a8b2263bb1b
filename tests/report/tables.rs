//! The figures in the tables, against values worked out on paper.

use needlemap::harness::{Metric, Record, Results, Status};
use needlemap::report;

use crate::{Plots, assert_contains, row};

/// Rows for m = 32 and m = 128.
fn two_cells(corpus: &str, times: &[(&str, [u64; 2])]) -> Vec<Record> {
    let both = |&(name, [short, long]): &(&str, [u64; 2])| {
        [row(corpus, 32, name, short), row(corpus, 128, name, long)]
    };
    times.iter().flat_map(both).collect()
}

#[test]
fn the_summary_gives_the_headline_ratios() {
    let synthetic = two_cells(
        "random:4",
        &[
            ("auto", [1000, 1000]),
            ("memchr", [8000, 900]),
            ("stringzilla", [9000, 500]),
            ("hyperscan", [3000, 3000]),
            ("horspool", [12_000, 3000]),
            ("horspool-simd", [2000, 2000]),
            ("kmp", [4000, 8000]),
            ("kmp-simd", [4000, 500]),
            ("bio-kmp", [6000, 12_000]),
        ],
    );
    let file = two_cells(
        "file:book",
        &[("auto", [1000, 1000]), ("memchr", [999, 7000])],
    );
    let summary = Plots::of([synthetic, file].concat()).read("summary.md");
    for line in [
        "| speed ratio | synthetic texts | book |",
        "| auto ÷ best library, mean | 1.22× | 2.64× |",
        "| auto ÷ best library, mean for m ≤ 64 | 3.00× | 0.99× |",
        "| auto ÷ best library, worst cell | 0.50× | 0.99× |",
        "| auto ÷ Hyperscan, mean | 3.00× | – |",
        "| auto ÷ our best algorithm, mean | 1.00× | – |",
        "| auto ÷ our best algorithm, worst cell | 0.50× | – |",
        "| σ = 4, m = 128 | stringzilla | 0.50× | loss |\n| book, m = 32 | memchr | 0.99× | tie |\n\n",
        "| horspool-simd ÷ horspool, m ≤ 32 | 6.00× | – |",
        "| horspool-simd ÷ horspool, m &gt; 32 | 1.50× | – |",
        "| kmp-simd ÷ kmp | 4.00× | – |",
        "| kmp ÷ bio-kmp | 1.50× | – |",
    ] {
        assert_contains(&summary, line);
    }
}

#[test]
fn the_overall_ranking_is_by_geometric_mean() {
    let mut records = two_cells(
        "dna",
        &[
            ("mine", [100, 100]),
            ("packed", [100, 900]),
            ("sampled", [400, 100]),
        ],
    );
    (records[0].status, records[1].status) = (Status::Wrong, Status::Unsupported);
    let plots = Plots::of(records);
    let tables = plots.read("tables.md");
    assert_contains(
        &tables,
        "| sampled | 2.00× | 1 | 2 of 2 |\n| packed | 3.00× | 1 | 2 of 2 |\n\n",
    );
    assert_contains(&tables, "| mine | wrong | – |");
    assert_contains(
        &plots.read("tables.tex"),
        r"sampled & 2.00$\times$ & 1 & 2 of 2 \\",
    );
}

#[test]
fn the_terminal_table_marks_ties_and_holes() {
    let mut records = two_cells(
        "random:2",
        &[("packed", [1000, 2000]), ("sampled", [1001, 1000])],
    );
    records.push(row("random:16", 32, "packed", 1000));
    assert_eq!(
        report::winners_table(&Results::new(records, None), Metric::Time),
        "The fastest string-matching algorithm\n\
         m       32       128\n\
         σ = 16  packed   –\n\
         σ = 2   packed*  sampled\n\
         A star marks a tie.\n"
    );
}

#[test]
fn the_ranking_names_a_contender_that_wins_no_cell() {
    let times = [("packed", [1000, 1000]), ("mine", [2000, 8000])];
    let table = report::ranking_table(&Results::new(two_cells("dna", &times), None));
    let rows = table
        .lines()
        .map(|it| Vec::from_iter(it.split_whitespace()).join(" "));
    assert_eq!(
        Vec::from_iter(rows.skip(2).take(2)),
        ["packed 1.00× 2 2 of 2", "mine 4.00× 0 2 of 2"]
    );
}

#[test]
fn the_terminal_table_wraps_and_serves_a_run_of_peers_alone() {
    let records = (1..=30).map(|m| row("dna", m, "memchr", 1000)).collect();
    let table = report::winners_table(&Results::new(records, None), Metric::Time);
    assert_eq!(table.matches("memchr").count(), 30);
    assert!(
        table.lines().all(|line| line.chars().count() <= 100),
        "{table}"
    );
}

#[test]
fn the_headline_ratio_counts_every_rival() {
    let times = [
        ("auto", 1000),
        ("memchr", 8000),
        ("hyperscan", 4000),
        ("bio-kmp", 2000),
    ];
    let plots = Plots::of(times.map(|(name, ns)| row("dna", 8, name, ns)).into());
    assert_contains(
        &plots.read("summary.md"),
        "| auto ÷ best library, mean | 2.00× |",
    );
}
