//! Runs an experiment over its grid, cell by cell.

use std::path::PathBuf;

use super::checks::Findings;
use super::definition::Experiment;
use super::fine::cells_of_pass;
use super::options::Options;
use super::plan::{Plan, PlannedText, cells, keep_shard, rows};
use super::session::{Event, Session};
use super::single::Single;
use crate::harness::measure::{Contender, Pin};
use crate::harness::results::{
    Cell, Error, PASSES, Record, Results, RunInfo, Status, Store, Workload,
};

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

/// Measures the built-in contenders that `options` names and all of your `own`, and writes
/// `results/single.csv` under [`Options::out`].
///
/// Options, files and the output folder are checked before anything is measured. A contender that
/// misbehaves is no error: the run goes on, and [`Outcome::failures`] lists it.
///
/// If `map versus` or `map check` has started this program, the call does their work instead, and
/// ends the process.
pub fn run(
    options: &Options,
    own: Vec<Contender>,
    mut observe: impl FnMut(Event<'_>),
) -> Result<Outcome, Error> {
    run_experiment(&mut Single, options, own, &mut observe)
}

/// As [`run`], for any experiment.
pub fn run_experiment(
    experiment: &mut dyn Experiment,
    options: &Options,
    own: Vec<Contender>,
    observe: &mut dyn FnMut(Event<'_>),
) -> Result<Outcome, Error> {
    #[cfg(unix)]
    if super::side::is_summoned() {
        super::side::serve(options, own);
    }
    let mut plan = Plan::new(experiment, options, own)?;
    let mut texts = plan.texts()?;
    let others_may_measure = match options.shard {
        Some(shard) => keep_shard(&mut texts, shard)?,
        None => false,
    };
    let mut store = Store::open(&options.out, plan.experiment.name())?;
    let pin = Pin::new();
    let run = plan.describe(pin.is_some(), &texts).for_rows(rows(&texts));
    for note in opening_notes(&plan, &texts, &run) {
        observe(Event::Note(&note));
    }

    let earlier = if options.resume {
        store.earlier_rows(&run)?
    } else {
        Vec::new()
    };
    let findings = Findings::of(&plan, &texts)?;
    let (earlier, mut session) = (Cell::group(&earlier), Session::new(&mut plan, observe));
    session.findings = findings;
    if !options.resume && store.holds_interrupted_run() {
        session.note("starting again; --resume would have continued the interrupted run");
    }
    let mut measured = Vec::new();
    for pass in 0..=if options.fine { PASSES } else { 0 } {
        if pass > 0 {
            texts = cells_of_pass(session.plan, &measured, pass)?;
            let count = cells(&texts).count();
            session.note(&format!(
                "tracing the borders, pass {pass} of {PASSES}: {count} cells"
            ));
        }
        texts.iter_mut().for_each(|text| text.take_over(&earlier));
        let resumed = || cells(&texts).filter(|cell| cell.is_resumed);
        if options.resume {
            let (finished, all) = (resumed().count(), cells(&texts).count());
            session.note(&format!("resuming: {finished} of {all} cells are finished"));
        }
        // An earlier journal stays as it is until there is a cell to add.
        let kept = rows(&measured).chain(resumed().flat_map(|cell| &cell.rows));
        let mut kept = Some(Vec::from_iter(kept.cloned()));
        session.measure_all(&mut texts, &mut |cell| {
            kept.take()
                .map_or(Ok(()), |kept| store.begin(&run, &kept))?;
            store.append(cell)
        })?;
        measured.append(&mut texts);
    }

    let results = Results::new(rows(&measured).cloned().collect(), Some(run));
    let is_unsupported = |row: &Record| row.status == Status::Unsupported;
    if results.records.iter().all(is_unsupported) && !others_may_measure {
        store.discard()?;
        return Err(Error::InvalidOption(nothing_measured(&results.records)));
    }
    let (csv, plots) = store.finish(&results, &mut |note| session.note(note))?;
    Ok(Outcome {
        results,
        csv,
        plots,
    })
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
