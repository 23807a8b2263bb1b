//! The public finder and its builder.

use std::fmt;
use std::io::Read;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::auto::{Course, brief};
use super::searcher::{Boxed, Query};
use super::support::{Flow, MAX_SPAN, Matches, Pattern, Work};
use super::{Algorithm, FindIter, StreamFindIter};
use crate::simd::Backend;
use crate::{Error, Isa};

/// The windows in the first piece that [`Finder::rfind`] searches. Pieces double from there.
const FIRST_BACKWARD_SPAN: usize = 512;
/// Larger pieces would search no faster, and overshoot the last match by more.
const MAX_BACKWARD_SPAN: usize = 1 << 20;

/// Searches texts for one pattern.
///
/// Texts may hold any bytes, at any alignment. They need no padding and are never read past.
/// Offsets count bytes from 0, and overlapping matches are all reported.
///
/// ```
/// let finder = needlemap::Finder::new("ana")?;
/// assert_eq!(finder.find(b"bananas"), Some(1));
/// assert_eq!(finder.rfind(b"bananas"), Some(3));
/// assert_eq!(finder.count(b"bananas"), 2);
/// # Ok::<(), needlemap::Error>(())
/// ```
pub struct Finder {
    pub(super) pattern: Pattern,
    algorithm: Algorithm,
    backend: Backend,
    searcher: Boxed,
}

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

    /// The start of the first match. The search stops there.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        if self.algorithm == Algorithm::AUTO
            && let Some(found) = brief::find(self.query(), text)
        {
            return found;
        }
        self.find_on(text, &mut Course::default())
    }

    /// The start of the last match. The search works back from the end of the text and stops soon
    /// after passing that match.
    pub fn rfind(&self, text: &[u8]) -> Option<usize> {
        // A piece of at least m windows pays for the m - 1 bytes that it shares with the next.
        let least = self.pattern.len();
        let (mut end, mut span) = (self.pattern.windows_in(text), FIRST_BACKWARD_SPAN);
        while end > 0 {
            let start = end.saturating_sub(span.max(least));
            if let Some(last) = self
                .find_iter(self.pattern.text_of(text, start..end))
                .last()
            {
                return Some(start + last);
            }
            (end, span) = (start, MAX_BACKWARD_SPAN.min(2 * span));
        }
        None
    }

    /// The start of every match, ascending. The search runs as the iterator is advanced.
    #[inline]
    pub fn find_iter<'f, 't>(&'f self, text: &'t [u8]) -> FindIter<'f, 't> {
        FindIter::new(self, text)
    }

    /// The number of matches. Faster than counting [`find_iter`](Self::find_iter) when they are
    /// dense.
    pub fn count(&self, text: &[u8]) -> usize {
        let (windows, mut out) = (self.pattern.windows_in(text), Matches::counting());
        if windows > 0 {
            let _never_full = self.search(text, 0..windows, &mut Course::default(), &mut out);
        }
        out.len()
    }

    /// The start of every match in a stream, ascending, in memory that depends only on the
    /// pattern's length. The reader needs no buffering.
    ///
    /// ```
    /// let finder = needlemap::Finder::new("TAT")?;
    /// let starts: Result<Vec<u64>, _> = finder.stream_find_iter(&b"TATATAT"[..]).collect();
    /// assert_eq!(starts?, [0, 2, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> StreamFindIter<'_, R> {
        StreamFindIter::new(self, reader)
    }

    /// Counts what a scalar algorithm does to find every match. `None` for a vectorised one.
    pub fn work(&self, text: &[u8]) -> Option<Work> {
        self.searcher.work(&self.pattern, text)
    }

    /// A scalar algorithm's tables and its steps over a short text, laid out for a terminal. `None`
    /// for a vectorised one. The layout may change from release to release.
    pub fn trace(&self, text: &[u8]) -> Option<String> {
        Some(
            self.searcher
                .trace(&self.pattern, text)?
                .render(&self.pattern, text),
        )
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        let isa = self
            .isa()
            .map(|isa| format!(" on {isa}"))
            .unwrap_or_default();
        let how = self
            .searcher
            .describe()
            .unwrap_or_else(|| self.algorithm.summary().to_owned());
        format!("{}{isa}: {how}", self.algorithm)
    }

    /// The pattern, as given.
    pub fn pattern(&self) -> &[u8] {
        &self.pattern
    }

    /// The algorithm that this finder runs.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The instruction set that this finder runs on. `None` for a scalar algorithm.
    pub fn isa(&self) -> Option<Isa> {
        self.algorithm.is_vectorised().then_some(self.backend.isa())
    }

    /// The bytes that this finder holds: itself, its pattern and its tables.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>()
            + self.pattern.heap_bytes()
            + size_of_val(&*self.searcher)
            + self.searcher.heap_bytes()
    }

    /// A search whose batch has room for one match, and so needs no allocation.
    pub(super) fn find_on(&self, text: &[u8], course: &mut Course) -> Option<usize> {
        let mut slots = [MaybeUninit::uninit(); 1 + Matches::SLACK];
        let (mut start, windows) = (0, self.pattern.windows_in(text));
        while start < windows {
            let (end, mut out) = (start + MAX_SPAN, Matches::new(&mut slots, start));
            if self.search(text, start..end, course, &mut out).is_break() {
                return Some(start + out.into_offsets()[0] as usize);
            }
            start = end;
        }
        None
    }

    /// Searches those of `windows` that exist. The first must.
    #[inline]
    pub(super) fn search(
        &self,
        text: &[u8],
        windows: Range<usize>,
        course: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        let text = self.pattern.text_of(text, 0..windows.end);
        self.searcher
            .search(self.query(), text, windows.start, course, out)
    }

    #[inline]
    fn query(&self) -> Query<'_> {
        Query {
            pattern: &self.pattern,
            backend: self.backend,
        }
    }
}

impl Clone for Finder {
    fn clone(&self) -> Self {
        Self {
            pattern: self.pattern.clone(),
            searcher: self.algorithm.build(&self.pattern),
            ..*self
        }
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder")
            .field(
                "pattern",
                &format_args!("\"{}\"", self.pattern.escape_ascii()),
            )
            .field("algorithm", &self.algorithm)
            .field("isa", &self.isa())
            .finish_non_exhaustive()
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
    isa: Option<Isa>,
    ignore_case: bool,
}

impl Default for FinderBuilder {
    #[inline]
    fn default() -> Self {
        Self {
            algorithm: Algorithm::AUTO,
            isa: None,
            ignore_case: false,
        }
    }
}

impl FinderBuilder {
    /// Runs this algorithm, and never another in its place.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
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
        let (algorithm, pattern) = (self.algorithm, pattern.as_ref());
        let backend = self.isa.map_or_else(|| Ok(Backend::best()), Backend::new)?;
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
        let pattern = Pattern::new(pattern, self.ignore_case);
        Ok(Finder {
            searcher: algorithm.build(&pattern),
            pattern,
            algorithm,
            backend,
        })
    }
}
