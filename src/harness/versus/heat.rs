//! One algorithm in one cell, timed by two processes in turns.

use std::time::{Duration, Instant};

use super::program::Process;
use crate::corpus::Random;
use crate::harness::experiment::brief::{Examined, Request};
use crate::harness::measure::{Failure, quantile};

/// A heat goes on for this long, or for a quarter of it in a quick run, in pairs of passes over the
/// patterns. Beyond that, two fresh processes tell more than further passes.
const DURATION: Duration = Duration::from_millis(48);

/// Something of the old side, and of the new.
pub(super) type Pair<T> = [T; 2];
pub(super) const OLD: usize = 0;
pub(super) const NEW: usize = 1;
pub(super) const SIDES: Pair<&str> = ["old", "new"];

/// New time ÷ old time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Heat {
    pub search: f64,
    pub build: Option<f64>,
}

#[derive(Default)]
pub(super) struct HeatOutcome {
    /// If both sides ran, and neither failed.
    pub heat: Option<Heat>,
    pub failures: Pair<Option<Failure>>,
    /// Whether the sides were seen to have different patterns.
    pub is_unfair: bool,
}

pub(super) struct Turns<'a, 'p> {
    pub processes: &'a mut Pair<Process<'p>>,
    pub algorithm: &'a str,
    /// Which sides take part. One that is alone has its answers checked.
    pub is_in: Pair<bool>,
    /// For each step.
    pub limit: Duration,
    pub quick: bool,
}

impl Turns<'_, '_> {
    pub fn run(mut self, random: &mut Random) -> HeatOutcome {
        let mut outcome = HeatOutcome::default();
        let examine = |sampling| Request::Examine(self.algorithm.to_owned(), sampling);
        let old: Option<Examined> = self.ask(OLD, &examine(None), &mut outcome);
        // On the same sample of the workload, if the old side needs one.
        let new = self.ask(NEW, &examine(old.map(|it| it.sampling)), &mut outcome);
        outcome.is_unfair = old.zip(new).is_some_and(|(old, new)| old != new);

        let (start, mut passes) = (Instant::now(), 0);
        let duration = if self.quick { DURATION / 4 } else { DURATION };
        // For each case, the times of each pass.
        let (mut searches, mut builds) = (Vec::<Vec<Pair<f64>>>::new(), Vec::<Vec<_>>::new());
        while !outcome.is_unfair {
            let vary = Request::Vary(random.seed());
            // Even a side that is out, so that both stay at the same copy of the text.
            let orders = self
                .processes
                .each_mut()
                .map(|it| it.ask::<Vec<usize>>(&vary, self.limit).ok());
            outcome.is_unfair = matches!(&orders, [Some(old), Some(new)] if old != new);
            let order = orders
                .into_iter()
                .flatten()
                .next()
                .filter(|_| !outcome.is_unfair);
            for case in order.unwrap_or_default() {
                if let [Some(old), Some(new)] = self.take_turns(case, passes, &mut outcome) {
                    searches.resize(searches.len().max(case + 1), Vec::new());
                    builds.resize(searches.len(), Vec::new());
                    searches[case].push([old.1, new.1]);
                    builds[case].extend(old.0.zip(new.0).map(Pair::from));
                }
            }
            passes += 1;
            if self.is_in != [true; 2] || passes % 2 == 0 && start.elapsed() >= duration {
                break;
            }
        }
        let search = ratio(&searches).filter(|_| self.is_in == [true; 2]);
        let build = ratio(&builds);
        outcome.heat = search.map(|search| Heat { search, build });
        outcome
    }

    /// The times of the set-up and the search on each side. Who goes first changes with the `pass`.
    fn take_turns(
        &mut self,
        case: usize,
        pass: usize,
        outcome: &mut HeatOutcome,
    ) -> Pair<Option<(Option<f64>, f64)>> {
        let (request, mut times) = (Request::Time(self.algorithm.to_owned(), case), [None; 2]);
        for side in [pass % 2, (pass + 1) % 2] {
            times[side] = self.ask(side, &request, outcome);
        }
        times
    }

    /// A side that fails is out.
    fn ask<T: serde::de::DeserializeOwned>(
        &mut self,
        side: usize,
        request: &Request,
        outcome: &mut HeatOutcome,
    ) -> Option<T> {
        let answer = self.is_in[side].then(|| self.processes[side].ask(request, self.limit))?;
        let fail = |failure| (self.is_in[side], outcome.failures[side]) = (false, Some(failure));
        answer.flatten().map_err(fail).ok()
    }
}

/// The ratio of the sides' total times over the `cases`.
///
/// Each case has the median of its paired ratios, so that an interruption counts for nothing. It is
/// weighted by its time, so that one pattern that has become very slow counts in full.
fn ratio(cases: &[Vec<Pair<f64>>]) -> Option<f64> {
    let (mut old_total, mut new_total) = (0.0, 0.0);
    for pairs in cases.iter().filter(|pairs| !pairs.is_empty()) {
        let half_change = quantile(pairs.iter().map(|[old, new]| (new / old).ln()), 0.5) / 2.0;
        let time = quantile(pairs.iter().map(|[old, new]| (old * new).sqrt()), 0.0);
        old_total += time / half_change.exp();
        new_total += time * half_change.exp();
    }
    (old_total > 0.0).then(|| new_total / old_total)
}

#[test]
fn an_interruption_counts_for_nothing_and_one_slow_pattern_in_full() {
    let equal = vec![[100.0, 100.0], [100.0, 900.0], [130.0, 130.0]];
    let slower = vec![[100.0, 500.0], [120.0, 600.0], [700.0, 500.0]];
    let ratio = ratio(&[equal.clone(), equal.clone(), equal, slower]).unwrap();
    assert!((ratio - 2.0).abs() < 1e-9, "{ratio}");
}
