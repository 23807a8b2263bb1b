//! The automaton as the paper has it: the trie, and failure links for its missing edges.

use super::outputs::Outputs;
use super::trie::{ROOT, Sorted, Trie};
use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::PatternSet;
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher};
use crate::single::trace::Hook;

pub(super) struct Links {
    pub(super) trie: Trie,
    /// The root's transitions, where most steps end.
    from_root: [u32; 256],
    pub(super) failure: Vec<u32>,
    pub(super) outputs: Outputs,
    pub(super) longest: usize,
}

impl Links {
    pub(super) fn new(sorted: Sorted<'_>) -> Self {
        let longest = sorted.group.longest();
        let (trie, ends) = Trie::new(sorted);
        let mut links = Self {
            from_root: std::array::from_fn(|byte| trie.child(ROOT, byte as u8).unwrap_or(ROOT)),
            failure: vec![ROOT; trie.len()],
            outputs: Outputs::default(),
            trie,
            longest,
        };
        for parent in 1..links.trie.len() {
            for child in links.trie.children(parent as u32) {
                links.failure[child] =
                    links.step(links.failure[parent], links.trie.labels[child], &mut ());
            }
        }
        links.outputs = Outputs::new(&ends, &links.failure);
        links
    }

    #[inline(always)]
    pub(super) fn step(&self, mut state: u32, byte: u8, hook: &mut impl Hook) -> u32 {
        while state != ROOT {
            if let Some(child) = self.trie.child(state, byte) {
                return child;
            }
            state = self.failure[state as usize];
            hook.note(|| format!("fail to {state}"));
        }
        self.from_root[usize::from(byte)]
    }

    /// Hands `report` each end and its chain until that returns true. Returns the last end passed.
    #[inline(always)]
    fn run(&self, chunk: Chunk<'_>, mut report: impl FnMut(u32, usize) -> bool) -> usize {
        let step = |state, &byte: &u8| self.step(state, chunk.patterns.fold(byte), &mut ());
        let mut state = chunk
            .warm_up(chunk.from, self.longest)
            .iter()
            .fold(ROOT, step);
        for (end, byte) in (chunk.from + 1..).zip(&chunk.text[chunk.from..]) {
            state = step(state, byte);
            if let Some(head) = self.outputs.head(state)
                && report(head, end)
            {
                return end;
            }
        }
        chunk.text.len()
    }
}

impl SetSearcher for Links {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        self.run(chunk, |head, end| {
            self.outputs.chains.report(head, end, out);
            out.len() >= chunk.enough
        })
    }

    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        let mut best = FirstHit::none_up_to(text.len());
        self.run(Chunk::new(patterns, text, from), |head, end| {
            let found = FirstHit::found(end, self.outputs.chains.first(head));
            best.improve(found, kind, patterns);
            kind.stops_at_first()
        });
        best
    }

    fn heap_bytes(&self) -> usize {
        self.trie.heap_bytes() + size_of_val(&self.failure[..]) + self.outputs.heap_bytes()
    }
}
