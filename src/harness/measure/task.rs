//! What a searcher is asked to do, and how it can fail.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::{Deserialize, Serialize};

use crate::harness::results::{Mode, Status, Workload};
use crate::input::quoted;

/// One timed piece of work.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub workload: Workload,
    /// One pattern, a set, or a batch of queries.
    pub patterns: &'a [&'a [u8]],
    /// The most mismatches in a match.
    pub k: usize,
    pub text: &'a [u8],
    /// Changes whenever the contents of `text` do, so that a plug-in can keep its copy.
    pub text_id: u64,
    /// The parts of the text that are searched, each by itself.
    pub parts: &'a [Range<usize>],
    pub mode: Mode,
    /// Which match of a set the reference takes for the first.
    pub match_kind: MatchOrder,
}

impl Task<'_> {
    pub fn new_text_id() -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }
}

/// Libraries differ in which match of a set comes first, where the patterns differ in length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatchOrder {
    /// The one that ends first.
    EarliestEnd,
    /// The one that starts first, and of those the first in the list.
    LeftmostFirst,
}

/// Why a contender has no time in a cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "[String; 2]", into = "[String; 2]")]
pub struct Failure {
    pub status: Status,
    /// A clause for the user, such as "killed by signal 11".
    pub cause: String,
}

impl Failure {
    pub fn new(status: Status, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { status, cause }
    }

    /// Adds which search it was.
    pub fn searching(mut self, pattern: &[u8], text: &str) -> Self {
        self.cause += &format!(", searching {text} for {}", quoted(pattern));
        self
    }

    pub fn unsupported() -> Self {
        Self::new(Status::Unsupported, "")
    }
}

impl From<Failure> for [String; 2] {
    fn from(failure: Failure) -> Self {
        [failure.status.to_string(), failure.cause]
    }
}

impl From<[String; 2]> for Failure {
    fn from([status, cause]: [String; 2]) -> Self {
        let status = Status::ALL.into_iter().find(|it| it.name() == status);
        Self::new(status.unwrap_or(Status::Crashed), cause)
    }
}
