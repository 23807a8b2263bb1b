//! `map plot --paper`. `scripts/test-print` compiles one, and reads its text back.

use crate::support::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    let times = [
        ("hc2", [100, 300, 0]),
        ("hc3", [150, 200, 50]),
        ("bm_1", [101, 100, 100]),
        ("flaky", [0, 0, 400]),
    ];
    folder.store_times("run.csv", "scalar", &times);
    folder
}

/// The file of the one text, without its colours.
fn text(folder: &Folder, flags: &str) -> String {
    folder
        .map(&format!("plot run.csv --paper {flags}"))
        .exits(0);
    folder
        .read("paper/text-random-4.tex")
        .replace(r"\textcolor[rgb]{0.83,0.00,0.10}", "")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts
        .iter()
        .for_each(|part| assert!(text.contains(part), "no {part} in {text}"));
}

#[test]
fn a_table_marks_the_best_the_ties_the_variants_and_the_failures() {
    assert_has(
        &text(&folder(), "--family hc=hc* --highlight hc"),
        &[
            r"Search time in $\mu$s on random text, $\sigma$ = 4",
            r"bm\_1 & \underline{101} & \textbf{100} & 100 \\",
            r"flaky & crashed & crashed & 400 \\",
            r"{hc} & {\textbf{100}\textsuperscript{(2)}} & {200\textsuperscript{(3)}} & {\textbf{50.0}\textsuperscript{(3)}} \\",
            r"{lead or lag} & {\underline{1.01$\times$}} & {0.50$\times$} & {2.00$\times$} \\",
            "hc2 crashed at m = 16. flaky crashed at m = 4, 8.",
            "Preprocessing time in ns",
            r"\includegraphics{curves-random-4.pdf}",
        ],
    );
}

#[test]
fn the_highlighted_one_stays_and_whoever_is_hidden_and_faster_is_named() {
    assert_has(
        &text(&folder(), "--speed --algos flaky --highlight hc3"),
        &[
            r"{hc3} & {\textbf{6.67}}",
            "Not shown, but faster in 2 of the 3 cells: hc2, bm",
        ],
    );
}

#[test]
fn a_long_table_repeats_the_highlighted_row() {
    let (folder, names) = (
        Folder::new(),
        Vec::from_iter((0..100).map(|i| format!("a{i}"))),
    );
    let times = Vec::from_iter((1..).zip(&names).map(|(us, name)| (&name[..], [us; 3])));
    folder.store_times("run.csv", "scalar", &times);
    let text = text(&folder, "--highlight a99");
    assert_eq!(
        [r"\begin{table*}", "{a99} &"].map(|it| text.matches(it).count()),
        [6, 6]
    );
}

#[test]
fn a_name_that_fits_nothing_is_refused() {
    let folder = folder();
    for (flags, words) in [
        ("--paper --highlight hc", "hc2, hc3"),
        ("--paper --family x=x*", "\"x*\""),
        ("--paper --family flaky=hc*", "has the name of a contender"),
        ("--paper --family hc", "hc='hc*'"),
        ("--highlight hc2", "--paper"),
    ] {
        folder
            .map(&format!("plot run.csv {flags}"))
            .refuses(&[words]);
    }
}

#[test]
fn a_contender_that_misses_cells_is_not_ranked_among_the_others() {
    let folder = Folder::new();
    folder.store_times(
        "run.csv",
        "scalar",
        &[("whole", [200; 3]), ("partial", [0, 0, 10])],
    );
    folder.map("plot run.csv").exits(0);
    let tables = folder.read("plots/tables.md");
    let (ranked, rest) = tables[tables.find("## Overall").unwrap()..]
        .split_once("## Not ranked")
        .unwrap();
    assert!(
        ranked.contains("| whole") && !ranked.contains("partial"),
        "{tables}"
    );
    assert_has(
        rest,
        &[
            "| partial | 1.00× | 1 | 1 of 3 |",
            "Throughput in GB/s on random text, σ = 4",
        ],
    );
    assert!(folder.path("plots/throughput-random-4.svg").exists());
}
