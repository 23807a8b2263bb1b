//! The list of algorithms for search with mismatches.

use super::searcher::MismatchConstructor;
use super::{auto, naive, pigeonhole, shift_add, shift_and, simd_count};
use crate::search::{Entry, algorithm_type, registry};

algorithm_type! {
    /// One of the library's algorithms for search with mismatches. Use its constant, or parse its name.
    pub struct MismatchAlgorithm
}

registry! {
    struct MismatchAlgorithm => MismatchConstructor;
    NAIVE: Entry::scalar("naive", "counts each window's mismatches, up to k + 1") => naive::build,
    SHIFT_ADD: Entry::scalar("shift-add", "a counter of mismatches for every prefix, side by side in words") => shift_add::build,
    SHIFT_AND: Entry::scalar("shift-and", "a Shift-And state for each number of mismatches") => shift_and::build,
    SIMD_COUNT: Entry::vectorised("simd-count", "counts for 128 windows at once, until all have too many") => simd_count::build,
    PIGEONHOLE: Entry::vectorised("pigeonhole", "finds k + 1 pieces exactly, and verifies around them") => pigeonhole::build,
    AUTO: Entry::vectorised("auto", "takes simd-count or pigeonhole, by an estimate of their cost") => auto::build,
}
