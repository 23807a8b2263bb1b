//! Holds the newer of two runs against the older.

use super::agreement::Agreement;
use super::change::{CellChange, allow_for_chance};
use super::drift::Drift;
use super::pairs::{CellPair, pair_cells};
use super::verdict::{Judgement, Standard, Verdict};
use crate::harness::results::error::Error;
use crate::harness::results::merge::conflicts;
use crate::harness::results::ranking::{Cell, CellKey};
use crate::harness::results::record::{Record, Status};
use crate::harness::results::revision::revised_between;
use crate::harness::results::run::Results;
use crate::harness::results::words::{difference, join};
use crate::harness::results::workload::Workload;
use crate::input::did_you_mean;
use crate::order::{ascending, distinct};

/// How a new run stands against an old one.
#[derive(Debug)]
pub struct Comparison {
    pub(super) threshold_percent: f64,
    pub(super) standard: Standard,
    pub(super) algorithms: Vec<Judgement>,
    pub(super) agreements: Vec<Agreement>,
    warnings: Vec<String>,
}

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
        if !(threshold_percent.is_finite() && threshold_percent >= 0.0) {
            let cause = format!(
                "a threshold of {threshold_percent} cannot be used: give a percentage of 0 or more"
            );
            return Err(Error::InvalidOption(cause));
        }
        let rows = || old.records.iter().chain(&new.records);
        check_names(chosen, &ascending(rows().map(|row| &row.algorithm)))?;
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
        let standard = Standard {
            limit: 1.0 + threshold_percent / 100.0,
            drift,
            sizes_differ: new.sizes_differ(),
        };
        changes.retain(|((name, _), _)| chosen.is_empty() || chosen.iter().any(|it| it == name));

        let judge = |(it @ (name, workload), cells): &(Subject<'_>, Vec<CellChange<'_>>)| {
            let name = match workload {
                Workload::Scan => (*name).to_owned(),
                _ => format!("{name} ({workload})"),
            };
            let broken = broken_cells(*it, new, &pairs, standard.sizes_differ);
            let mut judgement = Judgement::new(name, cells, broken, standard);
            let is_in = |results: &Results| results.records.iter().any(|row| subject(row) == *it);
            if !is_in(new) {
                judgement.verdict = Verdict::Missing;
            } else if !is_in(old) && judgement.verdict != Verdict::Broken {
                judgement.verdict = Verdict::New;
            } else if is_revised(it.0) && judgement.verdict != Verdict::Broken {
                judgement.verdict = Verdict::Revised;
            }
            judgement
        };
        let algorithms: Vec<_> = changes.iter().map(judge).collect();
        let share_a_cell = !pair_cells(&old.cells(), &new_cells).is_empty();
        let says_nothing = |it: &Judgement| {
            let is_revised = it.verdict == Verdict::Revised && share_a_cell;
            it.cells.is_empty() && it.broken.is_empty() && !is_revised
        };
        if algorithms.iter().all(says_nothing) {
            let whom = if chosen.is_empty() { "" } else { " in --algos" };
            return Err(Error::Incompatible(format!(
                "the two runs have nothing in common: no algorithm{whom} was timed on the same workload, corpus and length in both"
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
        Ok(Self {
            threshold_percent,
            standard,
            algorithms,
            agreements: match chosen {
                [] => Agreement::of_each_map(&pairs),
                _ => Vec::new(),
            },
            warnings,
        })
    }

    /// Whether any algorithm got slower or broke.
    pub fn is_regression(&self) -> bool {
        self.regressed().next().is_some()
    }

    /// The algorithms that got slower or broke.
    pub fn regressed(&self) -> impl Iterator<Item = &str> {
        self.judged(&[Verdict::Slower, Verdict::Broken])
    }

    /// The algorithms that may have got slower, though the data cannot tell.
    pub fn inconclusive(&self) -> impl Iterator<Item = &str> {
        self.judged(&[Verdict::Inconclusive])
    }

    /// Each algorithm and cell that is slower by itself.
    pub fn slower_cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.algorithms.iter().flat_map(|it| {
            let slower = self.standard.cells_judged(&it.cells, Verdict::Slower);
            slower.map(|(cell, _)| (it.name.as_str(), cell))
        })
    }

    /// How far the runs draw the same maps.
    pub fn agreements(&self) -> &[Agreement] {
        &self.agreements
    }

    /// What differs between the machines or the options, a line each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn judged(&self, verdicts: &'static [Verdict]) -> impl Iterator<Item = &str> {
        let judged = (self.algorithms.iter()).filter(|it| verdicts.contains(&it.verdict));
        judged.map(|it| it.name.as_str())
    }
}

/// A misspelt name must not leave a gate open.
fn check_names(chosen: &[String], known: &[&String]) -> Result<(), Error> {
    match chosen.iter().find(|name| !known.contains(name)) {
        None => Ok(()),
        Some(name) => Err(Error::InvalidOption(format!(
            "neither run has the algorithm {name:?}{}; they have {}",
            did_you_mean(name, known),
            join(known, ", ")
        ))),
    }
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
        (Some(old), Some(new)) => old.differences(new),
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
