//! The letters of sequences: which are nucleotides, and what pairs with what.

/// What a sequence is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum SeqType {
    /// DNA or RNA
    #[value(alias = "dna", alias = "rna")]
    Nucleotide,
    /// Amino acids
    Protein,
}

/// Most of any DNA or RNA.
const COMMON: &[u8] = b"ACGTUN";
/// Rare in DNA and RNA, where I is inosine, and common in proteins.
pub(crate) const AMBIGUOUS: &[u8] = b"RYSWKMBDHVI";
const AMINO_ACIDS_ONLY: &[u8] = b"EFJLOPQZ";
/// A sequence is known by so many of its first letters.
pub(super) const SAMPLE_LEN: usize = 256;

impl SeqType {
    /// Tells it from a function that counts the given letters of a text. It is nucleotides if at
    /// least half of the letters are [`COMMON`], or 90% if any is one that only proteins have.
    pub(crate) fn by_counts(count: impl Fn(&[u8]) -> usize) -> Self {
        let [common, ambiguous, amino_acids] = [COMMON, AMBIGUOUS, AMINO_ACIDS_ONLY].map(count);
        let least_percent = if amino_acids > 0 { 90 } else { 50 };
        match 100 * common < least_percent * (common + ambiguous + amino_acids) {
            true => Self::Protein,
            false => Self::Nucleotide,
        }
    }

    pub(crate) fn of(sequence: &[u8]) -> Self {
        Self::by_counts(|letters| count(sequence, letters))
    }
}

/// How many of the bytes are among these capital letters, in either case.
pub(crate) fn count(sequence: &[u8], letters: &[u8]) -> usize {
    let bit = |byte: u8| {
        1u32.checked_shl(u32::from((byte & !0x20).wrapping_sub(b'A')))
            .unwrap_or(0)
    };
    let wanted = letters.iter().fold(0, |all, &letter| all | bit(letter));
    sequence
        .iter()
        .filter(|&&byte| wanted & bit(byte) != 0)
        .count()
}

/// Whether a record cannot be taken for nucleotides, even in a file of those.
pub(crate) fn is_plainly_protein(sequence: &[u8]) -> bool {
    let sample = &sequence[..sequence.len().min(SAMPLE_LEN)];
    let is_amino_acid = |byte: u8| matches!(byte & !0x20, b'E' | b'F' | b'L' | b'P' | b'Q');
    // Folded without an early exit, so that it is vectorised.
    sample
        .iter()
        .fold(false, |any, &byte| any | is_amino_acid(byte))
        && SeqType::of(sample) == SeqType::Protein
}

/// For each IUPAC code and gap, in either case; 0 for any other byte.
static COMPLEMENTS: [u8; 256] = {
    let (codes, partners) = (b"ACGTURYSWKMBDHVNI-.", b"TGCAAYRSWMKVHDBNI-.");
    let (mut table, mut i) = ([0; 256], 0);
    while i < codes.len() {
        table[codes[i] as usize] = partners[i];
        table[codes[i].to_ascii_lowercase() as usize] = partners[i].to_ascii_lowercase();
        i += 1;
    }
    table
};

/// Whether a byte is an IUPAC code or a gap.
pub(crate) fn is_nucleotide(byte: u8) -> bool {
    COMPLEMENTS[usize::from(byte)] != 0
}

pub(crate) fn are_nucleotides(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| is_nucleotide(byte))
}

/// Whether a pattern has a code that stands for several bases.
pub(crate) fn is_degenerate(pattern: &[u8]) -> bool {
    count(pattern, AMBIGUOUS) + count(pattern, b"N") > 0
}

/// The other strand, of RNA if the sequence has a `U`. A byte that is no nucleotide stays.
pub(crate) fn reverse_complement(sequence: &[u8]) -> Vec<u8> {
    reverse_complement_as(sequence, has_u(sequence))
}

/// The same for a part of a sequence, which alone does not tell whether that is RNA.
pub(crate) fn reverse_complement_as(sequence: &[u8], is_rna: bool) -> Vec<u8> {
    let complement = |&byte: &u8| match COMPLEMENTS[usize::from(byte)] {
        0 => byte,
        b'T' if is_rna => b'U',
        b't' if is_rna => b'u',
        partner => partner,
    };
    sequence.iter().rev().map(complement).collect()
}

pub(crate) fn has_u(sequence: &[u8]) -> bool {
    memchr::memchr2(b'U', b'u', sequence).is_some()
}

/// Writes each `U` as `T`, in its own case.
pub(crate) fn u_to_t(sequence: &mut [u8]) {
    for byte in sequence {
        *byte -= u8::from(*byte & !0x20 == b'U');
    }
}

/// Whether a character takes no part in a sequence: white space, or a mark that cannot be seen.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}
