//! Users' files. `input` undoes compression, `encoding` gives UTF-8, `format` tells what the content
//! is, and `source` hands it out by records, through `fasta` and `fastq`.

mod encoding;
mod fasta;
mod fastq;
mod format;
mod input;
mod mapped;
mod source;
#[cfg(test)]
mod tests;

use std::io::{self, Read};
use std::path::Path;

use super::Error;
pub use format::Format;
pub(crate) use mapped::{Excerpt, Mapped};
pub use source::Reading;
pub(crate) use source::Source;

/// At most `size` bytes of the file's records, joined, from its start.
pub(super) fn read(path: &Path, size: usize) -> Result<Vec<u8>, Error> {
    read_text(path, size).map_err(|cause| Error::File {
        path: path.to_owned(),
        cause,
    })
}

fn read_text(path: &Path, size: usize) -> io::Result<Vec<u8>> {
    let (mut source, mut text) = (Source::open(Some(path), Reading::default())?, Vec::new());
    while text.len() < size && source.next_record()? {
        source
            .by_ref()
            .take((size - text.len()) as u64)
            .read_to_end(&mut text)?;
    }
    match (text.len(), source.has_sequences()) {
        (0, true) => Err(invalid("it has headers but no sequence")),
        (0, false) => Err(invalid("it is empty")),
        _ => source.check_rest().map(|()| text),
    }
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}
