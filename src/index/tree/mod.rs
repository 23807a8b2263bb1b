//! The suffix tree: the suffix trie with each unbranched path drawn as one edge.
//!
//! An edge's label is a range of the text, so the tree has O(n) size. Its inner nodes for
//! `mississippi` are i, issi, p, s, si and ssi. A [`construction`] builds a [`growing`] tree, which is then
//! laid out for searching. Nothing recurses.

mod construction;
mod dot;
mod growing;
mod layout;
mod narration;

use super::query::{JoinedIndex, index_type};
use super::text::{Records, check_len};
use super::{Error, SuffixArray, Text, memory};
pub use construction::TreeConstruction;
use growing::GrowingTree;
use layout::{FlatTree, Node, ROOT};

/// A suffix tree with its text. Count, first and last take O(m), however many matches there are.
///
/// Up to 32 MiB it takes at most 20 bytes a character, and while it is built up to twice that.
/// Trees are equal if they have the same text, nodes and edges.
#[derive(Clone)]
pub struct SuffixTree {
    text: Vec<u8>,
    records: Records,
    layout: FlatTree,
    steps: u64,
}

index_type!(SuffixTree);

impl PartialEq for SuffixTree {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.records, &self.layout) == (&other.text, &other.records, &other.layout)
    }
}

impl Eq for SuffixTree {}

impl SuffixTree {
    /// The longest text that it takes: 1 GiB.
    pub const MAX_LEN: usize = 1 << 30;

    /// Builds the tree by [`TreeConstruction::McCreight`].
    ///
    /// # Errors
    /// If the text is longer than [`MAX_LEN`](Self::MAX_LEN), or memory runs out.
    pub fn new(text: Text) -> Result<Self, Error> {
        Self::with_construction(text, TreeConstruction::default())
    }

    /// Builds the same tree in the given way.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_construction(text: Text, construction: TreeConstruction) -> Result<Self, Error> {
        check_len("a suffix tree", Self::MAX_LEN, text.bytes.len())?;
        let (text, records) = text.join();
        let mut tree = GrowingTree::new(&text)?;
        construction.grow(&mut tree, &mut ());
        let (layout, steps) = (FlatTree::new(&tree)?, tree.steps);
        Ok(Self {
            text,
            records,
            layout,
            steps,
        })
    }

    /// The steps of a construction, in words.
    #[cfg(feature = "cli")]
    pub(crate) fn trace(text: &[u8], construction: TreeConstruction) -> Result<Vec<String>, Error> {
        let mut steps = Vec::new();
        construction.grow(&mut GrowingTree::new(text)?, &mut steps);
        Ok(steps)
    }

    /// The work that its construction took: edges looked at, and bytes compared along them.
    pub fn construction_steps(&self) -> u64 {
        self.steps
    }

    /// The suffix array, read off the leaves from left to right.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_suffix_array(&self) -> Result<SuffixArray, Error> {
        let (mut suffixes, mut pending) =
            (memory::large(self.text.len())?, vec![Node::Inner(ROOT)]);
        while let Some(node) = pending.pop() {
            match node {
                Node::Leaf(start) if start as usize == self.text.len() => {}
                Node::Leaf(start) => suffixes.push(start),
                Node::Inner(node) => pending.extend(self.sorted_children(node).iter().rev()),
            }
        }
        Ok(SuffixArray::from_parts(
            self.text.clone(),
            self.records.clone(),
            suffixes,
        ))
    }

    /// The first byte of the edge from a node of this depth to `child`. `None` is the text's end.
    #[inline]
    fn first_byte(&self, depth: usize, child: Node) -> Option<u8> {
        self.text
            .get(self.layout.first(child) as usize + depth)
            .copied()
    }

    fn sorted_children(&self, node: u32) -> Vec<Node> {
        let mut children: Vec<_> = self.layout.children(node).collect();
        children.sort_by_key(|&child| self.first_byte(self.layout.depth(node), child));
        children
    }

    /// The highest node whose string begins with `query`.
    fn locus(&self, query: &[u8]) -> Option<Node> {
        // Only the first byte of each edge is followed. One comparison then checks all the rest.
        let mut node = Node::Inner(ROOT);
        while let Node::Inner(inner) = node
            && let depth = self.layout.depth(inner)
            && let Some(&byte) = query.get(depth)
        {
            node = self
                .layout
                .children(inner)
                .find(|&child| self.first_byte(depth, child) == Some(byte))?;
        }
        self.text[self.layout.first(node) as usize..]
            .starts_with(query)
            .then_some(node)
    }
}

impl JoinedIndex for SuffixTree {
    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>) {
        match self.locus(query) {
            Some(Node::Inner(node)) => out.extend(self.layout.leaves_below(node).take(limit)),
            Some(Node::Leaf(start)) if limit > 0 => out.push(start),
            _ => {}
        }
    }

    fn occurrences(&self, query: &[u8]) -> usize {
        match self.locus(query) {
            Some(Node::Inner(node)) => self.layout.leaves_below(node).len(),
            leaf => usize::from(leaf.is_some()),
        }
    }

    fn extremes(&self, query: &[u8]) -> Option<[u32; 2]> {
        self.locus(query)
            .map(|node| [self.layout.first(node), self.layout.last(node)])
    }

    fn heap_bytes(&self) -> usize {
        self.text.len() + self.layout.heap_bytes()
    }
}
