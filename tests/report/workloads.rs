//! Several workloads, text sizes and kinds of set in one run.

use needlemap::harness::{Metric, Record, Workload};

use crate::{Plots, assert_contains, row};

/// `auto` takes 1000 ns and memchr these times, in DNA and in English.
fn cells(workload: Workload, winner: &str, memchr: [u64; 2]) -> Vec<Record> {
    let cell = |(corpus, ns)| {
        [(winner, 900), ("auto", 1000), ("memchr", ns)].map(|(name, ns)| row(corpus, 8, name, ns))
    };
    let mut rows: Vec<_> = ["dna", "english"]
        .into_iter()
        .zip(memchr)
        .flat_map(cell)
        .collect();
    rows.iter_mut().for_each(|row| row.workload = workload);
    rows
}

fn two_workloads() -> Vec<Record> {
    [
        cells(Workload::Scan, "sampled", [8000, 2000]),
        cells(Workload::Records, "packed", [500, 2000]),
    ]
    .concat()
}

#[test]
fn each_workload_has_its_own_maps_and_figures() {
    let plots = Plots::of(two_workloads());
    for (chart, sampled, packed) in [
        ("map-all.svg", 3, 0),
        ("map-all-records.svg", 0, 3),
        ("workloads.svg", 3, 3),
    ] {
        assert_eq!(
            [plots.count(chart, "sampled"), plots.count(chart, "packed")],
            [sampled, packed],
            "{chart}"
        );
    }
    assert_contains(
        &plots.labels("workloads.svg").join(" "),
        "Contenders: sampled and packed.",
    );
    assert_eq!(plots.count("workloads-auto-vs-peers.svg", "0.50"), 1);
    assert_contains(
        &plots.read("summary.md"),
        "| scan | 4.00× | 2.00× | 0 of 2 | 8.00× | 2.00× |\n| records | 1.00× | 0.50× | 1 of 2 | 0.50× | 2.00× |",
    );
    for line in [
        "| auto ÷ best library, mean | 1.00× |",
        "| auto ÷ best library in synthetic English, worst cell | 2.00× |",
        "| synthetic DNA, m = 8 | memchr | 0.50× | loss |",
    ] {
        assert_contains(&plots.read("summary-records.md"), line);
    }
}

#[test]
fn a_run_leaves_the_files_of_other_workloads_alone() {
    let plots = Plots::of(two_workloads());
    let (files, records) = (plots.files(""), plots.read("map-all-records.svg"));
    plots
        .draw(cells(Workload::Scan, "bit-planes", [1, 1]), Metric::Time)
        .unwrap();
    assert_eq!(plots.files(""), files);
    assert_eq!(plots.read("map-all-records.svg"), records);

    // Its own stale files do go.
    let mut without_peer = cells(Workload::Records, "packed", [1, 1]);
    without_peer.retain(|row| !row.peer);
    plots.draw(without_peer, Metric::Time).unwrap();
    assert_eq!(plots.files("-records.svg"), ["map-all-records.svg"]);
    assert_eq!(plots.count("map-all.svg", "bit-planes"), 3);
}

#[test]
fn many_text_sizes_give_one_map_over_them() {
    let sizes = [
        (16, "naive"),
        (4 << 10, "packed"),
        (1 << 20, "packed"),
        (256 << 20, "sampled"),
    ];
    let sized = sizes.map(|(size, name)| {
        let mut record = row("random:4", 8, name, 1000);
        record.text_bytes = size;
        record
    });
    let plots = Plots::of(sized.to_vec());
    assert_eq!(
        plots.files(".svg"),
        ["map-all.svg", "map-sizes.svg", "throughput-random-4.svg"]
    );
    assert_contains(&plots.read("map-all.svg"), "1 MiB of text");
    for (label, count) in [
        ("16 B", 1),
        ("256 MiB", 1),
        ("naive", 2),
        ("packed", 2),
        ("sampled", 2),
    ] {
        assert_eq!(plots.count("map-sizes.svg", label), count, "{label}");
    }
    plots.draw(sized[1..2].to_vec(), Metric::Time).unwrap();
    assert_eq!(
        plots.files(".svg"),
        ["map-all.svg", "map-sizes.svg", "throughput-random-4.svg"]
    );
}

#[test]
fn hand_written_sets_share_one_map_and_have_their_figures_apart() {
    let mut rows = Vec::new();
    for (kind, peer_ns) in [(None, 4000), (Some("words"), 500), (Some("cases"), 125)] {
        for (name, ns) in [("teddy", 900), ("auto", 1000), ("hyperscan", peer_ns)] {
            let mut record = row("english", 4, name, ns);
            (record.set_size, record.m_max) = (Some(3), kind.map(|_| 12));
            record.set_kind = kind.map(str::to_owned);
            rows.push(record);
        }
    }
    let plots = Plots::of(rows);
    assert_eq!(
        plots.count("multi-map-hand-written.svg", "English: words"),
        1
    );
    assert_eq!(
        plots.count("multi-auto-vs-peers-hand-written.svg", "0.50×"),
        1
    );
    let summary = plots.read("multi-summary.md");
    assert_contains(&summary, "| auto ÷ best peer, mean | 4.00× |");
    assert_contains(
        &summary,
        "| auto ÷ best peer for hand-written sets, mean | 0.25× |",
    );
    assert_contains(
        &plots.read("multi-report.html"),
        "<summary>The fastest algorithm for sets of 3 patterns</summary>",
    );
}
