//! Runs an experiment over its grid, cell by cell.

use std::path::PathBuf;
use std::time::Instant;

use super::definition::Experiment;
use super::options::Options;
use super::plan::{Plan, keep_shard};
use super::session::{Event, Session};
use crate::harness::measure::{Contender, Interference, Pin};
use crate::harness::results::{Cell, Error, Record, Results, Status, Store, Workload};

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
    let mut notes: Vec<_> = texts.iter().flat_map(|text| text.source.notes()).collect();
    notes.dedup();
    for note in notes
        .iter()
        .chain(plan.options.own_patterns.iter().flat_map(|it| &it.warnings))
    {
        observe(Event::Note(note));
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

    let mut session = Session {
        plan: &mut plan,
        observe,
        interference: Interference::new(),
        done: 0,
        total,
    };
    let start = Instant::now();
    for planned in texts
        .iter_mut()
        .filter(|text| text.cells.iter().any(|cell| !cell.finished))
    {
        let text = planned.load(options)?;
        for cell in planned.cells.iter_mut().filter(|cell| !cell.finished) {
            *cell = session.measure(&text, cell.rows.clone());
            if session.done == 1 {
                store.begin(&run, &kept)?;
            }
            store.append(&cell.rows)?;
        }
    }
    session.repeat_disturbed(&mut texts, start.elapsed())?;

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
