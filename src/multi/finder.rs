//! The public finder for sets.

use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use super::auto::Deferred;
use super::bytes::ByteSearch;
use super::leftmost::Rivals;
use super::match_kind::MatchKind;
use super::one_by_one::Lone;
use super::patterns::PatternSet;
use super::searcher::{Shared, downcast};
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
    pub(super) contest: Contest,
    pub(super) backend: Backend,
    pub(super) algorithm: MultiAlgorithm,
}

/// The searcher again, under its own type.
#[derive(Clone)]
pub(super) enum Direct {
    /// The set has one pattern.
    Lone(Arc<Lone>),
    /// Its patterns have one byte each.
    Bytes(Arc<ByteSearch>),
    Other(Arc<Deferred>),
}

impl Direct {
    pub(super) fn of(searcher: &Shared, patterns: &PatternSet, backend: Backend) -> Self {
        (downcast(searcher).map(Self::Lone))
            .or_else(|| downcast(searcher).map(Self::Bytes))
            .or_else(|| downcast(searcher).map(Self::Other))
            .unwrap_or_else(|| Self::Other(Arc::new(Deferred::ready(searcher, patterns, backend))))
    }
}

/// How the match that ends first is held against others that a leftmost search may prefer.
#[derive(Clone)]
pub(super) enum Contest {
    /// There are no others.
    None,
    Studied(Arc<Study>),
    /// The searcher goes on, as befits an algorithm that was chosen by name.
    SearchOn,
}

/// What `auto` works out for a leftmost kind, once it has searched on for some matches.
#[derive(Default)]
pub(super) struct Study {
    pub(super) searches: AtomicUsize,
    /// The rivals, and a finder for their [openers](Rivals::openers) if those are much easier to find.
    pub(super) outcome: OnceLock<(Rivals, Option<MultiFinder>)>,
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
    ///
    /// This builds the tables that would otherwise wait for a long text.
    pub fn memory_bytes(&self) -> usize {
        self.finish_set_up();
        let rivals = match &self.contest {
            Contest::Studied(study) => study.outcome.get().map_or(0, |(rivals, openers)| {
                rivals.heap_bytes() + openers.as_ref().map_or(0, Self::memory_bytes)
            }),
            _ => 0,
        };
        size_of::<Self>()
            + rivals
            + size_of::<PatternSet>()
            + self.patterns.heap_bytes()
            + self.searcher.memory_bytes()
    }

    #[inline]
    pub(crate) fn backend(&self) -> Backend {
        self.backend
    }

    /// Builds the tables that would otherwise wait for a long text.
    pub(crate) fn finish_set_up(&self) {
        self.searcher.prepare_for(&self.patterns, usize::MAX);
        if let Contest::Studied(study) = &self.contest
            && !self.kind.stops_at_first()
        {
            study.outcome.get_or_init(|| self.study_rivals());
        }
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        self.finish_set_up();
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
