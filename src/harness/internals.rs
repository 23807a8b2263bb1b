//! What the `map` binary and the benchmarks need beyond the public interface. It may change in any
//! release.

pub use super::experiment::{
    DEFAULT_RECORD_SIZE, DEFAULT_SEED, Experiment, Index, Mismatch, Multi, OnDemand, SetKind,
    Single, advise, cut_records, draw_absent, draw_patterns, draw_set, for_each_cell, list,
    run_experiment,
};
pub use super::measure::{Sample, race, race_all};
#[cfg(feature = "peers")]
pub use super::peers::genedex::{GenedexSetUp, genedex_version};
pub use super::plugin::compile_plugin;
pub use super::results::{Comparison, Markup, Tracker, advice, export};
