//! The library's choice: `simd-count`, unless the pattern's pieces are long enough for `pigeonhole` to
//! skip most of the text. Its worst case is theirs, O(nkm).

use super::pattern::MismatchPattern;
use super::pigeonhole::{self, pieces};
use super::searcher::BuiltSearcher;
use super::simd_count::SimdCount;
use crate::simd::Backend;

/// These are nanoseconds, as `map mismatch` measured them on AVX2: for each text byte, a step of
/// `simd-count` and each of its probes; and for each candidate, its verification.
const STEP_COST: f32 = 0.015;
const PROBE_COST: f32 = 0.011;
const CANDIDATE_COST: f32 = 20.0;
/// For each text byte, the search for pieces: this much ÷ their length, within those bounds.
const PIECE_COST: f32 = 2.4;
const PIECE_COSTS: (f32, f32) = (0.015, 0.105);
/// In prose a shorter piece is often a word, and far more frequent than its letters suggest.
const LEAST_PIECE_LEN: usize = 7;
/// So many pieces fit every limit of a set.
const MAX_PIECES: usize = 1 << 12;

/// What each way of searching for a pattern should take for a byte of text.
pub(super) struct Costs {
    pub counting: f32,
    /// That of `pigeonhole`, besides the search for its pieces.
    pub verifying: f32,
    pub counter: SimdCount,
}

impl Costs {
    pub(super) fn of(pattern: &MismatchPattern, backend: Backend) -> Self {
        let shares = pattern.shares();
        let counter = SimdCount::new(pattern, &shares, backend);
        let candidates: f32 = pieces(pattern)
            .map(|piece| shares[piece].iter().product::<f32>())
            .sum();
        Self {
            counting: match counter.can_filter(pattern.k) {
                true => STEP_COST + PROBE_COST * counter.first_probes as f32,
                false => CANDIDATE_COST,
            },
            verifying: CANDIDATE_COST * candidates,
            counter,
        }
    }
}

#[inline]
pub(super) fn build(pattern: &MismatchPattern, backend: Backend) -> BuiltSearcher {
    let (costs, piece_len) = (Costs::of(pattern, backend), pattern.len() / (pattern.k + 1));
    let filtering =
        (PIECE_COST / piece_len as f32).clamp(PIECE_COSTS.0, PIECE_COSTS.1) + costs.verifying;
    let pays = piece_len >= LEAST_PIECE_LEN && pattern.k < MAX_PIECES && filtering < costs.counting;
    // One piece is an exact search.
    if pattern.k == 0 || pays {
        pigeonhole::build(pattern, backend)
    } else {
        Ok(Box::new(costs.counter))
    }
}
