//! Tracing matches to their rows, for a block of 64 rows at a time.
//!
//! Each match is held against all rows of its block at once. That takes a dozen vector instructions and no
//! branch, where a search among the offsets would take several mispredicted ones.

use std::ops::Range;

use super::offsets::Offset;
use crate::simd::{BLOCK, Simd, Vector};

/// The rows in a block: a bit of a word for each.
pub(super) const ROWS: usize = BLOCK;

/// A bit for each row in which one of the matches lies. `bounds` are the offsets of up to [`ROWS`] rows, and
/// every match ends in one of them.
#[inline(always)]
pub(super) fn mark_matches<V: Vector, O: Offset>(
    simd: Simd<V>,
    bounds: &[O],
    matches: impl Iterator<Item = Range<usize>>,
) -> u64 {
    let base = bounds[0].index();
    let fits = |bounds: &&[O; ROWS + 1]| bounds[ROWS].index() - base < i16::MAX as usize;
    let Some(bounds) = bounds.first_chunk().filter(fits) else {
        return matches.fold(0, |mask, found| {
            let row = bounds[1..].partition_point(|it| it.index() < found.end);
            mask | u64::from(found.start >= bounds[row].index()) << row
        });
    };
    let near = |offset: usize| offset.wrapping_sub(base) as i16;
    // For each row, where it starts, and the first end of a match that starts no sooner.
    let (mut starts, mut first_ends) = ([0; ROWS], [u16::MAX; ROWS]);
    for (start, offset) in starts.iter_mut().zip(bounds) {
        *start = near(offset.index());
    }
    for found in matches {
        let (start, end) = (
            near(found.start.max(base.saturating_sub(1))),
            near(found.end),
        );
        for (first_end, &row_start) in first_ends.iter_mut().zip(&starts) {
            *first_end = (*first_end).min((end | -i16::from(start < row_start)) as u16);
        }
    }
    let mut flags = [0; ROWS];
    for ((flag, first_end), offset) in flags.iter_mut().zip(first_ends).zip(&bounds[1..]) {
        *flag = u8::from(first_end > near(offset.index()) as u16);
    }
    simd.load(&flags, 0).zero_bytes()
}
