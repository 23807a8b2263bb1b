//! Which of the library's algorithms to use for the work that was measured.

use super::ranking::{AUTO, Cell, geometric_mean};
use super::record::{ExperimentKind, Record};
use super::run::Results;
use crate::{Algorithm, MismatchAlgorithm, MultiAlgorithm};

/// A paragraph for each text and workload: the algorithm, its margin, and the Rust that selects it.
pub fn advice(results: &Results) -> String {
    let mut groups: Vec<Vec<Cell<'_>>> = Vec::new();
    for cell in results.cells() {
        if cell.key.queries.is_some() || cell.records.iter().all(|row| row.time().is_none()) {
            continue;
        }
        let this = subject(&cell);
        match groups.iter_mut().find(|group| subject(&group[0]) == this) {
            Some(group) => group.push(cell),
            None => groups.push(vec![cell]),
        }
    }
    groups.iter().filter_map(|cells| paragraph(cells)).collect()
}

fn subject(cell: &Cell<'_>) -> String {
    let key = cell.key;
    format!(
        "{} in {} ({} bytes)",
        key.workload,
        key.corpus.escape_debug(),
        key.text_bytes
    )
}

/// One contender's times in all the cells: geometric means in which each pattern counts once.
struct MeanTime<'a> {
    row: &'a Record,
    time: f64,
    low: f64,
    high: f64,
}

impl<'a> MeanTime<'a> {
    /// `None` unless it has a time in every cell.
    fn of(row: &'a Record, cells: &[Cell<'_>]) -> Option<Self> {
        let mut times = Vec::new();
        for cell in cells {
            let row = cell.get(&row.algorithm)?;
            times.extend(std::iter::repeat_n(
                row.time()?,
                row.patterns.unwrap_or(1) as usize,
            ));
        }
        Some(Self {
            row,
            time: geometric_mean(times.iter().map(|time| time.value))?,
            low: geometric_mean(times.iter().map(|time| time.low))?,
            high: geometric_mean(times.iter().map(|time| time.high))?,
        })
    }

    fn is_tied_with(&self, other: &Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    fn against(&self, other: &Self) -> String {
        let tie = if self.is_tied_with(other) {
            " (a tie)"
        } else {
            ""
        };
        format!(
            "{:.2}× as fast as {}{tie}",
            other.time / self.time,
            other.row.algorithm
        )
    }
}

fn paragraph(cells: &[Cell<'_>]) -> Option<String> {
    let rows = cells[0].records.iter();
    let mut all: Vec<_> = rows.filter_map(|row| MeanTime::of(row, cells)).collect();
    all.sort_by(|a, b| a.time.total_cmp(&b.time));
    let (ours, others): (Vec<_>, Vec<_>) = all.iter().partition(|it| rust(it.row).is_some());
    let fastest = *ours.first()?;
    let auto = ours.iter().copied().find(|it| it.row.algorithm == AUTO);
    // `auto` also guards against hard inputs, so it is given a tie.
    let best = auto
        .filter(|auto| auto.is_tied_with(fastest))
        .unwrap_or(fastest);
    let mut runners_up = auto.into_iter().chain(ours.iter().copied());
    let margin = runners_up
        .find(|it| it.row.algorithm != best.row.algorithm)
        .map_or_else(
            || "the only one of the library's that was measured".to_owned(),
            |runner_up| best.against(runner_up),
        );
    let mut text = format!(
        "\nFor {}, use {}: {margin}.",
        subject(&cells[0]),
        best.row.algorithm
    );
    if let Some(other) = others.first() {
        text += &format!(
            " Outside the library, {} is {}.",
            other.row.algorithm,
            other.against(best)
        );
    }
    Some(format!("{text}\n    {}\n", rust(best.row)?))
}

/// The line that selects a row's algorithm, if that is the library's.
fn rust(row: &Record) -> Option<String> {
    let name = &row.algorithm;
    let (prefix, argument, is_ours) = match row.experiment() {
        ExperimentKind::Single => ("", "pattern", name.parse::<Algorithm>().is_ok()),
        ExperimentKind::Multi => ("Multi", "patterns", name.parse::<MultiAlgorithm>().is_ok()),
        ExperimentKind::Mismatch => (
            "Mismatch",
            "pattern, k",
            name.parse::<MismatchAlgorithm>().is_ok(),
        ),
        ExperimentKind::Index => return None,
    };
    let constant = name.to_uppercase().replace('-', "_");
    let call = match name.as_str() {
        AUTO => "new".to_owned(),
        _ => format!("builder().algorithm(needlemap::{prefix}Algorithm::{constant}).build"),
    };
    is_ours.then(|| format!("let finder = needlemap::{prefix}Finder::{call}({argument})?;"))
}
