//! Going backwards through a text with a search that only goes forwards.

use std::ops::Range;

/// So many windows are as quick to search as one.
const LEAST_SPAN: usize = 128;
/// Larger pieces would search no faster, and overshoot the last match by more.
const MOST_SPAN: usize = 1 << 20;

/// The piece of windows before `end`, in a search that has passed `passed` of them. Pieces double, so
/// the work stays proportional to the distance. At least `m` windows pay for the m − 1 bytes that a
/// piece shares with the next.
#[inline]
pub(crate) fn piece_before(end: usize, passed: usize, m: usize) -> Range<usize> {
    end.saturating_sub(passed.clamp(LEAST_SPAN, MOST_SPAN).max(m))..end
}
