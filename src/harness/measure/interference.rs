//! Keeps rounds out of the moments in which another thread shares the core.
//!
//! On shared machines such a thread comes and goes in bursts of up to a few seconds, and can double
//! an algorithm's time. That is long enough to spoil every round of a slow contender. It shows in
//! the ratio of the two reference workloads, which is nearly constant while the core is ours.

use std::collections::VecDeque;
use std::time::Instant;

use super::calibration::time_references;
use super::stats::{TYPICAL, quantile};

/// A ratio this many times the usual one means that the core is shared. In default runs on a shared
/// virtual machine, the ratios of quiet moments lay within 3% of each other.
const BUSY: f64 = 1.15;
/// The usual ratio is taken from this many readings, which last longer than a burst.
const REMEMBERED: usize = 8192;
/// Waiting and repeating may add this share to the time of a run.
const PATIENCE_EARNED: f64 = 0.15;
/// The seconds of patience at the start, and the most that can be saved up. A longer burst is not
/// worth waiting for: its cells are measured again at the end of the run.
const FIRST_PATIENCE: f64 = 0.2;
const MOST_PATIENCE: f64 = 1.5;

/// How a round went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Round {
    Quiet,
    /// It was disturbed, and should be dropped and repeated.
    Repeat,
    /// It was disturbed, and there is no patience left.
    Disturbed,
}

/// The watch over one run.
pub(crate) struct Interference {
    read: fn() -> [f64; 2],
    /// Wide time ÷ narrow time, after each of the latest rounds.
    ratios: VecDeque<f64>,
    usual_ratio: f64,
    /// Seconds that may still go into waiting and repeating.
    patience: f64,
}

impl Interference {
    pub fn new() -> Self {
        Self {
            read: time_references,
            ratios: VecDeque::new(),
            usual_ratio: f64::INFINITY,
            patience: FIRST_PATIENCE,
        }
    }

    /// Takes the latest rounds into account. Too slow to do after each of them.
    pub(super) fn recalibrate(&mut self) {
        if !self.ratios.is_empty() {
            self.usual_ratio = quantile(self.ratios.iter().copied(), TYPICAL);
        }
    }

    /// Waits until the core is ours or patience has run out. Gives the references' times then.
    pub(super) fn wait(&mut self) -> [f64; 2] {
        loop {
            let (start, references) = (Instant::now(), (self.read)());
            if self.patience <= 0.0 || !self.is_busy(references) {
                return references;
            }
            self.patience -= start.elapsed().as_secs_f64();
        }
    }

    /// Judges the round of so many seconds that has just ended, and before which [`wait`](Self::wait)
    /// gave `before`.
    pub(super) fn judge(&mut self, before: [f64; 2], seconds: f64) -> Round {
        let references @ [narrow, wide] = (self.read)();
        if self.ratios.len() == REMEMBERED {
            self.ratios.pop_front();
        }
        self.ratios.push_back(wide / narrow);
        // Asked twice, so that no interrupt decides.
        let is_busy =
            self.is_busy(before) || self.is_busy(references) && self.is_busy((self.read)());
        let (round, share) = match is_busy {
            true if seconds < self.patience => (Round::Repeat, -1.0),
            true => (Round::Disturbed, PATIENCE_EARNED),
            false => (Round::Quiet, PATIENCE_EARNED),
        };
        self.patience = MOST_PATIENCE.min(self.patience + share * seconds);
        round
    }

    fn is_busy(&self, [narrow, wide]: [f64; 2]) -> bool {
        wide / narrow > BUSY * self.usual_ratio
    }
}

#[test]
fn rounds_on_a_shared_core_are_repeated_while_patience_lasts() {
    let (mut watch, quiet) = (Interference::new(), [40.0, 20.0]);
    watch.read = || [40.0, 20.0];
    assert_eq!(watch.judge(quiet, 2.0), Round::Quiet);
    watch.recalibrate();
    // A slower clock is no neighbour.
    watch.read = || [80.0, 40.0];
    assert_eq!(watch.judge(quiet, 2.0), Round::Quiet);

    watch.read = || [40.0, 30.0];
    let rounds = [0; 4].map(|_| watch.judge(quiet, 0.25));
    assert_eq!(
        rounds,
        [
            Round::Repeat,
            Round::Repeat,
            Round::Repeat,
            Round::Disturbed
        ]
    );
    assert_eq!(watch.wait(), [40.0, 30.0]);
    assert!(watch.patience <= 0.0);
}
