//! Exact string search, and the harness that maps which algorithm is fastest.
//!
//! ```
//! let finder = needlemap::Finder::new(b"TAT")?;
//! assert_eq!(finder.find(b"CTATATAT"), Some(1));
//! assert_eq!(finder.find_iter(b"CTATATAT").collect::<Vec<_>>(), [1, 3, 5]);
//! assert_eq!(finder.count(b"CTATATAT"), 3);
//! # Ok::<(), needlemap::Error>(())
//! ```
//!
//! [`Finder::new`] chooses the algorithm; [`Finder::builder`] forces any [`Algorithm`] or [`Isa`].
//! [`MultiFinder`] searches for many patterns at once, and [`MismatchFinder`] for one that may differ
//! in a few places. The default features add `RegexFinder`, the
//! `index` module, and the `corpus`, `harness` and `report` modules that draw the map.
//! With `default-features = false` the crate is the search library alone and has no dependencies.

mod mismatch;
mod multi;
#[cfg(feature = "harness")]
mod order;
#[cfg(feature = "regex")]
mod regex;
mod replace;
mod rows;
mod search;
mod simd;
mod single;
#[cfg(feature = "index")]
mod staged;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
#[cfg(feature = "harness")]
pub mod corpus;
#[cfg(feature = "harness")]
pub mod harness;
#[cfg(feature = "index")]
pub mod index;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod input;
#[cfg(feature = "harness")]
pub mod report;

pub use mismatch::{
    ApproximateMatch, MismatchAlgorithm, MismatchFindIter, MismatchFinder, MismatchFinderBuilder,
    MismatchStreamFindIter,
};
pub use multi::{
    ClassPattern, MatchKind, MultiFindIter, MultiFinder, MultiFinderBuilder, MultiStreamFindIter,
};
#[cfg(feature = "regex")]
pub use regex::{
    RegexAlgorithm, RegexEnds, RegexFindIter, RegexFinder, RegexFinderBuilder, RegexStreamFindIter,
};
pub use rows::Offset;
pub use search::{Algorithm, Error, Match, MultiAlgorithm};
pub use simd::Isa;
pub use single::{
    FindIter, FindRevIter, Finder, FinderBuilder, NonOverlappingFindIter, StreamFindIter, Work,
    find, rfind,
};

/// Runs the examples in the manual as tests.
#[cfg(all(doctest, feature = "harness"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/library.md")]
    struct Library;
    #[doc = include_str!("../docs/columns.md")]
    struct Columns;
    #[doc = include_str!("../docs/indexes.md")]
    struct Indexes;
    #[doc = include_str!("../docs/inexact.md")]
    struct Inexact;
    #[doc = include_str!("../docs/plugins.md")]
    struct Plugins;
    #[doc = include_str!("../docs/sets.md")]
    struct Sets;
}
