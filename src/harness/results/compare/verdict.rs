//! Decides whether one algorithm has become slower.

use super::change::{CellChange, Change, mean};
use super::drift::Drift;
use crate::harness::results::ranking::geometric_mean;
use crate::harness::results::record::Status;
use crate::order::sorted_by;

/// A cell this much slower is not called unchanged, even if the noise could explain it.
const SUSPECT_CELL: f64 = 1.5;
/// Nor is a mean that may be off by this factor.
const MOST_DOUBT: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Unchanged,
    Faster,
    /// Probably faster, and certainly within the threshold.
    NotSlower,
    /// It may be slower by more than the threshold, and it may not.
    Inconclusive,
    Slower,
    /// Wrong, crashed or hung in the new run, or no longer supports a cell.
    Broken,
    New,
    Missing,
    /// Its name stands for other code in the one run than in the other.
    Revised,
    /// In both runs, but timed in no common cell.
    NotCompared,
}

/// What all algorithms of a comparison are held to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standard {
    /// The greatest ratio that is no regression.
    pub limit: f64,
    pub drift: Drift,
    /// Whether a cell's name needs the size of its text.
    pub sizes_differ: bool,
}

#[derive(Debug)]
pub(super) struct Judgement {
    /// With the workload, unless that is `scan`: each is judged by itself.
    pub name: String,
    pub verdict: Verdict,
    /// Over all cells.
    pub search: Option<Change>,
    pub build: Option<f64>,
    /// Each cell by itself, with its name, worst first.
    pub cells: Vec<(String, Change)>,
    /// The cells that have no time any more, and why.
    pub broken: Vec<(String, Status)>,
}

impl Judgement {
    pub fn new(
        name: String,
        changes: &[CellChange<'_>],
        broken: Vec<(String, Status)>,
        standard: Standard,
    ) -> Self {
        let alone =
            |cell: &CellChange<'_>| (cell.pair.1.key.name(standard.sizes_differ), cell.alone());
        let cells = sorted_by(changes.iter().map(alone), |it| -it.1.ratio);
        let search = mean(changes, standard.drift);
        let any_cell = |verdict| standard.cells_judged(&cells, verdict).next().is_some();
        let verdict = match search.map(|mean| standard.of_mean(mean)) {
            _ if !broken.is_empty() => Verdict::Broken,
            None => Verdict::NotCompared,
            Some(Verdict::Slower) => Verdict::Slower,
            Some(_) if any_cell(Verdict::Slower) => Verdict::Slower,
            Some(_) if any_cell(Verdict::Inconclusive) => Verdict::Inconclusive,
            Some(verdict) => verdict,
        };
        Self {
            name,
            verdict,
            search,
            build: geometric_mean(changes.iter().filter_map(|cell| cell.build)),
            cells,
            broken,
        }
    }
}

impl Standard {
    /// Those of the named `cells` that get this verdict, each by itself.
    pub fn cells_judged(
        self,
        cells: &[(String, Change)],
        verdict: Verdict,
    ) -> impl Iterator<Item = (&str, Change)> {
        let cells = cells.iter().map(|(name, change)| (name.as_str(), *change));
        cells.filter(move |&(_, change)| self.of_cell(change) == verdict)
    }

    fn of_cell(self, change: Change) -> Verdict {
        if change.least() > self.limit {
            Verdict::Slower
        } else if change.ratio > self.limit.max(SUSPECT_CELL) {
            Verdict::Inconclusive
        } else {
            Verdict::Unchanged
        }
    }

    pub fn of_mean(self, change: Change) -> Verdict {
        let has_moved = change.ratio.ln().abs() > self.limit.ln() / 2.0;
        if change.least() > self.limit {
            Verdict::Slower
        } else if change.most() < 1.0 / self.limit {
            Verdict::Faster
        } else if change.most() > self.limit && (has_moved || change.doubt > MOST_DOUBT) {
            Verdict::Inconclusive
        } else if change.ratio < 1.0 / self.limit {
            Verdict::NotSlower
        } else {
            Verdict::Unchanged
        }
    }

    /// The least ratio that would have been called slower.
    pub fn detectable(self, change: Change) -> f64 {
        self.limit * change.doubt
    }
}
