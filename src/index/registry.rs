//! The list of indexes, as the harness measures them.

use super::error::Error;
use super::fm::FmIndex;
use super::kmer::KmerTable;
use super::query::TextIndex;
use super::suffix_array::{ArraySearch, SuffixArray};
use super::text::Text;
use super::tree::{SuffixTree, TreeConstruction};
use super::trie::SuffixTrie;
use crate::search::{Entry, algorithm_type, registry};

/// A larger tree takes minutes and gigabytes, and wins nothing.
const MAX_TREE_LEN: usize = 32 << 20;

algorithm_type! {
    /// An index, with the way it is built and searched.
    pub(crate) struct IndexAlgorithm
}

type BuiltIndex = Result<Box<dyn TextIndex>, Error>;

/// Builds the index of a text, for queries of the given length.
type BuildIndex = fn(Text, usize) -> BuiltIndex;

registry! {
    struct IndexAlgorithm => BuildIndex;
    KMER_TABLE: Entry::scalar("kmer-table", "a hash table of all k-mers").up_to(usize::MAX) => |text, k| Ok(Box::new(KmerTable::new(text, k)?)),
    SUFFIX_TRIE: Entry::scalar("suffix-trie", "a node for every substring").up_to(SuffixTrie::MAX_LEN) => |text, _| Ok(Box::new(SuffixTrie::new(text)?)),
    SUFFIX_TREE_NAIVE: Entry::scalar("suffix-tree-naive", "inserts each suffix from the root").up_to(MAX_TREE_LEN) => |text, _| tree(text, TreeConstruction::Naive),
    SUFFIX_TREE_MCCREIGHT: Entry::scalar("suffix-tree-mccreight", "inserts the suffixes along suffix links").up_to(MAX_TREE_LEN) => |text, _| tree(text, TreeConstruction::McCreight),
    SUFFIX_TREE_UKKONEN: Entry::scalar("suffix-tree-ukkonen", "extends the tree byte by byte").up_to(MAX_TREE_LEN) => |text, _| tree(text, TreeConstruction::Ukkonen),
    SUFFIX_ARRAY_PLAIN: Entry::scalar("suffix-array-plain", "binary search among the sorted suffixes").up_to(usize::MAX) => |text, _| array(text, ArraySearch::Plain),
    SUFFIX_ARRAY_MLR: Entry::scalar("suffix-array-mlr", "skips the prefix that both bounds share").up_to(usize::MAX) => |text, _| array(text, ArraySearch::Mlr),
    SUFFIX_ARRAY_LCP: Entry::scalar("suffix-array-lcp", "binary search with stored common prefixes").up_to(usize::MAX) => |text, _| array(text, ArraySearch::Lcp),
    FM_INDEX: Entry::scalar("fm-index", "backward search in the Burrows-Wheeler transform").up_to(usize::MAX) => |text, _| Ok(Box::new(FmIndex::new(text)?)),
}

impl IndexAlgorithm {
    /// The longest text that it is measured on.
    pub(crate) fn max_text_len(self) -> usize {
        self.0.max_len
    }
}

fn tree(text: Text, construction: TreeConstruction) -> BuiltIndex {
    Ok(Box::new(SuffixTree::with_construction(text, construction)?))
}

fn array(text: Text, search: ArraySearch) -> BuiltIndex {
    Ok(Box::new(SuffixArray::new(text)?.with_search(search)?))
}
