//! The public finder for sets.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::filter::teddy::SmallTeddy;
use super::match_kind::MatchKind;
use super::one_by_one::Lone;
use super::patterns::PatternSet;
use super::searcher::Shared;
use crate::search::MultiAlgorithm;
use crate::simd::{Backend, Isa};

/// Searches texts for many patterns at once.
///
/// By default every match is reported, in the order of [`Match`](crate::Match): overlapping ones,
/// those inside others, and those of each copy of a pattern that was given twice. [`MatchKind`] has
/// the alternatives. Clones share their tables.
///
/// ```
/// let finder = needlemap::MultiFinder::new(["sun", "set", "sunset"])?;
/// let found: Vec<_> = finder.find_iter(b"sunset").map(|m| (m.pattern, m.start)).collect();
/// assert_eq!(found, [(0, 0), (2, 0), (1, 3)]);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone)]
pub struct MultiFinder {
    pub(super) patterns: Arc<PatternSet>,
    pub(super) searcher: Shared,
    pub(super) direct: Direct,
    pub(super) kind: MatchKind,
    /// Bit `i % 64` is set if a match of pattern `i` may lose to one that ends later.
    pub(super) may_lose: u64,
    pub(super) backend: Backend,
    pub(super) algorithm: MultiAlgorithm,
}

/// The searcher again, under its own type. On a short text a dynamic call would take a fifth of the time.
#[derive(Clone)]
pub(super) enum Direct {
    /// The set has one pattern.
    Lone(Arc<Lone>),
    Small(Arc<SmallTeddy>),
    None,
}

impl Direct {
    pub(super) fn of(searcher: Arc<dyn Any + Send + Sync>) -> Self {
        match searcher.downcast() {
            Ok(lone) => Self::Lone(lone),
            Err(other) => other.downcast().map_or(Self::None, Self::Small),
        }
    }
}

impl MultiFinder {
    /// The algorithm that this finder runs.
    pub fn algorithm(&self) -> MultiAlgorithm {
        self.algorithm
    }

    /// Which matches this finder reports.
    pub fn match_kind(&self) -> MatchKind {
        self.kind
    }

    /// The instruction set that this finder runs on. `None` for a scalar algorithm.
    pub fn isa(&self) -> Option<Isa> {
        self.algorithm.is_vectorised().then_some(self.backend.isa())
    }

    /// The bytes that this finder holds: itself, its patterns and its tables. `auto` adds an
    /// automaton the first time that a text defeats one of its filters.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>()
            + size_of::<PatternSet>()
            + self.patterns.heap_bytes()
            + self.searcher.memory_bytes()
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        let details = self.searcher.describe();
        let details = if details.is_empty() {
            self.algorithm.summary()
        } else {
            &details
        };
        let isa = self
            .isa()
            .map(|isa| format!(" on {isa}"))
            .unwrap_or_default();
        format!("{}{isa}: {details}", self.algorithm)
    }
}

impl fmt::Debug for MultiFinder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MultiFinder")
            .field("patterns", &self.patterns.count())
            .field("algorithm", &self.algorithm)
            .field("isa", &self.isa())
            .field("match_kind", &self.kind)
            .finish_non_exhaustive()
    }
}
