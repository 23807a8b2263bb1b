//! Finding the nearest block of windows in which one passes a test, from either end of a text.

use std::hint::select_unpredictable;

use super::STEP;
use crate::simd::{BLOCK, Simd, Vector};

/// From here on a test for two blocks saves more than it delays a match.
const NEAR_WINDOWS: usize = 2 * BLOCK;

/// How far a search has come, and what it has found in its last 64 windows. It found nothing in
/// the windows that it passed before those.
#[derive(Clone, Copy, Default)]
pub(crate) struct Found {
    /// Going forwards, the first window that was not searched. It may lie past the last one.
    pub(crate) end: usize,
    /// Bit `i` stands for window `end - 64 + i`.
    pub(crate) matches: u64,
}

impl Found {
    #[inline(always)]
    pub(crate) fn none_before(end: usize) -> Self {
        Self { end, matches: 0 }
    }

    #[inline(always)]
    pub(crate) fn only(start: usize) -> Self {
        Self {
            end: start + 1,
            matches: 1 << (BLOCK - 1),
        }
    }

    #[inline(always)]
    pub(crate) fn in_block(first: usize, matches: u64) -> Self {
        Self {
            end: first + BLOCK,
            matches,
        }
    }

    /// The same, for a text with `by` more bytes before it.
    #[inline(always)]
    pub(crate) fn moved_by(self, by: usize) -> Self {
        Self {
            end: self.end + by,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn first(self) -> Option<usize> {
        (self.matches != 0).then(|| self.end + self.matches.trailing_zeros() as usize - BLOCK)
    }

    #[inline(always)]
    pub(crate) fn pop_first(&mut self) -> Option<usize> {
        let first = self.first()?;
        self.matches &= self.matches - 1;
        Some(first)
    }

    /// The end of a search from the back that has found nothing from window `start` on.
    #[inline(always)]
    pub(crate) fn none_from(start: usize) -> Self {
        Self::in_block(start, 0)
    }

    /// A search from the back has found `start`, and has looked at nothing before it.
    #[inline(always)]
    pub(crate) fn only_from(start: usize) -> Self {
        Self::in_block(start, 1)
    }

    /// How far a search from the back has come.
    #[inline(always)]
    pub(crate) fn start(self) -> usize {
        self.end - BLOCK
    }

    #[inline(always)]
    pub(crate) fn last(self) -> Option<usize> {
        (self.matches != 0).then(|| self.end - 1 - self.matches.leading_zeros() as usize)
    }

    #[inline(always)]
    pub(crate) fn pop_last(&mut self) -> Option<usize> {
        let last = self.last()?;
        self.matches &= !(1 << self.matches.ilog2());
        Some(last)
    }
}

/// The first block that has a candidate among so many `windows`, or with `BACK` the last. The search
/// may give up after `reach` windows. It keeps the loads aligned that, for window 0, start at `address`.
///
/// `difference(first, len)` is zero in the lanes of the candidates among those windows, laid out as by
/// [`Simd::load_short`]. It is asked only for 1 to 64 windows that exist.
#[inline(always)]
pub(crate) fn nearest_block<V: Vector, const BACK: bool>(
    simd: Simd<V>,
    (windows, reach): (usize, usize),
    address: *const u8,
    difference: impl Fn(usize, usize) -> V,
) -> Found {
    if windows <= BLOCK {
        let matches = match windows {
            0 => 0,
            _ => simd.short_mask(difference(0, windows).zero_bytes(), windows),
        };
        return Found::in_block(0, matches);
    }
    // The first of the next `len` windows. The last ones overlap those before, which have no candidate.
    let next = |passed: usize, len: usize| match BACK {
        true => windows.saturating_sub(passed + len),
        false => passed.min(windows - len),
    };
    let none = |passed: usize| match BACK {
        true => Found::none_from(windows.saturating_sub(passed)),
        false => Found::none_before(passed),
    };
    for passed in [0, BLOCK] {
        let first = next(passed, BLOCK);
        let candidates = difference(first, BLOCK).zero_bytes();
        if candidates != 0 {
            return Found::in_block(first, candidates);
        }
    }
    if windows <= NEAR_WINDOWS {
        return none(NEAR_WINDOWS);
    }
    let misalignment = match BACK {
        true => (address.addr() + windows).wrapping_neg(),
        false => address.addr(),
    };
    let (mut passed, end) = (
        NEAR_WINDOWS - misalignment % (BLOCK / 2),
        windows.min(reach),
    );
    // Whole steps, and then one that is moved to fit.
    let whole = end.saturating_sub(STEP);
    let step = |passed: usize| {
        if BACK {
            windows - STEP - passed
        } else {
            passed
        }
    };
    while passed < whole {
        if let Some(found) = in_step::<V, BACK>(step(passed), &difference) {
            return found;
        }
        passed += STEP;
    }
    in_step::<V, BACK>(next(passed, STEP), &difference).unwrap_or(none(passed + STEP))
}

/// The nearer of two blocks that has a candidate.
#[inline(always)]
fn in_step<V: Vector, const BACK: bool>(
    first: usize,
    difference: &impl Fn(usize, usize) -> V,
) -> Option<Found> {
    let (low, high) = (
        (*difference)(first, BLOCK),
        (*difference)(first + BLOCK, BLOCK),
    );
    if !low.zero_where_either(high).has_zero_byte() {
        return None;
    }
    let (low, high) = (low.zero_bytes(), high.zero_bytes());
    let is_low = if BACK { high == 0 } else { low != 0 };
    let (first, mask) = select_unpredictable(is_low, (first, low), (first + BLOCK, high));
    Some(Found::in_block(first, mask))
}
