//! The pigeonhole filter: k mismatches cannot spoil all of k + 1 pieces of the pattern, so every match
//! holds one piece exactly. A [`MultiFinder`] finds the pieces, and the window of each is verified.
//! The pieces of any number of patterns can share that one pass.
//!
//! O(nkm) at worst, when every piece occurs everywhere. It is fast while the pieces are rare.
//!
//! Wu and Manber, "Fast text searching allowing errors" (1992).

use std::ops::Range;

use super::pattern::{Head, MismatchPattern};
use super::searcher::{BuiltSearcher, MismatchSearcher, NearHit};
use crate::multi::{ClassPattern, MultiFinder};
use crate::search::Error;
use crate::simd::Backend;

/// A longer piece would be no rarer, and be found no faster.
const MAX_PIECE_LEN: usize = 256;
/// Pieces with classes are spelt out as literals if they have at most this many spellings on average.
const MOST_SPELLINGS: f64 = 16.0;

pub(super) struct Pigeonhole {
    finder: MultiFinder,
    /// For each piece, its pattern and where in that it ends.
    origins: Vec<(u32, u32)>,
    heads: Vec<Head>,
    greatest_k: usize,
}

#[inline]
pub(super) fn build(pattern: &MismatchPattern, backend: Backend) -> BuiltSearcher {
    Ok(Box::new(Pigeonhole::new(
        std::slice::from_ref(pattern),
        backend,
    )?))
}

/// The k + 1 pieces of a pattern.
pub(super) fn pieces(pattern: &MismatchPattern) -> impl Iterator<Item = Range<usize>> + use<> {
    let (m, count) = (pattern.len() as u64, pattern.k as u64 + 1);
    let bound = move |piece: u64| (piece * m / count) as usize;
    (0..count).map(move |piece| bound(piece)..bound(piece + 1).min(bound(piece) + MAX_PIECE_LEN))
}

impl Pigeonhole {
    #[inline]
    pub(super) fn new(patterns: &[MismatchPattern], backend: Backend) -> Result<Self, Error> {
        let all = (0..)
            .zip(patterns)
            .flat_map(|(i, pattern)| pieces(pattern).map(move |piece| (i, piece)));
        let all: Vec<(usize, Range<usize>)> = all.collect();
        let origin = |(i, piece): &(usize, Range<usize>)| (*i as u32, piece.end as u32);
        let builder = MultiFinder::builder().isa(backend.isa());
        let mut origins: Vec<_> = all.iter().map(origin).collect();
        let with = |finder: MultiFinder, origins| {
            finder.finish_set_up();
            Self {
                finder,
                origins,
                heads: patterns.iter().map(MismatchPattern::head).collect(),
                greatest_k: patterns.iter().map(|it| it.k).max().unwrap_or(0),
            }
        };
        if let Some(literals) = patterns
            .iter()
            .map(MismatchPattern::as_literal)
            .collect::<Option<Vec<_>>>()
        {
            let builder = builder.ascii_case_insensitive(literals.iter().any(|it| it.1));
            let pieces = all.iter().map(|(i, piece)| &literals[*i].0[piece.clone()]);
            return Ok(with(builder.build(Vec::from_iter(pieces))?, origins));
        }
        let classes = |(i, piece): &(usize, Range<usize>)| {
            ClassPattern(piece.clone().map(|at| patterns[*i].class(at)).collect())
        };
        let classes: Vec<_> = all.iter().map(classes).collect();
        let spellings_of = |piece: &ClassPattern| {
            piece
                .0
                .iter()
                .map(|it| f64::from(it.len().max(1)))
                .product::<f64>()
        };
        let finder =
            if classes.iter().map(spellings_of).sum::<f64>() <= MOST_SPELLINGS * all.len() as f64 {
                let mut literals = Vec::new();
                origins.clear();
                for (piece, classes) in all.iter().zip(&classes) {
                    literals.extend(spellings(classes));
                    origins.resize(literals.len(), origin(piece));
                }
                builder.build(literals)
            } else {
                builder.build_classes(&classes)
            };
        Ok(with(finder?, origins))
    }

    /// Fills `out`, which is empty, with the matches of the patterns that it was built for, as far as
    /// they end at `least_end` or later. It may give up, with false, if they are more than half the `room`.
    #[inline]
    pub(super) fn search_all(
        &self,
        patterns: &[MismatchPattern],
        text: &[u8],
        least_end: usize,
        out: &mut Vec<NearHit>,
        room: usize,
    ) -> bool {
        // A match is found once for each piece that it holds. The repeats go before they take much room.
        let mut most = room.min(1 << 16);
        for found in self.finder.find_iter(text) {
            let (index, piece_end) = self.origins[found.pattern];
            if let Some(start) = found.end.checked_sub(piece_end as usize)
                && self.heads[index as usize].least_mismatches(&text[start..]) <= self.greatest_k
                && let pattern = &patterns[index as usize]
                && start + pattern.len() >= least_end
                && let Some(window) = text.get(start..start + pattern.len())
                && let Some(mismatches) = pattern.verify(window)
            {
                out.push(NearHit {
                    pattern: index,
                    ..NearHit::new(start, mismatches)
                });
                if out.len() == most {
                    sort_without_repeats(out);
                    most = most.max(2 * out.len());
                    if most > room {
                        return false;
                    }
                }
            }
        }
        sort_without_repeats(out);
        true
    }
}

/// Every string that the classes accept. An empty class gets some byte, which verifying then refuses.
#[inline]
fn spellings(classes: &ClassPattern) -> Vec<Vec<u8>> {
    let mut all = vec![Vec::new()];
    for class in &classes.0 {
        let mut bytes = class.bytes();
        let (first, count) = (bytes.next().unwrap_or(0), all.len());
        for byte in bytes {
            for i in 0..count {
                all.push([&all[i][..], &[byte]].concat());
            }
        }
        all[..count]
            .iter_mut()
            .for_each(|spelling| spelling.push(first));
    }
    all
}

#[inline]
fn sort_without_repeats(hits: &mut Vec<NearHit>) {
    hits.sort_unstable();
    hits.dedup();
}

impl MismatchSearcher for Pigeonhole {
    #[inline]
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>) {
        self.search_all(std::slice::from_ref(pattern), text, 0, out, usize::MAX);
    }

    fn heap_bytes(&self) -> usize {
        self.finder.memory_bytes() + size_of_val(&self.origins[..]) + size_of_val(&self.heads[..])
    }

    fn describe(&self) -> Option<String> {
        Some(format!(
            "pigeonhole, with {} pieces found by {}",
            self.origins.len(),
            self.finder.explain()
        ))
    }
}
