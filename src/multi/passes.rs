//! Several searches of one chunk, each for some of the patterns, as one.

use std::sync::Arc;

use super::patterns::{LiteralGroup, PatternSet};
use super::searcher::{Chunk, Hit, SetSearcher, Shared};
use crate::search::Error;

/// The bytes in which a search for the first match looks first.
const FIRST_SPAN: usize = 1 << 10;
/// With this many hits in hand, the passes start again on a part that is this many times shorter.
const MAX_HITS: usize = 128 << 10;
const SHORTENING: usize = 8;
/// An insertion sort gives up after this many moves for each hit.
const MOVES_PER_HIT: usize = 2;

/// Each gives its hits in any order, and they are of no use if it stops before the chunk's end.
pub(super) struct Passes(pub(super) Vec<Shared>);

/// A pass for every so many patterns.
pub(super) fn in_passes(
    all: LiteralGroup<'_>,
    most: usize,
    build: &dyn Fn(LiteralGroup<'_>) -> Result<Shared, Error>,
) -> Result<Shared, Error> {
    if all.len() <= most {
        return build(all);
    }
    let passes = all.members.chunks(most);
    let passes = passes.map(|members| build(LiteralGroup { members, ..all }));
    Ok(Arc::new(Passes(passes.collect::<Result<_, _>>()?)))
}

impl SetSearcher for Passes {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let (mut from, mut span) = (chunk.from, chunk.text.len() - chunk.from);
        // A pass cannot stop at a match, so where few are wanted the parts start short and double.
        if chunk.enough <= chunk.patterns.longest {
            span = span.min(FIRST_SPAN.max(4 * chunk.patterns.longest));
        }
        while from < chunk.text.len() && out.len() < chunk.enough {
            let (before, to) = (out.len(), chunk.text.len().min(from + span));
            let part = Chunk {
                text: &chunk.text[..to],
                from,
                enough: if span == 1 {
                    usize::MAX
                } else {
                    before + MAX_HITS
                },
                ..chunk
            };
            if self.0.iter().all(|pass| pass.search(part, out) == to) {
                sort(out, before, chunk.patterns);
                (from, span) = (to, chunk.text.len().min(2 * span));
            } else {
                out.truncate(before);
                span = span.div_ceil(SHORTENING);
            }
        }
        from
    }

    fn heap_bytes(&self) -> usize {
        let passes = self.0.iter().map(|pass| pass.memory_bytes());
        size_of_val(&self.0[..]) + passes.sum::<usize>()
    }

    fn describe(&self) -> String {
        Vec::from_iter(self.0.iter().map(|pass| pass.describe())).join("; ")
    }
}

/// Puts the hits from `first` on in the documented order.
fn sort(hits: &mut Vec<Hit>, first: usize, patterns: &PatternSet) {
    let new = &mut hits[first..];
    if new.is_sorted_by(|a, b| a.end < b.end) {
        return;
    }
    let order = |a: &Hit, b: &Hit| {
        let longer_first = || patterns.len_of(b.pattern).cmp(&patterns.len_of(a.pattern));
        a.end
            .cmp(&b.end)
            .then_with(longer_first)
            .then(a.pattern.cmp(&b.pattern))
    };
    // The hits of one pass are nearly in order, which suits an insertion sort.
    let mut moves_left = MOVES_PER_HIT * new.len();
    for mut i in 1..new.len() {
        while i > 0 && moves_left > 0 && order(&new[i - 1], &new[i]).is_gt() {
            new.swap(i - 1, i);
            (i, moves_left) = (i - 1, moves_left - 1);
        }
    }
    if moves_left == 0 {
        new.sort_unstable_by(order);
    }
    // Two q-grams of one pattern may have the same hash.
    hits.dedup_by_key(|hit| (hit.end, hit.pattern));
}
