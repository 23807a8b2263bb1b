//! The public finder and its builder.

use std::fmt;
use std::sync::Arc;

use super::auto;
use super::pattern::MismatchPattern;
use super::registry::MismatchAlgorithm;
use super::searcher::{MismatchConstructor, MismatchSearcher};
use crate::multi::ClassPattern;
use crate::search::{Error, backend_for};
use crate::simd::{Backend, Isa};

/// Searches texts for one pattern, allowing up to k of its bytes to differ.
///
/// Every such window is reported, overlapping ones included, in ascending order. There are no
/// insertions or deletions. Clones share their tables.
///
/// ```
/// let finder = needlemap::MismatchFinder::new(b"GATTACA", 1)?;
/// let found = finder.find_iter(b"GATTACA GACTACA GACCACA");
/// let found: Vec<_> = found.map(|it| (it.start(), it.mismatches())).collect();
/// assert_eq!(found, [(0, 0), (8, 1)]);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone)]
pub struct MismatchFinder {
    pub(super) pattern: Arc<MismatchPattern>,
    pub(super) searcher: Arc<dyn MismatchSearcher>,
    algorithm: MismatchAlgorithm,
    backend: Backend,
}

impl MismatchFinder {
    /// A finder for at most `k` mismatches that chooses its own way.
    ///
    /// # Errors
    /// If the pattern is empty or longer than 16 MiB, or if `k` is not less than its length, since
    /// every window would then match.
    pub fn new(pattern: impl AsRef<[u8]>, k: usize) -> Result<Self, Error> {
        Self::builder().build(pattern, k)
    }

    /// A builder that can force an algorithm or an instruction set, ignore case, or take classes.
    pub fn builder() -> MismatchFinderBuilder {
        MismatchFinderBuilder::default()
    }

    /// The algorithm that this finder runs.
    pub fn algorithm(&self) -> MismatchAlgorithm {
        self.algorithm
    }

    /// The instruction set that this finder runs on. `None` for a scalar algorithm.
    pub fn isa(&self) -> Option<Isa> {
        self.algorithm.is_vectorised().then_some(self.backend.isa())
    }

    /// The bytes that this finder holds: itself, its pattern and its tables.
    pub fn memory_bytes(&self) -> usize {
        let shared = size_of::<MismatchPattern>() + size_of_val(&*self.searcher);
        size_of::<Self>() + shared + self.pattern.heap_bytes() + self.searcher.heap_bytes()
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        let how = self.searcher.describe();
        format!(
            "{}: {}",
            self.algorithm,
            how.as_deref().unwrap_or(self.algorithm.summary())
        )
    }
}

impl fmt::Debug for MismatchFinder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MismatchFinder")
            .field("len", &self.pattern.len())
            .field("k", &self.pattern.k)
            .field("algorithm", &self.algorithm)
            .field("isa", &self.isa())
            .finish_non_exhaustive()
    }
}

/// Builds a [`MismatchFinder`] with other than the default choices.
///
/// ```
/// use needlemap::{ClassPattern, MismatchFinder};
///
/// let builder = MismatchFinder::builder().ascii_case_insensitive(true);
/// let finder = builder.build_classes(&ClassPattern::iupac("GANTCRR")?, 1)?;
/// assert_eq!(finder.count(b"gactcat"), 1);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct MismatchFinderBuilder {
    algorithm: Option<(MismatchAlgorithm, MismatchConstructor)>,
    isa: Option<Isa>,
    ignore_case: bool,
}

impl MismatchFinderBuilder {
    /// Runs this algorithm, and never another in its place.
    #[inline]
    pub fn algorithm(mut self, algorithm: MismatchAlgorithm) -> Self {
        self.algorithm = Some((algorithm, algorithm.constructor()));
        self
    }

    /// Runs a vectorised algorithm on this instruction set instead of the best one.
    pub fn isa(mut self, isa: Isa) -> Self {
        self.isa = Some(isa);
        self
    }

    /// Lets `A`–`Z` and `a`–`z` match each other. Every algorithm can.
    pub fn ascii_case_insensitive(mut self, yes: bool) -> Self {
        self.ignore_case = yes;
        self
    }

    /// Prepares the search for `pattern`, which is copied, with at most `k` mismatches.
    ///
    /// # Errors
    /// As [`MismatchFinder::new`]; also if the algorithm's tables would be too large, or the CPU lacks
    /// the instruction set.
    pub fn build(self, pattern: impl AsRef<[u8]>, k: usize) -> Result<MismatchFinder, Error> {
        self.finish(MismatchPattern::literal(
            pattern.as_ref(),
            self.ignore_case,
            k,
        )?)
    }

    /// The same for a pattern with classes. A byte that its position does not accept is a mismatch.
    ///
    /// # Errors
    /// As [`build`](Self::build).
    #[inline]
    pub fn build_classes(self, pattern: &ClassPattern, k: usize) -> Result<MismatchFinder, Error> {
        self.finish(MismatchPattern::with_classes(
            &pattern.0,
            self.ignore_case,
            k,
        )?)
    }

    #[inline]
    pub(super) fn finish(self, pattern: MismatchPattern) -> Result<MismatchFinder, Error> {
        let (algorithm, constructor) = self
            .algorithm
            .unwrap_or((MismatchAlgorithm::AUTO, auto::build));
        let backend = backend_for(self.isa)?;
        Ok(MismatchFinder {
            searcher: constructor(&pattern, backend)?.into(),
            pattern: Arc::new(pattern),
            algorithm,
            backend,
        })
    }
}
