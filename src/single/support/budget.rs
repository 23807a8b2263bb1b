//! Noticing that a filter has stopped paying.
//!
//! Work is counted in units of about four cycles, the time to compare one block.

use crate::simd::BLOCK;

/// A candidate that is no match: mostly a mispredicted branch.
const FALSE_ALARM_COST: usize = 4;

/// Comparing this many bytes of a candidate with the pattern.
#[inline(always)]
pub(crate) fn comparison_cost(bytes: usize) -> usize {
    1 + bytes / BLOCK
}

/// Verifying a candidate whose first `matched` bytes were right.
#[inline(always)]
pub(crate) fn verification_cost(matched: usize, pattern: &[u8]) -> usize {
    comparison_cost(matched) + FALSE_ALARM_COST * usize::from(matched < pattern.len())
}

/// An allowance of work that refills as the search moves on, up to a fixed reserve. The reserve
/// absorbs a short bad stretch, and its cap means that a long good one excuses nothing later.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The windows that must pass to earn one unit.
    price: u64,
    /// How far `paid_at` may run ahead of the search.
    reserve: u64,
    /// The window by which all work so far will have been earned.
    paid_at: u64,
    overdrawn: bool,
}

impl Budget {
    pub(crate) const UNLIMITED: Self = Self::new(0, 0);

    /// One unit of work for every `price` windows, with `reserve` units in hand.
    #[inline]
    pub(crate) const fn new(price: usize, reserve: usize) -> Self {
        Self {
            price: price as u64,
            reserve: price as u64 * reserve as u64,
            paid_at: 0,
            overdrawn: false,
        }
    }

    /// Books work done at `window`, which never goes back. False once the budget is overdrawn.
    #[inline(always)]
    pub(crate) fn spend(&mut self, window: usize, units: usize) -> bool {
        self.paid_at = self.paid_at.max(window as u64) + self.price * units as u64;
        self.overdrawn = self.paid_at > window as u64 + self.reserve;
        !self.overdrawn
    }

    /// Whether the last spending overdrew the budget. If so, it starts afresh.
    #[inline(always)]
    pub(crate) fn settle_overdraft(&mut self) -> bool {
        if self.overdrawn {
            self.paid_at = 0;
        }
        std::mem::take(&mut self.overdrawn)
    }
}
