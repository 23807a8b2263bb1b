//! Why a finder could not be built, or could not search a column.

use std::fmt;

use super::{Algorithm, MultiAlgorithm};
use crate::simd::Isa;

/// Why a finder could not be built, a column was refused, or a name was not understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern has no bytes.
    EmptyPattern,
    /// The pattern is longer than [`Algorithm::max_pattern_len`].
    #[non_exhaustive]
    PatternTooLong {
        /// The algorithm that was asked for.
        algorithm: Algorithm,
        /// The pattern's length in bytes.
        len: usize,
    },
    /// A pattern for search with mismatches is past the library's limit, or the algorithm's.
    #[non_exhaustive]
    PatternTooLarge {
        /// The limit, in words.
        limit: String,
    },
    /// So many mismatches are allowed that every window would match.
    #[non_exhaustive]
    TooManyMismatches {
        /// The mismatches that were to be allowed.
        k: usize,
        /// The pattern's length.
        len: usize,
    },
    /// The algorithm cannot ignore case.
    #[non_exhaustive]
    CaseFoldingUnsupported {
        /// The algorithm that was asked for.
        algorithm: Algorithm,
    },
    /// The set has no patterns.
    EmptySet,
    /// A pattern of a set has no bytes.
    #[non_exhaustive]
    EmptyPatternInSet {
        /// Its index in the set.
        index: usize,
    },
    /// The set is past the library's limits, or the algorithm's.
    #[non_exhaustive]
    SetTooLarge {
        /// The limit, in words.
        limit: String,
    },
    /// The algorithm cannot search for patterns with classes.
    #[non_exhaustive]
    ClassesUnsupported {
        /// The algorithm that was asked for.
        algorithm: MultiAlgorithm,
    },
    /// A byte of the pattern is no IUPAC nucleotide code.
    #[non_exhaustive]
    NotIupac {
        /// The byte.
        byte: u8,
        /// Its offset in the pattern.
        position: usize,
    },
    /// A regular expression is malformed, unsupported or past a limit.
    #[non_exhaustive]
    Regex {
        /// Its index in the set.
        index: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// An offset of a column is negative, less than the one before, or past the end of the values.
    #[non_exhaustive]
    BadOffset {
        /// Its index among the offsets.
        index: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A bitmap has fewer bits than its column has rows.
    #[non_exhaustive]
    BitmapTooShort {
        /// The column's rows.
        rows: usize,
        /// The bitmap's length.
        bytes: usize,
    },
    /// No algorithm has this name.
    #[non_exhaustive]
    UnknownAlgorithm {
        /// The name as given.
        name: String,
        /// The names that would have been understood.
        valid: Vec<String>,
    },
    /// No instruction set has this name.
    #[non_exhaustive]
    UnknownIsa {
        /// The name as given.
        name: String,
    },
    /// This CPU lacks the instruction set.
    #[non_exhaustive]
    UnavailableIsa {
        /// The instruction set that was asked for.
        isa: Isa,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyPattern => write!(f, "the pattern is empty; give at least one byte"),
            Self::PatternTooLong { algorithm, len } => write!(
                f,
                "the pattern has {len} bytes, but {algorithm} takes at most {}",
                algorithm.max_pattern_len()
            ),
            Self::PatternTooLarge { limit } => write!(f, "the pattern is too large: {limit}"),
            Self::TooManyMismatches { k, len } => write!(
                f,
                "with {k} mismatches, a pattern of {len} would match everywhere; allow fewer than its length"
            ),
            Self::CaseFoldingUnsupported { algorithm } => write!(
                f,
                "{algorithm} cannot ignore case; these can: kmp-simd, packed, fixed-probes, sampled, bit-planes, auto"
            ),
            Self::EmptySet => write!(f, "the set is empty; give at least one pattern"),
            Self::EmptyPatternInSet { index } => write!(
                f,
                "the pattern at index {index} is empty; give at least one byte"
            ),
            Self::SetTooLarge { limit } => write!(f, "the set is too large: {limit}"),
            Self::ClassesUnsupported { algorithm } => {
                write!(
                    f,
                    "{algorithm} cannot search for classes; auto and shift-and can"
                )
            }
            Self::NotIupac { byte, position } => write!(
                f,
                "'{}' at offset {position} is no IUPAC code; those are ACGTU, RYSWKM, BDHV, N and I",
                byte.escape_ascii()
            ),
            Self::Regex { index, cause } => {
                write!(f, "cannot use the expression at index {index}: {cause}")
            }
            Self::BadOffset { index, cause } => {
                write!(f, "cannot use the offset at index {index}: {cause}")
            }
            Self::BitmapTooShort { rows, bytes } => write!(
                f,
                "the bitmap is too short: {rows} rows need {} bytes, and it has {bytes}",
                rows.div_ceil(8)
            ),
            Self::UnknownAlgorithm { name, valid } => write!(
                f,
                "unknown algorithm {name:?}; valid names: {}",
                list(valid)
            ),
            Self::UnknownIsa { name } => write!(
                f,
                "unknown instruction set {name:?}; valid names: {}",
                list(Isa::ALL)
            ),
            Self::UnavailableIsa { isa } => write!(
                f,
                "this CPU lacks the instruction set {isa}; it has: {}",
                list(Isa::available())
            ),
        }
    }
}

impl std::error::Error for Error {}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    names.join(", ")
}
