//! Indexes of a text that stays while the queries change.
//!
//! All of them implement [`TextIndex`]. Any byte may be in the text or a query, and nobody adds a
//! sentinel. A [`Text`] may be several records; no match spans two.
//!
//! ```
//! use needlemap::index::{FmIndex, Text, TextIndex};
//!
//! let index = FmIndex::new(Text::from_records(["TAC", "GAC", "AC"])?)?;
//! assert_eq!(index.count(b"AC")?, 3);
//! assert_eq!(index.count(b"CG")?, 0);
//! let last = index.last(b"AC")?.unwrap();
//! assert_eq!((last.record, last.offset), (2, 0));
//! # Ok::<(), needlemap::index::Error>(())
//! ```

mod bwt;
mod error;
mod file;
mod fm;
mod kmer;
mod load;
mod memory;
mod packed;
mod query;
#[cfg(feature = "harness")]
mod registry;
mod sort;
mod suffix_array;
mod text;
mod tree;
mod trie;

pub use bwt::Bwt;
pub use error::Error;
pub use fm::{FmIndex, FmIndexBuilder};
pub use kmer::KmerTable;
pub use load::load;
pub use query::TextIndex;
#[cfg(feature = "harness")]
pub(crate) use registry::IndexAlgorithm;
#[cfg(feature = "cli")]
pub(crate) use sort::MAX_NARROW_LEN;
pub use suffix_array::{ArraySearch, SuffixArray};
pub use text::{Position, Text};
pub use tree::{SuffixTree, TreeConstruction};
pub use trie::SuffixTrie;
