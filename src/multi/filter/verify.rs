//! What a filter hands its candidates to, and where the matches among them go.

use std::ops::ControlFlow;

use crate::multi::match_kind::MatchKind;
use crate::multi::searcher::{Chunk, FirstHit, Hit};
use crate::search::Budget;

/// A unit of work is a look at one literal, or a comparison of this many of its bytes.
pub(super) const BYTES_PER_UNIT: usize = 32;
/// Hits to make room for at once, so that a short text needs one allocation.
const ROOM: usize = 32;

/// Why a search stops before its chunk's end, and the end up to which it has reported every match.
pub(in crate::multi) enum Halt {
    Enough(usize),
    OverBudget(usize),
}

/// Lets a filter stop with `verifier.verify(end, findings)?`.
pub(in crate::multi) type SetFlow<T = ()> = ControlFlow<Halt, T>;

/// Tells which patterns end at a place.
pub(in crate::multi) trait Verifier {
    /// Reports the matches that end at `end`.
    fn verify(&self, end: usize, findings: &mut Findings<'_>) -> SetFlow;

    /// The same for ascending ends, which a verifier may take with fewer branches.
    fn verify_listed(&self, ends: &[u32], findings: &mut Findings<'_>) -> SetFlow {
        (ends.iter()).try_for_each(|&end| self.verify(end as usize, findings))
    }

    /// The first match that ends at `end`, if there is one that a glance shows.
    #[inline(always)]
    fn plain_match(&self, _text: &[u8], _end: usize) -> Option<u32> {
        None
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

pub(super) enum Wanted<'a> {
    All(&'a mut Vec<Hit>),
    /// Only the match that this kind prefers.
    First(MatchKind, &'a mut FirstHit),
}

/// The matches of one chunk, and the budget for verifying its candidates. That earns a unit for each
/// end that is done with.
pub(in crate::multi) struct Findings<'a> {
    pub(in crate::multi) chunk: Chunk<'a>,
    wanted: Wanted<'a>,
    /// The hits that were there before.
    earlier: usize,
    budget: Budget,
    /// See [`Standby::glance`](super::Standby::glance).
    glance: usize,
}

impl<'a> Findings<'a> {
    #[inline(always)]
    pub(super) fn new(chunk: Chunk<'a>, wanted: Wanted<'a>, budget: Budget, glance: usize) -> Self {
        Self {
            chunk,
            earlier: match &wanted {
                Wanted::All(hits) => hits.len(),
                Wanted::First(..) => 0,
            },
            wanted,
            budget,
            glance,
        }
    }

    /// Drops the hits after the end `done`. The search that goes on finds them again, with any that are missing.
    pub(super) fn up_to(mut self, done: usize) -> Wanted<'a> {
        if let Wanted::All(hits) = &mut self.wanted {
            let kept = hits[self.earlier..].partition_point(|hit| hit.end as usize <= done);
            hits.truncate(self.earlier + kept);
        }
        self.wanted
    }

    /// Whether the search may end at any match, so that looking far ahead would be wasted.
    #[inline(always)]
    pub(super) fn may_stop_early(&self) -> bool {
        matches!(self.wanted, Wanted::First(..))
    }

    /// The stored hits, unless only the first is wanted.
    #[inline(always)]
    pub(super) fn hits(&mut self) -> Option<&mut Vec<Hit>> {
        match &mut self.wanted {
            Wanted::All(hits) => Some(hits),
            Wanted::First(..) => None,
        }
    }

    #[inline(always)]
    pub(super) fn len(&mut self) -> usize {
        self.hits().map_or(0, |hits| hits.len())
    }

    /// Takes a match.
    #[inline(always)]
    pub(in crate::multi) fn report(&mut self, end: usize, pattern: u32) -> SetFlow {
        match &mut self.wanted {
            Wanted::All(hits) => {
                if hits.len() == hits.capacity() {
                    hits.reserve(ROOM);
                }
                hits.push(Hit::new(end, pattern));
            }
            Wanted::First(kind, best) => {
                best.improve(FirstHit::found(end, pattern), *kind, self.chunk.patterns);
                if kind.stops_at_first() {
                    return SetFlow::Break(Halt::Enough(end));
                }
            }
        }
        SetFlow::Continue(())
    }

    /// Compares a literal with the bytes before `end`, and takes it if it is a match. Any search must
    /// report a match, so that costs only what an automaton would have spared.
    #[inline(always)]
    pub(super) fn compare(&mut self, end: usize, pattern: u32) -> SetFlow {
        let Chunk { patterns, text, .. } = self.chunk;
        let len = patterns.len_of(pattern);
        let is_match = len <= end && patterns.matches(pattern, &text[end - len..end]);
        if is_match {
            self.report(end, pattern)?;
        }
        let look = if is_match { self.glance } else { 1 };
        match look + len.min(end) / BYTES_PER_UNIT {
            0 => SetFlow::Continue(()),
            units => self.spend(end - 1, units),
        }
    }

    /// Books work, at a time when every match up to the end `done` has been reported.
    #[inline(always)]
    pub(in crate::multi) fn spend(&mut self, done: usize, units: usize) -> SetFlow {
        match self.budget.spend(done - self.chunk.from, units) {
            true => SetFlow::Continue(()),
            false => SetFlow::Break(Halt::OverBudget(done)),
        }
    }

    /// As [`spend`](Self::spend), for looks that an automaton would have spared.
    #[inline(always)]
    pub(super) fn book_glances(&mut self, done: usize, count: usize) -> SetFlow {
        self.spend(done, self.glance * count)
    }

    /// Has `verifier` take one candidate, and books it if it was no match.
    #[inline(always)]
    pub(super) fn book_one(&mut self, end: usize, verifier: &(impl Verifier + ?Sized)) -> SetFlow {
        let before = self.len();
        verifier.verify(end, self)?;
        match self.len() == before {
            true => self.book_glances(end, 1),
            false => SetFlow::Continue(()),
        }
    }

    /// Has `verify` take so many candidates, the last before the end `done`, and books those that were no
    /// match. Gives their number.
    #[inline(always)]
    pub(super) fn book_burst(
        &mut self,
        (candidates, done): (usize, usize),
        verify: impl FnOnce(&mut Self) -> SetFlow,
    ) -> SetFlow<usize> {
        let before = self.len();
        verify(self)?;
        let false_positives = candidates.saturating_sub(self.len() - before);
        self.book_glances(done.min(self.chunk.text.len()), false_positives)?;
        SetFlow::Continue(false_positives)
    }

    /// Stops the search if it has enough hits. Every match up to the end `done` has been reported.
    #[inline(always)]
    pub(in crate::multi) fn stop_if_enough(&mut self, done: usize) -> SetFlow {
        match self.len() >= self.chunk.enough {
            true => SetFlow::Break(Halt::Enough(done)),
            false => SetFlow::Continue(()),
        }
    }
}
