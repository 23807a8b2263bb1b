//! Runs an experiment over its grid, cell by cell.

use std::path::PathBuf;
use std::time::Instant;

use super::definition::Experiment;
use super::options::Options;
use super::plan::{Plan, PlannedCell, PlannedText, keep_shard};
use super::session::{Event, Session};
use crate::harness::measure::{Contender, Interference, Pin};
use crate::harness::results::{Cell, Error, Record, Results, RunInfo, Status, Store, Workload};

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
        self.results.failures()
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
    let rows = cells(&texts).flat_map(|cell| &cell.rows);
    let run = plan.describe(pin.is_some()).for_rows(rows);
    for note in opening_notes(&plan, &texts, &run) {
        observe(Event::Note(&note));
    }

    let earlier = if options.resume {
        store.earlier_rows(&run)?
    } else {
        Vec::new()
    };
    let earlier = Cell::group(&earlier);
    texts.iter_mut().for_each(|text| text.take_over(&earlier));
    let resumed = || cells(&texts).filter(|cell| cell.is_resumed);
    let kept: Vec<Record> = resumed().flat_map(|cell| cell.rows.clone()).collect();
    let (finished, all) = (resumed().count(), cells(&texts).count());
    if options.resume {
        let note = format!("resuming: {finished} of {all} cells are finished");
        observe(Event::Note(&note));
    } else if store.holds_interrupted_run() {
        observe(Event::Note(
            "starting again; --resume would have continued the interrupted run",
        ));
    }

    let mut session = Session {
        plan: &mut plan,
        observe,
        interference: Interference::new(),
        done: 0,
        total: all - finished,
    };
    let start = Instant::now();
    for planned in &mut texts {
        if planned.cells.iter().all(|cell| cell.is_resumed) {
            continue;
        }
        let text = planned.load(options)?;
        for cell in planned.cells.iter_mut().filter(|cell| !cell.is_resumed) {
            *cell = session.measure(&text, cell.rows.clone());
            if session.done == 1 {
                store.begin(&run, &kept)?;
            }
            store.append(&cell.rows)?;
        }
    }
    session.repeat_disturbed(&mut texts, start.elapsed())?;

    let records = cells(&texts).flat_map(|cell| cell.rows.clone());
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

fn cells(texts: &[PlannedText]) -> impl Iterator<Item = &PlannedCell> {
    texts.iter().flat_map(|text| &text.cells)
}

/// What the user should know about the texts, the patterns and the peers.
fn opening_notes(plan: &Plan<'_>, texts: &[PlannedText], run: &RunInfo) -> Vec<String> {
    let mut notes: Vec<_> = texts.iter().flat_map(|text| text.source.notes()).collect();
    notes.dedup();
    if let Some(file) = &plan.options.own_patterns {
        notes.extend_from_slice(&file.warnings);
    }
    let slowed = run.peers.iter().filter(|it| it.1.contains("(slowed"));
    notes.extend(slowed.map(|(peer, version)| format!("warning: {peer} {version}")));
    notes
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
