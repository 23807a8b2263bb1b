//! What parsing a block gives.

use std::ops::Range;

use crate::input::message::Message;
use crate::input::residues::is_blank;

/// How a block lies in its file.
#[derive(Clone, Copy, Default)]
pub(in crate::input) struct Edges {
    pub starts_in_line: bool,
    pub ends_in_line: bool,
    pub is_last: bool,
}

/// A record, or a part of one.
pub(in crate::input) struct Piece {
    pub bases: Range<usize>,
    /// Where its header's line starts in the block.
    pub header_at: usize,
}

#[derive(Default)]
pub(in crate::input) struct Parsed {
    pub bases: Vec<u8>,
    pub pieces: Vec<Piece>,
    /// The bytes of the block that were parsed, and the line ends among them.
    pub len: usize,
    pub lines: u64,
    /// What ended the parsing early: the line of the block, from 1, and the cause.
    pub fault: Option<(u64, Message)>,
    is_careful: bool,
}

impl Parsed {
    pub(super) fn restart(&mut self, carried: Option<&[u8]>, is_careful: bool) {
        self.bases.clear();
        self.pieces.clear();
        (self.fault, self.is_careful) = (None, is_careful);
        if let Some(carried) = carried {
            self.bases.extend_from_slice(carried);
            self.pieces.push(Piece {
                bases: 0..carried.len(),
                header_at: 0,
            });
        }
    }

    /// Appends a line of a sequence, or says what is wrong with it.
    #[inline(always)]
    pub(super) fn push_line(&mut self, line: &[u8], drops_digits: bool) -> Result<(), Message> {
        if self.is_careful {
            return self.push_letters(line, drops_digits);
        }
        self.bases.extend_from_slice(line);
        Ok(())
    }

    #[inline(never)]
    fn push_letters(&mut self, line: &[u8], drops_digits: bool) -> Result<(), Message> {
        /// In Latin-1 and Windows-1252.
        const NO_BREAK_SPACE: u8 = 0xa0;
        let foreign = |what: &str| {
            Err(Message::new(
                format!("a sequence holds {what}; correct it"),
                "--format text searches the file as it is",
            ))
        };
        let mut follows_space = false;
        for chunk in line.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '>' => {
                        return Err("a sequence has a > within a line; were files joined without a last newline?".into());
                    }
                    '#' | ';' if follows_space => {
                        return foreign("a comment, which needs a line of its own");
                    }
                    '0'..='9' if drops_digits => {}
                    '!'..='~' => self.bases.push(character as u8),
                    _ if is_blank(character) => {}
                    _ => {
                        return foreign(&format!("'{character}' (U+{:04X})", u32::from(character)));
                    }
                }
                follows_space = character.is_whitespace();
            }
            if let Some(byte) = chunk.invalid().iter().find(|&&byte| byte != NO_BREAK_SPACE) {
                return foreign(&format!("the byte {byte:#04x}"));
            }
        }
        Ok(())
    }
}
