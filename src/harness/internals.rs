//! What the `map` binary and the benchmarks need beyond the public interface. It may change in any
//! release.

pub use super::experiment::{
    Checked, DEFAULT_RECORD_SIZE, DEFAULT_SEED, Experiment, Index, Mismatch, Multi, OnDemand,
    PluginSet, Problem, SetKind, Single, advise, check_all, cut_records, draw_absent,
    draw_patterns, draw_set, for_each_cell, list, run_experiment,
};
pub use super::measure::{Sample, race, race_all, rows_by_each, rows_by_whole};
#[cfg(feature = "peers")]
pub use super::peers::genedex::{GenedexSetUp, genedex_version};
pub use super::plugin::compile_plugin;
pub use super::results::{Comparison, Markup, Runs, Tracker, advice, export};
#[cfg(unix)]
pub use super::versus::{Program, Versus};
pub use crate::report::single::zones_of_main_figure;
pub use crate::search::costs::cost_table;
