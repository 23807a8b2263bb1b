//! The experiments, a module each, and running one over its grid.

mod advise;
#[cfg(unix)]
pub(super) mod brief;
mod checks;
mod definition;
mod draw;
mod fine;
mod index;
mod list;
mod mismatch;
mod multi;
mod on_demand;
mod options;
mod pattern_file;
mod plan;
mod plugin_set;
mod problem;
mod run;
mod selection;
mod session;
mod set_kinds;
#[cfg(unix)]
mod side;
mod single;
#[cfg(test)]
mod tests;
mod texts;

pub use advise::advise;
pub use checks::{Checked, check_all};
pub use definition::Experiment;
pub use draw::{draw_absent, draw_patterns, draw_set};
pub use index::Index;
pub use list::list;
pub use mismatch::Mismatch;
pub use multi::Multi;
pub use on_demand::{OnDemand, for_each_cell};
pub use options::{DEFAULT_RECORD_SIZE, DEFAULT_SEED, Options};
pub use plugin_set::PluginSet;
pub use problem::Problem;
pub use run::{Outcome, run, run_experiment};
pub use session::Event;
pub use set_kinds::SetKind;
pub use single::Single;
pub use texts::cut_records;
