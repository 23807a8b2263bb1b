use std::io;
use std::path::PathBuf;

/// Why a corpus has no text to give.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name is that of no corpus.
    #[error(
        "unknown corpus {0:?}; valid corpora are random:2 to random:256, dna, english, protein \
         and file:PATH"
    )]
    UnknownCorpus(String),
    /// What follows `random:` is not a number from 2 to 256.
    #[error("the alphabet size of a random corpus must be a number from 2 to 256, not {0:?}")]
    AlphabetSize(String),
    /// A text of this many bytes cannot be allocated.
    #[error("a text of {0} bytes does not fit in memory; choose a smaller size")]
    TooLarge(usize),
    /// The file is missing, unreadable, damaged or empty.
    #[error("cannot use {path:?} as a corpus: {cause}")]
    #[non_exhaustive]
    File {
        /// The file, as it was named.
        path: PathBuf,
        /// What is wrong with it.
        cause: io::Error,
    },
}
