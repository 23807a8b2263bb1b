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
    /// Whether a match may run from the end of a record into its start.
    pub circular: bool,
    /// What is printed and counted.
    pub report: Report,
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

    /// Whether `U` is read as `T` in a text of this type, where `None` is a plain one.
    pub(super) fn u_is_t(&self, text: Option<SeqType>) -> bool {
        text == Some(SeqType::Nucleotide) && !self.reading.keep_u
    }

    /// Fails if a flag makes no sense for a text of this type.
    pub(super) fn check_fits(&self, text: Option<SeqType>) -> Result<(), String> {
        const PROTEIN: &str = "if these are nucleotides, add --seq-type nucleotide";
        const PLAIN: &str = "it is read as plain text, which has no records; --format fasta or fastq overrides that";
        Err(match text {
            Some(SeqType::Protein) if self.both_strands => {
                format!("it holds protein, which has one strand; drop --both-strands, or {PROTEIN}")
            }
            Some(SeqType::Protein) if self.syntax == Syntax::Iupac => {
                format!(
                    "it holds protein, and --iupac takes nucleotide codes; use --regex, or {PROTEIN}"
                )
            }
            None if self.circular => format!("--circular needs sequences, and {PLAIN}"),
            None if self.report != Report::Matches => {
                format!("--records needs sequences, and {PLAIN}")
            }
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
