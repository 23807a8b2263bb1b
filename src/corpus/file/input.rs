//! A file's content, decompressed. Compression is told from the content, never from the name, and
//! nothing seeks, so pipes work too.

use std::fs::File;
use std::io::{self, Chain, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::invalid;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";
/// Taken as bytes, these would be measured as noise under the name of a genome.
const OTHER_MAGIC: [(&str, &[u8]); 4] = [
    ("xz", b"\xfd7zXZ\0"),
    ("zstd", b"\x28\xb5\x2f\xfd"),
    ("zip", b"PK\x03\x04"),
    ("bzip2", b"BZh91AY&SY"),
];
const MAGIC_LEN: usize = 10;
/// Where bzip2 has its block size, a digit.
const BZIP2_LEVEL: usize = 3;

/// Gzip's checksum comes last, so damage shows only to one who reads on. This much takes about a
/// second; a file of sequencing reads would take minutes.
const CHECKED_LEN: u64 = 256 << 20;

type Raw = Chain<Cursor<Vec<u8>>, File>;

pub(super) enum Input {
    Plain(Raw),
    Gzip(Box<MultiGzDecoder<Raw>>),
}

impl Input {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            let cause = "it is a directory; name a file in it";
            return Err(io::Error::new(io::ErrorKind::IsADirectory, cause));
        }
        let mut file = File::open(path)?;
        let magic = read_head(&mut file, MAGIC_LEN)?;
        if let Some(name) = other_compression(magic.clone()) {
            return Err(invalid(format!(
                "it is compressed with {name}, and only gzip is read; unpack it first"
            )));
        }
        let gzip = magic.starts_with(GZIP_MAGIC);
        let raw = Cursor::new(magic).chain(file);
        Ok(if gzip {
            Self::Gzip(Box::new(MultiGzDecoder::new(raw)))
        } else {
            Self::Plain(raw)
        })
    }

    /// Fails if a gzip file is cut off or damaged within [`CHECKED_LEN`] bytes of what was read.
    pub(super) fn check_rest(self) -> io::Result<()> {
        if matches!(self, Self::Gzip(_)) {
            io::copy(&mut self.take(CHECKED_LEN), &mut io::sink())?;
        }
        Ok(())
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(raw) => raw.read(buffer),
            Self::Gzip(decoder) => decoder.read(buffer).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => {
                    invalid("its gzip data is cut off; fetch or compress the file again")
                }
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => invalid(format!(
                    "its gzip data is damaged ({error}); fetch or compress the file again"
                )),
                _ => error,
            }),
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

/// The next `len` bytes, or all that are left.
pub(super) fn read_head(reader: &mut impl Read, len: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(len as u64).read_to_end(&mut head)?;
    Ok(head)
}
