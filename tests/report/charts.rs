//! Which charts are drawn and what they say.

use needlemap::harness::{Metric, Status};
use needlemap::report::Error;

use crate::{Plots, assert_contains, row};

#[test]
fn each_map_has_its_own_contenders() {
    let times = [
        ("auto", 100),
        ("memchr", 200),
        ("mine", 300),
        ("packed", 400),
        ("kmp", 500),
        ("bom", 600),
    ];
    let plots = Plots::of(
        times
            .map(|(name, ns)| row("random:4", 8, name, ns))
            .to_vec(),
    );
    for (map, winner) in [
        ("map-all.svg", "mine"),
        ("map-scalar.svg", "kmp"),
        ("map-classic.svg", "bom"),
    ] {
        for (name, _) in times {
            // The winner is named in its zone and in the legend.
            assert_eq!(
                plots.count(map, name),
                if name == winner { 2 } else { 0 },
                "{name} on {map}"
            );
        }
        assert_contains(
            &plots.read(map),
            "Test CPU, one thread, avx2; 1 MiB of text",
        );
    }
    assert_eq!(plots.count("auto-vs-peers.svg", "2.00×"), 1);
    assert_eq!(plots.count("auto-vs-best.svg", "3.00×"), 1);
}

#[test]
fn rows_that_are_not_ok_never_win() {
    for status in [
        Status::Wrong,
        Status::Unsupported,
        Status::Crashed,
        Status::Timeout,
    ] {
        let mut cheat = row("random:4", 8, "mine", 1);
        cheat.status = status;
        let plots = Plots::of(vec![cheat, row("random:4", 8, "packed", 1000)]);
        assert_eq!(plots.count("map-all.svg", "mine"), 0);
        assert_eq!(
            plots.read("map-all.svg").contains("hung: mine."),
            status.is_failure()
        );
    }
}

#[test]
fn charts_without_data_are_skipped() {
    let plots = Plots::of(vec![row("random:4", 8, "packed", 1000)]);
    assert_eq!(
        plots.files(""),
        [
            "map-all.png",
            "map-all.svg",
            "report.html",
            "tables.md",
            "tables.tex",
            "throughput-random-4.png",
            "throughput-random-4.svg"
        ]
    );
    let plots = Plots::of(vec![
        row("random:4", 8, "kmp", 900),
        row("random:4", 8, "kmp-simd", 100),
    ]);
    assert_eq!(
        plots.files(".svg"),
        [
            "map-all.svg",
            "map-scalar.svg",
            "speedup-simd.svg",
            "throughput-random-4.svg"
        ]
    );
}

#[test]
fn real_texts_are_marked_on_the_axis_and_get_their_own_strip() {
    let mut genome = row("file:/data/genome.fa", 8, "sampled", 1000);
    (genome.alphabet, genome.read_ns) = (Some(3.9), Some(1 << 14));
    let random = ["random:2", "random:16"].map(|corpus| row(corpus, 8, "packed", 1000));
    let plots = Plots::of([&random[..], &[genome, row("dna", 8, "mine", 1000)]].concat());
    for label in ["genome.fa", "DNA", "sampled", "mine"] {
        assert_eq!(plots.count("map-all.svg", label), 2, "{label}");
    }
    assert_eq!(plots.count("map-all.svg", "≈ 3.9"), 1);
    assert_contains(
        &plots.read("throughput-file-genome-fa.svg"),
        "runs at 64.0 GB/s",
    );
}

#[test]
fn text_sizes_get_separate_charts_and_a_short_file_stays_with_its_run() {
    let sized = |corpus, algorithm, text_bytes| {
        let mut record = row(corpus, 8, algorithm, 1000);
        record.text_bytes = text_bytes;
        record
    };
    let plots = Plots::of(vec![
        sized("random:4", "packed", 1 << 20),
        sized("file:a", "packed", 1000),
        sized("random:4", "sampled", 256 << 20),
    ]);
    assert_eq!(
        plots.files(".svg"),
        [
            "map-all-256MiB.svg",
            "map-all.svg",
            "throughput-file-a.svg",
            "throughput-random-4-256MiB.svg",
            "throughput-random-4.svg"
        ]
    );
    assert_contains(&plots.read("map-all.svg"), "1 MiB of text (a: 1000 B)");
    assert_eq!(plots.count("map-all.svg", "sampled"), 0);
}

#[test]
fn degenerate_grids_give_labelled_plots() {
    let packed = |corpus, m, ns| row(corpus, m, "packed", ns);
    let grids = [
        vec![packed("dna", 8, 1000)],
        vec![packed("dna", 8, 0)],
        vec![packed("dna", 8, 1000), row("dna", 8, "sampled", 1000)],
        [200, 400, 800].map(|m| packed("english", m, 1000)).to_vec(),
        [1, 63, 64, 65]
            .map(|m| packed("random:3", m, 1000))
            .to_vec(),
        vec![packed("random:255", 2, 1000), packed("random:256", 4, 1000)],
        vec![
            packed("file:gone", 1, 1),
            packed("file:gone", u64::MAX, u64::MAX / 2),
        ],
    ];
    for records in grids {
        let plots = Plots::of(records.clone());
        for chart in plots.files(".svg") {
            assert_eq!(plots.count(&chart, "pattern length m"), 1);
            assert!(!plots.read(&chart).contains("NaN"));
        }
        for record in records {
            assert!(
                plots.count("map-all.svg", &record.m.to_string()) > 0,
                "{record:?}"
            );
        }
    }
    assert_eq!(
        Plots::of(vec![packed("dna", 8, 0)]).count("map-all.svg", "no result"),
        1
    );
}

#[test]
fn nothing_to_draw_is_an_error() {
    let records = vec![row("random:4", 8, "packed", 1000)];
    let plots = Plots::of(records.clone());
    assert!(matches!(
        plots.draw(Vec::new(), Metric::Time),
        Err(Error::Empty)
    ));
    assert!(matches!(
        plots.draw(records, Metric::Reads),
        Err(Error::NoReads)
    ));
}
