//! Whether a line looks like part of a sequence, or like prose.

use super::residues::{count, is_blank};

/// Letters, gaps and stops: unbroken, in the blocks of ten that databases print, or bases in any
/// blocks. Positions may stand among them.
pub(super) fn is_sequence(line: &[u8]) -> bool {
    const BLOCK_LEN: usize = 10;
    /// What comes later in a long line is for the parser to judge.
    const CHECKED_LEN: usize = 1024;
    let line = &line[..line.len().min(CHECKED_LEN)];
    let text = String::from_utf8_lossy(line);
    let words = text.split(|it| is_blank(it) || it == char::REPLACEMENT_CHARACTER);
    let blocks: Vec<_> = words
        .filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()))
        .collect();
    let (residues, Some((_, whole_blocks))) = (blocks.concat().into_bytes(), blocks.split_last())
    else {
        return false;
    };
    let is_residue = |byte: &u8| byte.is_ascii_alphabetic() || b"*-.?".contains(byte);
    let is_unbroken = residues.len() == line.len();
    let is_in_tens = line.is_ascii()
        && blocks[0].len() >= BLOCK_LEN
        && whole_blocks.iter().all(|block| block.len() == BLOCK_LEN);
    residues.iter().all(is_residue) && (is_unbroken || is_in_tens || is_mostly_bases(&residues, 90))
}

pub(super) fn is_mostly_bases(line: &[u8], percent: usize) -> bool {
    100 * count(line, b"ACGTUN") >= percent * line.len()
}

/// Whether a line of letters could as well be a word, such as a short answer in a mail.
pub(super) fn may_be_word(line: &[u8]) -> bool {
    line.len() < 20 && line.iter().any(u8::is_ascii_lowercase) && !is_mostly_bases(line, 50)
}

/// Whether a line is a sequence that no word could be mistaken for.
pub(super) fn is_no_prose(line: &[u8]) -> bool {
    let is_in_capitals = !line.iter().any(u8::is_ascii_lowercase);
    let least_len = match (is_mostly_bases(line, 80), is_in_capitals) {
        (true, true) => 4,
        (true, false) => 8,
        (false, true) => 16,
        (false, false) => 40,
    };
    line.len() >= least_len && is_sequence(line)
}
