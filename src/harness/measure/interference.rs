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
const PATIENCE_EARNED: f64 = 0.3;
/// The seconds of patience at the start, and the most that can be saved up.
const FIRST_PATIENCE: f64 = 0.2;
const MOST_PATIENCE: f64 = 8.0;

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

    /// Whether the round of so many seconds that has just ended should be dropped and repeated.
    pub(super) fn spoilt(&mut self, seconds: f64) -> bool {
        let references @ [narrow, wide] = (self.read)();
        if self.ratios.len() == REMEMBERED {
            self.ratios.pop_front();
        }
        self.ratios.push_back(wide / narrow);
        // Asked twice, so that no interrupt decides.
        let is_spoilt =
            seconds < self.patience && self.is_busy(references) && self.is_busy((self.read)());
        let share = if is_spoilt { -1.0 } else { PATIENCE_EARNED };
        self.patience = MOST_PATIENCE.min(self.patience + share * seconds);
        is_spoilt
    }

    fn is_busy(&self, [narrow, wide]: [f64; 2]) -> bool {
        wide / narrow > BUSY * self.usual_ratio
    }
}

#[test]
fn rounds_on_a_shared_core_are_repeated_while_patience_lasts() {
    let mut watch = Interference::new();
    watch.read = || [40.0, 20.0];
    assert!(!watch.spoilt(1.0));
    watch.recalibrate();
    // A slower clock is no neighbour.
    watch.read = || [80.0, 40.0];
    assert!(!watch.spoilt(1.0));

    watch.read = || [40.0, 30.0];
    let repeats = (0..100).take_while(|_| watch.spoilt(0.25)).count();
    assert_eq!(repeats, 3);
    assert_eq!(watch.wait(), [40.0, 30.0]);
    assert!(watch.patience <= 0.0);
}
