//! A file's content, decompressed. Compression is told from the content, never from the name, and
//! nothing seeks, so pipes work too.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::invalid;
use super::mapped::Mapped;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";
/// Taken as bytes, these would be searched as noise under the name of a genome.
const OTHER_MAGIC: [(&str, &[u8]); 4] = [
    ("xz", b"\xfd7zXZ\0"),
    ("zstd", b"\x28\xb5\x2f\xfd"),
    ("zip", b"PK\x03\x04"),
    ("bzip2", b"BZh91AY&SY"),
];
const MAGIC_LEN: usize = 10;
/// Where bzip2 has its block size, a digit.
const BZIP2_LEVEL: usize = 3;
/// What a bgzip member has at its tenth byte, and the empty member that ends a whole file.
const BGZIP_FIELD: &[u8] = b"\x06\0BC\x02\0";
const BGZIP_END: &[u8; 12] = b"\x1b\0\x03\0\0\0\0\0\0\0\0\0";
const READ_LEN: usize = 64 << 10;

/// A buffered reader that can look any distance ahead.
pub(super) struct Input {
    reader: Box<dyn Read>,
    /// The file that `reader` reads as it is.
    file: Option<File>,
    buffer: Vec<u8>,
    /// The bytes in `buffer` that are still to be handed out.
    start: usize,
    end: usize,
}

impl Input {
    /// A file as it is, or standard input.
    pub(super) fn open(path: Option<&Path>) -> io::Result<Self> {
        match path {
            Some(path) if path.is_dir() => Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "it is a directory; name a file in it",
            )),
            Some(path) => File::open(path).map(|file| Self {
                file: file.try_clone().ok(),
                ..Self::new(file)
            }),
            None => Ok(Self::new(io::stdin())),
        }
    }

    pub(super) fn new(reader: impl Read + 'static) -> Self {
        Self {
            reader: Box::new(reader),
            file: None,
            buffer: vec![0; READ_LEN],
            start: 0,
            end: 0,
        }
    }

    /// The rest of a file from which nothing has been read but a byte-order mark.
    pub(super) fn mapped(&mut self) -> Option<Mapped> {
        Mapped::new(self.file.take()?, self.start as u64)
    }

    /// At least the next `len` bytes, or all that are left, without taking them.
    pub(super) fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        self.buffer
            .resize(self.buffer.len().max(self.start + len), 0);
        while self.end - self.start < len {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// The content, and whether it was compressed.
    pub(super) fn decompressed(mut self) -> io::Result<(Self, bool)> {
        let head = self.peek(MAGIC_LEN)?;
        if let Some(name) = other_compression(head[..head.len().min(MAGIC_LEN)].to_vec()) {
            return Err(invalid(format!(
                "it is compressed with {name}, and only gzip is read; unpack it first"
            )));
        }
        if !head.starts_with(GZIP_MAGIC) {
            return Ok((self, false));
        }
        let head = self.peek(MAGIC_LEN + BGZIP_FIELD.len())?;
        let is_bgzip = head
            .get(MAGIC_LEN..)
            .is_some_and(|it| it.starts_with(BGZIP_FIELD));
        let decoder =
            MultiGzDecoder::new(io::BufReader::with_capacity(READ_LEN, Tail(self, [0; _])));
        Ok((Self::new(Gzip { decoder, is_bgzip }), true))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && buffer.len() >= READ_LEN {
            return self.reader.read(buffer);
        }
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl BufRead for Input {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            (self.start, self.end) = (0, 0);
            return self.peek(1);
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn consume(&mut self, len: usize) {
        self.start += len;
    }
}

/// A reader that remembers its last bytes.
struct Tail(Input, [u8; BGZIP_END.len()]);

impl Read for Tail {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        let new = len.min(self.1.len());
        self.1.rotate_left(new);
        self.1[BGZIP_END.len() - new..].copy_from_slice(&buffer[len - new..len]);
        Ok(len)
    }
}

struct Gzip {
    decoder: MultiGzDecoder<io::BufReader<Tail>>,
    /// Such a file has many members, and a writer that is killed leaves whole ones.
    is_bgzip: bool,
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let faulty = |fault: &str| {
            invalid(format!(
                "its gzip data is {fault}; fetch or compress the file again"
            ))
        };
        match self.decoder.read(buffer) {
            Ok(0)
                if self.is_bgzip
                    && !buffer.is_empty()
                    && self.decoder.get_ref().get_ref().1 != *BGZIP_END =>
            {
                Err(faulty("cut off: bgzip's end marker is missing"))
            }
            Err(error) => Err(match error.kind() {
                io::ErrorKind::UnexpectedEof => faulty("cut off"),
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                    faulty(&format!("damaged ({error})"))
                }
                _ => error,
            }),
            read => read,
        }
    }
}

fn other_compression(mut magic: Vec<u8>) -> Option<&'static str> {
    if let Some(level @ b'1'..=b'9') = magic.get_mut(BZIP2_LEVEL) {
        *level = b'9';
    }
    let found = OTHER_MAGIC.iter().find(|(_, mark)| magic.starts_with(mark));
    found.map(|&(name, _)| name)
}
