//! The public finder for sets, and its builder.

use std::fmt;
use std::io::Read;
use std::sync::Arc;

use super::iter::Cursor;
use super::patterns::{Group, Patterns};
use super::searcher::Searcher;
use super::{ClassPattern, MultiAlgorithm, MultiFindIter, MultiStreamFindIter, shift_and};
use crate::simd::Backend;
use crate::{Error, Isa};

/// A match of one pattern of a set. Offsets are `u64` in streams.
///
/// Matches are reported in this type's order: by end, then by start, then by pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Match<Offset = usize> {
    /// The offset just past its last byte.
    pub end: Offset,
    /// The offset of its first byte.
    pub start: Offset,
    /// The pattern's index, in the order given.
    pub pattern: usize,
}

/// Searches texts for many patterns at once.
///
/// Every match is reported, in the order of [`Match`]: overlapping ones, those inside others, and
/// those of each copy of a pattern that was given twice. Clones share their tables.
///
/// ```
/// let finder = needlemap::MultiFinder::new(["sun", "set", "sunset"])?;
/// let found: Vec<_> = finder.find_iter(b"sunset").map(|m| (m.pattern, m.start)).collect();
/// assert_eq!(found, [(0, 0), (2, 0), (1, 3)]);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone)]
pub struct MultiFinder {
    pub(super) patterns: Arc<Patterns>,
    pub(super) searcher: Arc<dyn Searcher>,
    pub(super) backend: Backend,
    algorithm: MultiAlgorithm,
}

impl MultiFinder {
    /// A finder that chooses its own way. On any input, a search takes time linear in the text and
    /// the matches.
    ///
    /// # Errors
    /// If the set or a pattern is empty, or there are more than 2²⁴ patterns or 256 MiB of them.
    pub fn new(patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, Error> {
        Self::builder().build(patterns)
    }

    /// A builder that can force an algorithm or an instruction set, ignore case, or take classes.
    pub fn builder() -> MultiFinderBuilder {
        MultiFinderBuilder::default()
    }

    /// The match that ends first. The search stops soon after it.
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_iter(text).next()
    }

    /// Every match. The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> MultiFindIter<'f, 't> {
        MultiFindIter::new(self, text)
    }

    /// The number of matches.
    pub fn count(&self, text: &[u8]) -> usize {
        Cursor::after(0).count(self, text)
    }

    /// Every match in a stream, in memory that depends only on the patterns. The reader needs no
    /// buffering.
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> MultiStreamFindIter<'_, R> {
        MultiStreamFindIter::new(self, reader)
    }

    /// The algorithm that this finder runs.
    pub fn algorithm(&self) -> MultiAlgorithm {
        self.algorithm
    }

    /// The instruction set that this finder runs on. `None` for a scalar algorithm.
    pub fn isa(&self) -> Option<Isa> {
        self.algorithm.is_vectorised().then_some(self.backend.isa())
    }

    /// The bytes that this finder holds: itself, its patterns and its tables. `auto` adds an
    /// automaton the first time that a text defeats one of its filters.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>()
            + size_of::<Patterns>()
            + self.patterns.heap_bytes()
            + size_of_val(&*self.searcher)
            + self.searcher.heap_bytes()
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
            .finish_non_exhaustive()
    }
}

/// Builds a [`MultiFinder`] with other than the default choices.
///
/// ```
/// let finder = needlemap::MultiFinder::builder()
///     .algorithm("wu-manber".parse()?)
///     .ascii_case_insensitive(true)
///     .build(["sun", "set", "sunset"])?;
/// assert_eq!(finder.count(b"SunSet"), 3);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct MultiFinderBuilder {
    algorithm: Option<MultiAlgorithm>,
    isa: Option<Isa>,
    ignore_case: bool,
}

impl MultiFinderBuilder {
    /// Runs this algorithm, and never another in its place.
    pub fn algorithm(mut self, algorithm: MultiAlgorithm) -> Self {
        self.algorithm = Some(algorithm);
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

    /// Prepares the search for `patterns`, which are copied.
    ///
    /// # Errors
    /// As [`MultiFinder::new`]; also if the set is too large for the algorithm, or the CPU lacks
    /// the instruction set.
    pub fn build(
        self,
        patterns: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<MultiFinder, Error> {
        let patterns = Patterns::collect(patterns, self.ignore_case)?;
        let algorithm = self.algorithm.unwrap_or(MultiAlgorithm::AUTO);
        self.finish(patterns, algorithm, |group, backend| {
            algorithm.build(group, backend)
        })
    }

    /// Prepares the search for patterns with classes, which runs `shift-and`.
    ///
    /// # Errors
    /// If the set or a pattern is empty, the patterns have more than 2²⁰ positions together, or
    /// another algorithm than `shift-and` or `auto` was asked for.
    pub fn build_classes(self, patterns: &[ClassPattern]) -> Result<MultiFinder, Error> {
        match self.algorithm {
            None | Some(MultiAlgorithm::AUTO | MultiAlgorithm::SHIFT_AND) => {}
            Some(algorithm) => return Err(Error::ClassesUnsupported { algorithm }),
        }
        // Only the lengths are wanted of these.
        let blanks = patterns.iter().map(|pattern| vec![0; pattern.0.len()]);
        let blanks = Patterns::collect(blanks, self.ignore_case)?;
        self.finish(blanks, MultiAlgorithm::SHIFT_AND, |group, _| {
            shift_and::build_with(group, |index, at| {
                patterns[index as usize].0[at].ignoring_case(self.ignore_case)
            })
        })
    }

    fn finish(
        self,
        patterns: Patterns,
        algorithm: MultiAlgorithm,
        build: impl FnOnce(Group<'_>, Backend) -> Result<Box<dyn Searcher>, Error>,
    ) -> Result<MultiFinder, Error> {
        let backend = self.isa.map_or_else(|| Ok(Backend::best()), Backend::new)?;
        let members = &patterns.longest_first();
        let searcher = build(
            Group {
                patterns: &patterns,
                members,
            },
            backend,
        )?
        .into();
        Ok(MultiFinder {
            patterns: Arc::new(patterns),
            searcher,
            backend,
            algorithm,
        })
    }
}
