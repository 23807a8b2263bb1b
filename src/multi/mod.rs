//! Search for many patterns at once, for patterns with classes, and for regular expressions.
//!
//! ```
//! use needlemap::MultiFinder;
//!
//! let finder = MultiFinder::new(["he", "she", "his", "hers"])?;
//! let found: Vec<_> = finder.find_iter(b"ushers").map(|m| (m.pattern, m.start)).collect();
//! assert_eq!(found, [(1, 1), (0, 2), (3, 2)]);
//! # Ok::<(), needlemap::Error>(())
//! ```

mod byte_set;
mod class_pattern;
mod finder;
mod iter;
mod patterns;
mod registry;
mod searcher;

mod aho_corasick;
mod auto;
mod filter;
#[cfg(feature = "regex")]
mod regex;
mod shift_and;

pub use class_pattern::ClassPattern;
pub use finder::{Match, MultiFinder, MultiFinderBuilder};
pub use iter::{MultiFindIter, MultiStreamFindIter};
#[cfg(feature = "regex")]
pub use regex::{
    RegexAlgorithm, RegexEnds, RegexFindIter, RegexFinder, RegexFinderBuilder, RegexStreamFindIter,
};
pub use registry::MultiAlgorithm;
#[cfg(feature = "harness")]
pub(crate) use {filter::teddy::MAX_PATTERNS as MAX_TEDDY_PATTERNS, patterns::MAX_BYTES};
