//! A user's file as a text: `input` undoes compression, `format` tells what the content is,
//! and `sequences` reads FASTA and FASTQ.

mod format;
mod input;
mod sequences;
#[cfg(test)]
mod tests;

use std::io::{self, Read};
use std::path::Path;

use super::Error;
use format::Format;
use input::Input;

/// At most `size` bytes of the file's text, from its start.
pub(super) fn read(path: &Path, size: usize) -> Result<Vec<u8>, Error> {
    read_text(path, size).map_err(|cause| Error::File {
        path: path.to_owned(),
        cause,
    })
}

fn read_text(path: &Path, size: usize) -> io::Result<Vec<u8>> {
    let mut input = Input::open(path)?;
    let head = input::read_head(&mut input, format::HEAD_LEN)?;
    if head.is_empty() {
        return Err(invalid("it is empty"));
    }
    let text = match Format::detect(&head)? {
        Format::Bytes => {
            let mut text = Vec::new();
            let mut content = head.chain(&mut input).take(size as u64);
            content.read_to_end(&mut text)?;
            text
        }
        Format::Sequences { start } => sequences::join(head[start..].chain(&mut input), size)?,
    };
    input.check_rest()?;
    Ok(text)
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}
