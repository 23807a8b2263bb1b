//! Search for many patterns at once, and for patterns with classes.
//!
//! ```
//! use needlemap::MultiFinder;
//!
//! let finder = MultiFinder::new(["he", "she", "his", "hers"])?;
//! let found: Vec<_> = finder.find_iter(b"ushers").map(|m| (m.pattern, m.start)).collect();
//! assert_eq!(found, [(1, 1), (0, 2), (3, 2)]);
//! # Ok::<(), needlemap::Error>(())
//! ```

mod any_of;
mod builder;
mod class_pattern;
mod cursor;
mod finder;
mod first;
mod iter;
mod last;
mod leftmost;
mod match_kind;
mod near;
mod passes;
mod patterns;
mod registry;
mod searcher;
mod selection;
mod skip;

mod aho_corasick;
mod auto;
mod classes;
mod filter;

mod bytes;
mod one_by_one;
mod shift_and;

#[cfg(feature = "cli")]
pub(crate) use aho_corasick::trace::trace as trace_aho_corasick;
pub use builder::MultiFinderBuilder;
pub use class_pattern::ClassPattern;
pub(crate) use cursor::ChunkCursor;
pub use finder::MultiFinder;
pub use iter::{MultiFindIter, MultiStreamFindIter};
pub use match_kind::MatchKind;
#[cfg(feature = "cli")]
pub(crate) use shift_and::MAX_POSITIONS as MAX_CLASS_POSITIONS;
#[cfg(feature = "harness")]
pub(crate) use {filter::teddy::MAX_PATTERNS as MAX_TEDDY_PATTERNS, patterns::MAX_BYTES};
