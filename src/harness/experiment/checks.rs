//! Checking the contenders of the experiments: briefly before a run, or in full for `map check`.

use std::collections::HashMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::multi::Multi;
use super::options::Options;
use super::plan::{Plan, PlannedText, rows};
use super::problem::Problem;
use super::selection::{check_name, unknown_algorithm};
use crate::harness::check::{self, Question, Suite};
use crate::harness::measure::{Contender, Failure};
use crate::harness::results::{Error, ExperimentKind, Record, Status};

/// What decides the inputs of the quick check: who, the pattern's length, the mismatches, and what
/// is asked.
type Key = (String, u64, Option<u64>, Question);

/// What the quick check has found among the contenders of a run.
#[derive(Default)]
pub(super) struct Findings(HashMap<Key, Failure>);

impl Findings {
    /// Checks each contender in the ways that the run will use it. The inputs have only letters of
    /// the first text, since a matcher may be meant for one alphabet.
    pub fn of(plan: &Plan<'_>, texts: &[PlannedText]) -> Result<Self, Error> {
        let Some(first) = texts.iter().find(|text| !text.cells.is_empty()) else {
            return Ok(Self::default());
        };
        let (letters, mut findings) = (first.source.letters(&plan.options)?, HashMap::new());
        for contender in &plan.contenders {
            let fits = |row: &&Record| row.status == Status::Ok && row.m <= row.text_bytes;
            let own = rows(texts).filter(|row| row.algorithm == contender.name());
            let mut cells: Vec<&Record> = Vec::new();
            for row in own.filter(fits) {
                if cells.iter().all(|known| key(known) != key(row)) {
                    cells.push(row);
                }
            }
            for (cell, failure) in check::quickly(contender, &cells, &letters) {
                findings.insert(key(cell), failure);
            }
        }
        Ok(Self(findings))
    }

    pub fn on(&self, row: &Record) -> Option<&Failure> {
        self.0.get(&key(row))
    }
}

fn key(row: &Record) -> Key {
    (row.algorithm.clone(), row.m, row.k, Question::of(row))
}

/// How a contender did in the full check.
#[derive(Debug, Serialize, Deserialize)]
pub struct Checked {
    /// With its experiment, unless that is the one on single patterns.
    pub name: String,
    /// How many inputs it answered rightly, or else the finding as it is printed.
    pub outcome: Result<usize, String>,
}

/// Checks your `own` contenders, and the built-in ones of any experiment that
/// [`Options::algorithms`] names. If there are neither, it checks all the built-in ones.
pub fn check_all(
    options: &Options,
    own: Vec<Contender>,
    timeout: Duration,
    report: &mut dyn FnMut(Checked),
) -> Result<(), Error> {
    let isa = options.checked()?.instruction_set();
    let experiments = [
        (ExperimentKind::Single, Problem::Single),
        (ExperimentKind::Multi, Problem::Multi(Multi::default())),
        (ExperimentKind::Mismatch, Problem::Mismatch(Vec::new())),
        (ExperimentKind::Index, Problem::Index(Vec::new())),
    ];
    let mut groups = experiments.map(|(kind, problem)| {
        let experiment = problem.experiment(false);
        (kind, experiment.name(), experiment.contenders(isa))
    });
    let mut names = Vec::new();
    for contender in own {
        check_name(contender.name(), &groups[0].2)?;
        names.push(contender.name().to_owned());
        groups[0].2.push(contender);
    }
    let own_count = names.len();
    names.extend(options.algorithms.iter().flatten().cloned());
    let valid = Vec::from_iter(groups.iter().flat_map(|it| &it.2).map(Contender::name));
    if let Some(unknown) = names.iter().find(|name| !valid.contains(&name.as_str())) {
        return Err(unknown_algorithm(unknown, &valid));
    }
    for (kind, experiment, contenders) in &groups {
        let is_single = *kind == ExperimentKind::Single;
        let wanted = &names[if is_single { 0 } else { own_count }..];
        let is_chosen = |it: &&Contender| names.is_empty() || wanted.iter().any(|n| n == it.name());
        let mut suite = None;
        for contender in contenders.iter().filter(is_chosen) {
            let suite = suite.get_or_insert_with(|| Suite::new(*kind, timeout));
            let fault = contender.plugin.as_ref().and_then(|it| it.fault.clone());
            let check = || suite.check(contender).map_err(|it| it.to_string());
            report(Checked {
                name: match is_single {
                    true => contender.name().to_owned(),
                    false => format!("{} ({experiment})", contender.name()),
                },
                outcome: fault.map_or_else(check, Err),
            });
        }
    }
    Ok(())
}
