//! A set whose patterns have one byte each. The test for them is exact, so nothing is verified.

use std::sync::Arc;

use super::any_of::AnyOf;
use super::match_kind::MatchKind;
use super::patterns::{LiteralGroup, PatternSet};
use super::searcher::{Chunk, FirstHit, Hit, SetSearcher, Shared};
use crate::search::{ByteSet, Found};
use crate::simd::Backend;

const NO_PATTERN: u32 = u32::MAX;

pub(super) fn build(group: LiteralGroup<'_>, backend: Backend) -> Shared {
    let (mut owners, mut copies) = ([NO_PATTERN; 256], vec![NO_PATTERN; group.patterns.count()]);
    for &pattern in group.members.iter().rev() {
        let cases = group.patterns.cases(group.patterns.get(pattern)[0]);
        copies[pattern as usize] = owners[usize::from(cases[0])];
        cases
            .into_iter()
            .for_each(|byte| owners[usize::from(byte)] = pattern);
    }
    let set = ByteSet::from_iter(group.iter().flat_map(|it| group.patterns.cases(it[0])));
    Arc::new(ByteSearch {
        has_copies: copies.iter().any(|&it| it != NO_PATTERN),
        any: AnyOf::new(set, backend),
        owners,
        copies,
    })
}

pub(super) struct ByteSearch {
    any: AnyOf,
    /// The first pattern that matches each byte, and for each pattern the next that is the same.
    owners: [u32; 256],
    copies: Vec<u32>,
    pub(super) has_copies: bool,
}

impl ByteSearch {
    /// The offset and the pattern of the first match.
    #[inline(always)]
    pub(super) fn first(&self, text: &[u8]) -> Option<(usize, u32)> {
        self.with_owner(text, self.any.first_block(text).first()?)
    }

    #[inline(always)]
    pub(super) fn last(&self, text: &[u8]) -> Option<(usize, u32)> {
        self.with_owner(text, self.any.last_block(text).last()?)
    }

    #[inline(always)]
    fn with_owner(&self, text: &[u8], at: usize) -> Option<(usize, u32)> {
        Some((at, self.owner(*text.get(at)?)))
    }

    /// The next matches from offset `from` on, or from the text's end if that comes sooner.
    #[inline(always)]
    pub(super) fn next_block(&self, text: &[u8], from: usize) -> Found {
        let rest = text.get(from..).unwrap_or_default();
        self.any.first_block(rest).moved_by(from)
    }

    #[inline(always)]
    pub(super) fn owner(&self, byte: u8) -> u32 {
        self.owners[usize::from(byte)]
    }
}

impl SetSearcher for ByteSearch {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let mut found = Found::none_before(chunk.from);
        while found.end < chunk.text.len() {
            found = self.next_block(chunk.text, found.end);
            while let Some(at) = found.pop_first() {
                let mut pattern = self.owner(chunk.text[at]);
                while let Some(&copy) = self.copies.get(pattern as usize) {
                    out.push(Hit::new(at + 1, pattern));
                    pattern = copy;
                }
                if out.len() >= chunk.enough {
                    return at + 1;
                }
            }
        }
        chunk.text.len()
    }

    #[inline(always)]
    fn find(&self, _: &PatternSet, text: &[u8], from: usize, _: MatchKind) -> FirstHit {
        let found = |(at, pattern)| FirstHit::found(from + at + 1, pattern);
        (self.first(&text[from..])).map_or(FirstHit::none_up_to(text.len()), found)
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.copies[..])
    }

    fn describe(&self) -> String {
        format!("a test for any of {} bytes", self.any.set.len())
    }
}
