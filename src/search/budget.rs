//! The verification budget, by which a search notices that its filter lets too much through.
//!
//! Work is counted in units of about four cycles, the time to compare one block.

use crate::simd::BLOCK;

/// A candidate that is no match: mostly a mispredicted branch.
const FALSE_POSITIVE_COST: usize = 4;

/// Comparing this many bytes of a candidate with the pattern.
#[inline(always)]
pub(crate) fn comparison_cost(bytes: usize) -> usize {
    1 + bytes / BLOCK
}

/// Verifying a candidate whose first `matched` bytes were right.
#[inline(always)]
pub(crate) fn verification_cost(matched: usize, pattern: &[u8]) -> usize {
    comparison_cost(matched) + FALSE_POSITIVE_COST * usize::from(matched < pattern.len())
}

/// A token bucket: passing windows earns units of work, and only so many can be saved up. The
/// savings absorb a short bad stretch, and their cap means that a long good one excuses nothing.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    windows_per_unit: u64,
    /// The cap on savings, in windows.
    capacity: u64,
    /// The window by which all work so far will have been earned.
    earned_at: u64,
    exceeded: bool,
}

impl Budget {
    pub(crate) const UNLIMITED: Self = Self::new(0, 0);

    /// A budget that starts with `capacity` units, which is also the most that it can hold.
    #[inline]
    pub(crate) const fn new(windows_per_unit: usize, capacity: usize) -> Self {
        Self {
            windows_per_unit: windows_per_unit as u64,
            capacity: windows_per_unit as u64 * capacity as u64,
            earned_at: 0,
            exceeded: false,
        }
    }

    /// The same budget, which holds only so many of its units at window 0.
    #[inline]
    pub(crate) const fn starting_with(mut self, units: usize) -> Self {
        self.earned_at = self.capacity - self.windows_per_unit * units as u64;
        self
    }

    /// Books work done at `window`, which never goes back. False once the budget is exceeded.
    #[inline(always)]
    pub(crate) fn spend(&mut self, window: usize, units: usize) -> bool {
        self.earned_at = self.earned_at.max(window as u64) + self.windows_per_unit * units as u64;
        self.exceeded = self.earned_at > window as u64 + self.capacity;
        !self.exceeded
    }

    /// Whether the last spending exceeded the budget. If so, it starts afresh.
    #[inline(always)]
    pub(crate) fn reset_if_exceeded(&mut self) -> bool {
        if self.exceeded {
            self.earned_at = 0;
        }
        std::mem::take(&mut self.exceeded)
    }
}
