//! Why a finder could not be built.

use std::fmt;

use crate::{Algorithm, Isa};

/// Why a finder could not be built, or a name was not understood.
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
    /// The algorithm cannot ignore case.
    #[non_exhaustive]
    CaseFoldingUnsupported {
        /// The algorithm that was asked for.
        algorithm: Algorithm,
    },
    /// No algorithm has this name.
    #[non_exhaustive]
    UnknownAlgorithm {
        /// The name as given.
        name: String,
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
            Self::CaseFoldingUnsupported { algorithm } => write!(
                f,
                "{algorithm} cannot ignore case; these can: {}",
                list(Algorithm::all().filter(|other| other.can_ignore_case()))
            ),
            Self::UnknownAlgorithm { name } => write!(
                f,
                "unknown algorithm {name:?}; valid names: {}",
                list(Algorithm::all())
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
