//! Cells, and the one definition of who wins a cell and who ties.

use super::record::{Estimate, Record, SCALAR_ISA, Status};
use super::workload::Workload;

/// The cost that contenders are ranked by. Lower is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Search time.
    #[default]
    Time,
    /// Text bytes read, which does not depend on the machine.
    Reads,
}

impl Metric {
    /// The row's cost, or `None` if it has none that counts.
    pub(crate) fn cost(self, record: &Record) -> Option<Estimate> {
        match self {
            Self::Time => record.time(),
            Self::Reads => record
                .bytes_read
                .filter(|&bytes| bytes > 0 && record.status == Status::Ok)
                .map(|bytes| Estimate::exact(bytes as f64)),
        }
    }
}

/// The name of the library's automatic choice.
pub(crate) const AUTO: &str = "auto";
/// The contender among the indexes that has none, and searches the text once for each query.
pub(crate) const SCAN: &str = "scan";

/// A group of contenders whose winner is drawn or quoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Contest {
    /// Shift-Or, Horspool, BNDM and BOM: those on Navarro and Raffinot's map of 2002.
    Classic,
    /// The members of `All` that use no vector instructions.
    Scalar,
    /// Everything but `auto` and the peers; users' matchers and plug-ins take part.
    All,
    /// Other libraries.
    Peers,
}

impl Contest {
    pub const EVERY: [Self; 4] = [Self::Classic, Self::Scalar, Self::All, Self::Peers];

    pub fn admits(self, record: &Record) -> bool {
        let name = record.algorithm.as_str();
        match self {
            Self::Classic => ["shift-or", "horspool", "bndm", "bom"].contains(&name),
            Self::Scalar => {
                let is_scalar = match name.parse::<crate::Algorithm>() {
                    Ok(algorithm) => !algorithm.is_vectorised(),
                    Err(_) => record.isa == SCALAR_ISA,
                };
                Self::All.admits(record) && is_scalar
            }
            Self::All => !record.peer && name != AUTO,
            Self::Peers => record.peer,
        }
    }
}

/// What the rows of one cell have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CellKey<'a> {
    pub workload: Workload,
    pub corpus: &'a str,
    pub text_bytes: u64,
    pub m: u64,
    pub k: Option<u64>,
    pub m_max: Option<u64>,
    pub set_size: Option<u64>,
    pub set_kind: Option<&'a str>,
    pub queries: Option<u64>,
}

impl<'a> CellKey<'a> {
    pub fn of(record: &'a Record) -> Self {
        Self {
            workload: record.workload,
            corpus: &record.corpus,
            text_bytes: record.text_bytes,
            m: record.m,
            k: record.k,
            m_max: record.m_max,
            set_size: record.set_size,
            set_kind: record.set_kind.as_deref(),
            queries: record.queries,
        }
    }

    /// The cell in words, with the text's size if that tells it from others.
    pub fn name(&self, sizes_differ: bool) -> String {
        match sizes_differ && self.queries.is_none() {
            true => format!("{self}, {} bytes", self.text_bytes),
            false => self.to_string(),
        }
    }
}

impl std::fmt::Display for CellKey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, m = {}", self.corpus, self.m)?;
        self.m_max
            .map_or(Ok(()), |longest| write!(f, " to {longest}"))?;
        self.k.map_or(Ok(()), |k| write!(f, ", k = {k}"))?;
        self.set_size
            .map_or(Ok(()), |size| write!(f, ", {size} patterns"))?;
        self.set_kind
            .map_or(Ok(()), |kind| write!(f, " ({kind})"))?;
        if self.workload != Workload::Scan {
            write!(f, ", {}", self.workload)?;
        }
        self.queries.map_or(Ok(()), |count| {
            let noun = if count == 1 { "query" } else { "queries" };
            write!(f, ", {count} {noun} in {} bytes", self.text_bytes)
        })
    }
}

/// The rows of all contenders that had the same text and patterns. Never empty.
#[derive(Clone, Debug)]
pub(crate) struct Cell<'a> {
    pub key: CellKey<'a>,
    pub records: Vec<&'a Record>,
}

impl<'a> Cell<'a> {
    /// Groups rows into cells, in order of first appearance.
    pub fn group(records: &'a [Record]) -> Vec<Self> {
        let mut cells: Vec<Self> = Vec::new();
        let mut places = std::collections::HashMap::new();
        for record in records {
            let key = CellKey::of(record);
            let place = *places.entry(key).or_insert_with(|| {
                let records = Vec::new();
                cells.push(Self { key, records });
                cells.len() - 1
            });
            cells[place].records.push(record);
        }
        cells
    }

    pub fn get(&self, algorithm: &str) -> Option<&'a Record> {
        self.records
            .iter()
            .copied()
            .find(|r| r.algorithm == algorithm)
    }

    /// Ranks the rows that `admits` accepts and that have a cost.
    pub fn ranking(&self, metric: Metric, admits: impl Fn(&Record) -> bool) -> Ranking<'a> {
        Ranking::new(self.records.iter().copied().filter(|r| admits(r)), metric)
    }
}

/// A ranked row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranked<'a> {
    pub record: &'a Record,
    pub cost: Estimate,
}

/// Rows from the lowest cost to the highest; equal costs go by name.
#[derive(Clone, Debug)]
pub(crate) struct Ranking<'a> {
    pub entries: Vec<Ranked<'a>>,
}

impl<'a> Ranking<'a> {
    pub fn new(records: impl IntoIterator<Item = &'a Record>, metric: Metric) -> Self {
        let mut entries: Vec<_> = records
            .into_iter()
            .filter_map(|record| metric.cost(record).map(|cost| Ranked { record, cost }))
            .collect();
        entries.sort_by(|a, b| {
            let by_name = || a.record.algorithm.cmp(&b.record.algorithm);
            a.cost.value.total_cmp(&b.cost.value).then_with(by_name)
        });
        Self { entries }
    }

    pub fn winner(&self) -> Option<Ranked<'a>> {
        self.entries.first().copied()
    }

    /// The winner, then everyone whose interval overlaps the winner's.
    pub fn leaders(&self) -> impl Iterator<Item = Ranked<'a>> + '_ {
        let entries = self.entries.iter().copied();
        entries.filter(|entry| entry.cost.overlaps(self.entries[0].cost))
    }

    pub fn is_tie(&self) -> bool {
        self.leaders().nth(1).is_some()
    }
}

/// The geometric mean, or `None` of no values.
pub(crate) fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.into_iter().fold((0, 0.0), |(count, sum), value| {
        (count + 1, sum + value.ln())
    });
    (count > 0).then(|| (sum / f64::from(count)).exp())
}
