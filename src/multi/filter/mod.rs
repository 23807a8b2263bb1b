//! Algorithms that propose places where a pattern may end, and leave the rest to one verifier.
//!
//! All of them look at the patterns' last bytes, so their matches come in order of end. Each takes
//! O(nM) in the worst case; `auto` runs them under a budget.

mod diversity;
mod gram;
pub(super) mod q_gram;
pub(super) mod sbom;
mod suffixes;
pub(super) mod teddy;
pub(super) mod wu_manber;

use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::patterns::Group;
use super::searcher::{Hit, Piece, Searcher};
pub(super) use diversity::Diversity;
use suffixes::{Suffixes, Verifier};

/// Nanoseconds to reject a proposed end by its hash, and to compare a pattern with the text.
/// Like the other costs, they were fitted to `map multi`.
const SIFT_COST: f32 = 2.5;
const COMPARE_COST: f32 = 7.0;

/// Breaks with the end up to which every match has been reported.
type Flow = ControlFlow<usize>;

pub(super) trait Filter: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// Hands the verifier, ascending, every end after `piece.from` that it cannot rule out.
    fn propose(&self, piece: Piece<'_>, verifier: &mut Verifier<'_>) -> Flow;

    fn heap_bytes(&self) -> usize;

    fn describe(&self) -> String;
}

/// A filter with its verifier's table.
pub(super) struct Filtered {
    filter: Box<dyn Filter>,
    suffixes: Suffixes,
}

impl Filtered {
    pub(super) fn new(filter: impl Filter, group: Group<'_>) -> Self {
        Self {
            filter: Box::new(filter),
            suffixes: Suffixes::new(group),
        }
    }

    /// The nanoseconds for each text byte that verification takes under any filter.
    pub(super) fn verification_cost(group: Group<'_>, diversity: &Diversity) -> f32 {
        COMPARE_COST * group.len() as f32 * diversity.collision(group.shortest())
    }

    /// As [`Searcher::search`]. With `on_budget` it also stops when verification has cost more than
    /// a constant for each byte and match.
    pub(super) fn run(&self, piece: Piece<'_>, on_budget: bool, out: &mut Vec<Hit>) -> usize {
        let mut verifier = Verifier::new(&self.suffixes, piece, on_budget, out);
        let stopped = self.filter.propose(piece, &mut verifier).break_value();
        stopped.unwrap_or(piece.text.len())
    }
}

impl Searcher for Filtered {
    fn search(&self, piece: Piece<'_>, out: &mut Vec<Hit>) -> usize {
        self.run(piece, false, out)
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.filter) + self.filter.heap_bytes() + self.suffixes.heap_bytes()
    }

    fn describe(&self) -> String {
        self.filter.describe()
    }
}
