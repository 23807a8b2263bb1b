//! What an algorithm for sets implements.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::match_kind::MatchKind;
use super::patterns::{LiteralGroup, PatternSet};
use crate::search::{Error, Match};
use crate::simd::Backend;

/// The largest transition table that an algorithm may build.
const MAX_TABLE_MIB: usize = 1024;

/// The most new bytes in a chunk, unless a pattern is very long. A filter that has exceeded its budget
/// is tried again in the next.
pub(super) const MAX_SPAN: usize = 256 << 10;
/// Bytes before a chunk, beyond those that a match needs, which let filters load whole words.
pub(super) const MARGIN: usize = 16;

/// The start of a text, as far as a search for a near match goes.
#[inline(always)]
pub(super) fn first_chunk(text: &[u8]) -> &[u8] {
    &text[..text.len().min(1024)]
}

/// A match within a [`Chunk`].
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub(super) end: u32,
    pub(super) pattern: u32,
}

impl Hit {
    #[inline(always)]
    pub(super) fn new(end: usize, pattern: u32) -> Self {
        let end = end as u32;
        Self { end, pattern }
    }

    /// The match in a text whose chunk starts at `base`.
    #[inline]
    pub(super) fn to_match(self, base: usize, patterns: &PatternSet) -> Match {
        patterns.match_at(base + self.end as usize, self.pattern)
    }
}

/// The first match, or how far a search has come without one. It fits in two registers.
#[derive(Clone, Copy)]
pub(crate) struct FirstHit {
    pub(super) end: usize,
    pattern: u32,
}

impl FirstHit {
    #[inline(always)]
    pub(super) fn found(end: usize, pattern: u32) -> Self {
        Self { end, pattern }
    }

    /// No match ends here or sooner.
    #[inline(always)]
    pub(super) fn none_up_to(end: usize) -> Self {
        Self::found(end, u32::MAX)
    }

    #[inline(always)]
    pub(super) fn pattern(self) -> Option<u32> {
        (self.pattern != u32::MAX).then_some(self.pattern)
    }

    /// Whether a search of `text` for the match that ends first is over.
    #[inline(always)]
    pub(super) fn settles(self, text: &[u8]) -> bool {
        self.pattern().is_some() || self.end == text.len()
    }

    /// The same, for a text with `by` more bytes before it.
    #[inline(always)]
    pub(super) fn moved_by(self, by: usize) -> Self {
        Self::found(self.end + by, self.pattern)
    }

    #[inline(always)]
    pub(super) fn to_match(self, patterns: &PatternSet) -> Option<Match> {
        Some(patterns.match_at(self.end, self.pattern()?))
    }

    /// Becomes `other` if that is a match which `kind` prefers.
    #[inline(always)]
    pub(super) fn improve(&mut self, other: Self, kind: MatchKind, patterns: &PatternSet) {
        if other.pattern().is_some()
            && (self.to_match(patterns))
                .is_none_or(|old| kind.prefers(patterns.match_at(other.end, other.pattern), old))
        {
            *self = other;
        }
    }
}

/// A part of the text. Matches are wanted if they end after `from`; the bytes before that are as
/// many as such a match can need.
#[derive(Clone, Copy)]
pub(crate) struct Chunk<'a> {
    pub(super) patterns: &'a PatternSet,
    /// Shorter than 4 GiB.
    pub(super) text: &'a [u8],
    pub(super) from: usize,
    /// With this many hits a search stops, once it has all those of the current end.
    pub(super) enough: usize,
}

impl<'a> Chunk<'a> {
    /// For a search that wants one match.
    #[inline(always)]
    pub(super) fn new(patterns: &'a PatternSet, text: &'a [u8], from: usize) -> Self {
        Self {
            patterns,
            text,
            from,
            enough: 1,
        }
    }

    /// The bytes through which an automaton must run to know its state at `at`.
    pub(super) fn warm_up(&self, at: usize, longest: usize) -> &[u8] {
        &self.text[at.saturating_sub(longest - 1)..at]
    }
}

pub(crate) trait SetSearcher: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Appends matches in the documented order. Returns the end up to which it has appended all.
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize;

    /// The match that ends first, if it is near the start of `text`. The search may stop anywhere. It
    /// has little to set up, since this is all that a short text takes.
    fn find_near(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        self.find(patterns, first_chunk(text), 0, MatchKind::All)
    }

    /// The match that `kind` prefers in a chunk, whose parts come singly so that they travel in
    /// registers. For a leftmost kind the whole chunk is searched. Otherwise the search stops at the first
    /// match, or anywhere after `from`.
    ///
    /// This version allocates when there is a match.
    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        let (mut chunk, mut hits) = (Chunk::new(patterns, text, from), Vec::new());
        let mut best = FirstHit::none_up_to(text.len());
        while chunk.from < text.len() {
            hits.clear();
            chunk.from = self.search(chunk, &mut hits);
            for hit in &hits {
                let found = FirstHit::found(hit.end as usize, hit.pattern);
                best.improve(found, kind, patterns);
                if kind.stops_at_first() {
                    return best;
                }
            }
            // Each search rereads the longest pattern's length.
            chunk.enough = patterns.longest;
        }
        best
    }

    /// Builds the tables that a text of so many bytes would pay for.
    fn prepare_for(&self, _: &PatternSet, _bytes: usize) {}

    fn heap_bytes(&self) -> usize;

    /// How it searches, in words, where that is not all in the algorithm's name.
    fn describe(&self) -> String {
        String::new()
    }
}

impl dyn SetSearcher {
    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(self) + self.heap_bytes()
    }
}

/// A searcher that the clones of a finder share.
pub(crate) type Shared = Arc<dyn SetSearcher>;

/// The same searcher under its own type, if that is `S`.
pub(super) fn downcast<S: SetSearcher>(searcher: &Shared) -> Option<Arc<S>> {
    let is_one = (&**searcher as &dyn Any).is::<S>();
    let any: Arc<dyn Any + Send + Sync> = is_one.then(|| searcher.clone())?;
    any.downcast().ok()
}

/// Builds an algorithm's tables for some patterns.
pub(crate) type SetConstructor = fn(LiteralGroup<'_>, Backend) -> Result<Shared, Error>;

/// Refuses a table of `rows` times `width` 32-bit entries that would pass the limit.
pub(super) fn check_table(algorithm: &str, rows: usize, width: usize) -> Result<(), Error> {
    let mib = (rows as u64 * width as u64 * 4).div_ceil(1 << 20);
    if mib <= MAX_TABLE_MIB as u64 {
        return Ok(());
    }
    let limit = format!("{algorithm} would need {mib} MiB, and takes at most {MAX_TABLE_MIB}");
    Err(Error::SetTooLarge { limit })
}
