//! The automaton in a search for the leftmost match.
//!
//! It keeps the match that starts first, and of those the longest. It stops when its state, the longest
//! prefix of a pattern that ends here, starts later than that match. For [`MatchKind::LeftmostFirst`]
//! it leaves out each pattern that has an earlier one as a prefix. Of the rest, the longest at a start is
//! also the earliest.

use std::ops::Range;

use super::automatic_dfa_bytes;
use super::dfa::{DenseAutomaton, START};
use super::links::Links;
use super::trie::{ROOT, Sorted};
use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::multi::searcher::{FirstHit, SetSearcher};

pub(in crate::multi) struct LeftmostAutomaton {
    steps: Box<Steps>,
    /// The least state of each depth, up to one more than the greatest.
    least_at_depth: Vec<usize>,
    /// For each chain, its first pattern and the length of that.
    longest: Vec<(u32, u32)>,
}

#[expect(clippy::large_enum_variant, reason = "there is one, in a box")]
enum Steps {
    Dense(DenseAutomaton),
    Links(Links),
}

impl LeftmostAutomaton {
    pub(in crate::multi) fn new(group: LiteralGroup<'_>, kind: MatchKind) -> Self {
        let mut members = group.members.to_vec();
        if kind == MatchKind::LeftmostFirst {
            let is_beaten = Sorted::new(group).have_earlier_prefixes();
            members.retain(|&pattern| !is_beaten[pattern as usize]);
        }
        let group = LiteralGroup {
            members: &members,
            ..group
        };
        let (links, classes) = (Links::new(Sorted::new(group)), group.byte_classes());
        let mut least_at_depth = vec![ROOT as usize];
        for depth in 0..=group.longest() {
            least_at_depth.push(links.trie.children(least_at_depth[depth] as u32).start);
        }
        let firsts = links.outputs.chains.firsts();
        let longest = firsts
            .map(|it| (it, group.patterns.len_of(it) as u32))
            .collect();
        let steps = Box::new(match automatic_dfa_bytes(group, classes.1) {
            None => Steps::Links(links),
            Some(_) => {
                least_at_depth
                    .iter_mut()
                    .for_each(|it| *it *= DenseAutomaton::width(classes.1));
                Steps::Dense(DenseAutomaton::new(links, classes, false))
            }
        });
        Self {
            steps,
            least_at_depth,
            longest,
        }
    }

    /// The leftmost match from the start of `range` on, unless no match ends in `range`. `read` becomes
    /// the end of the bytes that were read.
    #[inline(always)]
    pub(in crate::multi) fn find(
        &self,
        patterns: &PatternSet,
        text: &[u8],
        range: Range<usize>,
        read: &mut usize,
    ) -> FirstHit {
        let best;
        (best, *read) = match &*self.steps {
            Steps::Dense(dense) => {
                let mut state = START;
                self.walk(text, range, |byte| {
                    // SAFETY: the state starts at the root, and changes only here.
                    state = unsafe { dense.step(state, byte) };
                    (state, dense.chain_at(state))
                })
            }
            Steps::Links(links) => {
                let mut state = ROOT;
                self.walk(text, range, |byte| {
                    state = links.step(state, patterns.fold(byte), &mut ());
                    (state as usize, links.outputs.head(state))
                })
            }
        };
        best
    }

    /// `step` gives the next state, and the chain of the patterns that end there.
    #[inline(always)]
    fn walk(
        &self,
        text: &[u8],
        range: Range<usize>,
        mut step: impl FnMut(u8) -> (usize, Option<u32>),
    ) -> (FirstHit, usize) {
        let (mut end, stop) = (range.start, range.end.min(text.len()));
        let (mut pattern, len) = loop {
            if end >= stop {
                return (FirstHit::none_up_to(stop), stop);
            }
            end += 1;
            if let (_, Some(chain)) = step(text[end - 1]) {
                break self.longest[chain as usize];
            }
        };
        let (mut start, mut best_end) = (end - len as usize, end);
        for &byte in &text[end..] {
            let (state, chain) = step(byte);
            end += 1;
            if state < self.least_at_depth[end - start] {
                break;
            }
            if let Some((longest, len)) = chain.map(|it| self.longest[it as usize])
                && end - len as usize <= start
            {
                (pattern, start, best_end) = (longest, end - len as usize, end);
            }
        }
        (FirstHit::found(best_end, pattern), end)
    }

    pub(in crate::multi) fn heap_bytes(&self) -> usize {
        let tables = match &*self.steps {
            Steps::Dense(dense) => dense.heap_bytes(),
            Steps::Links(links) => links.heap_bytes(),
        };
        size_of::<Steps>()
            + tables
            + size_of_val(&self.least_at_depth[..])
            + size_of_val(&self.longest[..])
    }
}
