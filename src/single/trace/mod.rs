//! Watching a scalar algorithm at work: counting its reads, and showing its tables and steps.

mod hook;
mod steps;
mod table;

pub use hook::Work;
pub(crate) use hook::{Hook, matches_at};
#[cfg(feature = "index")]
pub(crate) use steps::printable;
pub(crate) use steps::{Recorder, Trace};
#[cfg(feature = "cli")]
pub(crate) use steps::{byte_line, list_matches};
pub(crate) use table::TraceTable;
