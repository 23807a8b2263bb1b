//! What each index costs to build, to hold and to ask, against the size of the text.

use super::results::{IndexResults, build_ns, query_ns};
use crate::harness::results::{Record, SCAN};
use crate::report::chart::{Colour, Curves, Panel, Series};
use crate::report::format;
use crate::report::table::Table;

type CostOf = fn(&Record) -> Option<f64>;
const BUILD: CostOf = |row| Some(build_ns(row) / row.text_bytes as f64);
const SIZE: CostOf = |row| Some(row.index_bytes? as f64 / row.text_bytes as f64);
const QUERY: CostOf = |row| Some(query_ns(row)? / 1e3);

/// A contender's positive figure at each text size, from its largest batch.
fn figures(
    results: &IndexResults,
    name: &str,
    m: u64,
    measure: impl Fn(&Record) -> Option<f64>,
) -> Vec<Option<f64>> {
    let figure =
        |&size: &u64| measure(results.nearest(name, size, m, u64::MAX)?).filter(|&it| it > 0.0);
    results.sizes.iter().map(figure).collect()
}

/// Only the k-mer table is built for one length, and it hardly depends on it.
fn any_length(results: &IndexResults) -> u64 {
    results.lengths.first().copied().unwrap_or_default()
}

/// The charts that have a curve, with their file stems.
pub(super) fn charts(results: &IndexResults) -> impl Iterator<Item = (&'static str, Curves)> {
    let panel = |title: String, m: u64, measure: CostOf| {
        let series = results.contenders.iter().map(|&name| {
            let points = results.sizes.iter().zip(figures(results, name, m, measure));
            let points = points.filter_map(|(&size, figure)| Some((size as f64, figure?)));
            Series::new(name, Colour::of(name), points.collect())
        });
        let series: Vec<_> = series.filter(|series| !series.points.is_empty()).collect();
        (!series.is_empty()).then(|| Panel {
            title,
            series,
            backdrop: Vec::new(),
        })
    };
    let alone = |measure| Vec::from_iter(panel(String::new(), any_length(results), measure));
    let by_length = results
        .lengths
        .iter()
        .filter_map(|&m| panel(format!("m = {m}"), m, QUERY));
    let charts = [
        (
            "build",
            "Time to build an index of",
            "ns for each character",
            alone(BUILD),
            "The build includes copying the text.",
        ),
        (
            "size",
            "Size of an index of",
            "bytes for each character",
            alone(SIZE),
            "The size includes the text, where an index needs it.",
        ),
        (
            "query",
            "Time for a query in",
            "µs for each query",
            by_length.collect(),
            "Each time is the mean over the largest batch that was timed.",
        ),
    ];
    charts.into_iter().filter(|chart| !chart.3.is_empty()).map(
        |(stem, title, unit, panels, note)| {
            let chart = Curves {
                title: format!("{title} {}", results.name),
                x_title: "text size".to_owned(),
                y_title: unit.to_owned(),
                x_ticks: results.size_ticks(),
                panels,
                reference: None,
                caption: vec![results.conditions.clone(), note.to_owned()],
            };
            (stem, chart)
        },
    )
}

fn table(
    results: &IndexResults,
    title: String,
    m: u64,
    measure: impl Fn(&Record) -> Option<f64>,
    write: fn(f64) -> String,
) -> Table {
    let sizes = results.sizes.iter().map(|&size| format::bytes(size));
    let mut table = Table::new(title, "text", sizes);
    for name in &results.contenders {
        let figures = figures(results, name, m, &measure).into_iter();
        table.add_figures(name, figures.map(|figure| figure.map(write)).collect());
    }
    table
}

pub(super) fn build_tables(results: &IndexResults) -> impl Iterator<Item = Table> {
    let tables = [("Build time, ns", BUILD), ("Index size, bytes", SIZE)].map(|(what, measure)| {
        let title = format!("{what} for each character of {}", results.name);
        table(results, title, any_length(results), measure, format::number)
    });
    tables.into_iter().filter(|table| !table.rows.is_empty())
}

pub(super) fn query_table(results: &IndexResults, m: u64) -> Table {
    let title = format!("µs for each query of {m} bytes in {}", results.name);
    table(results, title, m, QUERY, format::number)
}

/// After how many queries the index of this `row` has saved what it cost to build, if ever.
pub(super) fn pay_back(results: &IndexResults, row: &Record) -> Option<f64> {
    let largest_batch = |name| results.nearest(name, row.text_bytes, row.m, u64::MAX);
    let row = largest_batch(&row.algorithm)?;
    let saving = query_ns(largest_batch(SCAN)?)? - query_ns(row)?;
    (saving > 0.0).then(|| (build_ns(row) / saving).ceil())
}

pub(super) fn pay_back_table(results: &IndexResults, m: u64) -> Option<Table> {
    let queries = |row: &Record| pay_back(results, row);
    let title = format!(
        "Queries of {m} bytes after which an index of {} has paid for itself",
        results.name
    );
    let mut table = table(results, title, m, queries, |count| format!("{count:.0}"));
    table.note =
        "Against one scan with auto for each query: the build time divided by the time saved \
                  on a query. A dash means never, or that the index does not take the text."
            .to_owned();
    (!table.rows.is_empty()).then_some(table)
}
