//! How much a stored time has changed once the drift is taken out, and how sure that is.

use std::collections::HashMap;

use super::drift::Drift;
use super::pairs::{CellPair, raw_ratio};
use super::verdict::Change;
use crate::harness::results::record::Estimate;

/// Some cells are far off by chance, and their intervals do not show it. The worst of n is off by up
/// to ln n times this many median deviations, and no less than ln n times [`LEAST_SCATTER`]. Both were
/// chosen on repeated default runs; `cargo bench --bench targets repeats agreement` checks them.
const DEVIATIONS: f64 = 2.0;
const LEAST_SCATTER: f64 = 0.063;

/// The change of one contender in one cell.
#[derive(Clone, Copy)]
pub(super) struct CellChange<'a> {
    pub pair: CellPair<'a>,
    ratio: f64,
    /// The logarithm of the factor by which the two intervals let the ratio be off.
    intervals: f64,
    /// The drift that was taken out, and the most that is credible in this cell.
    typical_drift: f64,
    most_drift: f64,
    /// The logarithm of the factor by which any one cell may be off.
    scatter: f64,
    /// The same ratio for the set-up.
    pub build: Option<f64>,
}

impl<'a> CellChange<'a> {
    /// `None` unless `algorithm` has a time in both runs.
    pub fn new(pair: CellPair<'a>, algorithm: &str, drift: Drift) -> Option<Self> {
        let (old, new) = (pair.0.get(algorithm)?, pair.1.get(algorithm)?);
        let here = drift.in_cell(pair);
        let typical = here.typical();
        let half_width = |time: Estimate| (time.high / time.low).ln() / 2.0;
        let build = match (old.build_ns, new.build_ns) {
            (Some(before @ 1..), Some(after @ 1..)) => Some(after as f64 / before as f64 / typical),
            _ => None,
        };
        Some(Self {
            pair,
            ratio: raw_ratio(old, new)? / typical,
            intervals: half_width(old.time()?).hypot(half_width(new.time()?)),
            typical_drift: typical,
            // References that were slow in the old run do not show that the algorithm was.
            most_drift: here.most.max(drift.most.min(1.0)),
            scatter: 0.0,
            build,
        })
    }

    /// The change of this cell by itself, after [`allow_for_chance`]. Its doubt comes from its two
    /// intervals, from how far the worst of so many cells is likely to be off by chance, and from
    /// any slowdown that either reference, or a quarter of the other contenders, shows in this
    /// cell.
    pub fn alone(self) -> Change {
        Change {
            ratio: self.ratio,
            doubt: self.intervals.hypot(self.scatter).exp() * self.most_drift / self.typical_drift,
        }
    }
}

/// The geometric mean of an algorithm's cells, or `None` of no cells. Its doubt comes from the
/// cells' intervals, from how much the cells disagree, and from how much the references disagree on
/// the drift.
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

/// Widens the doubt of each cell by what all cells show, given those of each algorithm.
pub(super) fn allow_for_chance(algorithms: &mut [&mut Vec<CellChange<'_>>]) {
    // How far each cell strays from its algorithm's usual change: with the drift taken out, and not.
    let (mut deviations, mut by_cell) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for (algorithm, cells) in algorithms.iter().enumerate() {
        let usual = rank(cells.iter().map(|cell| cell.ratio), 0.5).unwrap_or(1.0);
        for cell in cells.iter() {
            deviations.push((cell.ratio / usual).ln().abs());
            let strays = by_cell.entry(cell.pair.1.key).or_default();
            strays.push((algorithm, cell.ratio * cell.typical_drift / usual));
        }
    }
    let median = rank(deviations.iter().copied(), 0.5).unwrap_or_default();
    let scatter = (deviations.len() as f64).ln() * LEAST_SCATTER.max(DEVIATIONS * median);
    for (algorithm, cells) in algorithms.iter_mut().enumerate() {
        for cell in cells.iter_mut() {
            // Whatever slowed a quarter of the other contenders in this cell may have slowed this one.
            let others = by_cell[&cell.pair.1.key]
                .iter()
                .filter(|it| it.0 != algorithm);
            let beside = rank(others.map(|it| it.1), 0.75).unwrap_or_default();
            (cell.most_drift, cell.scatter) = (cell.most_drift.max(beside), scatter);
        }
    }
}

/// The `q`-quantile, rounded down to one of the values.
pub(super) fn rank(values: impl Iterator<Item = f64>, q: f64) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    let place = (values.len().checked_sub(1)? as f64 * q) as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}
