//! Holds the newer of two stored runs against the older.

use super::agreement::Agreement;
use super::change::{CellChange, allow_for_chance, mean, rank};
use super::comparison::Comparison;
use super::drift::Drift;
use super::pairs::{CellPair, pair_cells};
use super::verdict::{Change, Judgement, Standard, Verdict};
use crate::harness::results::error::Error;
use crate::harness::results::merge::conflicts;
use crate::harness::results::ranking::{Cell, CellKey, geometric_mean};
use crate::harness::results::record::{Record, Status};
use crate::harness::results::revision::revised_between;
use crate::harness::results::run::Results;
use crate::harness::results::words::{difference, join, percent};
use crate::harness::results::workload::Workload;
use crate::order::{ascending, distinct};

/// A cell this much slower is not called unchanged, even if the noise could explain it.
const SUSPECT_CELL: f64 = 1.5;

/// An algorithm in a workload.
type Subject<'a> = (&'a str, Workload);

fn subject(row: &Record) -> Subject<'_> {
    (&row.algorithm, row.workload)
}

impl Comparison {
    /// Compares the runs. A slowdown counts once it exceeds `threshold_percent` beyond doubt.
    pub fn new(old: &Results, new: &Results, threshold_percent: f64) -> Result<Self, Error> {
        Self::of(&[], old, new, threshold_percent)
    }

    /// Judges only the `chosen` algorithms, or all if none is. The others still show the noise.
    pub fn of(
        chosen: &[String],
        old: &Results,
        new: &Results,
        threshold_percent: f64,
    ) -> Result<Self, Error> {
        let standard = Standard::new(threshold_percent, SUSPECT_CELL)?;
        let old = &old.spelled_as(new);
        let rows = || old.records.iter().chain(&new.records);
        Self::check_names(chosen, &ascending(rows().map(|row| &row.algorithm)), "run")?;
        // Times under a name that has changed its meaning say nothing about each other.
        let revised = revised_between(&new.records, &old.records);
        let is_revised = |name: &str| revised.iter().any(|row| row.algorithm == name);
        let comparable = old.filtered(|row| !is_revised(&row.algorithm));
        let (old_cells, new_cells) = (comparable.cells(), new.cells());
        let pairs = pair_cells(&old_cells, &new_cells);
        let drift = Drift::new(&pairs);

        let subjects = distinct(rows().map(subject)).into_iter();
        let changes = subjects.map(|(name, workload)| {
            let pairs = pairs.iter().filter(|pair| pair.1.key.workload == workload);
            let cells = pairs.filter_map(|&pair| CellChange::new(pair, name, drift));
            ((name, workload), Vec::from_iter(cells))
        });
        let mut changes: Vec<_> = changes.collect();
        allow_for_chance(&mut Vec::from_iter(changes.iter_mut().map(|it| &mut it.1)));
        changes.retain(|((name, _), _)| chosen.is_empty() || chosen.iter().any(|it| it == name));

        let sizes_differ = new.sizes_differ();
        let judge = |(it, cells): &(Subject<'_>, Vec<CellChange<'_>>)| {
            let alone = |cell: &CellChange<'_>| (cell.pair.1.key.name(sizes_differ), cell.alone());
            let mut judgement = standard.judge(
                *it,
                mean(cells, drift),
                cells.iter().map(alone).collect(),
                broken_cells(*it, new, &pairs, sizes_differ),
            );
            judgement.build = geometric_mean(cells.iter().filter_map(|cell| cell.build));
            if is_revised(it.0) && judgement.verdict != Verdict::Broken {
                judgement.verdict = Verdict::Revised;
            }
            let is_in = |run: &Results| run.records.iter().any(|row| subject(row) == *it);
            judgement.if_in([old, new].map(is_in))
        };
        let algorithms: Vec<_> = changes.iter().map(judge).collect();
        let share_a_cell = !pair_cells(&old.cells(), &new_cells).is_empty();
        let says_nothing =
            |it: &Judgement| it.is_empty() && !(it.verdict == Verdict::Revised && share_a_cell);
        if algorithms.iter().all(says_nothing) {
            let whom = if chosen.is_empty() { "" } else { " in --algos" };
            let [old, new] = [old, new].map(|run| join(run.corpora(), ", "));
            return Err(Error::Incompatible(format!(
                "the two runs have nothing in common: no algorithm{whom} was timed on the same workload, corpus and length in both; the old run's texts are {old}, and the new run's {new}"
            )));
        }

        let mut warnings = warnings(old, new, &pairs);
        let not_compared = |row: &&Record| row.change_of_meaning() + "; it is not compared";
        warnings.extend(revised.iter().map(not_compared));
        warnings.extend(
            drift
                .warning()
                .filter(|_| !pairs.is_empty())
                .map(str::to_owned),
        );
        // Two runs of `--fine` refine the same grid in different places.
        let of_grid = |cells: &[Cell]| cells.iter().filter(|it| !it.is_refinement()).count();
        let common = pairs.iter().filter(|it| !it.1.is_refinement()).count();
        let (old, new) = (of_grid(&old_cells), of_grid(&new_cells));
        if old > 0 && common < old.max(new) {
            warnings.push(format!("the grids differ: {common} cells are compared, of {old} in the old run and {new} in the new"));
        }
        let remarks = [drift.remark(), sensitivity(&algorithms, standard)];
        Ok(Self {
            standard,
            algorithms,
            agreements: match chosen {
                [] => Agreement::of_each_map(&pairs),
                _ => Vec::new(),
            },
            remarks: remarks.into_iter().flatten().collect(),
            warnings,
        })
    }
}

fn sensitivity(algorithms: &[Judgement], standard: Standard) -> Option<String> {
    let range = |changes: Vec<Change>| {
        let ratios = changes.iter().map(|&it| standard.detectable(it));
        Some([rank(ratios.clone(), 0.5)?, ratios.reduce(f64::max)?].map(percent))
    };
    let [mean, worst_mean] = range(algorithms.iter().filter_map(|it| it.search).collect())?;
    let cells = algorithms.iter().flat_map(|it| &it.cells);
    let [cell, worst_cell] = range(cells.map(|it| it.1).collect())?;
    Some(format!(
        "The smallest detectable slowdown is {mean} in a typical algorithm's mean ({worst_mean} in the \
         noisiest), and {cell} in a typical single cell ({worst_cell} in the noisiest)."
    ))
}

/// The cells in which `it` now fails, for which no old time is needed, or that it no longer supports.
fn broken_cells(
    it: Subject<'_>,
    new: &Results,
    pairs: &[CellPair<'_>],
    sizes_differ: bool,
) -> Vec<(String, Status)> {
    let dropped = pairs.iter().filter_map(|(old, new)| {
        let (old, new) = (old.get(it.0)?, new.get(it.0)?);
        (old.status == Status::Ok && new.status == Status::Unsupported).then_some(new)
    });
    let rows = new
        .failures()
        .chain(dropped)
        .filter(|row| subject(row) == it);
    rows.map(|row| (CellKey::of(row).name(sizes_differ), row.status))
        .collect()
}

fn warnings(old: &Results, new: &Results, pairs: &[CellPair<'_>]) -> Vec<String> {
    let mut warnings = match (&old.run, &new.run) {
        (Some(old), Some(new)) => [old.differences(new), old.changed_texts(new)].concat(),
        _ => vec![
            "a CSV has no JSON file beside it, so the builds cannot be checked to be alike"
                .to_owned(),
        ],
    };
    let size = (pairs.iter())
        .find_map(|(old, new)| difference("--size", old.key.text_bytes, new.key.text_bytes));
    for conflict in conflicts(old, new).into_iter().chain(size) {
        let subject = conflict.split(' ').next();
        if !warnings
            .iter()
            .any(|known| known.split(' ').next() == subject)
        {
            warnings.push(conflict);
        }
    }
    warnings
}
