//! Text in other encodings than UTF-8.

use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::message::{Message, invalid};
use super::reader::Input;

const UTF32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
/// The bytes that are looked at to recognise UTF-16 without a mark, at least and at most.
const UNMARKED_LEN: (usize, usize) = (8, 4096);

/// Whether the content starts like UTF-16 or UTF-32 and is neither.
fn is_marked_binary(input: &mut Input) -> io::Result<bool> {
    let head = input.peek(UNMARKED_LEN.0)?;
    let head = &head[..head.len().min(UNMARKED_LEN.1)];
    let is_text = |code: u32| match char::from_u32(code) {
        Some('\t'..='\r' | '\u{1a}' | '\u{1b}') => true,
        character => character.is_some_and(|it| !it.is_control()),
    };
    let is_little = head.starts_with(b"\xff\xfe");
    Ok(if UTF32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        let code = if is_little {
            u32::from_le_bytes
        } else {
            u32::from_be_bytes
        };
        !head.as_chunks().0.iter().copied().map(code).all(is_text)
    } else if is_little || head.starts_with(b"\xfe\xff") {
        let unit = if is_little {
            u16::from_le_bytes
        } else {
            u16::from_be_bytes
        };
        let mut units: Vec<_> = head.as_chunks().0.iter().copied().map(unit).collect();
        // The last may be half of a pair, or a zero that ends a string.
        units.pop();
        !char::decode_utf16(units).all(|it| it.is_ok_and(|it| is_text(it.into())))
    } else {
        false
    })
}

/// The content as UTF-8 without a byte-order mark. Content that has no mark and is not plainly UTF-16
/// is left alone, unless its encoding is `given`; so is any if it is to `keep` its encoding. The note
/// says what was done, if that is not plain.
pub(super) fn decoded(
    mut input: Input,
    given: Option<&'static Encoding>,
    keep: bool,
) -> io::Result<(Input, Option<Message>)> {
    if (keep || given.is_none()) && is_marked_binary(&mut input)? {
        let note = Message::new(
            "it starts like a text with a byte-order mark but is binary, so it is not decoded",
            "--format bytes does the same without this note",
        );
        return Ok((input, Some(note)));
    } else if keep {
        return Ok((input, None));
    }
    let head = input.peek(UNMARKED_LEN.0)?;
    if UTF32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        return Err(invalid(Message::new(
            "it is in UTF-32, which is not read; save it as UTF-8",
            "if it is not text, use --format bytes",
        )));
    }
    let (encoding, mark_len) = match Encoding::for_bom(head) {
        Some(marked) => marked,
        None => (given.or_else(|| unmarked_utf16(head)).unwrap_or(UTF_8), 0),
    };
    input.consume(mark_len);
    if encoding == UTF_8 {
        return Ok((input, None));
    }
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .bom_sniffing(false)
        .build(input);
    let name = encoding.name();
    let note = Message::new(
        format!("decoded from {name}; offsets count bytes of its UTF-8 form"),
        "--format bytes searches the bytes as they are",
    );
    Ok((Input::new(decoder), Some(note)))
}

/// UTF-16 of which nine characters in ten are printable ASCII, and none is NUL.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head[..head.len().min(UNMARKED_LEN.1)].as_chunks::<2>().0;
    if 2 * units.len() < UNMARKED_LEN.0 || units.contains(&[0, 0]) {
        return None;
    }
    let fits = |&(_, low): &(_, usize)| {
        let is_text = |unit: &&[u8; 2]| {
            unit[1 - low] == 0 && (unit[low].is_ascii_graphic() || unit[low].is_ascii_whitespace())
        };
        10 * units.iter().filter(is_text).count() >= 9 * units.len()
    };
    [(UTF_16LE, 0), (UTF_16BE, 1)]
        .into_iter()
        .find(fits)
        .map(|it| it.0)
}

/// Notices whether a stream is UTF-8.
#[derive(Default)]
pub(super) struct Utf8Check {
    /// The start of a character that the last read cut.
    partial: Vec<u8>,
    pub(super) failed: bool,
    /// Whether it has a combining accent, a voicing mark of kana, or a vowel of Hangul by itself.
    pub(super) has_marks: bool,
}

impl Utf8Check {
    /// No bytes mean the end of the stream.
    pub(super) fn feed(&mut self, mut bytes: &[u8]) {
        let marks: [&[u8]; 5] = [
            b"\xCC",
            b"\xCD",
            b"\xE3\x82\x99",
            b"\xE3\x82\x9A",
            b"\xE1\x85",
        ];
        let has = |mark: &&[u8]| memchr::memmem::find(bytes, mark).is_some();
        self.has_marks = self.has_marks || !bytes.is_ascii() && marks.iter().any(has);
        self.failed |= bytes.is_empty() && !self.partial.is_empty();
        while !self.failed && !bytes.is_empty() {
            if self.partial.is_empty() {
                bytes = &bytes[Encoding::utf8_valid_up_to(bytes)..];
            }
            self.partial.extend(bytes.split_off_first());
            match str::from_utf8(&self.partial) {
                Ok(_) => self.partial.clear(),
                Err(error) => self.failed = error.error_len().is_some(),
            }
        }
    }
}
