//! A compressed file as a row of members, since that is what joining such files gives.

use std::io::{self, BufRead, Read};

use super::codecs::{Codec, Decoder, Fault, MAX_WINDOW_MIB};
use crate::input::message::invalid;
use crate::input::reader::Input;

/// A bgzip member states its length within so many bytes.
const BGZIP_HEADER_LEN: usize = 18;
/// The length of the empty member that ends a whole bgzip file.
const BGZIP_END_LEN: usize = 28;

pub(super) struct Members {
    input: Input,
    /// That of the latest member.
    codec: Codec,
    /// `None` between two members.
    decoder: Option<Decoder>,
    /// A bgzip writer that is killed leaves whole members, so only its last one shows that none is lost.
    lacks_bgzip_end: bool,
    /// Held back until the bytes before it have been read.
    fault: Option<Fault>,
}

impl Members {
    pub(super) fn new(input: Input, codec: Codec) -> Self {
        Self {
            input,
            codec,
            decoder: None,
            lacks_bgzip_end: false,
            fault: None,
        }
    }

    /// Moves the next member to `packed` as it is, if it is a whole one of bgzip.
    pub(super) fn take_bgzip_member(&mut self, packed: &mut Vec<u8>) -> io::Result<bool> {
        if self.decoder.is_some() || self.fault.is_some() {
            return Ok(false);
        }
        let Some(len) = bgzip_len(self.input.peek(BGZIP_HEADER_LEN)?) else {
            return Ok(false);
        };
        let Some(member) = self.input.peek(len)?.get(..len) else {
            return Ok(false);
        };
        packed.extend_from_slice(member);
        self.input.consume(len);
        (self.codec, self.lacks_bgzip_end) = (Codec::Gzip, len > BGZIP_END_LEN);
        Ok(true)
    }

    /// Reads like [`Read::read`], from bytes that need not be the end of a file.
    pub(super) fn read_part(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(fault) = self.fault.take() {
                return Err(self.error(fault));
            }
            if out.is_empty() || self.decoder.is_none() && !self.begin_member()? {
                return Ok(0);
            }
            let decoder = self.decoder.as_mut().expect("one has begun");
            let (written, has_ended) = decoder(&mut self.input, out);
            if !matches!(has_ended, Ok(false)) {
                (self.decoder, self.fault) = (None, has_ended.err());
            }
            if written > 0 {
                return Ok(written);
            }
        }
    }

    /// False at the end of the file.
    fn begin_member(&mut self) -> io::Result<bool> {
        // Tapes and some transfers pad a file with zeros.
        while let zeros @ 1.. = self
            .input
            .fill_buf()?
            .iter()
            .take_while(|&&byte| byte == 0)
            .count()
        {
            self.input.consume(zeros);
        }
        let head = self.input.peek(BGZIP_HEADER_LEN)?;
        if head.is_empty() {
            return Ok(false);
        }
        self.lacks_bgzip_end = bgzip_len(head).is_some_and(|len| len > BGZIP_END_LEN);
        let Some(codec) = Codec::of(head) else {
            return Err(self.error(Fault::Damaged("other bytes follow its end".to_owned())));
        };
        (self.codec, self.decoder) = (codec, Some(codec.decoder()));
        Ok(true)
    }

    fn error(&self, fault: Fault) -> io::Error {
        let name = self.codec.name();
        let what = match fault {
            Fault::Read(error) => return error,
            Fault::Unsupported(what, flags) => {
                return invalid(format!(
                    "its {name} data uses {what} unsupported; unpack it with `{name} {flags}`, and pipe that in"
                ));
            }
            Fault::TooLarge => {
                let flags = if self.codec == Codec::Zstd {
                    "-dc --long=31"
                } else {
                    "-dc"
                };
                return invalid(format!(
                    "its {name} data needs a window of over {MAX_WINDOW_MIB} MiB, which is the limit; \
                     unpack it with `{name} {flags}`, and pipe that in"
                ));
            }
            Fault::CutOff => "cut off".to_owned(),
            Fault::Damaged(how) => format!("damaged ({how})"),
        };
        invalid(format!(
            "its {name} data is {what}; fetch or compress the file again"
        ))
    }
}

impl Read for Members {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.read_part(out)? {
            0 if self.lacks_bgzip_end && !out.is_empty() => Err(invalid(
                "its gzip data is cut off: bgzip's end marker is missing; fetch or compress the file again",
            )),
            len => Ok(len),
        }
    }
}

/// The length of the member that starts here, if it is one of bgzip.
fn bgzip_len(head: &[u8]) -> Option<usize> {
    // A gzip header with one extra field, of 6 bytes: its name BC, its length, and then the number.
    let header: &[u8; BGZIP_HEADER_LEN] = head.first_chunk()?;
    let is_bgzip = header.starts_with(b"\x1f\x8b\x08\x04") && header[10..16] == *b"\x06\0BC\x02\0";
    is_bgzip.then(|| 1 + usize::from(u16::from_le_bytes([header[16], header[17]])))
}
