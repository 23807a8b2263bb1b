//! The search for the first match.
//!
//! It finds the match that ends first, a chunk at a time. A leftmost match may end later, but then it
//! contains that one. So for a leftmost kind the search goes on for one pattern's length.

use super::finder::{Direct, MultiFinder};
use super::match_kind::MatchKind;
use super::searcher::{FirstHit, MARGIN, MAX_SPAN, SetSearcher};
use crate::search::Match;

/// A chunk starts where the text does, so that a searcher knows how far it has come. But its offsets
/// have 32 bits, so it moves on after this many bytes.
const MAX_OFFSET: usize = 1 << 30;

impl MultiFinder {
    /// The first match of [`find_iter`](Self::find_iter): by default the one that ends first. The
    /// search stops there, or for a leftmost kind at most the longest pattern's length later.
    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        let mut first = self.find_earliest(text);
        let pattern = first.pattern()?;
        if self.may_lose >> (pattern % 64) & 1 == 1 {
            first = self.find_leftmost(text, first.end, pattern);
        }
        first.to_match(&self.patterns)
    }

    /// Whether any pattern occurs. The search stops at the first match to end.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.find_earliest(text).pattern().is_some()
    }

    #[inline(always)]
    fn find_earliest(&self, text: &[u8]) -> FirstHit {
        let patterns = &*self.patterns;
        let first = match &self.direct {
            Direct::Lone(lone) => {
                let found = |start| FirstHit::found(start + patterns.longest, 0);
                return (lone.finder.find(text)).map_or(FirstHit::none_up_to(text.len()), found);
            }
            Direct::Small(small) => small.find_near(patterns, text),
            Direct::None => self.searcher.find_near(patterns, text),
        };
        match first.settles(text) {
            true => first,
            false => self.find_earliest_after(text, first.end),
        }
    }

    fn find_earliest_after(&self, text: &[u8], mut done: usize) -> FirstHit {
        let span = MAX_SPAN.max(4 * self.patterns.longest);
        loop {
            let first = self.find_between(text, done, done + span, MatchKind::All);
            if first.settles(text) {
                return first;
            }
            done = first.end;
        }
    }

    /// The leftmost match, given the one that ends first.
    fn find_leftmost(&self, text: &[u8], end: usize, pattern: u32) -> FirstHit {
        let (patterns, mut best) = (&*self.patterns, FirstHit::found(end, pattern));
        let last_end = end - patterns.len_of(pattern) + patterns.longest;
        if end < last_end.min(text.len()) {
            let later = self.find_between(text, end, last_end, self.kind);
            best.improve(later, self.kind, patterns);
        }
        best
    }

    /// The match that `kind` prefers, of those that end after `from` and no later than `to`.
    #[inline(always)]
    fn find_between(&self, text: &[u8], from: usize, to: usize, kind: MatchKind) -> FirstHit {
        let base = (from - from % MAX_OFFSET).saturating_sub(self.patterns.longest + MARGIN);
        let chunk = &text[base..text.len().min(to)];
        let first = self.searcher.find(&self.patterns, chunk, from - base, kind);
        first.moved_by(base)
    }
}
