//! Compares two runs.

mod agreement;
mod change;
mod comparison;
mod drift;
mod pairs;
mod print;
mod verdict;

pub use comparison::Comparison;
pub use print::Markup;
