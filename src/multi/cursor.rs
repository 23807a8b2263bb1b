//! A search for all matches in progress.
//!
//! It begins as [`MultiFinder::find`] does, which allocates nothing. From there on it finds the matches
//! of a chunk at a time. Those that must not overlap are then picked by a [`Selection`]. But `find`
//! never sees the matches that lose, so it takes over again where they are many.

use super::finder::MultiFinder;
use super::match_kind::MatchKind;
use super::searcher::{Chunk, Hit, MARGIN, MAX_SPAN};
use super::selection::{Searched, Selection};
use crate::search::{Budget, Match, MultiAlgorithm};

/// Chunks start small, so that an early match is found at once. They double while their hits fit
/// in the L1 cache.
const FIRST_SPAN: u32 = 4 << 10;
const COMFORTABLE_HITS: usize = 2048;
/// A chunk is cut short at a number of hits that doubles from the first of these to the second.
const ENOUGH_HITS: (u32, u32) = (128, 32 << 10);
/// Matches that must not overlap go to chunks after this many searches for one, unless less than so
/// many bytes are left.
const SINGLE_SEARCHES: u32 = 32;
const MIN_CHUNKED_BYTES: usize = 512;
/// Single searches take over from a chunk with more than this many hits for each match that it keeps.
/// From `cargo bench --bench targets cliffs`.
const WASTEFUL_HITS: usize = 2;
/// They may read past their matches: so many bytes for each match, and besides a byte for each byte that
/// they pass. That keeps them linear.
const FREE_OVERSHOOT: usize = 16;
const OVERSHOOT: Budget = Budget::new(1, 4096);

/// It must always be given the same finder and text. It is small and never lent out, so that the
/// caller's loop can keep it in registers.
#[derive(Default)]
pub(crate) struct ChunkCursor {
    /// The hits of the last chunk, relative to `base`. Those before `taken` were handed out.
    hits: Vec<Hit>,
    taken: usize,
    base: usize,
    /// Matches that end here or sooner have been found.
    pub(super) done: usize,
    span: u32,
    enough: u32,
    single_searches_left: u32,
    /// How matches that do not overlap are picked. `None` if all are wanted.
    picking: Option<MatchKind>,
    /// The text is a stream's buffer, and the stream has not ended.
    pub(super) more_follows: bool,
    /// From the first chunk on, if matches must not overlap.
    sifting: Option<Box<Sifting>>,
}

struct Sifting {
    selection: Selection,
    /// Of the last match that was kept.
    last_end: usize,
    /// `None` if there are to be no more single searches.
    overshoot: Option<Budget>,
}

impl ChunkCursor {
    #[inline(always)]
    pub(super) fn new(picking: Option<MatchKind>) -> Self {
        Self {
            span: FIRST_SPAN,
            enough: ENOUGH_HITS.0,
            single_searches_left: SINGLE_SEARCHES,
            picking,
            ..Self::default()
        }
    }

    /// A single search would have to see past the end of the buffer.
    pub(crate) fn for_stream(picking: Option<MatchKind>) -> Self {
        Self {
            more_follows: true,
            single_searches_left: 0,
            ..Self::new(picking)
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, finder: &MultiFinder, text: &[u8]) -> Option<Match> {
        while self.taken == self.hits.len() {
            if self.single_searches_left > 0 {
                if text.len() - self.done < finder.patterns.shortest {
                    return None;
                }
                let (from, mut read) = (std::mem::replace(&mut self.done, text.len()), 0);
                let found = finder
                    .find_reading(&text[from..], self.picking.unwrap_or_default(), &mut read)
                    .to_match(&finder.patterns)?;
                if self.picking.is_some() {
                    self.note_single_search(from + found.end, read.saturating_sub(found.end), text);
                    return Some(Match {
                        end: self.done,
                        start: from + found.start,
                        ..found
                    });
                }
                // A chunk finds it again, with any that share its end.
                (self.done, self.single_searches_left) = (from + found.end - 1, 0);
            }
            if !self.has_work(text) {
                return None;
            }
            *self = std::mem::take(self).search_on(finder, text);
        }
        let hit = self.hits.get(self.taken)?;
        self.taken += 1;
        Some(hit.to_match(self.base, &finder.patterns))
    }

    /// In place of [`next`](Self::next): searches on from the end `done`, up to a chunk that has matches.
    /// Gives their number, and how far it has come.
    pub(crate) fn next_chunk(
        &mut self,
        finder: &MultiFinder,
        text: &[u8],
        done: usize,
    ) -> (usize, usize) {
        *self = Self {
            done,
            ..std::mem::take(self)
        }
        .search_on(finder, text);
        (self.hits.len(), self.done)
    }

    /// A match of that chunk.
    #[inline(always)]
    pub(crate) fn found(&self, finder: &MultiFinder, index: usize) -> Match {
        self.hits[index].to_match(self.base, &finder.patterns)
    }

    /// Passes over the matches that are in hand, and gives their number.
    #[inline(always)]
    pub(super) fn pass_found(&mut self) -> usize {
        self.hits.len() - std::mem::replace(&mut self.taken, self.hits.len())
    }

    #[inline(always)]
    fn note_single_search(&mut self, end: usize, overshoot: usize, text: &[u8]) {
        self.done = end;
        match &mut self.sifting {
            None => self.single_searches_left -= u32::from(text.len() - end >= MIN_CHUNKED_BYTES),
            Some(sifting) if overshoot > FREE_OVERSHOOT => {
                sifting
                    .overshoot
                    .take_if(|it| !it.spend(end, overshoot - FREE_OVERSHOOT));
                self.single_searches_left = sifting.overshoot.is_some().into();
            }
            Some(_) => {}
        }
    }

    /// Replaces the hits with the next ones. None are left only at the end of the text, or if single
    /// searches take over.
    #[cold]
    fn search_on(mut self, finder: &MultiFinder, text: &[u8]) -> Self {
        // Each chunk rereads the longest pattern's length. It passes four times that many bytes or
        // gives as many hits, so the total stays linear.
        let longest = finder.patterns.longest;
        if text.len() > FIRST_SPAN as usize {
            finder.searcher.prepare_for(&finder.patterns, text.len());
        }
        self.hits.clear();
        self.taken = 0;
        while self.hits.is_empty() && self.single_searches_left == 0 && self.has_work(text) {
            let from = self.done;
            self.base = from.saturating_sub(longest + MARGIN);
            let span = (self.span as usize).max(4 * longest).min(text.len() - from);
            let chunk = Chunk {
                patterns: &finder.patterns,
                text: &text[self.base..from + span],
                from: from - self.base,
                enough: (self.enough as usize).max(4 * longest),
            };
            if span > 0 {
                self.done = self.base + finder.searcher.search(chunk, &mut self.hits);
            }
            self.enough = ENOUGH_HITS.1.min(2 * self.enough);
            if self.hits.len() < COMFORTABLE_HITS {
                self.span = (MAX_SPAN as u32).min(2 * self.span);
            } else if self.hits.len() > 4 * COMFORTABLE_HITS {
                self.span = FIRST_SPAN.max(self.span / 2);
            }
            if let Some(kind) = self.picking {
                self.sift(finder, kind, from, text);
            }
        }
        self
    }

    /// Keeps those hits of the chunk after `from` that are settled and do not overlap.
    fn sift(&mut self, finder: &MultiFinder, kind: MatchKind, from: usize, text: &[u8]) {
        let sifting = self.sifting.get_or_insert_with(|| {
            // Other searchers may take as long for one match as for a whole chunk.
            let starts_quickly =
                finder.algorithm == MultiAlgorithm::AUTO && finder.patterns.classes.is_empty();
            Box::new(Sifting {
                selection: Selection::after_a_match(),
                last_end: from,
                overshoot: (starts_quickly && !self.more_follows).then_some(OVERSHOOT),
            })
        });
        let searched = Searched {
            from: from - self.base,
            to: self.done - self.base,
            is_last: self.done == text.len() && !self.more_follows,
        };
        let found = self.hits.len();
        (sifting.selection).select(kind, &finder.patterns, searched, &mut self.hits);
        if let Some(last) = self.hits.last() {
            sifting.last_end = self.base + last.end as usize;
        }
        let kept = self.hits.len() + sifting.selection.unsettled_len();
        if found > WASTEFUL_HITS * kept + SINGLE_SEARCHES as usize && sifting.overshoot.is_some() {
            (self.done, self.single_searches_left) = (sifting.last_end, 1);
            sifting.selection = Selection::after_a_match();
        }
    }

    /// Whether text is left, or a stream has ended while matches were waiting to see what follows.
    #[inline]
    fn has_work(&self, text: &[u8]) -> bool {
        let is_unsettled = |it: &Sifting| it.selection.unsettled_len() > 0;
        self.done < text.len()
            || !self.more_follows && self.sifting.as_deref().is_some_and(is_unsettled)
    }
}
