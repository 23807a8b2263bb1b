//! The user's own patterns.

use std::collections::HashSet;
use std::path::Path;

use crate::corpus::Corpus;
use crate::harness::measure::TextPool;
use crate::harness::results::Error;
use crate::input::residues::{AMBIGUOUS, are_nucleotides, count, u_to_t};
use crate::input::{Origin, Purpose, SeqType, quoted, read_patterns, read_records};
use crate::order::ascending;

const MAX_PATTERNS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub(super) struct PatternFile {
    patterns: Vec<Vec<u8>>,
    /// What the user should know about the file.
    pub warnings: Vec<String>,
}

impl PatternFile {
    /// The patterns are read as primers if all `corpora` are sequences.
    pub fn read(path: &Path, corpora: &[Corpus]) -> Result<Self, Error> {
        let seq_types: Option<Vec<_>> = corpora.iter().map(seq_type).collect();
        let seq_type = seq_types.and_then(|it| it.first().copied());
        let mut patterns = Vec::new();
        let mut keep = |_: &[u8], pattern: &[u8]| {
            if patterns.len() == MAX_PATTERNS {
                return Err(format!(
                    "there are more than {MAX_PATTERNS}; take a part of them"
                ));
            }
            patterns.push(pattern.to_vec());
            Ok(())
        };
        let name = path.display();
        let purpose = seq_type.map_or(Purpose::Text, Purpose::Primers);
        let notes = read_patterns(&Origin::Path(Some(path.to_owned())), purpose, &mut keep);
        let notes = notes.map_err(|cause| {
            Error::InvalidOption(format!("cannot use the patterns in {name}: {cause}"))
        })?;
        let doubt = patterns.iter().find_map(|pattern| {
            let doubt = match seq_type {
                None if pattern.trim_ascii().len() < pattern.len() => {
                    "white space around a pattern is searched for too"
                }
                Some(SeqType::Nucleotide) if !are_nucleotides(pattern) => {
                    "a pattern with other letters than nucleotides cannot occur"
                }
                Some(SeqType::Nucleotide) if count(pattern, AMBIGUOUS) > 0 => {
                    "ambiguity codes match only themselves here"
                }
                Some(SeqType::Protein) if !pattern.iter().all(u8::is_ascii_alphabetic) => {
                    "a pattern with other letters than amino acids cannot occur"
                }
                _ => return None,
            };
            Some(format!("{doubt}, as in {}", quoted(pattern)))
        });
        let warnings = notes.iter().map(ToString::to_string).chain(doubt);
        let warnings = warnings
            .map(|it| format!("warning: {name}: {it}"))
            .collect();
        Ok(Self { patterns, warnings })
    }

    /// Ascending, each once.
    pub fn lengths(&self) -> Vec<usize> {
        ascending(self.patterns.iter().map(Vec::len))
    }

    pub fn distinct_count(&self) -> usize {
        HashSet::<&Vec<u8>>::from_iter(&self.patterns).len()
    }

    /// Spelt as the text is read, as `needlemap find` searches for them.
    pub fn for_text(&self, text: &TextPool) -> impl Iterator<Item = Vec<u8>> {
        self.patterns.iter().cloned().map(|mut pattern| {
            if text.seq_type.is_some() {
                pattern.make_ascii_uppercase();
            }
            if text.seq_type == Some(SeqType::Nucleotide) && are_nucleotides(&pattern) {
                u_to_t(&mut pattern);
            }
            pattern
        })
    }

    /// Tells the files of two runs apart.
    pub fn fingerprint(&self) -> String {
        let checksum = crc32fast::hash(&self.patterns.join(&b'\n'));
        format!(
            "{} patterns with CRC-32 {checksum:08x}",
            self.patterns.len()
        )
    }
}

/// Whether it is a file or a folder, and not a pipe.
pub(super) fn is_rereadable(path: &Path) -> bool {
    path.is_file() || path.is_dir()
}

/// `None` for a plain text, and for a pipe, which cannot be looked into before it is read.
fn seq_type(corpus: &Corpus) -> Option<SeqType> {
    match corpus {
        Corpus::File(path) if is_rereadable(path) => read_records(path, 1, false).ok()?.seq_type,
        generated => generated.seq_type(),
    }
}
