use std::io;
use std::path::PathBuf;

/// Why results could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The results have no cell.
    #[error("nothing to draw: the results have no row with a text and a pattern length")]
    Empty,
    /// [`Metric::Reads`](crate::harness::Metric::Reads) was asked for, but no row has a count.
    #[error(
        "no row counts the bytes read; measure a scalar algorithm, such as horspool, with --metric reads"
    )]
    NoReads,
    /// A chosen contender or group has no row.
    #[error("the results have no contender or group {name:?}; they have {known}")]
    #[non_exhaustive]
    NoSuchContender {
        /// The name that was chosen.
        name: String,
        /// The names that would do, as a list.
        known: String,
    },
    /// No row has a time, or only rows of indexes, which have no tables by pattern length.
    #[error("nothing to write about: no row has a time, or the results are those of indexes")]
    NoTimes,
    /// A family was given the name of a contender that is in no family.
    #[error(
        "the family {0:?} has the name of a contender: make that a member, or choose another name"
    )]
    FamilyName(String),
    /// Runs that were to be compared have no contender in common.
    #[error("the runs have no contender in common: {0}")]
    NoCommonContender(String),
    /// A chart could not be rendered.
    #[error("cannot draw {chart}: {cause}")]
    #[non_exhaustive]
    Render {
        /// The chart's name.
        chart: String,
        /// What went wrong.
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
    /// A file or folder could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}
