//! Choosing matches that do not overlap from all matches, which come in order of end.
//!
//! The choice among the matches so far is kept as a list. A new match ends last, so it either joins
//! the list, replaces the list's tail, or is beaten for good. An entry is settled once the search is
//! the longest pattern's length past its start. No text is read twice.

use super::match_kind::MatchKind;
use super::patterns::PatternSet;
use super::searcher::Hit;
use crate::search::Match;

/// What one chunk leaves for the next. Ends count backwards from where the search has come to, so
/// they stay true when a stream's buffer moves.
pub(super) struct Selection {
    /// Chosen so far, but a match that is yet to end may replace them.
    unsettled: Vec<Hit>,
    /// The end of the last settled match, unless that is too far back to matter.
    settled_end: Option<usize>,
}

/// A chunk that has been searched. Its hits end after `from`, and no later than `to`.
pub(super) struct Searched {
    pub(super) from: usize,
    pub(super) to: usize,
    /// No text follows.
    pub(super) is_last: bool,
}

impl Selection {
    /// For a search that starts where a match has ended.
    #[inline]
    pub(super) fn after_a_match() -> Self {
        Self {
            unsettled: Vec::new(),
            settled_end: Some(0),
        }
    }

    #[inline]
    pub(super) fn unsettled_len(&self) -> usize {
        self.unsettled.len()
    }

    /// Replaces a chunk's `hits` with the matches that are now settled. With [`MatchKind::All`] the
    /// match that ends first wins.
    pub(super) fn select(
        &mut self,
        kind: MatchKind,
        patterns: &PatternSet,
        Searched { from, to, is_last }: Searched,
        hits: &mut Vec<Hit>,
    ) {
        let whole = |hit: &Hit| hit.to_match(0, patterns);
        let count_from = |origin: usize, hit: Hit| Hit {
            end: origin as u32 - hit.end,
            ..hit
        };
        let may_win_later = kind != MatchKind::All && patterns.shortest < patterns.longest;
        let mut chosen = self.unsettled.len();
        hits.extend(self.unsettled.drain(..).map(|it| count_from(from, it)));
        hits.rotate_right(chosen);

        let mut floor = self.settled_end.map_or(0, |it| from.saturating_sub(it));
        let mut last_end = hits[..chosen].last().map_or(floor, |it| it.end as usize);
        let new_hits = chosen..hits.len();
        for next in new_hits {
            let (hit, new): (_, Match) = (hits[next], whole(&hits[next]));
            if new.start < last_end {
                if new.start < floor || !may_win_later {
                    continue;
                }
                let is_before = |it: &Hit| it.end as usize <= new.start;
                let rival = match hits[..chosen - 1].last().is_none_or(is_before) {
                    true => chosen - 1,
                    false => hits[..chosen].partition_point(is_before),
                };
                if !kind.prefers(new, whole(&hits[rival])) {
                    continue;
                }
                chosen = rival;
            }
            hits[chosen] = hit;
            (chosen, last_end) = (chosen + 1, new.end);
        }
        hits.truncate(chosen);

        if !is_last && may_win_later {
            let settled = hits.partition_point(|it| whole(it).start + patterns.longest <= to);
            let unsettled = hits.drain(settled..).map(|it| count_from(to, it));
            self.unsettled.extend(unsettled);
        }
        floor = hits.last().map_or(floor, |it| it.end as usize);
        self.settled_end = Some(to - floor).filter(|&back| floor > 0 && back < patterns.longest);
    }
}
