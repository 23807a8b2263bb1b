//! How much a time has changed, and how sure that is.

use super::drift::Drift;
use super::pairs::{Pair, raw_ratio};
use crate::harness::results::record::Estimate;

/// Among thousands of cells some are far off by chance, and their intervals do not show it: for
/// instance, where the text's pages happened to lie. So one cell has to stand out from its
/// algorithm's others by this many times the median of such deviations. `cargo bench --bench targets
/// regressions` shows the false alarms and the misses that result.
const DEVIATIONS: f64 = 15.0;

/// New time ÷ old time, drift taken out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub ratio: f64,
    /// The factor by which the true ratio may be less or more.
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

/// The change of one contender in one cell.
#[derive(Clone, Copy)]
pub(super) struct CellChange<'a> {
    pub pair: Pair<'a>,
    ratio: f64,
    /// The logarithm of the factor by which the two intervals let the ratio be off.
    intervals: f64,
    /// The most drift that is credible in this cell ÷ the drift that was taken out.
    further_drift: f64,
    /// The same ratio for the set-up.
    pub build: Option<f64>,
}

impl<'a> CellChange<'a> {
    /// `None` unless `algorithm` has a time in both runs.
    pub fn new(pair: Pair<'a>, algorithm: &str, drift: Drift) -> Option<Self> {
        let (old, new) = (pair.0.get(algorithm)?, pair.1.get(algorithm)?);
        let (typical, most) = drift.in_cell(pair, algorithm);
        let half_width = |time: Estimate| (time.high / time.low).ln() / 2.0;
        let build = match (old.build_ns, new.build_ns) {
            (Some(before @ 1..), Some(after @ 1..)) => Some(after as f64 / before as f64 / typical),
            _ => None,
        };
        Some(Self {
            pair,
            ratio: raw_ratio(old, new)? / typical,
            intervals: half_width(old.time()?).hypot(half_width(new.time()?)),
            further_drift: most / typical,
            build,
        })
    }

    /// The change of this cell by itself, given the comparison's [`scatter`].
    pub fn alone(self, scatter: f64) -> Change {
        Change {
            ratio: self.ratio,
            doubt: self.intervals.hypot(scatter).exp() * self.further_drift,
        }
    }
}

/// The geometric mean of an algorithm's cells, or `None` of no cells.
pub(super) fn mean(cells: &[CellChange<'_>], drift: Drift) -> Option<Change> {
    let count = Some(cells.len() as f64).filter(|&count| count > 0.0)?;
    let sum = |term: &dyn Fn(&CellChange<'_>) -> f64| cells.iter().map(term).sum::<f64>();
    let mean = sum(&|cell| cell.ratio.ln()) / count;
    let intervals = sum(&|cell| cell.intervals.powi(2)).sqrt() / count;
    // Two standard errors, so that a few disturbed cells do not carry the mean.
    let spread = 2.0 * sum(&|cell| (cell.ratio.ln() - mean).powi(2)).sqrt() / count;
    Some(Change {
        ratio: mean.exp(),
        doubt: intervals.hypot(spread).exp() * drift.most / drift.typical(),
    })
}

/// The logarithm of the factor by which one cell may be off by chance, from the cells of each
/// algorithm.
pub(super) fn scatter<'a>(algorithms: impl Iterator<Item = &'a [CellChange<'a>]>) -> f64 {
    let deviations = algorithms.flat_map(|cells| {
        let logarithms = cells.iter().map(|cell| cell.ratio.ln());
        let centre = lower_median(logarithms.clone()).unwrap_or_default();
        logarithms.map(move |value| (value - centre).abs())
    });
    DEVIATIONS * lower_median(deviations).unwrap_or_default()
}

pub(super) fn lower_median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
