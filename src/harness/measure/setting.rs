//! What the searches of one cell have in common.

use std::ops::Range;

use super::contender::Contender;
use super::task::{MatchOrder, Task};
use super::text::TextPool;
use crate::harness::results::{Mode, Workload};

/// The patterns that one searcher is prepared for. They are copies, as a user's patterns are:
/// comparing a slice with itself may take a shortcut.
pub(crate) type Case = Vec<Vec<u8>>;

pub(super) fn borrow(case: &Case) -> Vec<&[u8]> {
    case.iter().map(Vec::as_slice).collect()
}

/// What an experiment is given to make the trial of a cell.
pub struct Setting<'a> {
    pub text: &'a TextPool,
    /// The contender of each row.
    pub contenders: Vec<&'a Contender>,
    pub workload: Workload,
    pub mode: Mode,
    /// The most mismatches in a match.
    pub k: usize,
    /// Whether the cell is one of sets.
    pub has_sets: bool,
}

impl Setting<'_> {
    pub(crate) fn task<'t>(
        &'t self,
        patterns: &'t [&'t [u8]],
        parts: &'t [Range<usize>],
        pass: usize,
    ) -> Task<'t> {
        Task {
            workload: self.workload,
            patterns,
            k: self.k,
            text: self.text.copy(pass),
            text_id: self.text.id(),
            parts,
            mode: self.mode,
            match_kind: MatchOrder::LeftmostFirst,
        }
    }

    /// In the workloads of first matches, whoever can give positions has to.
    pub(super) fn mode_of(&self, contender: &Contender) -> Mode {
        match self.workload.finds_all() || contender.only_counts {
            true => self.mode,
            false => Mode::Positions,
        }
    }

    /// The kinds differ only in the first match of a set.
    pub(super) fn match_kind(&self, contender: &Contender) -> MatchOrder {
        match self.has_sets && !self.workload.finds_all() {
            true => contender.match_kind,
            false => MatchOrder::LeftmostFirst,
        }
    }
}
