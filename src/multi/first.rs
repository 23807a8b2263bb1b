//! The search for the first match.
//!
//! It finds the match that ends first, a chunk at a time. A leftmost match may end later, but then it
//! contains that one. So for a leftmost kind a [`Contest`] follows.

use std::sync::atomic::Ordering;

use super::finder::{Contest, Direct, MultiFinder};
use super::leftmost::Rivals;
use super::match_kind::MatchKind;
use super::searcher::{FirstHit, MARGIN, MAX_SPAN, SetSearcher};
use crate::search::Match;

/// A chunk starts where the text does, so that a searcher knows how far it has come. But its offsets
/// have 32 bits, so it moves on after this many bytes.
const MAX_OFFSET: usize = 1 << 30;
/// The rivals take about as long to work out as so many searches that go on past a match.
const UNSTUDIED_SEARCHES: usize = 16;

impl MultiFinder {
    /// The first match of [`find_iter`](Self::find_iter): by default the one that ends first. The
    /// search stops there, or for a leftmost kind at most the longest pattern's length later.
    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        match self.is_contested(self.kind) {
            false => self.first_to_end(text),
            true => self.find_contested(text, &mut 0).to_match(&self.patterns),
        }
    }

    #[inline(always)]
    pub(crate) fn first_to_end(&self, text: &[u8]) -> Option<Match> {
        self.find_earliest(text).to_match(&self.patterns)
    }

    #[inline(always)]
    fn is_contested(&self, kind: MatchKind) -> bool {
        !kind.stops_at_first() && !matches!(self.contest, Contest::None)
    }

    /// Whether any pattern occurs. The search stops at the first match to end.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.find_earliest(text).pattern().is_some()
    }

    /// As [`find`](Self::find), for `All` or the finder's [leftmost](MatchKind::leftmost) kind. If bytes
    /// past the match had to be read to be sure of it, `read` becomes their end.
    ///
    /// Inlined, it would crowd a cursor out of the registers.
    #[inline(never)]
    pub(super) fn find_reading(&self, text: &[u8], kind: MatchKind, read: &mut usize) -> FirstHit {
        match self.is_contested(kind) {
            false => self.find_earliest(text),
            true => self.find_contested(text, read),
        }
    }

    #[inline(always)]
    fn find_earliest(&self, text: &[u8]) -> FirstHit {
        let patterns = &*self.patterns;
        let near = match &self.direct {
            Direct::Lone(lone) => {
                let found = |start| FirstHit::found(start + patterns.longest, 0);
                return (lone.finder.find(text)).map_or(FirstHit::none_up_to(text.len()), found);
            }
            Direct::Bytes(bytes) => return bytes.find(patterns, text, 0, MatchKind::All),
            Direct::Other(other) => other.near(),
        };
        let first = match near {
            Some(near) => near.find(patterns, text),
            None => FirstHit::none_up_to(0),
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

    fn find_contested(&self, text: &[u8], read: &mut usize) -> FirstHit {
        let studied = match &self.contest {
            Contest::Studied(study) => study.outcome.get(),
            _ => None,
        };
        let Some((rivals, of_openers)) = studied else {
            return self.search_on(text, read);
        };
        if let Some(first) =
            rivals.find_if_dense((&self.patterns, self.kind.leftmost()), text, read)
        {
            return first;
        }
        let (end, pattern) = match text.first().and_then(|&byte| rivals.pattern_of(byte)) {
            Some(pattern) => (1, pattern),
            None => {
                let first = of_openers.as_ref().unwrap_or(self).find_earliest(text);
                let Some(pattern) = first.pattern() else {
                    return first;
                };
                (
                    first.end,
                    of_openers
                        .as_ref()
                        .map_or(pattern, |_| rivals.openers[pattern as usize]),
                )
            }
        };
        match rivals.are_none_for(pattern) {
            true => FirstHit::found(end, pattern),
            false => rivals.settle(
                (&self.patterns, self.kind.leftmost()),
                text,
                (end, pattern),
                read,
            ),
        }
    }

    /// The leftmost match: the search for the one that ends first goes on for one pattern's length.
    #[inline(never)]
    fn search_on(&self, text: &[u8], read: &mut usize) -> FirstHit {
        let (patterns, mut best) = (&*self.patterns, self.find_earliest(text));
        let (end, Some(pattern)) = (best.end, best.pattern()) else {
            return best;
        };
        if let Contest::Studied(study) = &self.contest
            && study.searches.fetch_add(1, Ordering::Relaxed) >= UNSTUDIED_SEARCHES
        {
            study.outcome.get_or_init(|| self.study_rivals());
        }
        let last_end = text
            .len()
            .min(end - patterns.len_of(pattern) + patterns.longest);
        if end < last_end {
            let later = self.find_between(text, end, last_end, self.kind.leftmost());
            best.improve(later, self.kind.leftmost(), patterns);
        }
        *read = last_end;
        best
    }

    #[cold]
    pub(super) fn study_rivals(&self) -> (Rivals, Option<MultiFinder>) {
        let patterns = &*self.patterns;
        let rivals = Rivals::new(patterns, self.kind.leftmost(), &|it| {
            self.find_earliest_after(it, 0)
        });
        let openers = || rivals.openers.iter().map(|&it| patterns.get(it));
        let are_easier = 2 * openers().map(<[u8]>::len).sum::<usize>() <= patterns.total_len();
        let builder = Self::builder()
            .isa(self.backend.isa())
            .ascii_case_insensitive(patterns.ignore_case);
        let finder = are_easier.then(|| builder.build(openers()).ok()).flatten();
        (rivals, finder.inspect(Self::finish_set_up))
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
