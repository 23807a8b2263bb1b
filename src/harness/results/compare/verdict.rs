//! Decides whether one algorithm has become slower.

use crate::harness::results::error::Error;
use crate::harness::results::record::Status;
use crate::harness::results::workload::Workload;
use crate::order::sorted_by;

/// A mean that may be off by this factor is not called unchanged.
const MOST_DOUBT: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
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

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Unchanged => "unchanged",
            Self::Faster => "faster",
            Self::NotSlower => "not slower",
            Self::Inconclusive => "inconclusive",
            Self::Slower => "SLOWER",
            Self::Broken => "BROKEN",
            Self::New => "new",
            Self::Missing => "missing",
            Self::Revised => "changed its meaning",
            Self::NotCompared => "not compared",
        }
    }
}

/// New time ÷ old time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub ratio: f64,
    /// The factor by which the true ratio may be less or more. Infinite if that is unknown.
    pub doubt: f64,
}

impl Change {
    pub fn least(self) -> f64 {
        self.ratio / self.doubt
    }

    pub fn most(self) -> f64 {
        self.ratio * self.doubt
    }
}

/// The verdict on an algorithm in one workload, and the grounds for it.
#[derive(Debug)]
pub(crate) struct Judgement {
    pub algorithm: String,
    pub workload: Workload,
    /// With the workload, unless that is `scan`.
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
    /// Allows for whether the algorithm is in the old code, and in the new.
    pub fn if_in(mut self, [old, new]: [bool; 2]) -> Self {
        if !new {
            self.verdict = Verdict::Missing;
        } else if !old && self.verdict != Verdict::Broken {
            self.verdict = Verdict::New;
        }
        self
    }

    /// Whether it rests on no cell.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.broken.is_empty()
    }
}

/// What all algorithms of a comparison are held to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standard {
    pub threshold_percent: f64,
    /// The greatest ratio that is no regression.
    pub limit: f64,
    /// A cell past both this ratio and the limit is not called unchanged, whatever its doubt.
    suspect_cell: f64,
}

impl Standard {
    pub fn new(threshold_percent: f64, suspect_cell: f64) -> Result<Self, Error> {
        if !(threshold_percent.is_finite() && threshold_percent >= 0.0) {
            return Err(Error::InvalidOption(format!(
                "a threshold of {threshold_percent} cannot be used: give a percentage of 0 or more"
            )));
        }
        Ok(Self {
            threshold_percent,
            limit: 1.0 + threshold_percent / 100.0,
            suspect_cell,
        })
    }

    /// Judges an algorithm by the `mean` of its `cells`, by each of them, and by the `broken` ones.
    pub fn judge(
        self,
        (algorithm, workload): (&str, Workload),
        mean: Option<Change>,
        cells: Vec<(String, Change)>,
        broken: Vec<(String, Status)>,
    ) -> Judgement {
        let any_cell = |verdict| self.cells_judged(&cells, verdict).next().is_some();
        let verdict = match mean.map(|mean| self.of_mean(mean)) {
            _ if !broken.is_empty() => Verdict::Broken,
            None => Verdict::NotCompared,
            Some(Verdict::Slower) => Verdict::Slower,
            Some(_) if any_cell(Verdict::Slower) => Verdict::Slower,
            Some(_) if any_cell(Verdict::Inconclusive) => Verdict::Inconclusive,
            Some(verdict) => verdict,
        };
        Judgement {
            algorithm: algorithm.to_owned(),
            workload,
            name: match workload {
                Workload::Scan => algorithm.to_owned(),
                _ => format!("{algorithm} ({workload})"),
            },
            verdict,
            search: mean,
            build: None,
            cells: sorted_by(cells, |it| -it.1.ratio),
            broken,
        }
    }

    /// Those of the named `cells` that get this verdict, each by itself.
    pub fn cells_judged(
        self,
        cells: &[(String, Change)],
        verdict: Verdict,
    ) -> impl Iterator<Item = (&str, Change)> {
        let cells = cells.iter().map(|(name, change)| (name.as_str(), *change));
        cells.filter(move |&(_, change)| self.of_cell(change) == verdict)
    }

    pub fn of_cell(self, change: Change) -> Verdict {
        if change.least() > self.limit {
            Verdict::Slower
        } else if change.ratio > self.limit.max(self.suspect_cell) {
            Verdict::Inconclusive
        } else {
            Verdict::Unchanged
        }
    }

    /// A slowdown that is not proven is inconclusive if the doubt reaches past the limit, and the
    /// mean has moved by more than half the threshold or its doubt is over [`MOST_DOUBT`].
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
