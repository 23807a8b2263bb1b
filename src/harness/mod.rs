//! Measures matchers over a grid of texts and pattern lengths, and stores the results.
//!
//! To put your own algorithm on the map, implement [`Matcher`], name it with [`Contender::new`],
//! and hand it to [`run`]:
//!
//! ```no_run
//! use needlemap::harness::{self, Contender, Matcher, Options, Sink};
//!
//! struct Windows(Vec<u8>);
//!
//! impl Matcher for Windows {
//!     fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
//!         for (start, window) in text.windows(self.0.len()).enumerate() {
//!             if window == self.0 {
//!                 sink.push(start);
//!             }
//!         }
//!     }
//! }
//!
//! let mine = Contender::new("windows", |pattern| Some(Windows(pattern.to_vec())));
//! let outcome = harness::run(&Options::default(), vec![mine], |_| {})?;
//! assert_eq!(outcome.failures().count(), 0);
//! # Ok::<(), harness::Error>(())
//! ```

mod answer;
mod cache;
mod compare;
mod contender;
mod digest;
mod error;
mod experiment;
mod files;
mod in_process;
mod index;
#[doc(hidden)]
pub mod internals;
mod machine;
mod matcher;
mod merge;
mod multi;
mod options;
mod peers;
mod plan;
mod plugin;
mod ranking;
mod record;
mod results;
mod roster;
mod rounds;
mod single;
mod stats;
mod stepper;
mod store;
mod suite;
mod table;
mod tally;
mod text;
mod yardsticks;

pub use contender::Contender;
pub use error::Error;
pub use experiment::{Event, Outcome};
pub(crate) use index::SCAN;
pub use matcher::{Matcher, Sink};
pub use options::Options;
pub use ranking::Metric;
pub(crate) use ranking::{AUTO, Cell, CellKey, Contest, Ranking};
pub(crate) use record::Estimate;
pub use record::{Mode, Record, Status};
pub use results::{Results, RunInfo};
pub use single::run;
pub(crate) use stats::geometric_mean;
