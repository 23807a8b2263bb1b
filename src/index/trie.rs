//! The suffix trie: a node for every distinct substring.
//!
//! It is built on-line. A new byte extends every suffix so far, from the longest down the suffix
//! links, until one already has that edge. O(n²) time and memory. Ukkonen (1995).

use super::query::{JoinedIndex, index_type};
use super::text::{Records, check_len};
use super::{Error, Text};

const ROOT: u32 = 0;
const NONE: u32 = u32::MAX;

/// The trie of all suffixes. It grows with the square of the text, so it serves for teaching.
#[derive(Clone)]
pub struct SuffixTrie {
    records: Records,
    nodes: Vec<TrieNode>,
}

index_type!(SuffixTrie);

#[derive(Clone, Copy)]
struct TrieNode {
    child: u32,
    sibling: u32,
    /// The node of this string without its first byte.
    link: u32,
    /// The start of the suffix that ends here, if one does.
    suffix: Option<u16>,
    byte: u8,
}

impl SuffixTrie {
    /// The longest text that it takes. The trie then has up to two million nodes.
    pub const MAX_LEN: usize = 2048;

    /// Builds the trie.
    ///
    /// # Errors
    /// If the text is longer than [`MAX_LEN`](Self::MAX_LEN).
    pub fn new(text: Text) -> Result<Self, Error> {
        check_len("a suffix trie", Self::MAX_LEN, text.bytes.len())?;
        let (text, records) = text.join();
        let blank = TrieNode {
            child: NONE,
            sibling: NONE,
            link: NONE,
            suffix: None,
            byte: 0,
        };
        let mut trie = Self {
            records,
            nodes: vec![blank],
        };
        let mut whole = ROOT;
        for &byte in &text {
            // The whole text so far is a leaf, so its extension is the first node to be added.
            let mut suffix = std::mem::replace(&mut whole, trie.nodes.len() as u32);
            while suffix != NONE && trie.child(suffix, byte).is_none() {
                let new = trie.nodes.len() as u32;
                let sibling = std::mem::replace(&mut trie.nodes[suffix as usize].child, new);
                suffix = trie.nodes[suffix as usize].link;
                let link = if suffix == NONE {
                    ROOT
                } else {
                    trie.child(suffix, byte).unwrap_or(new + 1)
                };
                trie.nodes.push(TrieNode {
                    sibling,
                    link,
                    byte,
                    ..blank
                });
            }
        }
        for start in 0..text.len() as u16 {
            trie.nodes[whole as usize].suffix = Some(start);
            whole = trie.nodes[whole as usize].link;
        }
        trie.nodes.shrink_to_fit();
        Ok(trie)
    }

    /// The number of distinct, non-empty substrings: one for each node but the root.
    pub fn substrings(&self) -> usize {
        self.nodes.len() - 1
    }

    fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        let existing = |node: u32| (node != NONE).then_some(node);
        let first = existing(self.nodes[node as usize].child);
        std::iter::successors(first, move |&child| {
            existing(self.nodes[child as usize].sibling)
        })
    }

    fn child(&self, node: u32, byte: u8) -> Option<u32> {
        self.children(node)
            .find(|&child| self.nodes[child as usize].byte == byte)
    }

    /// The starts of the suffixes that end at or below the query's node.
    fn matching(&self, query: &[u8]) -> impl Iterator<Item = u32> {
        let mut pending = Vec::from_iter(
            query
                .iter()
                .try_fold(ROOT, |node, &byte| self.child(node, byte)),
        );
        let below = std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(node));
            Some(self.nodes[node as usize].suffix)
        });
        below.flatten().map(u32::from)
    }
}

impl JoinedIndex for SuffixTrie {
    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>) {
        out.extend(self.matching(query).take(limit));
    }

    fn occurrences(&self, query: &[u8]) -> usize {
        self.matching(query).count()
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }
}
