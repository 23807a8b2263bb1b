//! The public finder and its builder.

use std::fmt;
use std::mem::MaybeUninit;
use std::ops::Range;

use super::filter::fixed_probes::{FirstMatch, verify};
use super::searcher::{Context, SearchState, SharedSearcher};
use super::trace::{Recorder, Trace, Work};
use crate::search::{Algorithm, Flow, Found, MAX_SPAN, Matches, Pattern};
use crate::simd::{Backend, Isa};

/// Searches texts for one pattern.
///
/// Texts may hold any bytes, at any alignment. They need no padding and are never read past.
/// Offsets count bytes from 0, and overlapping matches are all reported. Clones share their tables.
///
/// ```
/// let finder = needlemap::Finder::new("ana")?;
/// assert_eq!(finder.find(b"bananas"), Some(1));
/// assert_eq!(finder.rfind(b"bananas"), Some(3));
/// assert_eq!(finder.count(b"bananas"), 2);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone)]
pub struct Finder {
    pub(super) pattern: Pattern,
    pub(super) algorithm: Algorithm,
    pub(super) first_match: FirstMatch,
    pub(super) backend: Backend,
    pub(super) searcher: SharedSearcher,
}

impl Finder {
    /// The start of the first match. The search stops there.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        if text.len() < self.pattern.len() {
            return None;
        }
        self.first_matches(text).first()
    }

    /// Whether the pattern occurs. The search stops at the first match.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.find(text).is_some()
    }

    /// Counts what a scalar algorithm does to find every match. `None` for a vectorised one.
    pub fn work(&self, text: &[u8]) -> Option<Work> {
        let mut recorder = Recorder::default();
        self.searcher.recordable()?.record(
            &self.pattern,
            text,
            &mut Matches::counting(),
            &mut recorder,
        );
        Some(recorder.work)
    }

    /// A scalar algorithm's tables and its steps over a short text, laid out for a terminal. `None`
    /// for a vectorised one. The layout may change from release to release.
    pub fn trace(&self, text: &[u8]) -> Option<String> {
        let (algorithm, pattern) = (self.searcher.recordable()?, &self.pattern);
        let mut slots = vec![MaybeUninit::uninit(); text.len() + 1 + Matches::SLACK];
        let mut out = Matches::new(&mut slots, 0);
        let mut recorder = Recorder {
            work: Work::default(),
            trace: Some(Trace::default()),
        };
        algorithm.record(pattern, text, &mut out, &mut recorder);
        Some(recorder.trace?.render(
            &algorithm.tables(pattern),
            pattern,
            text,
            out.into_offsets(),
            recorder.work,
        ))
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        self.finish_set_up();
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
    #[inline]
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
        self.finish_set_up();
        size_of::<Self>() + self.pattern.heap_bytes() + self.searcher.memory_bytes()
    }

    #[inline]
    pub(crate) fn backend(&self) -> Backend {
        self.backend
    }

    /// Builds any table that would otherwise wait for the first long text.
    pub(crate) fn finish_set_up(&self) {
        self.searcher.finish_set_up(self.context());
    }

    /// The first match, and any others that were seen with it. The text has at least one window.
    #[inline(always)]
    pub(super) fn first_matches(&self, text: &[u8]) -> Found {
        let last_window = text.len() - self.pattern.len();
        let found = (self.first_match).start(text, |candidates| self.verify(text, candidates));
        if found.matches == 0 && found.end <= last_window {
            return self.resume(text, found.end);
        }
        found
    }

    fn verify(&self, text: &[u8], candidates: Found) -> Found {
        verify(&self.pattern, self.pattern.ignores_case(), text, candidates)
    }

    /// Goes on from window `from`, where [`FirstMatch::start`] has stopped, to the first match.
    #[inline(never)]
    pub(super) fn resume(&self, text: &[u8], from: usize) -> Found {
        let found = self
            .first_match
            .resume(&self.pattern, self.backend, text, from);
        if found.matches != 0 {
            return found;
        }
        let (mut start, windows) = (found.end, self.pattern.windows_in(text));
        // A batch with room for one match needs no allocation.
        let mut slots = [MaybeUninit::uninit(); 1 + Matches::SLACK];
        while start < windows {
            let (end, mut out) = (start + MAX_SPAN, Matches::new(&mut slots, start));
            if self.search(text, start..end, None, &mut out).is_break() {
                return Found::only(start + out.into_offsets()[0] as usize);
            }
            start = end;
        }
        Found::none_before(start)
    }

    /// Searches those of `windows` that exist. The first must.
    #[inline]
    pub(super) fn search(
        &self,
        text: &[u8],
        windows: Range<usize>,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let text = self.pattern.text_of(text, 0..windows.end);
        self.searcher
            .search(self.context(), text, windows.start, state, out)
    }

    #[inline]
    fn context(&self) -> Context<'_> {
        Context {
            pattern: &self.pattern,
            backend: self.backend,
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
