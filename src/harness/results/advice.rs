//! Which of the library's algorithms to use for the work that was measured.

use super::ranking::{AUTO, Cell, Ranked, geometric_mean};
use super::record::{Estimate, ExperimentKind, Record};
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
/// `None` unless it has a time in every cell.
fn mean_time<'a>(record: &'a Record, cells: &[Cell<'_>]) -> Option<Ranked<'a>> {
    let mut times = Vec::new();
    for cell in cells {
        let row = cell.get(&record.algorithm)?;
        let patterns = row.patterns.unwrap_or(1) as usize;
        times.extend(std::iter::repeat_n(row.time()?, patterns));
    }
    let cost = Estimate {
        value: geometric_mean(times.iter().map(|time| time.value))?,
        low: geometric_mean(times.iter().map(|time| time.low))?,
        high: geometric_mean(times.iter().map(|time| time.high))?,
    };
    Some(Ranked { record, cost })
}

fn against(one: &Ranked<'_>, other: &Ranked<'_>) -> String {
    let (ratio, name) = (other.cost.value / one.cost.value, &other.record.algorithm);
    match one.cost.overlaps(other.cost) {
        true => format!("{ratio:.2}× as fast as {name} (a tie)"),
        false => format!("{ratio:.2}× as fast as {name}"),
    }
}

fn paragraph(cells: &[Cell<'_>]) -> Option<String> {
    let rows = cells[0].records.iter();
    let mut all: Vec<_> = rows.filter_map(|row| mean_time(row, cells)).collect();
    all.sort_by(|a, b| a.cost.value.total_cmp(&b.cost.value));
    let (ours, others): (Vec<&Ranked<'_>>, Vec<_>) =
        all.iter().partition(|it| rust(it.record).is_some());
    let fastest = *ours.first()?;
    let auto = ours.iter().copied().find(|it| it.record.algorithm == AUTO);
    // `auto` also guards against hard inputs, so it is given a tie.
    let best = auto
        .filter(|auto| auto.cost.overlaps(fastest.cost))
        .unwrap_or(fastest);
    let mut runners_up = auto.into_iter().chain(ours.iter().copied());
    let margin = runners_up
        .find(|it| it.record.algorithm != best.record.algorithm)
        .map_or_else(
            || "the only one of the library's that was measured".to_owned(),
            |runner_up| against(best, runner_up),
        );
    let mut text = format!(
        "\nFor {}, use {}: {margin}.",
        subject(&cells[0]),
        best.record.algorithm
    );
    if let Some(other) = others.first() {
        text += &format!(
            " Outside the library, {} is {}.",
            other.record.algorithm,
            against(other, best)
        );
    }
    Some(format!("{text}\n    {}\n", rust(best.record)?))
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
