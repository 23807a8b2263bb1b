//! A primer as it is pasted from a paper, an order form or a spreadsheet.

use std::borrow::Cow;

use crate::input::residues::{are_nucleotides, is_blank};

/// Takes a pattern's name, which is empty if it has none, and the pattern, or says why not.
pub(super) type OnPattern<'a> = dyn FnMut(&[u8], &[u8]) -> Result<(), String> + 'a;

pub(crate) struct Primer<'a> {
    /// From 5' to 3'.
    pub letters: Cow<'a, [u8]>,
    /// Whether it was written the other way round.
    pub is_reversed: bool,
}

/// Drops what is no part of the sequence: spaces, marks that cannot be seen, quotes, the labels `5'-`
/// and `-3'`, and positions. Anything else stays, to be named when the pattern finds nothing.
pub(crate) fn primer(written: &[u8]) -> Primer<'_> {
    let as_written = Primer {
        letters: written.into(),
        is_reversed: false,
    };
    if written.iter().all(u8::is_ascii_alphabetic) {
        return as_written;
    }
    let text = str::from_utf8(written).map_or_else(
        |_| {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(written)
                .0
        },
        Cow::from,
    );
    let text: String = text.chars().filter_map(as_typed).collect();
    let text = text.trim_matches([' ', '"']).trim_start_matches('\'');
    let (text, first_end) = without_first_label(text);
    let (text, last_end) = without_last_label(text);

    let words = || text.trim_end_matches('\'').split(' ');
    let unnumbered: String = words()
        .filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()))
        .collect();
    let mut letters = match are_nucleotides(unnumbered.as_bytes()) {
        true => unnumbered,
        false => words().collect(),
    };
    let is_reversed = first_end == Some('3') || last_end == Some('5');
    if is_reversed {
        letters = letters.chars().rev().collect();
    }
    match letters.is_empty() {
        true => as_written,
        false => Primer {
            letters: letters.into_bytes().into(),
            is_reversed,
        },
    }
}

/// The key that a word processor has replaced with this character.
fn as_typed(character: char) -> Option<char> {
    match character {
        '′' | '’' | '‘' | '´' | '`' | 'ʹ' | 'ʼ' => Some('\''),
        '‐'..='―' | '−' => Some('-'),
        '“' | '”' | '„' | '«' | '»' => Some('"'),
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character).filter(|&it| !is_blank(it)),
    }
}

const LABEL_MARKS: [char; 3] = ['\'', '-', ' '];

fn without_first_label(text: &str) -> (&str, Option<char>) {
    match text
        .strip_prefix(['5', '3'])
        .filter(|rest| rest.trim_start().starts_with(['\'', '-']))
    {
        Some(rest) => (rest.trim_start_matches(LABEL_MARKS), text.chars().next()),
        None => (text, None),
    }
}

fn without_last_label(text: &str) -> (&str, Option<char>) {
    let to_digit = text.trim_end_matches(['\'', ' ']);
    let is_label = |rest: &&str| to_digit.len() < text.len() || rest.trim_end().ends_with('-');
    match to_digit.strip_suffix(['5', '3']).filter(is_label) {
        Some(rest) => (
            rest.trim_end_matches(LABEL_MARKS),
            to_digit.chars().next_back(),
        ),
        None => (text, None),
    }
}

#[test]
fn a_pasted_primer_gives_its_letters() {
    for written in [
        "GATTACA ",
        "\u{a0}GATTACA\u{a0}",
        "GAT TAC\tA",
        "GAT\u{200b}TA\u{ad}CA\u{feff}",
        "5'-GATTACA-3'",
        "5′–GAT TAC A–3′",
        "5’ GATTACA 3’",
        "5 ' - GATTACA - 3 '",
        "5-GATTACA-3",
        "5'GATTACA",
        "“GATTACA”",
        "'GATTACA'",
        "\"5'-GATTACA-3'\"",
        "3'-ACATTAG-5'",
        "1 GATT 5 ACA",
    ] {
        assert_eq!(
            *primer(written.as_bytes()).letters,
            *b"GATTACA",
            "{written}"
        );
    }
    assert_eq!(*primer(b"5\x92-GATTACA-3\x92\xa0").letters, *b"GATTACA");
    for kept in ["read3", "GA-TTACA", "MKV*", " ", "7"] {
        assert_eq!(*primer(kept.as_bytes()).letters, *kept.as_bytes());
    }
}
