//! The trie, numbered breadth first, so that a node's children are neighbours.

use std::cmp::Ordering;
use std::ops::Range;

use crate::multi::patterns::{LiteralGroup, PatternSet};

pub(super) const ROOT: u32 = 0;
/// More children than this are searched by halving.
const MAX_SCANNED: usize = 8;

/// A group in dictionary order, which tells the size of its trie before that is built.
pub(super) struct Sorted<'a> {
    pub(super) group: LiteralGroup<'a>,
    /// Each pattern, and the length of the prefix that it shares with the one before.
    order: Vec<(u32, u32)>,
    pub(super) states: usize,
}

impl<'a> Sorted<'a> {
    pub(super) fn new(group: LiteralGroup<'a>) -> Self {
        let patterns = group.patterns;
        let folded = |index| patterns.get(index).iter().map(|&byte| patterns.fold(byte));
        let mut order: Vec<_> = group.members.iter().map(|&index| (index, 0)).collect();
        order.sort_unstable_by(|a, b| dictionary_order(patterns, a.0, b.0));
        let mut states = 1 + group.total_len();
        for i in 1..order.len() {
            let pairs = folded(order[i - 1].0).zip(folded(order[i].0));
            let shared = pairs.take_while(|(a, b)| a == b).count();
            order[i].1 = shared as u32;
            states -= shared;
        }
        Self {
            group,
            order,
            states,
        }
    }

    /// For each pattern of the set, whether one that was given before it is its prefix.
    pub(super) fn have_earlier_prefixes(&self) -> Vec<bool> {
        let patterns = self.group.patterns;
        // The prefixes of the last pattern that have none themselves. Each was given before the shorter ones.
        let (mut prefixes, mut has_one) = (Vec::new(), vec![false; patterns.count()]);
        for &(pattern, shared) in &self.order {
            while prefixes
                .pop_if(|it| patterns.len_of(*it) > shared as usize)
                .is_some()
            {}
            match prefixes.last() {
                Some(&prefix) if prefix < pattern => has_one[pattern as usize] = true,
                _ => prefixes.push(pattern),
            }
        }
        has_one
    }
}

/// Equal patterns are in the order of their indices. Not inlined, which keeps the sort small.
#[inline(never)]
fn dictionary_order(patterns: &PatternSet, a: u32, b: u32) -> Ordering {
    let folded = |index| patterns.get(index).iter().map(u8::to_ascii_lowercase);
    let order = match patterns.ignore_case {
        true => folded(a).cmp(folded(b)),
        false => patterns.get(a).cmp(patterns.get(b)),
    };
    order.then(a.cmp(&b))
}

pub(super) struct Trie {
    /// For each node, and once more for the end.
    first_child: Vec<u32>,
    /// The byte on the edge into each node.
    pub(super) labels: Vec<u8>,
}

impl Trie {
    /// Also returns the node at which each pattern ends, as ascending `(node, pattern)`.
    pub(super) fn new(sorted: Sorted<'_>) -> (Self, Vec<(u32, u32)>) {
        let patterns = sorted.group.patterns;
        let mut first_child = Vec::with_capacity(sorted.states + 1);
        let mut labels = Vec::with_capacity(sorted.states);
        labels.push(0);
        let mut ends = Vec::with_capacity(sorted.order.len());
        // The patterns that go deeper, each with the node that it has reached.
        let mut live: Vec<_> = sorted
            .order
            .iter()
            .map(|&(index, shared)| (index, shared, ROOT))
            .collect();
        for depth in 0..sorted.group.longest() {
            live.retain_mut(|(index, shared, node)| {
                let pattern = patterns.get(*index);
                if *shared as usize <= depth {
                    first_child.resize(
                        first_child.len().max(*node as usize + 1),
                        labels.len() as u32,
                    );
                    labels.push(patterns.fold(pattern[depth]));
                }
                *node = labels.len() as u32 - 1;
                if pattern.len() == depth + 1 {
                    ends.push((*node, *index));
                }
                pattern.len() > depth + 1
            });
        }
        first_child.resize(labels.len() + 1, labels.len() as u32);
        (
            Self {
                first_child,
                labels,
            },
            ends,
        )
    }

    pub(super) fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline(always)]
    pub(super) fn children(&self, node: u32) -> Range<usize> {
        self.first_child[node as usize] as usize..self.first_child[node as usize + 1] as usize
    }

    #[inline(always)]
    pub(super) fn child(&self, node: u32, byte: u8) -> Option<u32> {
        let children = self.children(node);
        let labels = &self.labels[children.clone()];
        let at = match labels.len() {
            ..=MAX_SCANNED => labels.iter().position(|&label| label == byte)?,
            _ => labels.binary_search(&byte).ok()?,
        };
        Some((children.start + at) as u32)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.first_child[..]) + self.labels.len()
    }
}
