//! The finished tree: inner nodes in preorder, and leaves in an order that keeps each subtree's
//! together, its root's own leaves first. It depends only on the tree, not on how that was built.

use super::growing::{self, GrowingTree, LEAF};
use crate::index::Error;
use crate::index::packed::Packed;

pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// The start of its suffix.
    Leaf(u32),
    /// Its number in preorder.
    Inner(u32),
}

#[derive(Clone, Copy)]
enum NodeField {
    Depth,
    /// The least and the greatest start of a suffix below.
    First,
    Last,
    /// Where the subtree's leaves begin.
    Leaves,
    /// The first inner node after the subtree.
    After,
}
const FIELDS: usize = 5;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct FlatTree {
    /// The fields of each inner node, and of one more that marks the end of the leaves.
    fields: Packed,
    leaves: Packed,
}

impl FlatTree {
    pub(super) fn new(tree: &GrowingTree<'_>) -> Result<Self, Error> {
        enum Visit {
            Enter(u32),
            Leave(u32),
        }

        // The empty suffix counts for the root, so up to n + 1 is stored.
        let leaves = tree.text.len() + 1;
        let mut layout = Self {
            fields: Packed::new(FIELDS * (tree.inner.len() + 1), leaves as u32)?,
            leaves: Packed::new(leaves, leaves as u32)?,
        };
        let (mut tasks, mut children) = (vec![Visit::Enter(growing::ROOT)], Vec::new());
        let (mut entered, mut placed) = (0, 0);
        while let Some(task) = tasks.pop() {
            match task {
                Visit::Enter(node) => {
                    let depth = tree.depth(node);
                    layout.set(entered, NodeField::Depth, depth);
                    tasks.push(Visit::Leave(entered));
                    children.extend(
                        tree.children(node)
                            .map(|it| (tree.symbol(tree.start(it), depth), it)),
                    );
                    children.sort_unstable();
                    for (_, child) in children.drain(..).rev() {
                        if child & LEAF == 0 {
                            tasks.push(Visit::Enter(child));
                        } else {
                            layout.leaves.set(placed, child & !LEAF);
                            placed += 1;
                        }
                    }
                    entered += 1;
                    layout.set(entered, NodeField::Leaves, placed as u32);
                }
                Visit::Leave(node) => {
                    layout.set(node, NodeField::After, entered);
                    let widen = |(first, last): (u32, u32), child| {
                        (first.min(layout.first(child)), last.max(layout.last(child)))
                    };
                    let (first, last) = layout.children(node).fold((u32::MAX, 0), widen);
                    layout.set(node, NodeField::First, first);
                    layout.set(node, NodeField::Last, last);
                }
            }
        }
        Ok(layout)
    }

    #[inline]
    fn get(&self, node: u32, field: NodeField) -> u32 {
        self.fields.get(FIELDS * node as usize + field as usize)
    }

    fn set(&mut self, node: u32, field: NodeField, value: u32) {
        self.fields
            .set(FIELDS * node as usize + field as usize, value);
    }

    #[inline]
    pub(super) fn depth(&self, node: u32) -> usize {
        self.get(node, NodeField::Depth) as usize
    }

    /// The least start of a suffix at or below `node`.
    #[inline]
    pub(super) fn first(&self, node: Node) -> u32 {
        match node {
            Node::Leaf(start) => start,
            Node::Inner(node) => self.get(node, NodeField::First),
        }
    }

    #[inline]
    pub(super) fn last(&self, node: Node) -> u32 {
        match node {
            Node::Leaf(start) => start,
            Node::Inner(node) => self.get(node, NodeField::Last),
        }
    }

    /// The leaves of the inner nodes from `from` up to `to`.
    #[inline]
    fn leaves_between(&self, from: u32, to: u32) -> impl ExactSizeIterator<Item = u32> {
        (self.get(from, NodeField::Leaves)..self.get(to, NodeField::Leaves))
            .map(|i| self.leaves.get(i as usize))
    }

    pub(super) fn leaves_below(&self, node: u32) -> impl ExactSizeIterator<Item = u32> {
        self.leaves_between(node, self.get(node, NodeField::After))
    }

    #[inline]
    pub(super) fn children(&self, node: u32) -> impl Iterator<Item = Node> {
        let after = self.get(node, NodeField::After);
        let within = move |child: u32| (child < after).then_some(child);
        let inner = std::iter::successors(within(node + 1), move |&it| {
            within(self.get(it, NodeField::After))
        });
        inner
            .map(Node::Inner)
            .chain(self.leaves_between(node, node + 1).map(Node::Leaf))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.fields.bytes.len() + self.leaves.bytes.len()
    }
}
