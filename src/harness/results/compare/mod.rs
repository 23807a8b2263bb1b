//! Verdicts on whether algorithms have become slower, and reaching them from two stored runs.

mod agreement;
mod change;
mod comparison;
mod drift;
mod json;
mod pairs;
mod print;
mod stored;
mod verdict;

pub use comparison::Comparison;
pub use print::Markup;
pub(crate) use verdict::{Change, Judgement, Standard, Verdict};
