//! One row of a results file.

use std::fmt;

use super::workload::Workload;

/// Whether a contender's time counts, and if not, why.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Every answer was right.
    #[default]
    Ok,
    /// The contender does not take these patterns, or the text cannot supply them.
    Unsupported,
    /// An answer differed from the reference.
    Wrong,
    /// The contender panicked, or its process died.
    Crashed,
    /// A plug-in did not return in time.
    Timeout,
}

impl Status {
    pub(crate) const ALL: [Self; 5] = [
        Self::Ok,
        Self::Unsupported,
        Self::Wrong,
        Self::Crashed,
        Self::Timeout,
    ];

    /// The word in the `status` column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Unsupported => "unsupported",
            Self::Wrong => "wrong",
            Self::Crashed => "crashed",
            Self::Timeout => "timeout",
        }
    }

    /// Whether the contender misbehaved, as opposed to running or declining.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Ok | Self::Unsupported)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What a timed search has to deliver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// The start of every overlapping match.
    #[default]
    Positions,
    /// Only the number of overlapping matches.
    Count,
}

impl Mode {
    pub(crate) const ALL: [Self; 2] = [Self::Positions, Self::Count];

    /// The word in the `mode` column and after `--mode`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Positions => "positions",
            Self::Count => "count",
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The `isa` of a contender that uses no vector instructions.
pub(crate) const SCALAR_ISA: &str = "scalar";
/// The `isa` of a contender that chooses its own instructions.
pub(crate) const NATIVE_ISA: &str = "native";

/// One contender's measurement in one cell. Each field is the CSV column of the same name.
///
/// Times and counts of work are means over the cell's patterns, for one search of the whole text.
/// A field is `None` where nothing was measured or the file lacks the column. To make a record,
/// start from [`Record::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The corpus, as typed in `--corpus`.
    pub corpus: String,
    /// Length of the text.
    pub text_bytes: u64,
    /// Length of the patterns.
    pub m: u64,
    /// The most mismatches in a match, in experiments on those.
    pub k: Option<u64>,
    /// The greatest length in a set of mixed lengths; `m` is then the least.
    pub m_max: Option<u64>,
    /// Patterns searched for at once, in experiments on pattern sets.
    pub set_size: Option<u64>,
    /// Queries answered in one timed batch, in experiments on indexes.
    pub queries: Option<u64>,
    /// How the patterns of a set were chosen, unless at random: `short`, `words`, `cases` or
    /// `prefixes`. `m` and `m_max` are then the bounds of their lengths.
    pub set_kind: Option<String>,
    /// The work that was timed.
    pub workload: Workload,
    /// The contender's name.
    pub algorithm: String,
    /// Whether the contender is another library, which stays off the maps of winners.
    pub peer: bool,
    /// The instruction set used: one of ours, `scalar`, or `native` for a contender's own choice.
    pub isa: String,
    /// Whether the times count.
    pub status: Status,
    /// Matches in the whole text, summed over the cell's patterns. In a workload with records,
    /// the records that hold a match.
    pub matches: Option<u64>,
    /// Time to prepare a searcher.
    pub build_ns: Option<u64>,
    /// Time to search; with [`include_setup`](Self::include_setup), to prepare and search.
    pub search_ns: Option<u64>,
    /// Lower bound of the confidence interval of `search_ns`.
    pub search_ns_low: Option<u64>,
    /// Upper bound of the confidence interval of `search_ns`.
    pub search_ns_high: Option<u64>,
    /// Memory held by a searcher.
    pub memory_bytes: Option<u64>,
    /// Size of the index, in experiments on indexes.
    pub index_bytes: Option<u64>,
    /// Text bytes read, counting a byte each time it is read. Scalar algorithms only, and the mean
    /// is over the first quarter of the patterns.
    pub bytes_read: Option<u64>,
    /// Windows tried, in the same searches as `bytes_read`.
    pub windows: Option<u64>,
    /// What the search had to deliver.
    pub mode: Mode,
    /// Whether `search_ns` includes the set-up.
    pub include_setup: bool,
    /// Patterns timed.
    pub patterns: Option<u64>,
    /// Times that each pattern was timed.
    pub rounds: Option<u64>,
    /// Records in the text, in the workloads that have them.
    pub records: Option<u64>,
    /// Texts of this size that each timing covered, if more than one. Times are for one of them.
    pub texts: Option<u64>,
    /// If the contender was too slow for the whole workload, it was timed on one part in this many,
    /// and its time scaled up.
    pub sampling: Option<u64>,
    /// The seed of the text and the patterns.
    pub seed: Option<u64>,
    /// Effective alphabet size of the text: 1 / P(two random bytes are equal).
    pub alphabet: Option<f64>,
    /// Time to merely read the text, measured in this cell.
    pub read_ns: Option<u64>,
    /// Time of the fixed reference workload, measured in this cell.
    pub reference_ns: Option<u64>,
    /// Time of a second one, which also slows down when another thread shares the core.
    pub wide_reference_ns: Option<u64>,
    /// The processor's name.
    pub cpu: Option<String>,
    /// 2 if the contender's name stood for other code in earlier releases.
    pub revision: Option<u64>,
    /// The pass of [`Options::fine`](crate::harness::Options::fine) that added this cell, from 1 on.
    /// Such a cell has only the contenders that are close there.
    pub refinement: Option<u64>,
}

/// The experiments, whose rows never share a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ExperimentKind {
    Single,
    Multi,
    Mismatch,
    Index,
}

impl Record {
    pub(crate) fn experiment(&self) -> ExperimentKind {
        if self.queries.is_some() {
            ExperimentKind::Index
        } else if self.k.is_some() {
            ExperimentKind::Mismatch
        } else if self.set_size.is_some() {
            ExperimentKind::Multi
        } else {
            ExperimentKind::Single
        }
    }

    /// Throughput in 10⁹ bytes a second, if the row has a time that counts.
    pub fn gb_per_s(&self) -> Option<f64> {
        self.time().map(|time| self.throughput(time.value))
    }

    /// Sets a status other than `ok`, and drops the figures that it voids.
    pub(crate) fn disqualify(&mut self, status: Status) {
        self.status = status;
        for figure in [
            &mut self.matches,
            &mut self.build_ns,
            &mut self.search_ns,
            &mut self.search_ns_low,
            &mut self.search_ns_high,
            &mut self.memory_bytes,
            &mut self.index_bytes,
            &mut self.bytes_read,
            &mut self.windows,
            &mut self.patterns,
            &mut self.rounds,
            &mut self.sampling,
        ] {
            *figure = None;
        }
    }

    /// GB/s of one pass over this row's text that takes `ns`.
    pub(crate) fn throughput(&self, ns: f64) -> f64 {
        self.text_bytes as f64 / ns
    }

    /// The search time in nanoseconds, if the status is `ok` and the time is positive.
    pub(crate) fn time(&self) -> Option<Estimate> {
        let value = self
            .search_ns
            .filter(|&ns| ns > 0 && self.status == Status::Ok)?;
        Some(match (self.search_ns_low, self.search_ns_high) {
            (Some(low), Some(high)) if 0 < low && low <= value && value <= high => Estimate {
                value: value as f64,
                low: low as f64,
                high: high as f64,
            },
            // Bounds that do not enclose the time belong to some other time.
            _ => Estimate::exact(value as f64),
        })
    }
}

/// A positive cost with its confidence interval: `0 < low <= value <= high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self {
            value,
            low: value,
            high: value,
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }
}
