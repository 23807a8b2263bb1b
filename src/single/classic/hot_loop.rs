//! Keeping a hot loop fast wherever the compiler and the linker happen to put it.

use std::ops::Range;

use crate::search::{DONE, Flow};

/// Marks a branch as rarely taken, so that the loop around it runs straight.
#[cold]
#[inline(always)]
pub(crate) fn rare() {}

/// Calls `step` with each byte in `range` and its offset, four to a turn of the loop. That saves no
/// work: a loop of one short step is as fast, but loses a quarter of its speed if the linker happens to
/// lay it across two cache lines, which would move the borders of a map from build to build.
#[inline(always)]
pub(crate) fn for_each_byte(
    text: &[u8],
    range: Range<usize>,
    mut step: impl FnMut(usize, u8) -> Flow,
) -> Flow {
    let mut at = range.start;
    let (fours, rest) = text[range].as_chunks::<4>();
    for four in fours {
        step(at, four[0])?;
        step(at + 1, four[1])?;
        step(at + 2, four[2])?;
        step(at + 3, four[3])?;
        at += 4;
    }
    for (i, &byte) in rest.iter().enumerate() {
        step(at + i, byte)?;
    }
    DONE
}
