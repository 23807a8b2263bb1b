//! Why a search may have found nothing, or something else than was meant.

use std::collections::BTreeMap;

use memchr::memmem;

use super::expressions::Parts;
use super::fields::MAX_BED_LEN;
use super::patterns::{PatternList, first_character};
use super::request::{Find, Report, Syntax};
use crate::input::residues::{AMBIGUOUS, are_nucleotides, count, is_nucleotide};
use crate::input::{SeqType, Source, quoted};

const AS_TEXT: &str = "a scan with --format text searches the file as it is, headers included";

/// What should be said of the patterns before they are searched for.
pub(super) fn warnings(
    find: &Find,
    patterns: &PatternList,
    text: Option<SeqType>,
) -> impl Iterator<Item = &'static str> {
    let is_bed = text.is_some() && find.report == Report::Matches && !find.json && !find.count;
    let warnings = [
        (
            find.ignore_case && find.syntax == Syntax::Literal && !patterns.is_ascii(),
            "warning: -i folds only A to Z; with --regex it folds every letter",
        ),
        (
            find.syntax == Syntax::Regex && patterns.iter().any(|it| Parts::of(it).has_lazy_repeat),
            "note: every end of a match is reported, so a lazy repeat such as +? has no effect; to stop at the first G, write [^G]+G",
        ),
        (
            is_bed && (0..patterns.len()).any(|it| patterns.label(it).len() > MAX_BED_LEN),
            "note: a name in BED has at most 255 bytes, so longer ones are cut; --json prints them whole",
        ),
    ];
    warnings.into_iter().filter(|it| it.0).map(|it| it.1)
}

/// What may have kept a match from being found in this file.
pub(super) fn of_file(
    find: &Find,
    source: &Source,
    patterns: &PatternList,
    matches: u64,
) -> Vec<String> {
    let (is_plain, sample) = (source.seq_type.is_none(), &source.sample[..]);
    let has = |wanted: fn(&u8) -> bool| {
        matches == 0
            && find.syntax != Syntax::Regex
            && patterns.iter().any(|it| it.iter().any(wanted))
    };
    let is_binary = |pattern: &[u8]| pattern.contains(&0) || str::from_utf8(pattern).is_err();
    let is_raw = matches == 0 && (find.syntax == Syntax::Hex || patterns.iter().any(is_binary));
    let is_unread =
        is_plain && matches == 0 && find.reading.format.is_none() && source.notes.is_empty();
    let body = sample
        .splitn(2, |&byte| byte == b'\n')
        .last()
        .unwrap_or_default();
    let is_bare = |text: &[u8]| {
        count(text, b"ACGTUN") >= 5
            && text
                .iter()
                .all(|&byte| is_nucleotide(byte) || byte.is_ascii_whitespace())
    };
    let hints = [
        (is_unread && sample.is_empty() && patterns.iter().all(are_nucleotides)).then(|| "it is empty".to_owned()),
        (is_unread && (is_bare(sample) || is_bare(body)) && !matches!(sample, [b'>' | b'@', ..])).then(|| {
            "it looks like bases without a header, and was read as plain text, with its line breaks, case and U; make its first line >name to read it as a sequence".to_owned()
        }),
        (source.has_gaps && matches == 0).then(|| "its sequences have gaps (-), which no match passes over; remove them, as with `seqkit seq -g`".to_owned()),
        source.is_not_utf8().then(|| match sample.contains(&0) || sample.starts_with(b"\xff\xfe") {
            true => "a pattern is not ASCII, and is searched for as UTF-8 in this binary file; --format bytes with --hex gives other bytes".to_owned(),
            false => "a pattern is not ASCII, and this text is not UTF-8; name its encoding, as in --encoding latin1".to_owned(),
        }),
        source.compression.filter(|_| is_raw).map(|name| format!("its {name} data was unpacked first; --format bytes searches the file as it is stored")),
        (is_plain && has(|&byte| byte == b'\n') && memmem::find(sample, b"\r\n").is_some())
            .then(|| "its lines end in CR LF, which a pattern's LF alone does not match".to_owned()),
        (is_unread && matches!(sample, [b'>' | b'@', ..]))
            .then(|| "it starts like FASTA or FASTQ but was read as text; --format fasta or fastq overrides that".to_owned()),
    ];
    hints.into_iter().flatten().collect()
}

/// What has been searched, of the texts of one type.
#[derive(Default)]
pub(super) struct Searched {
    /// `None` for plain texts.
    pub seq_type: Option<SeqType>,
    /// The first headers, each on a line.
    pub headers: Vec<u8>,
    pub longest_record: u64,
}

/// Why a pattern has had no match, besides chance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Padded,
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
    pub(super) fn add(&mut self, find: &Find, patterns: &PatternList, searched: &Searched) {
        for (label, pattern) in patterns.unmatched() {
            let letters = (find.syntax == Syntax::Regex).then(|| Parts::of(pattern).letters());
            let letters = letters.as_ref().map_or(pattern, String::as_bytes);
            if let Some(cause) = self.cause(find, letters, searched) {
                let first = || {
                    (
                        0,
                        format!(
                            "the pattern {} {}",
                            quoted(label),
                            explain(cause, letters, searched)
                        ),
                    )
                };
                self.causes.entry(cause).or_insert_with(first).0 += 1;
            }
        }
    }

    fn cause(&mut self, find: &Find, pattern: &[u8], searched: &Searched) -> Option<Cause> {
        /// So many patterns are looked for in the headers.
        const MOST_LOOKED_UP: usize = 1000;
        /// No peptide this long consists of A, C, G and T.
        const LEAST_BASES: usize = 6;
        let Some(seq_type) = searched.seq_type else {
            let text = String::from_utf8_lossy(pattern);
            let is_padded =
                !text.trim().is_empty() && text.trim() != text && !pattern.contains(&b'\n');
            return (find.syntax == Syntax::Literal && is_padded).then_some(Cause::Padded);
        };
        let (is_exact, are_bases) = (
            find.syntax != Syntax::Regex,
            count(pattern, b"ACGTU") == pattern.len(),
        );
        self.looked_up += usize::from(!are_bases);
        if !are_bases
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
            let is_degenerate = count(pattern, AMBIGUOUS) + count(pattern, b"N") > 0;
            (is_degenerate && find.syntax != Syntax::Iupac).then_some(Cause::Degenerate)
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

/// The first byte that sequences of this type do not hold.
fn foreign_at(pattern: &[u8], seq_type: SeqType) -> Option<usize> {
    pattern.iter().position(|&byte| match seq_type {
        SeqType::Nucleotide => !is_nucleotide(byte),
        SeqType::Protein => !byte.is_ascii_alphabetic() && !b"*-.".contains(&byte),
    })
}

fn explain(cause: Cause, pattern: &[u8], searched: &Searched) -> String {
    match (cause, searched.longest_record) {
        (Cause::Padded, _) => "has white space at an end, which is searched for too; remove it if it is not meant".to_owned(),
        (Cause::InHeader, _) => format!("is in a header, and only the sequences are searched; {AS_TEXT}"),
        (Cause::Foreign, _) => {
            let seq_type = searched.seq_type.unwrap_or(SeqType::Nucleotide);
            let character = first_character(&pattern[foreign_at(pattern, seq_type).unwrap_or(0)..]);
            let residue = if seq_type == SeqType::Protein { "amino acid" } else { "nucleotide" };
            format!("has {character}, which is no {residue}, and only the sequences are searched; correct it, or {AS_TEXT}")
        }
        (Cause::TooLong, 0) => format!("cannot occur, since there is no sequence to search; {AS_TEXT}"),
        (Cause::TooLong, longest) => format!("is longer than every sequence, of which the longest has {longest} letters; {AS_TEXT}"),
        (Cause::Degenerate, _) => "has ambiguity codes, which match only themselves; with --iupac they stand for their bases".to_owned(),
        (Cause::Gapped, _) => "has gaps or wildcards (-, . or X), which match only themselves; remove them, or use --regex, where . is any letter".to_owned(),
        (Cause::NotProtein, _) => "looks like nucleotides, and the sequences are protein; translate it, or search the genes".to_owned(),
    }
}
