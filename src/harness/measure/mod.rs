//! Times contenders and checks their answers.
//!
//! A [`Contender`] prepares a [`TimedSearcher`], which carries out a [`Task`] and gives a [`Tally`] of
//! what it found. A [`Trial`] holds the tasks of one cell with their right answers, and
//! [`CellTimer`] decides who is timed when.

pub(super) mod cache;
mod calibration;
mod checking;
mod clock;
mod column;
mod contender;
mod interference;
mod matcher;
mod pin;
mod race;
pub(super) mod reference;
mod rounds;
mod sampling;
mod scanner;
mod search_trial;
mod setting;
mod stats;
mod tally;
mod task;
mod text;
mod workloads;

pub(super) use clock::{Stopwatch, discount_preemption, net_ns};
pub(super) use column::time_column;
pub use column::{rows_by_each, rows_by_whole};
pub use contender::Contender;
pub(super) use contender::{Prepared, TimedSearcher, Timing};
pub(super) use interference::Interference;
pub use matcher::Matcher;
pub(super) use pin::Pin;
pub use race::{race, race_all};
pub use rounds::Sample;
pub(super) use rounds::{CellTimer, Effort, Trial};
pub(super) use scanner::Scanner;
pub(super) use search_trial::SearchTrial;
pub(super) use setting::{Case, Setting};
pub(super) use stats::quantile;
pub use tally::Sink;
pub(super) use tally::Tally;
pub(super) use task::{Failure, MatchOrder, Task};
pub(super) use text::TextPool;
pub(super) use workloads::{all_matches, first_matches};
