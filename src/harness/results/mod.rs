//! What a run leaves behind: its rows, their files, and merging, comparing and exporting those.

mod advice;
mod compare;
mod error;
mod export;
mod files;
mod machine;
mod merge;
mod ranking;
mod record;
mod run;
mod store;
mod table;
mod words;
mod workload;

pub use advice::advice;
pub use compare::{Comparison, Markup};
pub use error::Error;
pub use export::{Tracker, export};
pub use ranking::Metric;
pub(crate) use ranking::{AUTO, Cell, CellKey, Contest, Ranking, SCAN, geometric_mean};
pub(crate) use record::{Estimate, ExperimentKind, NATIVE_ISA, SCALAR_ISA};
pub use record::{Mode, Record, Status};
pub use run::{Results, RunInfo};
pub(crate) use store::Store;
pub(crate) use words::join;
pub use workload::Workload;
