//! What the heats so far say about an algorithm, and which cells need another.
//!
//! Turns take out the noise of the machine, but not the luck of a process: where its code, stack and
//! tables have landed. So the unit of evidence is the heat, and every heat of a cell has fresh processes.

use super::heat::{Heat, Pair};
use crate::harness::measure::quantile;
use crate::harness::results::{
    Change, Judgement, Standard, Status, Verdict, Workload, geometric_mean,
};
use crate::order::{distinct, sorted_by};

/// The chance of a false alarm in a whole comparison, even if everything were exactly at the limit.
const FALSE_ALARM: f64 = 0.05;
/// A cell that looked more than half-way to the limit is cleared by the median of this many heats.
const HEATS_TO_CLEAR: usize = 3;
/// One that stays past the limit gets this many more than would prove it if they all agreed.
const SPARE_HEATS: usize = 12;
/// So many of an algorithm's cells are looked into at a time, the worst first. Once it is known to be
/// slower, no others are.
const CELLS_AT_A_TIME: usize = 5;

/// An alarm about a mean rests on at least this many pairs of processes, and two heats in each cell.
/// A mean that stays in doubt gets up to the second number.
const PAIRS_FOR_A_MEAN: (usize, usize) = (8, 48);
/// The least standard deviation that is assumed in the logarithm of a heat: the part that all cells
/// of one pair of processes share, and a cell's own.
const SHARED_NOISE: f64 = 0.01;
const OWN_NOISE: f64 = 0.02;
/// Turns the median deviation of a normal distribution into its standard deviation.
const MEDIAN_TO_STANDARD: f64 = 1.4826;

/// An algorithm in one workload.
pub(super) struct Evidence {
    pub algorithm: String,
    pub workload: Workload,
    pub cells: Vec<CellEvidence>,
}

#[derive(Default)]
pub(super) struct CellEvidence {
    /// Its place in the grid, its name, and the number of its text.
    pub place: usize,
    pub name: String,
    pub text: usize,
    /// Whether each side has the algorithm in this cell.
    pub is_listed: Pair<bool>,
    pub heats: Vec<Heat>,
    /// Whether there is nothing more to time here.
    pub is_closed: bool,
    /// If so, only the answers of the new side are checked.
    pub has_old_failed: bool,
    /// How the new side has failed.
    pub broken: Option<Status>,
}

/// The standard, with the numbers of chances for a false alarm.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub standard: Standard,
    pub cells: usize,
    pub means: usize,
}

impl Evidence {
    pub fn judgement(&self, rules: Rules) -> Judgement {
        let cells = self.timed().map(|it| (it.name.clone(), it.change(rules)));
        let broken = (self.cells.iter()).filter_map(|it| Some((it.name.clone(), it.broken?)));
        let subject = (self.algorithm.as_str(), self.workload);
        let mut judgement =
            (rules.standard).judge(subject, self.mean(rules), cells.collect(), broken.collect());
        let heats = self.timed().map(|cell| cell.heats.iter());
        let builds = heats.filter_map(|heats| geometric_mean(heats.filter_map(|it| it.build)));
        judgement.build = geometric_mean(builds);
        judgement.if_in([0, 1].map(|side| self.cells.iter().any(|it| it.is_listed[side])))
    }

    /// The places of the cells that need another heat.
    pub fn wanted(&self, rules: Rules) -> Vec<usize> {
        let open = || self.cells.iter().filter(|cell| !cell.is_closed);
        let untried = Vec::from_iter(open().filter(|it| it.heats.is_empty()).map(|it| it.place));
        if !untried.is_empty() || self.cells.iter().any(|cell| cell.broken.is_some()) {
            return untried;
        }
        let sweeps = self.sweeps();
        if open().next().is_some() && sweeps < self.sweeps_needed(rules) {
            let behind = open().filter(|cell| cell.heats.len() == sweeps);
            return behind.map(|cell| cell.place).collect();
        }
        let mut worst_first = sorted_by(open(), |cell| -cell.median());
        if self.judgement(rules).verdict == Verdict::Slower {
            worst_first.truncate(CELLS_AT_A_TIME);
        }
        let in_doubt = worst_first.iter().filter(|cell| cell.is_in_doubt(rules));
        in_doubt.take(CELLS_AT_A_TIME).map(|it| it.place).collect()
    }

    /// A cell in which a side has since failed is not compared.
    fn timed(&self) -> impl Iterator<Item = &CellEvidence> {
        (self.cells.iter()).filter(|cell| !cell.heats.is_empty() && !cell.is_closed)
    }

    /// The heats that every cell has had.
    fn sweeps(&self) -> usize {
        self.timed().map(|cell| cell.heats.len()).min().unwrap_or(0)
    }

    /// A sweep has a pair of processes for each.
    fn text_count(&self) -> usize {
        distinct(self.timed().map(|cell| cell.text)).len()
    }

    fn sweeps_needed(&self, rules: Rules) -> usize {
        let pairs = match self.mean(rules).map(|it| rules.standard.of_mean(it)) {
            Some(Verdict::Slower) => PAIRS_FOR_A_MEAN.0,
            Some(Verdict::Inconclusive) => PAIRS_FOR_A_MEAN.1,
            _ => return 1,
        };
        pairs.div_ceil(self.text_count()).max(2)
    }

    /// The geometric mean of the cells. Its doubt comes from how much the sweeps disagree.
    fn mean(&self, rules: Rules) -> Option<Change> {
        let ratio = geometric_mean(self.timed().map(CellEvidence::median))?;
        let of_sweep = |i: usize| geometric_mean(self.timed().map(|cell| cell.heats[i].search));
        let sweeps = Vec::from_iter((0..self.sweeps()).filter_map(of_sweep).map(f64::ln));
        let middle = quantile(sweeps.iter().copied(), 0.5);
        let seen = MEDIAN_TO_STANDARD * quantile(sweeps.iter().map(|it| (it - middle).abs()), 0.5);
        let [texts, cells] = [self.text_count(), self.timed().count()].map(|n| n as f64);
        let assumed = (SHARED_NOISE / texts.sqrt()).hypot(OWN_NOISE / cells.sqrt());
        // A normal variable exceeds this many deviations with less than the chance that is allowed.
        let deviations = (2.0 * (rules.means as f64 / FALSE_ALARM).ln()).sqrt();
        let doubt = deviations * seen.max(assumed) / (sweeps.len() as f64).sqrt();
        Some(Change {
            ratio,
            doubt: doubt.exp(),
        })
    }
}

impl CellEvidence {
    fn median(&self) -> f64 {
        quantile(self.heats.iter().map(|heat| heat.search.ln()), 0.5).exp()
    }

    /// The median of the heats, bounded by the sign test, which assumes nothing about their noise.
    fn change(&self, rules: Rules) -> Change {
        let ascending = sorted_by(self.heats.iter().map(|heat| heat.search), |&it| it);
        let least = rules
            .dissenters(ascending.len())
            .map(|count| ascending[count]);
        Change {
            ratio: self.median(),
            doubt: self.median() / least.unwrap_or(0.0),
        }
    }

    fn is_in_doubt(&self, rules: Rules) -> bool {
        let (standard, heats) = (rules.standard, self.heats.len());
        match standard.of_cell(self.change(rules)) {
            Verdict::Slower => false,
            Verdict::Inconclusive => rules
                .dissenters(heats.saturating_sub(SPARE_HEATS))
                .is_none(),
            _ => self.median() > standard.limit.sqrt() && heats < HEATS_TO_CLEAR,
        }
    }
}

impl Rules {
    /// How many of a cell's `heats` may lie below a ratio, if its median is to be proven above that.
    /// `None` if they are too few to prove anything. The number of cells is allowed for: with 100
    /// cells it takes 11 heats if all agree.
    fn dissenters(self, heats: usize) -> Option<usize> {
        let allowed = FALSE_ALARM / self.cells as f64;
        // The chances of exactly so many heads, and of no more, in as many tosses of a coin.
        let (mut exactly, mut at_most) = (0.5f64.powi(heats as i32), 0.0);
        let is_unlikely = |&heads: &usize| {
            at_most += exactly;
            exactly *= (heats - heads) as f64 / (heads + 1) as f64;
            at_most <= allowed
        };
        (0..heats).take_while(is_unlikely).last()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Judges 100 cells of 10 texts, given the ratio of each heat by its cell and number. Also gives
    /// the number of heats in all.
    fn judge(threshold: f64, ratio: fn(usize, usize) -> f64) -> (Verdict, usize) {
        let rules = Rules {
            standard: Standard::new(threshold, 1.0).unwrap(),
            cells: 100,
            means: 1,
        };
        let cell = |place| CellEvidence {
            place,
            text: place / 10,
            is_listed: [true; 2],
            ..CellEvidence::default()
        };
        let mut evidence = Evidence {
            algorithm: String::new(),
            workload: Workload::Scan,
            cells: (0..100).map(cell).collect(),
        };
        while let wanted @ [_, ..] = &evidence.wanted(rules)[..] {
            for &place in wanted {
                let heats = &mut evidence.cells[place].heats;
                let search = ratio(place, heats.len());
                heats.push(Heat {
                    search,
                    build: None,
                });
            }
        }
        let heats = evidence.cells.iter().map(|cell| cell.heats.len()).sum();
        (evidence.judgement(rules).verdict, heats)
    }

    #[test]
    fn equal_code_needs_one_heat_in_each_cell() {
        assert_eq!(judge(10.0, |_, _| 1.0), (Verdict::Unchanged, 100));
    }

    #[test]
    fn an_unlucky_process_raises_no_alarm() {
        let one_cell = |cell, heat| if cell == 7 && heat < 2 { 1.5 } else { 1.0 };
        assert_eq!(judge(10.0, one_cell), (Verdict::Unchanged, 104));
        let all_cells = |_, heat| if heat == 0 { 1.3 } else { 1.0 };
        assert_eq!(judge(10.0, all_cells).0, Verdict::Unchanged);
    }

    #[test]
    fn a_slow_cell_is_proven_against_a_hundred_chances() {
        // 2⁻¹¹ is the first power below 0.05 / 100.
        let steady = |cell, _| if cell == 7 { 1.2 } else { 1.0 };
        assert_eq!(judge(10.0, steady), (Verdict::Slower, 99 + 11));
        let one_dissent = |cell, heat| if cell == 7 && heat != 4 { 1.2 } else { 1.0 };
        assert_eq!(judge(10.0, one_dissent), (Verdict::Slower, 99 + 15));
    }

    #[test]
    fn a_cell_that_straddles_the_limit_is_inconclusive() {
        let straddling = |cell, heat| {
            if cell == 7 {
                [1.13, 1.13, 1.08][heat % 3]
            } else {
                1.0
            }
        };
        assert_eq!(judge(10.0, straddling), (Verdict::Inconclusive, 99 + 23));
    }

    #[test]
    fn a_small_slowdown_everywhere_is_confirmed_by_a_second_sweep() {
        assert_eq!(judge(3.0, |_, _| 1.05), (Verdict::Slower, 200 + 5 * 9));
        assert_eq!(judge(10.0, |_, _| 1.04), (Verdict::Unchanged, 100));
    }
}
