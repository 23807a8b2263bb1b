//! Making a finder.

use super::auto;
use super::filter::fixed_probes::{FirstMatch, FixedProbes};
use super::finder::Finder;
use super::searcher::SingleConstructor;
use crate::search::{Algorithm, Error, Pattern, backend_for};
use crate::simd::{Backend, Isa};

impl Finder {
    /// A finder that chooses its own way: [`Algorithm::AUTO`] on [`Isa::best`]. Each of its
    /// searches takes O(n + m) time and O(m) memory on any input.
    ///
    /// # Errors
    /// If the pattern is empty or longer than 1 GiB.
    #[inline]
    pub fn new(pattern: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::builder().build(pattern)
    }

    /// A builder that can force an algorithm or an instruction set, or ignore case.
    #[inline]
    pub fn builder() -> FinderBuilder {
        FinderBuilder::default()
    }
}

/// Builds a [`Finder`] with other than the default choices.
///
/// ```
/// use needlemap::{Finder, Isa};
///
/// let finder = Finder::builder()
///     .algorithm("packed".parse()?)
///     .isa(Isa::Portable)
///     .ascii_case_insensitive(true)
///     .build("sunset")?;
/// assert_eq!(finder.find(b"at SunSet"), Some(3));
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct FinderBuilder {
    algorithm: Algorithm,
    constructor: SingleConstructor,
    is_auto: bool,
    pub(super) has_fixed_probes: bool,
    isa: Option<Isa>,
    pub(super) ignore_case: bool,
}

impl Default for FinderBuilder {
    #[inline]
    fn default() -> Self {
        Self {
            algorithm: Algorithm::AUTO,
            constructor: auto::build,
            is_auto: true,
            has_fixed_probes: true,
            isa: None,
            ignore_case: false,
        }
    }
}

impl FinderBuilder {
    /// Runs this algorithm, and never another in its place.
    #[inline]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            constructor: algorithm.constructor(),
            is_auto: algorithm == Algorithm::AUTO,
            has_fixed_probes: [Algorithm::AUTO, Algorithm::FIXED_PROBES].contains(&algorithm),
            ..self
        }
    }

    /// Runs a vectorised algorithm on this instruction set instead of the best one.
    pub fn isa(self, isa: Isa) -> Self {
        Self {
            isa: Some(isa),
            ..self
        }
    }

    /// Lets `A`–`Z` and `a`–`z` match each other. All other bytes match only themselves.
    pub fn ascii_case_insensitive(self, yes: bool) -> Self {
        Self {
            ignore_case: yes,
            ..self
        }
    }

    /// Prepares the search for `pattern`, which is copied.
    ///
    /// # Errors
    /// If the pattern is empty or too long for the algorithm, if the algorithm cannot ignore case,
    /// or if the CPU lacks the instruction set.
    #[inline]
    pub fn build(self, pattern: impl AsRef<[u8]>) -> Result<Finder, Error> {
        let pattern = pattern.as_ref();
        let backend = self.check(pattern)?;
        Ok(
            match self.is_auto && !self.ignore_case && pattern.len() <= Pattern::SHORT_LEN {
                true => Self::prepare_short(pattern, backend),
                false => self.prepare(pattern, backend),
            },
        )
    }

    /// The back end, if these choices can be met for `pattern`.
    #[inline(always)]
    pub(super) fn check(&self, pattern: &[u8]) -> Result<Backend, Error> {
        let (algorithm, backend) = (self.algorithm, backend_for(self.isa)?);
        if pattern.is_empty() {
            return Err(Error::EmptyPattern);
        }
        if pattern.len() > algorithm.max_pattern_len() {
            return Err(Error::PatternTooLong {
                algorithm,
                len: pattern.len(),
            });
        }
        if self.ignore_case && !algorithm.can_ignore_case() {
            return Err(Error::CaseFoldingUnsupported { algorithm });
        }
        Ok(backend)
    }

    /// Most finders are of this kind, which is built with no allocation and no copy.
    #[inline(never)]
    fn prepare_short(bytes: &[u8], backend: Backend) -> Finder {
        Finder {
            first_match: FirstMatch::new(FixedProbes::rarest(bytes), false, backend),
            pattern: Pattern::short(bytes),
            searcher: auto::without_tables(),
            algorithm: Algorithm::AUTO,
            backend,
        }
    }

    #[inline(never)]
    pub(super) fn prepare(&self, bytes: &[u8], backend: Backend) -> Finder {
        let pattern = Pattern::new(bytes, self.ignore_case);
        let first_match = match self.has_fixed_probes {
            true => FirstMatch::new(FixedProbes::rarest(bytes), pattern.ignores_case(), backend),
            false => FirstMatch::NONE,
        };
        Finder {
            searcher: (self.constructor)(&pattern),
            pattern,
            first_match,
            algorithm: self.algorithm,
            backend,
        }
    }
}
