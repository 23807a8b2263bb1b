//! What is asked of `needlemap find`, and how it went.

use std::path::PathBuf;

use crate::input::{ReadOptions, SeqType};

/// Where the patterns come from.
#[derive(Debug)]
pub enum Patterns {
    /// One pattern, as typed.
    One(Vec<u8>),
    /// Files with a pattern on each line, or FASTA or FASTQ.
    Files(Vec<PathBuf>),
}

/// How patterns are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The bytes themselves.
    Literal,
    /// Two hexadecimal digits for each byte.
    Hex,
    /// IUPAC nucleotide codes.
    Iupac,
    /// A regular expression.
    Regex,
}

/// What is printed and counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// A line for each match.
    Matches,
    /// Each record that has a match.
    Records,
    /// Each record that has none.
    OtherRecords,
    /// The number of matches of each pattern.
    CountByPattern,
    /// The number of matches in each record.
    CountByRecord,
}

impl Report {
    /// Whether a record's first match settles what is printed.
    pub(super) fn selects_records(self) -> bool {
        matches!(self, Self::Records | Self::OtherRecords)
    }

    /// Whether a record with so many matches is one that is asked for.
    pub(super) fn selects(self, matches: u64) -> bool {
        self.selects_records() && (matches > 0) == (self == Self::Records)
    }
}

/// A search, as the flags describe it.
#[derive(Debug)]
pub struct Find {
    /// What to look for.
    pub patterns: Patterns,
    /// How the patterns are written.
    pub syntax: Syntax,
    /// Where to look: `-` is standard input.
    pub files: Vec<PathBuf>,
    /// An index file to ask in their place.
    pub index: Option<PathBuf>,
    /// How the files are read.
    pub reading: ReadOptions,
    /// The name of the algorithm.
    pub algorithm: Option<String>,
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
    /// Whether the reverse complements are sought too.
    pub both_strands: bool,
    /// The most substitutions in a match, if any are to be counted.
    pub mismatches: Option<usize>,
    /// How many of a pattern's first letters, and of its last, allow no mismatch.
    pub exact_ends: [usize; 2],
    /// Whether a match may run from the end of a record into its start.
    pub circular: bool,
    /// What is printed and counted.
    pub report: Report,
    /// Whether a match's line ends in its text.
    pub show_match: bool,
    /// Whether each record's file is named.
    pub with_filename: bool,
    /// Whether to print the number of matches alone.
    pub count: bool,
    /// The most matches in each file.
    pub max_count: Option<u64>,
    /// Whether lines are JSON.
    pub json: bool,
    /// The threads that search, at least one.
    pub threads: usize,
    /// Whether to say how the search is made.
    pub explain: bool,
}

impl Find {
    pub(super) fn strands(&self) -> usize {
        1 + usize::from(self.both_strands)
    }

    pub(super) fn prints_lines(&self) -> bool {
        self.report == Report::Matches && !self.count
    }

    pub(super) fn prints_records(&self) -> bool {
        self.report.selects_records() && !self.count
    }

    /// The flag that a plain text cannot serve, if one is given.
    pub(super) fn flag_for_sequences(&self) -> Option<&'static str> {
        match self.report {
            Report::Records => Some("--records"),
            Report::OtherRecords => Some("-v"),
            _ => self.circular.then_some("--circular"),
        }
    }

    /// Whether `U` is read as `T` in a text of this type, where `None` is a plain one.
    pub(super) fn u_is_t(&self, text: Option<SeqType>) -> bool {
        text == Some(SeqType::Nucleotide) && !self.reading.keep_u
    }

    /// Fails if a flag makes no sense for a text of this type.
    pub(super) fn check_fits(&self, text: Option<SeqType>) -> Result<(), String> {
        const PROTEIN: &str = "if these are nucleotides, add --seq-type nucleotide";
        Err(match text {
            Some(SeqType::Protein) if self.both_strands => {
                format!("it holds protein, which has one strand; drop --both-strands, or {PROTEIN}")
            }
            Some(SeqType::Protein) if self.syntax == Syntax::Iupac => {
                format!(
                    "it holds protein, and --iupac takes nucleotide codes; use --regex in its place, or {PROTEIN}"
                )
            }
            None => match self.flag_for_sequences() {
                Some(flag) => format!(
                    "{flag} needs FASTA or FASTQ, and it is read as plain text, which has no records"
                ),
                None => return Ok(()),
            },
            _ => return Ok(()),
        })
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct FindOutcome {
    /// Whether there was a match.
    pub found: bool,
    /// Whether some file could not be searched to its end.
    pub failed: bool,
}
