//! Measures matchers over a grid of texts and pattern lengths, and stores and compares the results.

mod cache;
mod contender;
mod in_process;
mod matcher;
mod peers;
mod plugin;
mod ranking;
mod record;
mod results;
mod tally;

pub use contender::Contender;
pub use matcher::{Matcher, Sink};
pub use ranking::Metric;
pub(crate) use ranking::{AUTO, Cell, CellKey, Contest, Entry, Ranking};
pub(crate) use record::Estimate;
pub use record::{Mode, Record, Status};
pub use results::{Results, RunInfo};
