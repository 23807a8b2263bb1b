//! Cells, and the one definition of who wins a cell and who ties.

use super::record::{Estimate, Record, Status};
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

    /// Whether it lies between the cells of the grid, and has only the contenders that are close there.
    pub fn is_refinement(&self) -> bool {
        self.records.iter().all(|row| row.refinement.is_some())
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

impl<'a> Ranked<'a> {
    pub fn name(self) -> &'a str {
        &self.record.algorithm
    }
}

/// Rows from the lowest cost to the highest; equal costs go by name.
#[derive(Clone, Debug)]
pub(crate) struct Ranking<'a> {
    pub entries: Vec<Ranked<'a>>,
}

impl<'a> Ranking<'a> {
    pub fn new(records: impl IntoIterator<Item = &'a Record>, metric: Metric) -> Self {
        let mut entries: Vec<Ranked> = Vec::new();
        for record in records {
            if let Some(cost) = metric.cost(record) {
                let key = (cost.value, &record.algorithm[..]);
                let place = entries.partition_point(|it| (it.cost.value, it.name()) <= key);
                entries.insert(place, Ranked { record, cost });
            }
        }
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

    /// The leaders, and everyone whose cost is within `factor` of the winner's.
    pub fn near_lead(&self, factor: f64) -> impl Iterator<Item = &'a str> + '_ {
        let is_near = move |entry: &&Ranked<'a>| {
            let best = self.entries[0].cost;
            entry.cost.value <= factor * best.value || entry.cost.overlaps(best)
        };
        self.entries.iter().filter(is_near).map(|it| it.name())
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
