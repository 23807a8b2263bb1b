//! A filter's place on the ladder: its budget, and the pause that it takes on exceeding it.

use crate::search::{Budget, Flow, Pattern, comparison_cost};

/// The units that a budget can hold, besides the cost of verifying two matches.
const CAPACITY: usize = 256;
/// The shortest pause, in windows. It also lasts for so many lengths of the pattern, which pay for
/// the next full budget.
const MIN_PAUSE: usize = 16 << 10;
const MIN_PAUSE_IN_PATTERNS: usize = 8;
/// A pause doubles, at most this often, while the filter fails again at once.
const MAX_DOUBLINGS: u32 = 6;

pub(super) struct Rung {
    budget: Budget,
    paused_until: usize,
    doublings: u32,
}

impl Rung {
    /// For a filter that may spend a unit of verification for every so many windows.
    #[inline(always)]
    pub(super) fn new(windows_per_unit: usize, pattern: &Pattern) -> Self {
        let capacity = CAPACITY + 2 * comparison_cost(pattern.len());
        Self {
            budget: Budget::new(windows_per_unit, capacity),
            paused_until: 0,
            doublings: 0,
        }
    }

    /// The window at which the filter may search again.
    #[inline(always)]
    pub(super) fn paused_until(&self) -> usize {
        self.paused_until
    }

    /// Runs the filter, which returns the first window that it did not search. If it has exceeded
    /// its budget, it is paused from there on.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        pattern: &Pattern,
        filter: impl FnOnce(&mut Budget) -> Flow<usize>,
    ) -> Flow<usize> {
        let next = filter(&mut self.budget)?;
        if self.budget.reset_if_exceeded() {
            self.pause(pattern, next);
        }
        Flow::Continue(next)
    }

    #[cold]
    fn pause(&mut self, pattern: &Pattern, at: usize) {
        let pause = MIN_PAUSE.max(MIN_PAUSE_IN_PATTERNS.saturating_mul(pattern.len()));
        let failed_at_once = self.paused_until > 0 && at - self.paused_until < pause;
        self.doublings = match failed_at_once {
            true => MAX_DOUBLINGS.min(self.doublings + 1),
            false => 0,
        };
        self.paused_until = at.saturating_add(pause.saturating_mul(1 << self.doublings));
    }
}
