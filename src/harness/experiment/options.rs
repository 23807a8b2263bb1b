//! What to measure, with the defaults and the limits.

use std::fmt::Display;
use std::path::PathBuf;

use super::pattern_file::PatternFile;
use crate::Isa;
use crate::corpus::Corpus;
use crate::harness::measure::Effort;
use crate::harness::results::Mode;
use crate::harness::results::{Error, Workload, join};

/// The seed of texts and patterns unless another is given.
pub const DEFAULT_SEED: u64 = 1;

/// About a line of a log, or a short read.
pub const DEFAULT_RECORD_SIZE: usize = 100;

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;
const MAX_SIZE: usize = 2048 * MIB;
const MAX_PATTERNS: usize = 10_000;

/// The options of an experiment. Start from [`Options::default`], which is the default run of `map`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The texts.
    pub corpora: Vec<Corpus>,
    /// The pattern lengths.
    pub lengths: Vec<usize>,
    /// The built-in algorithms and peers to measure, by name. `None` is all of them.
    pub algorithms: Option<Vec<String>>,
    /// Bytes of text, at most 2 GiB. `None` is 1 MiB, or 256 KiB in a quick run.
    pub size: Option<usize>,
    /// Several sizes of text, in place of [`size`](Self::size). A timing then covers as many short
    /// texts as fill 64 KiB.
    pub sizes: Vec<usize>,
    /// The ways of searching to measure. The default is [`Workload::Scan`] alone.
    pub workloads: Vec<Workload>,
    /// The mean length of the records into which a generated text is cut. A file has its own.
    pub record_size: usize,
    /// A file of patterns, one on each line or FASTA or FASTQ, in place of those drawn from the text.
    /// Their lengths replace [`lengths`](Self::lengths).
    pub pattern_file: Option<PathBuf>,
    /// Patterns in a cell, at most 10,000. `None` is 16 for 1 MiB, and fewer for longer texts.
    pub patterns: Option<usize>,
    /// The seed of the texts and the patterns.
    pub seed: u64,
    /// The instruction set of the vectorised algorithms. `None` is the best that the CPU has.
    pub isa: Option<Isa>,
    /// Whether to trade precision for a run about ten times shorter.
    pub quick: bool,
    /// Whether to trace the borders between the zones of the maps, by measuring further lengths and
    /// alphabet sizes where neighbouring cells have different winners.
    pub fine: bool,
    /// What a timed search has to deliver.
    pub mode: Mode,
    /// Whether search times include the set-up.
    pub include_setup: bool,
    /// `(2, 4)` measures only the second of four equal parts of the grid.
    pub shard: Option<(usize, usize)>,
    /// Whether to keep the cells that an interrupted run finished.
    pub resume: bool,
    /// The folder that holds `results/` and `plots/`.
    pub out: PathBuf,
    /// The contents of `pattern_file`, once the options have been checked.
    pub(super) own_patterns: Option<PatternFile>,
}

impl Default for Options {
    fn default() -> Self {
        let random = (1..=8).map(|bits| Corpus::Random(1 << bits));
        Self {
            corpora: random.chain([Corpus::Dna, Corpus::English]).collect(),
            lengths: (1..=10).map(|bits| 1 << bits).collect(),
            algorithms: None,
            size: None,
            sizes: Vec::new(),
            workloads: vec![Workload::Scan],
            record_size: DEFAULT_RECORD_SIZE,
            pattern_file: None,
            own_patterns: None,
            patterns: None,
            seed: DEFAULT_SEED,
            isa: None,
            quick: false,
            fine: false,
            mode: Mode::Positions,
            include_setup: false,
            shard: None,
            resume: false,
            out: PathBuf::from("."),
        }
    }
}

impl Options {
    /// The same options without repeats in the grid, or the first reason why they cannot be used.
    pub(crate) fn checked(&self) -> Result<Self, Error> {
        let invalid = |cause: String| Err(Error::InvalidOption(cause));
        let own_patterns = self
            .pattern_file
            .as_deref()
            .map(|path| PatternFile::read(path, &self.corpora))
            .transpose()?;
        let lengths = own_patterns
            .as_ref()
            .map_or_else(|| self.lengths.clone(), PatternFile::lengths);
        if self.corpora.is_empty() || lengths.is_empty() || self.workloads.is_empty() {
            return invalid(
                "the grid is empty: give at least one corpus, length and workload".into(),
            );
        }
        if lengths.contains(&0) {
            return invalid(
                "a pattern length of 0 cannot be searched for: lengths start at 1".into(),
            );
        }
        for size in self.text_sizes().into_iter().chain([self.record_size]) {
            if !(1..=MAX_SIZE).contains(&size) {
                return invalid(format!(
                    "a size of {size} bytes is outside the limits, 1 byte to 2 GiB"
                ));
            }
        }
        if let Some(count) = self
            .patterns
            .filter(|count| !(1..=MAX_PATTERNS).contains(count))
        {
            return invalid(format!(
                "{count} patterns a cell is outside the limits, 1 to {MAX_PATTERNS}"
            ));
        }
        if let Some((shard, count)) = self.shard
            && !(1..=count).contains(&shard)
        {
            return invalid(format!(
                "there is no shard {shard}/{count}: shards count from 1, as in 1/4 to 4/4"
            ));
        }
        if self.fine && (self.shard.is_some() || own_patterns.is_some()) {
            return invalid(
                "--fine chooses further pattern lengths from the whole grid, so it cannot be used with --shard or --pattern-file".into(),
            );
        }
        if !self.instruction_set().is_available() {
            let (isa, available) = (self.instruction_set(), join(Isa::available(), ", "));
            return invalid(format!(
                "this CPU lacks the instruction set {isa}; it has {available}"
            ));
        }
        Ok(Self {
            corpora: without_repeats(&self.corpora),
            lengths: without_repeats(&lengths),
            workloads: without_repeats(&self.workloads),
            own_patterns,
            ..self.clone()
        })
    }

    /// Ascending.
    pub(super) fn text_sizes(&self) -> Vec<usize> {
        let mut sizes = self.sizes.clone();
        if sizes.is_empty() {
            sizes.push(
                self.size
                    .unwrap_or(if self.quick { 256 * KIB } else { MIB }),
            );
        }
        sizes.sort_unstable();
        sizes
    }

    pub(super) fn needs_records(&self) -> bool {
        self.workloads.iter().any(|workload| workload.has_records())
    }

    /// As many patterns as keep a round's work constant, within bounds.
    pub(crate) fn pattern_count(&self, text_bytes: usize, workload: Workload) -> usize {
        let (bytes_a_round, fewest, most) = if self.quick {
            (2 * MIB, 2, 16)
        } else if workload == Workload::Scan {
            (16 * MIB, 4, 64)
        } else {
            (8 * MIB, 4, 32)
        };
        self.patterns
            .unwrap_or((bytes_a_round / text_bytes.max(1)).clamp(fewest, most))
    }

    pub(crate) fn instruction_set(&self) -> Isa {
        self.isa.unwrap_or_else(Isa::best)
    }

    pub(crate) fn effort(&self, workload: Workload) -> Effort {
        match workload {
            _ if self.quick => Effort::QUICK,
            Workload::Scan => Effort::FULL,
            _ => Effort::BRIEF,
        }
    }

    /// The value of each flag that bears on the figures, for the file beside the results.
    pub(crate) fn flags(&self) -> Vec<(&'static str, String)> {
        let patterns = self
            .patterns
            .map_or("default".to_owned(), |count| count.to_string());
        let own_patterns = self.own_patterns.as_ref().map(PatternFile::fingerprint);
        let mut flags = vec![
            ("corpus", join(&self.corpora, ",")),
            ("lengths", join(&self.lengths, ",")),
            ("workload", join(&self.workloads, ",")),
            ("record-size", self.record_size.to_string()),
            ("pattern-file", own_patterns.unwrap_or("none".to_owned())),
            ("patterns", patterns),
            ("isa", self.instruction_set().to_string()),
            ("quick", self.quick.to_string()),
            ("mode", self.mode.to_string()),
            ("include-setup", self.include_setup.to_string()),
        ];
        let sizes = join(self.text_sizes(), ",");
        if self.sizes.is_empty() {
            flags.push(("size", sizes));
        } else {
            flags.extend([("size", String::new()), ("sizes", sizes)]);
        }
        flags.extend(self.fine.then(|| ("fine", true.to_string())));
        if let Some((shard, count)) = self.shard {
            flags.push(("shard", format!("{shard}/{count}")));
        }
        flags
    }
}

fn without_repeats<T: Clone + Display>(items: &[T]) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items
        .iter()
        .filter(|item| seen.insert(item.to_string()))
        .cloned()
        .collect()
}
