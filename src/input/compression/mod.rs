//! Compression, which is told from a file's content and never from its name.
//!
//! Unpacking gzip or bzip2 takes under 4 MiB of memory; zstd and xz also keep their window. The dev
//! profile does not optimise every decoder, so under `cargo run` zstd, xz and bzip2 are slower than
//! in a program from `cargo install`.

mod bgzip;
mod codecs;
mod members;

use std::io;

use super::message::invalid;
use super::reader::Input;
use codecs::{Codec, MAGIC_LEN};
use members::Members;

/// Files get packed twice by accident. One that never ends unpacking is no accident.
const MOST_LAYERS: usize = 4;
/// A decoder saves its window after each call, so each should bring much.
const PACKED_READ_LEN: usize = 256 << 10;

/// The content, and the name of its compression if it had one. bgzip is unpacked on `threads`.
pub(super) fn decompressed(
    mut input: Input,
    threads: usize,
) -> io::Result<(Input, Option<&'static str>)> {
    let mut outermost = None;
    for _ in 0..=MOST_LAYERS {
        let head = input.peek(MAGIC_LEN)?;
        if head.starts_with(b"PK\x03\x04") {
            return Err(invalid(
                "it is a zip archive, or a workbook or document stored as one; save a workbook as \
                 CSV and a document as plain text, or unpack an archive with `unzip -p`",
            ));
        }
        let Some(codec) = Codec::of(head) else {
            return Ok((input, outermost));
        };
        outermost.get_or_insert(codec.name());
        input.reserve(PACKED_READ_LEN);
        let members = Members::new(input, codec);
        input = match codec == Codec::Gzip && threads > 1 {
            true => Input::new(bgzip::Parallel::new(members, threads)?),
            false => Input::new(members),
        };
    }
    Err(invalid(format!(
        "it is compressed more than {MOST_LAYERS} times over; unpack it first"
    )))
}
