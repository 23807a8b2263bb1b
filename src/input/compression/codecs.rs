//! The kinds of compression, each with a decoder for one of its members.

use std::io::{self, BufRead, Read};

use lzma_rust2::{Action, XzStream};
use ruzstd::decoding::errors::FrameDecoderError;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::input::reader::Input;

/// The longest window that a decoder may keep. `xz -9` needs 64 MiB, and `zstd --ultra -22` 128.
pub(super) const MAX_WINDOW_MIB: u32 = 256;
/// So many bytes tell the kinds apart.
pub(super) const MAGIC_LEN: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

/// Why a member cannot be unpacked.
pub(super) enum Fault {
    CutOff,
    Damaged(String),
    TooLarge,
    /// With what it uses, and the flags that unpack it.
    Unsupported(&'static str, &'static str),
    Read(io::Error),
}

/// The bytes that a call of a decoder has written, and whether the member has ended.
type Unpacked = (usize, Result<bool, Fault>);

/// Unpacks some more of a member into a buffer that is not empty. It takes no byte of the next member.
pub(super) type Decoder = Box<dyn FnMut(&mut Input, &mut [u8]) -> Unpacked>;

impl Codec {
    pub(super) fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, 0x08, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The start of a block, or the end of an empty file.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Some(Self::Bzip2)
            }
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }

    pub(super) fn decoder(self) -> Decoder {
        match self {
            Self::Gzip => gzip(),
            Self::Zstd => zstd(),
            Self::Xz => xz(),
            Self::Bzip2 => bzip2(),
        }
    }
}

fn damaged(error: impl ToString) -> Fault {
    Fault::Damaged(error.to_string())
}

/// A decoder from a function of packed and unpacked bytes, which also says how many it has taken.
fn of_slices(mut unpack: impl FnMut(&[u8], &mut [u8]) -> (usize, Unpacked) + 'static) -> Decoder {
    Box::new(move |input, out| {
        let (taken, unpacked) = match input.fill_buf() {
            Ok(packed) => unpack(packed, out),
            Err(error) => return (0, Err(Fault::Read(error))),
        };
        input.consume(taken);
        match (taken, unpacked) {
            (0, (0, Ok(false))) => (0, Err(Fault::CutOff)),
            (_, unpacked) => unpacked,
        }
    })
}

fn gzip() -> Decoder {
    const WINDOW_BITS: u8 = 15;
    let mut state = flate2::Decompress::new_gzip(WINDOW_BITS);
    of_slices(move |packed, out| {
        let before = (state.total_in(), state.total_out());
        let status = state.decompress(packed, out, flate2::FlushDecompress::None);
        let has_ended = status.map(|it| it == flate2::Status::StreamEnd);
        let taken = (state.total_in() - before.0) as usize;
        let written = (state.total_out() - before.1) as usize;
        (taken, (written, has_ended.map_err(damaged)))
    })
}

fn bzip2() -> Decoder {
    let mut state = bzip2::Decompress::new(false);
    of_slices(move |packed, out| {
        let before = (state.total_in(), state.total_out());
        let status = state.decompress(packed, out);
        let has_ended = status.map(|it| it == bzip2::Status::StreamEnd);
        let taken = (state.total_in() - before.0) as usize;
        let written = (state.total_out() - before.1) as usize;
        (taken, (written, has_ended.map_err(damaged)))
    })
}

fn xz() -> Decoder {
    // The limit covers the decoder's tables too.
    let mut state = XzStream::new_mem_limit(false, (MAX_WINDOW_MIB + 1) << 10);
    of_slices(move |packed, out| {
        let fault = match state.process(packed, out, Action::Run) {
            Ok(done) => {
                let has_ended = done.status == lzma_rust2::Status::StreamEnd;
                return (done.bytes_consumed, (done.bytes_produced, Ok(has_ended)));
            }
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Fault::TooLarge,
            // The decoder has no kind of error for most of these.
            Err(error) if error.to_string().contains("supported") => {
                Fault::Unsupported("filters or options that are", "-dc")
            }
            Err(error) => damaged(error),
        };
        (0, (0, Err(fault)))
    })
}

fn zstd() -> Decoder {
    let (mut frame, mut has_begun) = (FrameDecoder::new(), false);
    frame.set_max_window_size(u64::from(MAX_WINDOW_MIB) << 20);
    Box::new(move |input, out| {
        let mut written = 0;
        let mut advance = || {
            if !std::mem::replace(&mut has_begun, true) {
                if skip_skippable_frame(input)? {
                    return Ok(true);
                }
                frame
                    .init(&mut *input)
                    .map_err(|error| zstd_fault(&error, input))?;
            }
            if frame.can_collect() == 0 && !frame.is_finished() {
                let decoded =
                    frame.decode_blocks(&mut *input, BlockDecodingStrategy::UptoBlocks(1));
                decoded.map_err(|error| zstd_fault(&error, input))?;
            }
            written = frame.read(out).map_err(damaged)?;
            let has_ended = frame.is_finished() && frame.can_collect() == 0;
            match frame.get_checksum_from_data().filter(|_| has_ended) {
                Some(stored) if Some(stored) != frame.get_calculated_checksum() => {
                    Err(damaged("wrong checksum"))
                }
                _ => Ok(has_ended),
            }
        };
        let has_ended = advance();
        (written, has_ended)
    })
}

/// Passes over a frame of notes, such as `pzstd` writes before each of its own, if one comes next.
fn skip_skippable_frame(input: &mut Input) -> Result<bool, Fault> {
    const HEADER_LEN: u64 = 8;
    let len = match *input.peek(HEADER_LEN as usize).map_err(Fault::Read)? {
        [0x50..=0x5f, _, _, _, a, b, c, d, ..] => {
            HEADER_LEN + u64::from(u32::from_le_bytes([a, b, c, d]))
        }
        _ => return Ok(false),
    };
    match io::copy(&mut input.take(len), &mut io::sink()).map_err(Fault::Read)? == len {
        true => Ok(true),
        false => Err(Fault::CutOff),
    }
}

fn zstd_fault(error: &FrameDecoderError, input: &mut Input) -> Fault {
    match (error, input.fill_buf()) {
        (FrameDecoderError::WindowSizeTooBig { .. }, _) => Fault::TooLarge,
        // Data that was packed with a plain file for its dictionary only refers to bytes before its start.
        _ if matches!(error, FrameDecoderError::DictNotProvided { .. })
            || format!("{error:?}").contains("BytesInDictionary") =>
        {
            Fault::Unsupported("a dictionary, which is", "-dc -D DICTIONARY")
        }
        (_, Ok([])) => Fault::CutOff,
        _ => damaged(error),
    }
}
