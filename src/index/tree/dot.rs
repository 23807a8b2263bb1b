//! A small tree as a Graphviz drawing.

use super::SuffixTree;
use super::layout::{Node, ROOT};
use crate::index::Error;
use crate::index::text::check_len;

/// The labels grow with the square of the text.
const MAX_LEN: usize = 1000;

impl SuffixTree {
    /// The tree in Graphviz's DOT language. An edge shows its bytes and its `(start, end)` in the
    /// text, with `$` for the text's end. A leaf shows the start of its suffix.
    ///
    /// # Errors
    /// If the text is longer than 1,000 bytes.
    pub fn to_dot(&self) -> Result<String, Error> {
        check_len("a drawing of a suffix tree", MAX_LEN, self.text.len())?;
        let mut dot = "digraph suffix_tree {\n  rankdir=LR;\n  node [shape=point];\n".to_owned();
        let mut pending = vec![ROOT];
        while let Some(parent) = pending.pop() {
            for child in self.sorted_children(parent) {
                let suffix = self.layout.first(child) as usize;
                let (name, end, marker) = match child {
                    Node::Leaf(_) => {
                        dot += &format!("  leaf{suffix} [shape=box, label=\"{suffix}\"];\n");
                        (format!("leaf{suffix}"), self.text.len(), "$")
                    }
                    Node::Inner(node) => {
                        pending.push(node);
                        (format!("node{node}"), suffix + self.layout.depth(node), "")
                    }
                };
                let start = suffix + self.layout.depth(parent);
                // Escaped twice: for the reader, who must tell a `$` from the end, and for DOT.
                let label = self.text[start..end]
                    .escape_ascii()
                    .to_string()
                    .replace('$', r"\x24");
                let label = label
                    .replace('\\', r"\\")
                    .replace('"', "\\\"")
                    .replace('&', "&amp;");
                dot += &format!(
                    "  node{parent} -> {name} [label=\"{label}{marker} ({start}, {end})\"];\n"
                );
            }
        }
        Ok(dot + "}\n")
    }
}
