//! The verifier for a pattern with classes, which tests one position after another.
//!
//! The filters for classes propose ends in no order. So no end is done with until the chunk is, and
//! all their work is booked at its start.

use crate::multi::filter::{Findings, SetFlow, Verifier};
use crate::multi::searcher::Chunk;
use crate::search::costs;

/// Nanoseconds to verify a candidate, position by position.
pub(super) const CANDIDATE_COST: f32 = costs::INTERRUPTION + costs::COMPARISON;
/// A unit of work is the test of one position. A candidate costs this many more.
const CANDIDATE_UNITS: usize = 8;

pub(super) struct ClassVerifier {
    pub(super) pattern: u32,
}

impl Verifier for ClassVerifier {
    /// An end outside the chunk is ignored.
    #[inline(always)]
    fn verify(&self, end: usize, findings: &mut Findings<'_>) -> SetFlow {
        let Chunk {
            patterns,
            text,
            from,
            ..
        } = findings.chunk;
        let (classes, positions) = (&patterns.classes[..], patterns.classes_of(self.pattern));
        if end <= from || end < positions.len() || end > text.len() {
            return SetFlow::Continue(());
        }
        let pairs = positions.iter().zip(&text[end - positions.len()..end]);
        let matched = pairs
            .take_while(|&(&class, &byte)| classes[class as usize].contains(byte))
            .count();
        if matched == positions.len() {
            findings.report(end, self.pattern)?;
            findings.stop_if_enough(from)?;
        }
        findings.spend(from, CANDIDATE_UNITS + matched)
    }
}
