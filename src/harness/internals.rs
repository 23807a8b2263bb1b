//! What the `map` binary and the benchmarks need beyond the public interface. It may change in any
//! release.

pub use super::compare::{Comparison, Format};
pub use super::experiment::Label;
pub use super::multi::draw_set;
pub use super::options::DEFAULT_SEED;
pub use super::single::draw_patterns;
pub use super::stepper::{Step, Stepper};
pub use super::suite::Suite;
