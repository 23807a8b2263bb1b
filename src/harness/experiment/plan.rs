//! The contenders, texts and cells of a run, checked and laid out before any is measured.

use std::time::{Duration, Instant};

use super::definition::Experiment;
use super::options::Options;
use super::selection::select;
use super::texts::{TextSource, stored_alphabet};
use crate::corpus::Corpus;
use crate::harness::measure::{CellTimer, Contender, Setting, TextPool, Trial};
use crate::harness::results::{Cell, CellKey, Error, Record, RunInfo, Workload, join};

/// Under `--sizes`, a timing covers as many short texts as fill this. That takes microseconds, far
/// above the clock's resolution, and has more branches than a predictor can learn.
const POOL_BYTES: usize = 64 << 10;

/// The most that the patterns of one cell may hold together.
const MAX_PATTERN_MIB: u64 = 256;
/// What keeping the shortest pattern takes.
const LEAST_PATTERN_BYTES: u64 = 32;

pub(super) struct Plan<'a> {
    pub experiment: &'a mut dyn Experiment,
    pub options: Options,
    pub contenders: Vec<Contender>,
    cpu: String,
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
        if options.fine && !experiment.can_trace_borders() {
            let cause = "--fine is for the maps of one pattern, without mismatches or indexes";
            return Err(Error::InvalidOption(cause.to_owned()));
        }
        let contenders = select(
            experiment.contenders(options.instruction_set()),
            own,
            &options,
        )?;
        Ok(Self {
            experiment,
            options,
            contenders,
            cpu: RunInfo::current().cpu,
        })
    }

    /// The description of this run on this machine.
    pub fn describe(&self, pinned: bool, texts: &[PlannedText]) -> RunInfo {
        let peer = |it: &Contender| Some((it.name().to_owned(), it.peer_version.clone()?));
        let plugin = |it: &Contender| Some((it.name().to_owned(), it.plugin.clone()?));
        let file = |it: &PlannedText| Some((it.source.corpus.to_string(), it.source.checksum()?));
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
            texts: texts.iter().filter_map(file).collect(),
            plugins: self.contenders.iter().filter_map(plugin).collect(),
            ..RunInfo::current()
        }
    }

    pub fn texts(&self) -> Result<Vec<PlannedText>, Error> {
        let (options, mut texts) = (&self.options, Vec::new());
        for corpus in &options.corpora {
            for source in TextSource::at_each_size(corpus, options, self.pool())? {
                let blanks = options
                    .workloads
                    .iter()
                    .map(|&it| self.blank_row(&source, it));
                let cells = blanks.flat_map(|blank| self.experiment.cells(options, &blank));
                let cells = cells
                    .map(|it| self.cell(&it))
                    .filter(|it| !it.rows.is_empty());
                texts.push(PlannedText::new(source.clone(), cells.collect()));
            }
        }
        cells(&texts).try_for_each(|cell| self.check_size(&cell.rows[0]))?;
        Ok(texts)
    }

    /// Refuses a cell that would draw too many bytes of patterns. Queries have a limit of their own.
    fn check_size(&self, cell: &Record) -> Result<(), Error> {
        let options = &self.options;
        let count = match cell.set_size {
            Some(size) => size * options.patterns.unwrap_or(1) as u64,
            None => options.pattern_count(cell.text_bytes as usize, cell.workload) as u64,
        };
        let longest = cell.m_max.unwrap_or(cell.m).min(cell.text_bytes);
        let mib = (count.saturating_mul(longest.max(LEAST_PATTERN_BYTES))).div_ceil(1 << 20);
        let is_drawn = options.own_patterns.is_none() && cell.m <= cell.text_bytes;
        if is_drawn && cell.queries.is_none() && mib > MAX_PATTERN_MIB {
            return Err(Error::InvalidOption(format!(
                "{count} patterns of {longest} bytes take {mib} MiB, and the limit for one cell is {MAX_PATTERN_MIB} MiB: ask for fewer or shorter ones"
            )));
        }
        Ok(())
    }

    /// A text like the others of the run, though it is none of them.
    pub fn generated_text(&self, corpus: Corpus, size: usize) -> TextSource {
        TextSource::new(corpus, size, self.pool())
    }

    fn pool(&self) -> usize {
        let pools = self.experiment.times_scans() && !self.options.sizes.is_empty();
        if pools { POOL_BYTES } else { 0 }
    }

    /// What all rows of a text and a workload have in common.
    pub fn blank_row(&self, source: &TextSource, workload: Workload) -> Record {
        Record {
            corpus: source.corpus.to_string(),
            text_bytes: source.size as u64,
            workload,
            mode: self.options.mode,
            include_setup: self.options.include_setup,
            seed: Some(self.options.seed),
            cpu: Some(self.cpu.clone()),
            ..Record::default()
        }
    }

    /// A blank row for each contender that takes part in `cell`.
    pub fn cell(&self, cell: &Record) -> PlannedCell {
        PlannedCell {
            rows: Vec::from_iter(self.contenders.iter().filter_map(|it| it.row(cell))),
            ..PlannedCell::default()
        }
    }

    /// The timer of the cell whose blank rows are `rows`, unless `text` cannot supply its patterns.
    pub fn timer<'t>(&'t mut self, text: &'t TextPool, rows: &[Record]) -> Option<CellTimer<'t>> {
        let seed = self.options.seed ^ rows[0].m;
        Some(CellTimer::new(self.trial(text, rows)?, rows.to_vec(), seed))
    }

    /// The work in that cell.
    pub fn trial<'t>(
        &'t mut self,
        text: &'t TextPool,
        rows: &[Record],
    ) -> Option<Box<dyn Trial + 't>> {
        let has_row = |it: &&Contender| rows.iter().any(|row| row.algorithm == it.name());
        let contenders = self.contenders.iter().filter(has_row).collect();
        let setting = Setting {
            text: text.for_workload(rows[0].workload),
            contenders,
            mode: self.options.mode,
            workload: rows[0].workload,
            k: rows[0].k.unwrap_or(0) as usize,
            has_sets: rows[0].set_size.is_some(),
        };
        self.experiment.trial(&rows[0], setting, &self.options)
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

pub(super) fn cells(texts: &[PlannedText]) -> impl Iterator<Item = &PlannedCell> {
    texts.iter().flat_map(|text| &text.cells)
}

pub(super) fn rows(texts: &[PlannedText]) -> impl Iterator<Item = &Record> {
    cells(texts).flat_map(|cell| &cell.rows)
}

impl PlannedText {
    pub fn new(source: TextSource, cells: Vec<PlannedCell>) -> Self {
        let load_time = Duration::ZERO;
        Self {
            source,
            cells,
            load_time,
        }
    }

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

    /// Takes over the earlier cells that are complete.
    pub fn take_over(&mut self, earlier: &[Cell<'_>]) {
        for cell in &mut self.cells {
            let is_same = |old: &&Cell<'_>| {
                old.key == CellKey::of(&cell.rows[0])
                    && old.records.len() == cell.rows.len()
                    && old.records[0].refinement == cell.rows[0].refinement
                    && cell.rows.iter().all(|row| {
                        old.get(&row.algorithm)
                            .is_some_and(|it| it.revision == row.revision)
                    })
            };
            if let Some(old) = earlier.iter().find(is_same) {
                cell.rows = old.records.iter().map(|&row| row.clone()).collect();
                cell.is_resumed = true;
            }
        }
    }
}
