//! The ways of searching that are timed.

use std::fmt;
use std::str::FromStr;

use super::error::Error;
use super::words::join;
use crate::input::did_you_mean;

/// The work that a search time stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Workload {
    /// Every overlapping match in the whole text.
    #[default]
    Scan,
    /// The same, for patterns that look like the text's own but do not occur.
    Absent,
    /// One prepared searcher, and the first match in each record.
    Records,
    /// The first match, then a new search behind it, to the end of the text.
    Restart,
    /// A new searcher for each record, then its first match.
    OneShot,
    /// The records as a column of rows that lie end to end, and the rows that match.
    Column,
}

/// What is searched, each by itself.
#[derive(PartialEq)]
enum SearchedUnit {
    WholeText,
    EachRecord,
}

/// What one search gives.
#[derive(PartialEq)]
enum Finds {
    All,
    First,
}

/// Lists the workloads. A variant of [`Workload`] that has no line here does not compile.
macro_rules! workloads {
    ($($id:ident: $name:literal, $parts:ident, $finds:ident, $summary:literal;)*) => {
        impl Workload {
            /// Every workload.
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                [$(Self::$id),*].into_iter()
            }

            /// The word in the `workload` column and after `--workload`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$id => $name,)* }
            }

            /// The timed work, in a few words.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$id => $summary,)* }
            }

            /// Whether it searches the text's lines or sequences one by one.
            pub(crate) fn has_records(self) -> bool {
                SearchedUnit::EachRecord == match self { $(Self::$id => SearchedUnit::$parts,)* }
            }

            /// Whether a search goes on past its first match.
            pub(crate) fn finds_all(self) -> bool {
                Finds::All == match self { $(Self::$id => Finds::$finds,)* }
            }
        }
    };
}

workloads! {
    Scan: "scan", WholeText, All, "every match in the whole text";
    Absent: "absent", WholeText, All, "the whole text, for patterns that do not occur";
    Records: "records", EachRecord, First, "the first match in each record, with one searcher";
    Restart: "restart", WholeText, First, "the first match, then a new search behind it, to the end";
    OneShot: "one-shot", EachRecord, First, "the first match in each record, with a new searcher for each";
    Column: "column", EachRecord, First, "the rows of a column that have a match";
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Workload {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|it| it.name() == name).ok_or_else(|| {
            let (hint, valid) = (did_you_mean(name, Self::all()), join(Self::all(), ", "));
            Error::InvalidOption(format!(
                "unknown workload {name:?}{hint}; the valid ones are {valid}"
            ))
        })
    }
}
