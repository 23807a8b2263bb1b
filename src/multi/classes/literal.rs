//! The filter for a pattern with a literal part: [`Finder`] searches for that part.

use std::ops::Range;

use super::model::{Projection, pass_rate};
use super::verifier::{CANDIDATE_COST, ClassVerifier};
use crate::multi::filter::{Filter, Findings, SetFlow, Verifier};
use crate::multi::patterns::PatternSet;
use crate::search::{ByteSet, Error, costs};
use crate::simd::Backend;
use crate::single::Finder;

/// The bits in which the two cases of a letter agree.
pub(super) const CASELESS_BITS: u8 = !0x20;

const SHORT_LEN: f32 = 32.0;

pub(super) struct LiteralParts(Vec<LiteralPart>);

struct LiteralPart {
    finder: Finder,
    verifier: ClassVerifier,
    /// How far after the literal's start the pattern ends.
    ahead: usize,
}

/// The best run of positions that accept one byte or one letter, and its nanoseconds for each text
/// byte. `caseless` is the projection on [`CASELESS_BITS`].
pub(super) fn cheapest_run(
    set: &PatternSet,
    pattern: u32,
    caseless: &Projection,
) -> (f32, Range<usize>) {
    let is_literal = |&class: &u32| {
        let class = set.classes[class as usize];
        let first = || ByteSet::from_iter(class.bytes().next());
        class.len() == 1 || class.len() == 2 && class == first().ignoring_case(true)
    };
    let (mut best, mut start) = ((f32::INFINITY, 0..0), 0);
    for run in set.classes_of(pattern).split(|class| !is_literal(class)) {
        let rate = pass_rate(
            run.iter()
                .map(|&class| caseless.classes[class as usize].share),
        );
        let cost =
            costs::READING_A_BYTE * (SHORT_LEN / run.len() as f32).min(1.0) + CANDIDATE_COST * rate;
        if !run.is_empty() && cost < best.0 {
            best = (cost, start..start + run.len());
        }
        start += run.len() + 1;
    }
    best
}

impl LiteralParts {
    /// Each of `members` has a literal run.
    pub(super) fn new(
        set: &PatternSet,
        members: &[u32],
        caseless: &Projection,
        backend: Backend,
    ) -> Result<Self, Error> {
        let mut literals = Vec::new();
        for &pattern in members {
            let (positions, (_, run)) = (
                set.classes_of(pattern),
                cheapest_run(set, pattern, caseless),
            );
            let ahead = positions.len() - run.start;
            let (mut bytes, mut ignore_case) = (Vec::new(), false);
            for &class in &positions[run] {
                let class = set.classes[class as usize];
                bytes.extend(class.bytes().next());
                ignore_case |= class.len() > 1;
            }
            let builder = Finder::builder()
                .isa(backend.isa())
                .ascii_case_insensitive(ignore_case);
            literals.push(LiteralPart {
                finder: builder.build(bytes)?,
                verifier: ClassVerifier { pattern },
                ahead,
            });
        }
        Ok(Self(literals))
    }
}

impl Filter for LiteralParts {
    const NAME: &str = "a literal part";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let chunk = findings.chunk;
        for literal in &self.0 {
            let first = (chunk.from + 1).saturating_sub(literal.ahead);
            for start in literal.finder.find_iter(&chunk.text[first..]) {
                literal
                    .verifier
                    .verify(first + start + literal.ahead, findings)?;
            }
        }
        SetFlow::Continue(())
    }

    fn heap_bytes(&self) -> usize {
        let finders = self
            .0
            .iter()
            .map(|it| it.finder.memory_bytes() - size_of::<Finder>());
        size_of_val(&self.0[..]) + finders.sum::<usize>()
    }

    fn describe(&self) -> String {
        "which Finder searches for".to_owned()
    }
}
