//! Runs an experiment over its grid, cell by cell.

use std::path::PathBuf;

use super::definition::Experiment;
use super::options::Options;
use super::plan::{Plan, PlannedCell, keep_shard};
use crate::harness::measure::{Contender, Failure, Interference, Pin};
use crate::harness::results::{Cell, CellKey, Error, Record, Results, Status, Store, Workload};

/// News from a running experiment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A cell is about to be measured.
    #[non_exhaustive]
    Cell {
        /// Its corpus and pattern length, in words.
        name: &'a str,
        /// Cells that this run has measured.
        done: usize,
        /// Cells that this run has to measure, which leaves out those resumed.
        total: usize,
    },
    /// A line for the user, such as why a contender failed.
    Note(&'a str),
}

/// A finished experiment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What was measured.
    pub results: Results,
    /// Where it was written.
    pub csv: PathBuf,
    /// The folder to draw it in. `None` if a contender failed and the output folder held an earlier
    /// run, which is then left as it was.
    pub plots: Option<PathBuf>,
}

impl Outcome {
    /// The rows of contenders that were wrong, crashed or hung. A run with any has failed.
    pub fn failures(&self) -> impl Iterator<Item = &Record> {
        self.results
            .records
            .iter()
            .filter(|record| record.status.is_failure())
    }
}

/// As [`run`](crate::harness::run), for any experiment.
pub fn run_experiment(
    experiment: &mut dyn Experiment,
    options: &Options,
    own: Vec<Contender>,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<Outcome, Error> {
    let mut plan = Plan::new(experiment, options, own)?;
    let mut texts = plan.texts()?;
    let others_may_measure = match options.shard {
        Some(shard) => keep_shard(&mut texts, shard)?,
        None => false,
    };
    let mut store = Store::open(&options.out, plan.experiment.name())?;
    let pin = Pin::new();
    let rows = texts
        .iter()
        .flat_map(|text| &text.cells)
        .flat_map(|cell| &cell.rows);
    let run = plan.describe(pin.is_some()).for_rows(rows);
    for warning in plan.options.own_patterns.iter().flat_map(|it| &it.warnings) {
        observe(Event::Note(warning));
    }

    for (peer, version) in run
        .peers
        .iter()
        .filter(|(_, version)| version.contains("(slowed"))
    {
        observe(Event::Note(&format!("warning: {peer} {version}")));
    }

    let earlier = if options.resume {
        store.earlier_rows(&run)?
    } else {
        Vec::new()
    };
    let earlier = Cell::group(&earlier);
    texts.iter_mut().for_each(|text| text.take_over(&earlier));
    let cells = || texts.iter().flat_map(|text| &text.cells);
    let kept: Vec<Record> = cells()
        .filter(|cell| cell.finished)
        .flat_map(|cell| cell.rows.clone())
        .collect();
    let (all, total) = (
        cells().count(),
        cells().filter(|cell| !cell.finished).count(),
    );
    if options.resume {
        observe(Event::Note(&format!(
            "resuming: {} of {all} cells are finished",
            all - total
        )));
    } else if store.holds_interrupted_run() {
        observe(Event::Note(
            "starting again; --resume would have continued the interrupted run",
        ));
    }

    let (mut done, mut interference) = (0, Interference::new());
    for planned in texts
        .iter_mut()
        .filter(|text| text.cells.iter().any(|cell| !cell.finished))
    {
        let text = planned.load(options)?;
        for PlannedCell { rows, .. } in planned.cells.iter_mut().filter(|cell| !cell.finished) {
            let name = &CellKey::of(&rows[0]).name(options.sizes.len() > 1);
            observe(Event::Cell { name, done, total });
            if let Some(mut timer) = plan.timer(&text, rows) {
                timer.run(options.effort(rows[0].workload), &mut interference);
                *rows = timer.rows;
                for (row, Failure { status, cause }) in timer.failures {
                    let who = &rows[row].algorithm;
                    observe(Event::Note(&format!(
                        "{who} is marked `{status}` at {name}: {cause}"
                    )));
                }
            } else {
                rows.iter_mut()
                    .for_each(|row| row.disqualify(Status::Unsupported));
            }
            if done == 0 {
                store.begin(&run, &kept)?;
            }
            store.append(rows)?;
            done += 1;
        }
    }

    let records = texts
        .into_iter()
        .flat_map(|text| text.cells)
        .flat_map(|cell| cell.rows);
    let results = Results::new(records.collect(), Some(run));
    let is_unsupported = |row: &Record| row.status == Status::Unsupported;
    if results.records.iter().all(is_unsupported) && !others_may_measure {
        store.discard()?;
        return Err(Error::InvalidOption(nothing_measured(&results.records)));
    }
    let (csv, plots) = store.finish(&results, &mut |note| observe(Event::Note(note)))?;
    Ok(Outcome {
        results,
        csv,
        plots,
    })
}

/// Why every row is `unsupported`.
fn nothing_measured(rows: &[Record]) -> String {
    let cause = if rows.is_empty() {
        "none of these contenders takes part in these cells"
    } else if rows.iter().all(|row| row.m > row.text_bytes) {
        "every pattern is longer than the text; give shorter --lengths or a larger --size"
    } else if rows.iter().all(|row| row.workload == Workload::Absent) {
        "every such pattern occurs in the text, or no contender supports it; try longer patterns"
    } else if rows.iter().all(|row| row.workload.has_records()) {
        "every pattern is longer than every record, or no contender supports it"
    } else {
        "the text cannot supply such patterns, or no contender supports them; see `map list`"
    };
    format!("nothing in this grid can be measured: {cause}")
}
