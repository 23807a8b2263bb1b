//! The contenders, texts and cells of a run, checked and laid out before any is measured.

use std::time::{Duration, Instant};

use super::definition::Experiment;
use super::options::Options;
use super::selection::select;
use super::texts::{TextSource, stored_alphabet};
use crate::harness::measure::{CellTimer, Contender, Setting, TextPool};
use crate::harness::results::{Cell, CellKey, Error, Record, RunInfo, join};

pub(super) struct Plan<'a> {
    pub experiment: &'a mut dyn Experiment,
    pub options: Options,
    contenders: Vec<Contender>,
}

/// A text and its cells.
pub(super) struct PlannedText {
    pub source: TextSource,
    pub cells: Vec<PlannedCell>,
    load_time: Duration,
}

#[derive(Default)]
pub(super) struct PlannedCell {
    pub rows: Vec<Record>,
    /// Whether its rows come from an earlier run.
    pub is_resumed: bool,
    /// If its rows were measured while the machine was busy: how many of them, and the blank rows.
    pub disturbed: Option<(usize, Vec<Record>)>,
    /// How long its measuring took.
    pub time: Duration,
    /// The part of that before the first round. It may have built indexes for the text's other cells.
    pub set_up_time: Duration,
}

impl<'a> Plan<'a> {
    pub fn new(
        experiment: &'a mut dyn Experiment,
        options: &Options,
        own: Vec<Contender>,
    ) -> Result<Self, Error> {
        let options = options.checked()?;
        experiment.check(&options)?;
        let contenders = select(
            experiment.contenders(options.instruction_set()),
            own,
            &options,
        )?;
        Ok(Self {
            experiment,
            options,
            contenders,
        })
    }

    /// The description of this run on this machine.
    pub fn describe(&self, pinned: bool) -> RunInfo {
        let peer = |it: &Contender| Some((it.name().to_owned(), it.peer_version.clone()?));
        let mut flags = self.options.flags();
        let names = self.contenders.iter().map(Contender::name);
        flags.push(("algos", join(names, ",")));
        flags.extend(self.experiment.flags(&self.options));
        let owned = |(flag, value): (&str, String)| (flag.to_owned(), value);
        RunInfo {
            pinned,
            peers: self.contenders.iter().filter_map(peer).collect(),
            seed: self.options.seed,
            options: flags.into_iter().map(owned).collect(),
            ..RunInfo::current()
        }
    }

    pub fn texts(&self) -> Result<Vec<PlannedText>, Error> {
        let options = &self.options;
        let pools = self.experiment.times_scans() && !options.sizes.is_empty();
        let (cpu, mut texts) = (RunInfo::current().cpu, Vec::new());
        for corpus in &options.corpora {
            for source in TextSource::at_each_size(corpus, options, pools)? {
                let cells = options.workloads.iter().flat_map(|&workload| {
                    self.cells(&Record {
                        corpus: corpus.to_string(),
                        text_bytes: source.size as u64,
                        workload,
                        mode: options.mode,
                        include_setup: options.include_setup,
                        seed: Some(options.seed),
                        cpu: Some(cpu.clone()),
                        ..Record::default()
                    })
                });
                texts.push(PlannedText {
                    cells: cells.collect(),
                    source,
                    load_time: Duration::ZERO,
                });
            }
        }
        Ok(texts)
    }

    fn cells(&self, text: &Record) -> Vec<PlannedCell> {
        let planned = |cell: &Record| PlannedCell {
            rows: self
                .contenders
                .iter()
                .filter_map(|it| it.row(cell))
                .collect(),
            ..PlannedCell::default()
        };
        let cells = self.experiment.cells(&self.options, text);
        cells
            .iter()
            .map(planned)
            .filter(|cell| !cell.rows.is_empty())
            .collect()
    }

    /// The timer of the cell whose blank rows are `rows`, unless `text` cannot supply its patterns.
    pub fn timer<'t>(&'t mut self, text: &'t TextPool, rows: &[Record]) -> Option<CellTimer<'t>> {
        let has_row = |it: &&Contender| rows.iter().any(|row| row.algorithm == it.name());
        let contenders = self.contenders.iter().filter(has_row).collect();
        let setting = Setting {
            text,
            contenders,
            mode: self.options.mode,
            workload: rows[0].workload,
            k: rows[0].k.unwrap_or(0) as usize,
            has_sets: rows[0].set_size.is_some(),
        };
        let trial = self.experiment.trial(&rows[0], setting, &self.options)?;
        Some(CellTimer::new(
            trial,
            rows.to_vec(),
            self.options.seed ^ rows[0].m,
        ))
    }
}

/// Deals the cells out in turn. Each deal starts one shard further on, so that no shard gets all the
/// cells of a slow pattern length. Returns whether another shard has a pattern that fits its text.
pub(super) fn keep_shard(
    texts: &mut [PlannedText],
    (shard, count): (usize, usize),
) -> Result<bool, Error> {
    let (mut dealt, mut fits_elsewhere) = (0, false);
    for text in texts {
        text.cells.retain(|cell| {
            let is_ours = 1 + (dealt + dealt / count) % count == shard;
            dealt += 1;
            fits_elsewhere |= !is_ours && cell.rows[0].m <= cell.rows[0].text_bytes;
            is_ours
        });
    }
    if (1..shard).contains(&dealt) {
        return Err(Error::InvalidOption(format!(
            "shard {shard}/{count} is empty, since the grid has only {dealt} cells: use fewer shards"
        )));
    }
    Ok(fits_elsewhere)
}

impl PlannedText {
    /// Makes the text, and describes it in the rows that are still to be measured.
    pub fn load(&mut self, options: &Options) -> Result<TextPool, Error> {
        let start = Instant::now();
        let text = self.source.load(options)?;
        self.load_time = start.elapsed();
        let alphabet = Some(stored_alphabet(text.bytes()));
        let unfinished = self.cells.iter_mut().filter(|cell| !cell.is_resumed);
        for row in unfinished.flat_map(|cell| &mut cell.rows) {
            row.alphabet = alphabet;
            row.texts = Some(text.text_count() as u64).filter(|&count| count > 1);
            row.records =
                (row.workload.has_records()).then(|| text.first_parts(row.workload).len() as u64);
        }
        Ok(text)
    }

    /// How long it would take to make the text again, and what its cells share.
    pub fn set_up_time(&self) -> Duration {
        let of_cells = self.cells.iter().map(|cell| cell.set_up_time);
        self.load_time + of_cells.max().unwrap_or_default()
    }

    /// Takes over the earlier cells that are complete, unless the file has visibly changed since.
    pub fn take_over(&mut self, earlier: &[Cell<'_>]) {
        let alphabet = self.source.file_alphabet();
        for cell in &mut self.cells {
            let is_same = |old: &&Cell<'_>| {
                old.key == CellKey::of(&cell.rows[0])
                    && old.records.len() == cell.rows.len()
                    && (alphabet.is_none() || alphabet == old.records[0].alphabet)
            };
            if let Some(old) = earlier.iter().find(is_same) {
                cell.rows = old.records.iter().map(|&row| row.clone()).collect();
                cell.is_resumed = true;
            }
        }
    }
}
