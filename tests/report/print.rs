//! Charts and tables for a paper. `scripts/test-print` gives them to pdflatex and a PDF reader.

use crate::contests::field;
use crate::{Plots, assert_contains, row};

#[test]
fn greyscale_has_no_hue_and_tells_zones_apart_by_hatching() {
    let plots = Plots::with(field(), |options| options.greyscale = true).unwrap();
    for chart in plots.files(".svg") {
        for colour in plots.read(&chart).split("=\"#").skip(1) {
            assert_eq!(colour[..2].repeat(3), colour[..6], "{chart}");
        }
    }
    let lines = |plots: &Plots| {
        plots
            .read("map-side-by-side.svg")
            .matches("<polyline")
            .count()
    };
    assert!(lines(&plots) > 20 && lines(&Plots::of(field())) == 0);
}

#[test]
fn a_chart_fits_one_column_or_two_in_every_format() {
    let plots = Plots::with(field(), |options| {
        (options.column, options.pdf) = (true, true)
    })
    .unwrap();
    assert_eq!(plots.files(".pdf").len(), plots.files(".svg").len());
    for (chart, pixels, points) in [
        ("map-all", 336, 252),
        ("throughput-dna", 336, 252),
        ("map-side-by-side", 672, 504),
    ] {
        assert_contains(
            &plots.read(&format!("{chart}.svg")),
            &format!("svg\" width=\"{pixels}\""),
        );
        let pdf = std::fs::read(plots.0.path().join(format!("{chart}.pdf"))).unwrap();
        assert_contains(
            &String::from_utf8_lossy(&pdf),
            &format!("/MediaBox [0 0 {points} "),
        );
    }
}

#[test]
fn a_given_title_moves_the_charts_own_to_the_caption() {
    for (title, first_label) in [("A <b> B", "A &lt;b&gt; B"), ("", "alphabet size σ")] {
        let plots = Plots::with(field(), |options| options.title = Some(title.into())).unwrap();
        assert_eq!(plots.labels("map-all.svg")[0], first_label);
        assert_eq!(
            plots.count("map-all.svg", "The fastest string-matching algorithm."),
            1
        );
    }
}

#[test]
fn latex_is_ascii_and_every_table_has_a_label_of_its_own() {
    let wide = (1..=40).map(|m| row("file:é文µ", m, "packed", 1000));
    let latex = Plots::of(wide.chain(field()).collect()).read("tables.tex");
    assert!(latex.is_ascii());
    assert_contains(&latex, r"\'{e}{[}U+6587{]}$\mu$");
    assert_contains(&latex, r"\label{tab:tables:overall-ranking}");
    let labels = latex.lines().filter(|line| line.starts_with(r"\label"));
    let labels = std::collections::BTreeSet::from_iter(labels);
    assert_eq!(labels.len(), latex.matches(r"\begin{table}").count());
}
