//! Texts to search: seeded generators, and users' files.
//!
//! A generated text depends on its seed alone. It is the same on every platform, and a
//! shorter text is a prefix of a longer one.
//!
//! ```
//! use needlemap::corpus::{Corpus, effective_alphabet};
//!
//! let text = "dna".parse::<Corpus>()?.text(1 << 16, 1)?;
//! assert_eq!(effective_alphabet(&text).round(), 4.0);
//! # Ok::<(), needlemap::corpus::Error>(())
//! ```

mod english;
mod error;
mod random;
mod sequence;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use crate::input;
pub use error::Error;
pub(crate) use random::Random;

const ALPHABET_SIZES: RangeInclusive<usize> = 2..=256;

/// A source of text, written `random:σ`, `dna`, `english`, `protein` or `file:PATH`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Corpus {
    /// Independent, equally likely bytes below σ, for σ from 2 to 256.
    Random(usize),
    /// `ACGT` with a bacterial genome's composition, and interspersed and tandem repeats.
    Dna,
    /// Sentences of words with Zipf frequencies, in lines and paragraphs.
    English,
    /// The 20 amino acids at their natural frequencies, with families of similar sequences.
    Protein,
    /// A file, compressed or not. Of FASTA and FASTQ only the sequences count, joined and in upper
    /// case. UTF-16 becomes UTF-8, and a byte-order mark is dropped. Of a folder, the files are
    /// joined in the order of their names.
    File(PathBuf),
}

impl Corpus {
    /// Returns `size` bytes of text. A file gives at most that many, from its start, whatever
    /// the seed.
    ///
    /// # Errors
    ///
    /// If σ is out of range, the text does not fit in memory, or the file is unreadable, damaged
    /// or empty.
    pub fn text(&self, size: usize, seed: u64) -> Result<Vec<u8>, Error> {
        match self {
            Self::Random(sigma) if !ALPHABET_SIZES.contains(sigma) => {
                Err(Error::AlphabetSize(sigma.to_string()))
            }
            Self::Random(sigma) => generate(size, seed, |text, size, random| {
                text.extend((0..size).map(|_| random.below(*sigma) as u8));
            }),
            Self::Dna => generate(size, seed, sequence::dna),
            Self::English => generate(size, seed, english::write),
            Self::Protein => generate(size, seed, sequence::protein),
            Self::File(path) => input::read_text(path, size).map_err(|cause| Error::File {
                path: path.clone(),
                cause,
            }),
        }
    }

    /// `None` unless it is generated sequence.
    pub(crate) fn seq_type(&self) -> Option<input::SeqType> {
        match self {
            Self::Dna => Some(input::SeqType::Nucleotide),
            Self::Protein => Some(input::SeqType::Protein),
            _ => None,
        }
    }
}

/// Runs a generator, which appends at least `size` bytes, and cuts off the excess.
fn generate(
    size: usize,
    seed: u64,
    fill: impl FnOnce(&mut Vec<u8>, usize, &mut Random),
) -> Result<Vec<u8>, Error> {
    /// Room for the paragraph or repeat that crosses the end, which would double the buffer.
    const OVERSHOOT: usize = 1 << 14;

    let mut text = Vec::new();
    text.try_reserve_exact(size.saturating_add(OVERSHOOT))
        .map_err(|_| Error::TooLarge(size))?;
    fill(&mut text, size, &mut Random::new(seed));
    text.truncate(size);
    Ok(text)
}

impl FromStr for Corpus {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.split_once(':') {
            None if name == "dna" => Ok(Self::Dna),
            None if name == "english" => Ok(Self::English),
            None if name == "protein" => Ok(Self::Protein),
            Some(("random", sigma)) => match sigma.parse() {
                Ok(sigma) if ALPHABET_SIZES.contains(&sigma) => Ok(Self::Random(sigma)),
                _ => Err(Error::AlphabetSize(sigma.to_owned())),
            },
            Some(("file", path)) if !path.is_empty() => Ok(Self::File(input::spelled_path(path))),
            _ => Err(Error::UnknownCorpus(name.to_owned())),
        }
    }
}

impl fmt::Display for Corpus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Random(sigma) => f.pad(&format!("random:{sigma}")),
            Self::Dna => f.pad("dna"),
            Self::English => f.pad("english"),
            Self::Protein => f.pad("protein"),
            Self::File(path) => f.pad(&format!("file:{}", input::spell_path(path.as_os_str()))),
        }
    }
}

/// The size of the uniform alphabet that is as hard to search as `text`: the inverse of the
/// probability that two of its bytes, drawn at random, are equal. An empty text gives 1.
pub fn effective_alphabet(text: &[u8]) -> f64 {
    if text.is_empty() {
        return 1.0;
    }
    let mut counts = [0u64; 256];
    for &byte in text {
        counts[usize::from(byte)] += 1;
    }
    let equal_pairs: f64 = counts.iter().map(|&count| (count as f64).powi(2)).sum();
    (text.len() as f64).powi(2) / equal_pairs
}
