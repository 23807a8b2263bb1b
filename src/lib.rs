//! Exact string search, and the harness that maps which algorithm is fastest.

#[cfg(feature = "harness")]
pub mod corpus;
#[cfg(feature = "harness")]
pub mod harness;
#[cfg(feature = "harness")]
pub mod report;
