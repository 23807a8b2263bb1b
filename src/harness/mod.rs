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

mod check;
mod experiment;
#[doc(hidden)]
pub mod internals;
mod measure;
mod peers;
mod plugin;
#[cfg(unix)]
mod process;
pub(crate) mod results;
#[cfg(unix)]
mod versus;

pub use check::{Finding, check};
pub use experiment::{Event, Options, Outcome, run};
pub use measure::{Contender, Matcher, Sink};
pub use results::{Error, Metric, Mode, Record, Results, RunInfo, Status, Workload};
