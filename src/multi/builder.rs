//! Making a finder for a set.

use std::sync::Arc;

use super::class_pattern::ClassPattern;
use super::finder::{Contest, Direct, MultiFinder};
use super::match_kind::MatchKind;
use super::patterns::{LiteralGroup, PatternSet};
use super::searcher::SetConstructor;
use super::{auto, classes, shift_and};
use crate::search::{Error, MultiAlgorithm, backend_for};
use crate::simd::Isa;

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
    algorithm: Option<(MultiAlgorithm, SetConstructor)>,
    isa: Option<Isa>,
    ignore_case: bool,
    kind: MatchKind,
}

impl MultiFinderBuilder {
    /// Runs this algorithm, and never another in its place.
    pub fn algorithm(mut self, algorithm: MultiAlgorithm) -> Self {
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

    /// Chooses which matches are reported, by every method of the finder. Every algorithm can.
    pub fn match_kind(mut self, kind: MatchKind) -> Self {
        self.kind = kind;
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
        let algorithm = self
            .algorithm
            .unwrap_or((MultiAlgorithm::AUTO, auto::build));
        self.finish(PatternSet::collect(patterns, self.ignore_case)?, algorithm)
    }

    /// Prepares the search for patterns with classes. `auto` filters the text first, and `shift-and`
    /// reads every byte.
    ///
    /// # Errors
    /// If the set or a pattern is empty, the patterns have more than 2²⁰ positions together, or
    /// another algorithm than `shift-and` or `auto` was asked for.
    pub fn build_classes(self, patterns: &[ClassPattern]) -> Result<MultiFinder, Error> {
        let algorithm = self.algorithm.map_or(MultiAlgorithm::AUTO, |it| it.0);
        let constructor = match algorithm {
            _ if algorithm == MultiAlgorithm::AUTO => classes::build,
            _ if algorithm == MultiAlgorithm::SHIFT_AND => shift_and::build,
            _ => return Err(Error::ClassesUnsupported { algorithm }),
        };
        // `auto` falls back on Shift-And, and so has the same limit.
        shift_and::check_size(patterns.iter().map(|pattern| pattern.0.len()).sum())?;
        let patterns = PatternSet::with_classes(patterns, self.ignore_case)?;
        self.finish(patterns, (algorithm, constructor))
    }

    fn finish(
        self,
        patterns: PatternSet,
        (algorithm, constructor): (MultiAlgorithm, SetConstructor),
    ) -> Result<MultiFinder, Error> {
        let backend = backend_for(self.isa)?;
        let group = LiteralGroup {
            patterns: &patterns,
            members: &patterns.longest_first(),
        };
        let searcher = constructor(group, backend)?;
        Ok(MultiFinder {
            direct: Direct::of(&searcher, &patterns, backend),
            searcher,
            kind: self.kind,
            contest: match algorithm == MultiAlgorithm::AUTO && patterns.classes.is_empty() {
                _ if patterns.shortest == patterns.longest => Contest::None,
                true => Contest::Studied(Arc::default()),
                false => Contest::SearchOn,
            },
            patterns: Arc::new(patterns),
            backend,
            algorithm,
        })
    }
}
