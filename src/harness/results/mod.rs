//! What a run leaves behind: its rows, their files, and merging, comparing and exporting those.

mod advice;
mod compare;
mod contest;
mod error;
mod export;
mod files;
mod lattice;
mod machine;
mod merge;
mod provenance;
mod ranking;
mod record;
mod revision;
mod run;
mod store;
mod table;
mod words;
mod workload;

pub use advice::advice;
pub(crate) use advice::{advice_beside, challengers};
pub(crate) use compare::{Change, Judgement, Standard, Verdict};
pub use compare::{Comparison, Markup};
pub(crate) use contest::{Contest, textbook_family};
pub use error::Error;
pub use export::{Tracker, export};
pub(crate) use lattice::{Lattice, PASSES};
pub(crate) use provenance::checksum;
pub use ranking::Metric;
pub(crate) use ranking::{AUTO, Cell, CellKey, Ranking, SCAN, geometric_mean};
pub(crate) use record::{Estimate, ExperimentKind, NATIVE_ISA, SCALAR_ISA};
pub use record::{Mode, Record, Status};
pub(crate) use run::PluginInfo;
pub use run::{Results, RunInfo};
pub(crate) use store::Store;
pub(crate) use words::join;
pub use workload::Workload;
