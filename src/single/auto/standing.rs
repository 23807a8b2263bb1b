//! How a filter has been doing, and how long it is set aside when it stops paying.

use crate::single::support::{Budget, Pattern, comparison_cost};

/// Units in hand, besides the cost of verifying two matches.
const RESERVE: usize = 256;
/// The shortest time, in windows, that an overdrawn filter is set aside for.
const MIN_PAUSE: usize = 16 << 10;
/// A pause doubles, at most this often, while the filter fails again at once.
const MAX_DOUBLINGS: u32 = 6;

pub(super) struct Standing {
    pub(super) budget: Budget,
    pub(super) paused_until: usize,
    doublings: u32,
}

impl Standing {
    /// A filter that may spend a unit of verification for every `price` windows.
    #[inline(always)]
    pub(super) fn new(price: usize, pattern: &Pattern) -> Self {
        Self {
            budget: Budget::new(price, RESERVE + 2 * comparison_cost(pattern.len())),
            paused_until: 0,
            doublings: 0,
        }
    }

    /// Sets the filter aside if it has overdrawn its budget by window `at`.
    #[inline(always)]
    pub(super) fn review(&mut self, pattern: &Pattern, at: usize) {
        if self.budget.settle_overdraft() {
            let pause = MIN_PAUSE.max(pattern.len().saturating_mul(8));
            let failed_at_once = self.paused_until > 0 && at - self.paused_until < pause;
            self.doublings = if failed_at_once {
                MAX_DOUBLINGS.min(self.doublings + 1)
            } else {
                0
            };
            self.paused_until = at.saturating_add(pause.saturating_mul(1 << self.doublings));
        }
    }
}
