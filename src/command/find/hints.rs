//! Warnings about the patterns, and why the search of a file may have found nothing.

use memchr::memmem;

use super::expressions::RegexParts;
use super::fields::MAX_BED_LEN;
use super::patterns::PatternList;
use super::request::{Find, Syntax};
use crate::input::residues::{are_nucleotides, count, is_degenerate, is_nucleotide};
use crate::input::{SeqType, Source};

/// What should be said of the patterns before they are searched for.
pub(super) fn warnings(
    find: &Find,
    patterns: &PatternList,
    text: Option<SeqType>,
) -> impl Iterator<Item = &'static str> {
    let is_bed = text.is_some() && find.prints_lines() && !find.json;
    let warnings = [
        (
            find.ignore_case && find.syntax == Syntax::Literal && !patterns.is_ascii(),
            "warning: -i folds only A to Z; with --regex it folds every letter",
        ),
        (
            find.syntax == Syntax::Regex
                && patterns.iter().any(|it| RegexParts::of(it).has_lazy_repeat),
            "note: every end of a match is reported, so a lazy repeat such as +? has no effect; to stop at the first G, write [^G]+G",
        ),
        (
            text == Some(SeqType::Nucleotide)
                && find.syntax == Syntax::Literal
                && find.mismatches > Some(0)
                && patterns
                    .iter()
                    .any(|it| are_nucleotides(it) && is_degenerate(it)),
            "warning: each ambiguity code in a pattern, such as N or Y, uses up a mismatch; with --iupac they stand for their bases",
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
    let mut hints = Vec::new();
    if source.is_not_utf8() {
        let is_binary = source.sample.contains(&0) || source.sample.starts_with(b"\xff\xfe");
        let hint = match is_binary {
            true => {
                "a pattern is not ASCII, and is searched for as UTF-8 in this binary file; \
                 --format bytes with --hex gives other bytes"
            }
            false => {
                "a pattern is not ASCII, and this text is not UTF-8; \
                 name its encoding, as in --encoding latin1"
            }
        };
        hints.push(hint.to_owned());
    }
    if matches > 0 {
        return hints;
    }
    let is_raw = |pattern: &[u8]| pattern.contains(&0) || str::from_utf8(pattern).is_err();
    if let Some(name) = source.compression
        && (find.syntax == Syntax::Hex || patterns.iter().any(is_raw))
    {
        hints.push(format!(
            "its {name} data was unpacked first; --format bytes searches the file as it is stored"
        ));
    }
    let hint = match source.seq_type {
        Some(_) => source.has_gaps.then_some(
            "its sequences have gaps (-), which no match passes over; \
             remove them, as with `seqkit seq -g`",
        ),
        None => of_plain_text(find, source, patterns),
    };
    hints.extend(hint.map(str::to_owned));
    hints
}

/// Why a file that was read as plain text may have had no match.
fn of_plain_text(find: &Find, source: &Source, patterns: &PatternList) -> Option<&'static str> {
    let sample = &source.sample[..];
    let has_lf = find.syntax != Syntax::Regex && patterns.iter().any(|it| it.contains(&b'\n'));
    // Plain text and a sequence are searched alike for capital bases in one line of those.
    let is_plain_dna = |bytes: &[u8]| {
        bytes
            .trim_ascii_end()
            .iter()
            .all(|byte| b"ACGTN".contains(byte))
    };
    let could_matter = patterns
        .iter()
        .any(|it| are_nucleotides(it) && !(is_plain_dna(it) && is_plain_dna(sample)));
    let below_title = sample.splitn(2, |&byte| byte == b'\n').last()?;
    if has_lf && memmem::find(sample, b"\r\n").is_some() {
        Some("its lines end in CR LF, which a pattern's LF alone does not match")
    } else if find.reading.format.is_some() || !source.notes.is_empty() {
        None
    } else if matches!(sample, [b'>' | b'@', ..]) {
        Some(
            "it starts like FASTA or FASTQ but was read as text; --format fasta or fastq overrides that",
        )
    } else if sample.is_empty() {
        patterns
            .iter()
            .all(are_nucleotides)
            .then_some("it is empty")
    } else if (could_matter || patterns.len() > 1)
        && [sample, below_title].into_iter().any(are_lines_of_bases)
    {
        Some(
            "it looks like bases without a header, and was read as plain text, with its line \
             breaks, case and U; make its first line >name to read it as a sequence",
        )
    } else {
        None
    }
}

fn are_lines_of_bases(text: &[u8]) -> bool {
    let kinds = [&b"A"[..], b"C", b"G", b"TU"]
        .into_iter()
        .filter(|base| count(text, base) > 0);
    text.iter()
        .all(|&byte| is_nucleotide(byte) || byte.is_ascii_whitespace())
        && kinds.count() == 4
}
