//! Why a pattern may have had no match in any file.

use std::collections::BTreeMap;
use std::path::Path;

use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::expressions::{RegexParts, spell_out_codes};
use super::patterns::{PatternList, first_character};
use super::request::{Find, Patterns, Syntax};
use crate::input::residues::{count, is_degenerate, is_nucleotide};
use crate::input::{SeqType, Source, quoted};

/// What has been searched, of the texts of one type.
#[derive(Default)]
pub(super) struct TextsSeen {
    /// `None` for plain texts.
    pub seq_type: Option<SeqType>,
    /// The first headers of each file, each on a line.
    pub headers: Vec<u8>,
    pub longest_record: u64,
    pub has_combining_marks: bool,
}

impl TextsSeen {
    /// Adds a file. If it was not searched to its end, the rest may hold a record of any length.
    pub(super) fn add(&mut self, source: &Source, is_complete: bool) {
        /// Bounds the memory, and the time of the look-ups, however many files there are.
        const MOST_HEADER_BYTES: usize = 4 << 20;
        if source.seq_type.is_some() && self.headers.len() < MOST_HEADER_BYTES {
            self.headers.extend_from_slice(&source.sample);
        }
        self.has_combining_marks |= source.has_combining_marks();
        self.longest_record = match is_complete {
            true => self.longest_record.max(source.longest_record),
            false => u64::MAX,
        };
    }
}

/// Why a pattern has had no match, besides chance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Padded,
    OtherForm,
    FileName,
    Anchored,
    InHeader,
    Foreign,
    TooLong,
    Degenerate,
    Gapped,
    NotProtein,
}

/// The patterns that have had no match, for each cause: how many, and the hint about the first.
#[derive(Default)]
pub(super) struct Unmatched {
    causes: BTreeMap<Cause, (u64, String)>,
    looked_up: usize,
}

impl Unmatched {
    pub(super) fn add(&mut self, find: &Find, patterns: &PatternList, searched: &TextsSeen) {
        for (label, pattern) in patterns.unmatched() {
            let letters = (find.syntax == Syntax::Regex).then(|| RegexParts::of(pattern).letters());
            let letters = letters.as_ref().map_or(pattern, String::as_bytes);
            if let Some(cause) = self.cause(find, letters, searched) {
                let first = || {
                    (
                        0,
                        format!(
                            "the pattern {} {}",
                            quoted(label),
                            explain(cause, find, pattern, letters, searched)
                        ),
                    )
                };
                self.causes.entry(cause).or_insert_with(first).0 += 1;
            }
        }
    }

    fn cause(&mut self, find: &Find, pattern: &[u8], searched: &TextsSeen) -> Option<Cause> {
        /// So many patterns are looked for in the headers.
        const MOST_LOOKED_UP: usize = 1000;
        /// No peptide this long consists of A, C, G and T.
        const LEAST_BASES: usize = 6;
        let is_anchored = matches!(find.syntax, Syntax::Literal | Syntax::Iupac)
            && matches!(pattern, [b'^', _, ..] | [_, .., b'$']);
        let Some(seq_type) = searched.seq_type else {
            let text = String::from_utf8_lossy(pattern);
            let is_padded =
                !text.trim().is_empty() && text.trim() != text && !pattern.contains(&b'\n');
            let is_composed = text.nfc().eq(text.chars());
            let causes = [
                (find.syntax == Syntax::Literal && is_padded, Cause::Padded),
                (is_anchored, Cause::Anchored),
                (
                    find.syntax != Syntax::Hex
                        && other_form(&text) != text
                        && (searched.has_combining_marks || !is_composed),
                    Cause::OtherForm,
                ),
            ];
            return causes.into_iter().find(|it| it.0).map(|it| it.1);
        };
        let (is_exact, are_bases) = (
            find.syntax != Syntax::Regex,
            count(pattern, b"ACGTU") == pattern.len(),
        );
        self.looked_up += usize::from(!are_bases);
        if !are_bases && names_a_file(&find.patterns) {
            Some(Cause::FileName)
        } else if is_anchored {
            Some(Cause::Anchored)
        } else if !are_bases
            && is_exact
            && self.looked_up <= MOST_LOOKED_UP
            && memmem::find(&searched.headers, pattern).is_some()
        {
            Some(Cause::InHeader)
        } else if foreign_at(pattern, seq_type).is_some() {
            Some(Cause::Foreign)
        } else if is_exact && pattern.len() as u64 > searched.longest_record
            || searched.longest_record == 0
        {
            Some(Cause::TooLong)
        } else if is_exact && pattern.iter().any(|byte| b"-.".contains(byte))
            || seq_type == SeqType::Protein && count(pattern, b"X") > 0
        {
            Some(Cause::Gapped)
        } else if seq_type == SeqType::Protein {
            (are_bases && pattern.len() >= LEAST_BASES).then_some(Cause::NotProtein)
        } else {
            // With mismatches there has been a warning already.
            let takes_letters = matches!(find.syntax, Syntax::Literal | Syntax::Regex);
            (is_degenerate(pattern) && takes_letters && find.mismatches.unwrap_or(0) == 0)
                .then_some(Cause::Degenerate)
        }
    }

    pub(super) fn hints(self) -> impl Iterator<Item = String> {
        self.causes
            .into_values()
            .map(|(count, hint)| match count - 1 {
                0 => format!("hint: {hint}"),
                more => format!("hint: {hint} (and {more} more like it)"),
            })
    }
}

/// Whether the pattern on the command line is the name of a file, as when `-f` is forgotten.
fn names_a_file(patterns: &Patterns) -> bool {
    matches!(patterns, Patterns::One(it) if str::from_utf8(it).is_ok_and(|it| Path::new(it).is_file()))
}

/// The first byte that sequences of this type do not hold.
fn foreign_at(pattern: &[u8], seq_type: SeqType) -> Option<usize> {
    pattern.iter().position(|&byte| match seq_type {
        SeqType::Nucleotide => !is_nucleotide(byte),
        SeqType::Protein => !byte.is_ascii_alphabetic() && !b"*-.".contains(&byte),
    })
}

/// With its accents apart from their letters if they were joined to them, and the reverse.
fn other_form(text: &str) -> String {
    match text.nfc().eq(text.chars()) {
        true => text.nfd().collect(),
        false => text.nfc().collect(),
    }
}

/// `pattern` is what stands for itself in the one that was `written`.
fn explain(
    cause: Cause,
    find: &Find,
    written: &[u8],
    pattern: &[u8],
    searched: &TextsSeen,
) -> String {
    let without = find
        .index
        .as_ref()
        .map(|_| "--index")
        .or(find.flag_for_sequences());
    let without = without
        .map(|flag| format!(", without {flag},"))
        .unwrap_or_default();
    let as_text = format!("use --format text{without} to search a file as it is, headers included");
    match (cause, searched.longest_record) {
        (Cause::OtherForm, _) => {
            let mut other = other_form(&String::from_utf8_lossy(written));
            if find.syntax != Syntax::Regex {
                other = regex_syntax::escape(&other);
            }
            let spelt = |it: char| if it.is_ascii() && it != '\'' { it.to_string() } else { it.escape_unicode().to_string() };
            format!(
                "has an accent that Unicode can write in two ways, and the text may have the other; that is found by --regex '{}'",
                String::from_iter(other.chars().map(spelt))
            )
        }
        (Cause::Anchored, _) => "has ^ or $ at an end, and anchors are not supported; leave them out, and choose among the lines by their START or END".to_owned(),
        (Cause::Degenerate, _) if find.syntax == Syntax::Regex => {
            format!("has ambiguity codes, which match only themselves; in an expression, write them as classes: '{}'", spell_out_codes(written))
        }
        (Cause::Padded, _) => "has white space at an end, which is searched for too; remove it if it is not meant".to_owned(),
        (Cause::FileName, _) => "is the name of a file; put -f before it to read the patterns from that file".to_owned(),
        (Cause::InHeader, _) => format!("is in a header, and only the sequences are searched; {as_text}"),
        (Cause::Foreign, _) => {
            let seq_type = searched.seq_type.unwrap_or(SeqType::Nucleotide);
            let character = first_character(&pattern[foreign_at(pattern, seq_type).unwrap_or(0)..]);
            let residue = if seq_type == SeqType::Protein { "amino acid" } else { "nucleotide" };
            format!("has {character}, which is no {residue}, and only the sequences are searched; correct it, or {as_text}")
        }
        (Cause::TooLong, 0) => format!("cannot occur, since there is no sequence to search; {as_text}"),
        (Cause::TooLong, longest) => format!("is longer than every sequence, of which the longest has {longest} letters; {as_text}"),
        (Cause::Degenerate, _) => "has ambiguity codes, which match only themselves; with --iupac they stand for their bases".to_owned(),
        (Cause::Gapped, _) => "has gaps or wildcards (-, . or X), which match only themselves; remove them, or use --regex, where . is any letter".to_owned(),
        (Cause::NotProtein, _) => "looks like nucleotides, and the sequences are protein; translate it, or search the genes".to_owned(),
    }
}
