//! Search with mismatches: every window that differs from the pattern in at most k places.
//!
//! Only substitutions count, so a match is as long as its pattern.
//!
//! The algorithms' functions are `#[inline]`, so that only a program that uses them compiles them.

mod auto;
mod finder;
mod iter;
mod naive;
mod pattern;
mod pigeonhole;
mod registry;
mod searcher;
#[cfg(feature = "cli")]
mod set;
mod shift_add;
mod shift_and;
mod simd_count;

pub use finder::{MismatchFinder, MismatchFinderBuilder};
pub use iter::{ApproximateMatch, MismatchFindIter, MismatchStreamFindIter};
pub use registry::MismatchAlgorithm;
#[cfg(feature = "cli")]
pub(crate) use set::{Member, MismatchSet};
