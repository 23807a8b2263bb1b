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
//! With `default-features = false` the crate is the search library alone and has no dependencies.

mod error;
mod simd;
mod single;

#[cfg(feature = "harness")]
pub mod corpus;
#[cfg(feature = "harness")]
pub mod harness;
#[cfg(feature = "harness")]
pub mod report;

pub use error::Error;
pub use simd::Isa;
pub use single::{Algorithm, FindIter, Finder, FinderBuilder, StreamFindIter, Work};
