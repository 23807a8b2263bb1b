//! The groups of contenders that have a map, or that can be chosen by name.

use super::ranking::AUTO;
use super::record::{ExperimentKind, Record, SCALAR_ISA};
use super::workload::Workload;
use crate::Algorithm;

/// The five families of the textbooks; Shift-And and Shift-Or are one. A variant's name starts with
/// that of its family.
const TEXTBOOK_FAMILIES: [&str; 5] = ["shift-", "horspool", "boyer-moore", "kmp", "rabin-karp"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contest {
    /// Shift-Or, Horspool, BNDM and BOM: those on Navarro and Raffinot's map of 2002.
    Classic,
    /// The members of `Textbook` as their papers have them.
    TextbookPublished,
    /// The members of `Textbook` that use no vector instructions.
    TextbookScalar,
    /// All variants of the [`TEXTBOOK_FAMILIES`].
    Textbook,
    /// The members of `Ours` that use no vector instructions.
    Scalar,
    Simd,
    /// All but `auto` and the peers; users' matchers and plug-ins take part.
    Ours,
    /// Other libraries.
    Peers,
    Everyone,
}

impl Contest {
    /// Those that have a map of winners for one pattern in this workload, narrowest first.
    pub fn mapped(workload: Workload) -> &'static [Self] {
        use Contest::*;
        match workload {
            Workload::Scan => &[
                Classic,
                TextbookPublished,
                TextbookScalar,
                Textbook,
                Scalar,
                Ours,
            ],
            _ => &[Classic, Textbook, Scalar, Ours],
        }
    }

    /// In `--algos` and in file names.
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::TextbookPublished => "textbook-published",
            Self::TextbookScalar => "textbook-scalar",
            Self::Textbook => "textbook",
            Self::Scalar => "scalar",
            Self::Simd => "simd",
            Self::Ours | Self::Everyone => "all",
            Self::Peers => "peers",
        }
    }

    pub fn admits(self, record: &Record) -> bool {
        let name = record.algorithm.as_str();
        let is_single = record.experiment() == ExperimentKind::Single;
        match self {
            Self::Classic => ["shift-or", "horspool", "bndm", "bom"].contains(&name),
            Self::TextbookPublished => {
                let is_tuned = name.ends_with("-unrolled") || name.ends_with("-u128");
                Self::TextbookScalar.admits(record) && !is_tuned
            }
            Self::TextbookScalar => Self::Textbook.admits(record) && Self::Scalar.admits(record),
            Self::Textbook => is_single && textbook_family(name).is_some(),
            Self::Scalar => {
                let is_scalar = match algorithm_named(name) {
                    Some(algorithm) => !algorithm.is_vectorised(),
                    None => record.isa == SCALAR_ISA,
                };
                Self::Ours.admits(record) && is_scalar
            }
            Self::Simd => Self::Ours.admits(record) && !Self::Scalar.admits(record),
            Self::Ours => !record.peer && name != AUTO,
            Self::Peers => record.peer,
            Self::Everyone => true,
        }
    }
}

/// A user's matcher has none, whatever its name.
pub(crate) fn textbook_family(name: &str) -> Option<&'static str> {
    let family = TEXTBOOK_FAMILIES
        .into_iter()
        .find(|it| name.starts_with(it));
    family.filter(|_| algorithm_named(name).is_some())
}

/// Parsing would spell out every name, and rounds are planned by these groups.
fn algorithm_named(name: &str) -> Option<Algorithm> {
    Algorithm::all().find(|algorithm| algorithm.name() == name)
}
