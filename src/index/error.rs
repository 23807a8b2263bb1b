//! What can go wrong with an index.

use std::io;
use std::path::PathBuf;

/// Why an index could not be built, asked, saved or loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is past a limit. Each record after the first counts one byte more.
    #[error("the text is too long: {what} takes at most {limit} bytes")]
    #[non_exhaustive]
    TextTooLong {
        /// What has the limit.
        what: &'static str,
        /// The limit in bytes.
        limit: usize,
    },
    /// The system refused the memory.
    #[error("the index needs another {bytes} bytes of memory, which the system refuses")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the refused allocation.
        bytes: usize,
    },
    /// A rate, a length or another setting is outside its limits.
    #[error("{0}")]
    InvalidOption(String),
    /// A query has no bytes.
    #[error("the query is empty; give at least one byte")]
    EmptyQuery,
    /// A query does not have the length that a [`KmerTable`](super::KmerTable) was built for.
    #[error("the query has {len} bytes, but this table answers only queries of {k}")]
    #[non_exhaustive]
    QueryLength {
        /// The query's length.
        len: usize,
        /// The table's.
        k: usize,
    },
    /// An index file could not be read or written.
    #[error("cannot {action} the index {}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// `read` or `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What is wrong. Its kind is `InvalidData` for a file that is foreign, newer, cut off or
        /// damaged.
        cause: io::Error,
    },
}
