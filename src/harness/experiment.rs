//! Runs an experiment over its grid, cell by cell.

use std::path::PathBuf;

use super::contender::Contender;
use super::error::Error;
use super::machine::Pin;
use super::options::Options;
use super::ranking::{Cell, CellKey};
use super::record::{Mode, Record, Status};
use super::results::{Results, RunInfo};
use super::store::Store;
use super::text::Text;
use super::{roster, single};
use crate::corpus::{Corpus, effective_alphabet};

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

/// Measures the built-in contenders that `options` names and all of your `own`, and writes
/// `results/single.csv` under [`Options::out`].
///
/// Options, files and the output folder are checked before anything is measured. A contender that
/// misbehaves is no error: the run goes on, and [`Outcome::failures`] lists it.
pub fn run(
    options: &Options,
    own: Vec<Contender>,
    mut observe: impl FnMut(Event<'_>),
) -> Result<Outcome, Error> {
    let options = &options.checked()?;
    let mut contenders = roster::select(options, own)?;
    if let Some(counter) = contenders
        .iter()
        .find(|c| c.only_counts && options.mode != Mode::Count)
    {
        let name = counter.name();
        return Err(Error::InvalidOption(format!(
            "the plug-in {name:?} only counts, so it needs --mode count"
        )));
    }
    let files = read_files(options)?;
    let mut store = Store::open(&options.out, "single")?;
    let pin = Pin::new();
    let run = describe(options, &contenders, pin.is_some());

    let earlier = if options.resume {
        store.earlier_rows(&run)?
    } else {
        Vec::new()
    };
    let mut finished = Cell::group(&earlier);
    finished
        .retain(|cell| cell.records.len() == contenders.len() && is_current(cell, options, &files));
    let kept: Vec<Record> = finished
        .iter()
        .flat_map(|cell| &cell.records)
        .map(|&row| row.clone())
        .collect();
    let find = |corpus: &str, m: usize| {
        finished
            .iter()
            .find(|cell| cell.key.corpus == corpus && cell.key.m == m as u64)
    };
    let total = options.corpora.len() * options.lengths.len() - finished.len();
    if options.resume {
        observe(Event::Note(&format!(
            "resuming: {} of {} cells are finished",
            finished.len(),
            finished.len() + total
        )));
    } else if store.holds_interrupted_run() {
        observe(Event::Note(
            "starting again; --resume would have continued the interrupted run",
        ));
    }

    let mut records = Vec::new();
    let mut done = 0;
    for (corpus, file) in options.corpora.iter().zip(files) {
        let name = corpus.to_string();
        let bytes = file.map_or_else(|| corpus.text(options.text_size(), options.seed), Ok)?;
        let template = Record {
            corpus: name.clone(),
            text_bytes: bytes.len() as u64,
            mode: options.mode,
            include_setup: options.include_setup,
            seed: Some(options.seed),
            alphabet: Some(stored_alphabet(&bytes)),
            cpu: Some(run.cpu.clone()),
            ..Record::default()
        };
        let text = Text::new(bytes);
        for &m in &options.lengths {
            if let Some(cell) = find(&name, m) {
                records.extend(cell.records.iter().map(|&row| row.clone()));
                continue;
            }
            let mut rows: Vec<_> = contenders
                .iter()
                .map(|c| blank_row(c, m, &template))
                .collect();
            let cell = CellKey::of(&rows[0]).to_string();
            observe(Event::Cell {
                name: &cell,
                done,
                total,
            });
            for (i, failure) in single::measure(&text, m, &mut contenders, options, &mut rows) {
                if failure.status != Status::Unsupported {
                    let (who, status, cause) = (&rows[i].algorithm, failure.status, failure.cause);
                    observe(Event::Note(&format!(
                        "{who} is marked `{status}` at {cell}: {cause}"
                    )));
                }
            }
            store.append(&rows, &kept, &run)?;
            records.extend(rows);
            done += 1;
        }
    }

    let results = Results::new(records, Some(run));
    let (csv, plots) = store.finish(&results)?;
    Ok(Outcome {
        results,
        csv,
        plots,
    })
}

/// The text of each corpus that is a file. Reading them first finds a bad one before any measuring.
fn read_files(options: &Options) -> Result<Vec<Option<Vec<u8>>>, Error> {
    let read = |corpus: &Corpus| {
        let is_file = matches!(corpus, Corpus::File(_));
        is_file
            .then(|| corpus.text(options.text_size(), options.seed))
            .transpose()
    };
    Ok(options.corpora.iter().map(read).collect::<Result<_, _>>()?)
}

/// Whether an earlier cell is on this grid, with no sign that its file has changed since.
fn is_current(cell: &Cell<'_>, options: &Options, files: &[Option<Vec<u8>>]) -> bool {
    let is_same = |bytes: &Vec<u8>| {
        bytes.len() as u64 == cell.key.text_bytes
            && Some(stored_alphabet(bytes)) == cell.records[0].alphabet
    };
    let mut corpora = options.corpora.iter().zip(files);
    options.lengths.contains(&(cell.key.m as usize))
        && corpora.any(|(corpus, file)| {
            corpus.to_string() == cell.key.corpus && file.as_ref().is_none_or(is_same)
        })
}

/// The effective alphabet size to four decimals, which a spreadsheet keeps.
fn stored_alphabet(text: &[u8]) -> f64 {
    (effective_alphabet(text) * 1e4).round() / 1e4
}

fn blank_row(contender: &Contender, m: usize, template: &Record) -> Record {
    Record {
        m: m as u64,
        algorithm: contender.name.clone(),
        peer: contender.peer_version.is_some(),
        isa: contender.isa.clone(),
        ..template.clone()
    }
}

fn describe(options: &Options, contenders: &[Contender], pinned: bool) -> RunInfo {
    let peer =
        |contender: &Contender| Some((contender.name.clone(), contender.peer_version.clone()?));
    RunInfo {
        pinned,
        peers: contenders.iter().filter_map(peer).collect(),
        seed: options.seed,
        options: options.flags(contenders.iter().map(Contender::name)),
        ..RunInfo::current()
    }
}
