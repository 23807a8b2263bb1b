//! What a searcher is asked to do, and how it can fail.

use std::ops::Range;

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

/// Libraries differ in which match of a set comes first, where the patterns differ in length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatchOrder {
    /// The one that ends first.
    EarliestEnd,
    /// The one that starts first, and of those the first in the list.
    LeftmostFirst,
}

/// Why a contender has no time in a cell.
#[derive(Clone, Debug)]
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
