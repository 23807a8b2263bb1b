//! Two searches of one chunk, for longer patterns and for shorter ones, as one.
//!
//! The shorter patterns go first, since they match more often. Wherever their search stops, that for
//! the longer ones stops too.

use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::PatternSet;
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher, Shared};

/// A search for the first match goes in turns, so that the shorter patterns never run far past a
/// longer one's match. A turn is this many bytes longer than all those before it.
const FIRST_TURN: usize = 256;

pub(super) struct Merged {
    pub(super) longer: Shared,
    /// The length of the shortest of those.
    pub(super) split: usize,
    pub(super) shorter: Shared,
}

impl Merged {
    /// The match that ends first in `turn`, where `find` gives that of one part.
    #[inline(always)]
    fn take_turn(&self, turn: &[u8], find: impl Fn(&Shared, &[u8]) -> FirstHit) -> FirstHit {
        let short = find(&self.shorter, turn);
        if short.end < self.split {
            return short;
        }
        let long = find(&self.longer, &turn[..short.end]);
        let changes_nothing = long.pattern().is_none() && long.end == short.end;
        if changes_nothing { short } else { long }
    }
}

impl SetSearcher for Merged {
    /// Any hits that `out` has already end before the chunk's.
    fn search(&self, mut chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let mut long = Vec::new();
        chunk.text = &chunk.text[..self.shorter.search(chunk, out)];
        let done = self.longer.search(chunk, &mut long);
        out.truncate(out.partition_point(|hit| hit.end as usize <= done));
        merge(out, &long);
        done
    }

    fn find_near(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        let turn = &text[..text.len().min(FIRST_TURN)];
        self.take_turn(turn, |part, text| part.find_near(patterns, text))
    }

    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        let find = |part: &Shared, text: &[u8]| part.find(patterns, text, from, kind);
        if kind.stops_at_first() {
            return self.take_turn(&text[..text.len().min(FIRST_TURN + 2 * from)], find);
        }
        let mut best = find(&self.shorter, text);
        best.improve(find(&self.longer, text), kind, patterns);
        best
    }

    fn heap_bytes(&self) -> usize {
        self.longer.memory_bytes() + self.shorter.memory_bytes()
    }

    fn describe(&self) -> String {
        format!("{}; {}", self.longer.describe(), self.shorter.describe())
    }
}

/// Adds `long` to the hits of shorter patterns, from the back and in place. Of two matches with one
/// end, the longer comes first.
fn merge(hits: &mut Vec<Hit>, long: &[Hit]) {
    let (mut short_left, mut long_left) = (hits.len(), long.len());
    hits.extend_from_slice(long);
    while short_left > 0 && long_left > 0 {
        let (short, long) = (hits[short_left - 1], long[long_left - 1]);
        let is_short = short.end >= long.end;
        hits[short_left + long_left - 1] = std::hint::select_unpredictable(is_short, short, long);
        short_left -= usize::from(is_short);
        long_left -= usize::from(!is_short);
    }
    hits[..long_left].copy_from_slice(&long[..long_left]);
}
