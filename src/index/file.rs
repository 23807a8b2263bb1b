//! The index file: a header with a checksum, then numbers and lists, all little-endian.
//!
//! Only what cannot be derived is stored, and all of that is checked on reading, so even a file with
//! a forged checksum cannot cause a panic. Checkpoints and LCPs are computed on loading.
//!
//! # Format version 1
//!
//! A *number* is a `u64`. A *list* is a number that counts its items, followed by the items. A file
//! has these parts, in this order. It ends with either the suffix array or the FM-index.
//!
//! | part | field | type |
//! |---|---|---|
//! | header | the mark `\x89NDLMAP\n` | 8 bytes |
//! | | the format version | `u32` |
//! | | the CRC-32 of all that follows the header | `u32` |
//! | | the length of all that follows the header | number |
//! | kind | 1 for a suffix array, 2 for an FM-index | number |
//! | records | the length of the text, with the records joined | number |
//! | | the byte that separates records | number |
//! | | 1 if the records are from FASTA or FASTQ, else 0 | number |
//! | | where each record starts | list of `u32` |
//! | | the records' names, joined | list of bytes |
//! | | where each name ends | list of `u64` |
//! | suffix array | the search: 0 plain, 1 mlr, 2 with LCPs | number |
//! | | the text | list of bytes |
//! | | the start of each suffix, in sorted order | list of `u32` |
//! | FM-index | the checkpoint rate ÷ 64 | number |
//! | | the sample rate | number |
//! | | the byte that each code stands for | list of bytes |
//! | | the transform: for each 64 rows, one word for each bit of their codes | list of `u64` |
//! | | the stretches of symbols that have no code: first row, length and symbol of each | list of `u32` |
//! | | for each 256 rows, and at the end, the number of sampled rows before them | list of `u32` |
//! | | each sampled row, modulo 256 | list of bytes |
//! | | each sampled row's text position ÷ the sample rate, in as many bits as the largest needs | list of bytes |

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use crc32fast::Hasher;

use super::{Error, memory};
use crate::staged::Staged;

/// The high bit and the line end show a file that was transferred as text.
const MAGIC: &[u8; 8] = b"\x89NDLMAP\n";
const VERSION: u32 = 1;
const HEADER_LEN: usize = 24;
/// The items of a list that are converted at a time.
const CHUNK: usize = 8 << 10;

#[derive(Clone, Copy)]
pub(super) enum StoredKind {
    SuffixArray = 1,
    FmIndex = 2,
}

/// Checks the header, and gives a reader of what follows it.
pub(super) fn open(path: &Path) -> io::Result<Reader> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(invalid("it is not a regular file"));
    }
    let (mut file, mut header) = (BufReader::new(file), Vec::new());
    file.by_ref()
        .take(HEADER_LEN as u64)
        .read_to_end(&mut header)?;
    if !header.starts_with(MAGIC) {
        return Err(invalid(
            "it is not a needlemap index; make one with `needlemap index`",
        ));
    }
    if header.len() < HEADER_LEN {
        return Err(invalid(
            "it is cut off within its header; build or copy it again",
        ));
    }
    let (version, checksum) = (u32::decode(&header[8..12]), u32::decode(&header[12..16]));
    if version > VERSION {
        return Err(invalid(format!(
            "it has format version {version}, and this needlemap reads up to {VERSION}: upgrade it"
        )));
    }
    let (left, present) = (
        u64::decode(&header[16..]),
        metadata.len().saturating_sub(HEADER_LEN as u64),
    );
    if present < left {
        let missing = left - present;
        return Err(invalid(format!(
            "it is cut off, by {missing} bytes; build or copy it again"
        )));
    }
    ensure(version == VERSION && present == left)?;

    Ok(Reader {
        file,
        left,
        checksum,
        hasher: Hasher::new(),
    })
}

/// Writes under a temporary name, and renames the file when it is complete and on the disk.
pub(super) fn save(
    path: &Path,
    kind: StoredKind,
    body: impl FnOnce(&mut Writer<'_>) -> io::Result<()>,
) -> Result<(), Error> {
    let write = || {
        let staged = Staged::new(path)?;
        let mut file = BufWriter::new(staged.file());
        file.write_all(&[0; HEADER_LEN])?;
        let mut writer = Writer {
            file: &mut file,
            len: 0,
            hasher: Hasher::new(),
        };
        writer.numbers(&[kind as u64])?;
        body(&mut writer)?;
        let (checksum, len) = (
            writer.hasher.finalize().to_le_bytes(),
            writer.len.to_le_bytes(),
        );
        file.rewind()?;
        file.write_all(&[&MAGIC[..], &VERSION.to_le_bytes(), &checksum, &len].concat())?;
        file.into_inner()?;
        staged.commit()
    };
    write().map_err(|cause| Error::File {
        action: "write",
        path: path.to_owned(),
        cause,
    })
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

pub(super) fn damaged() -> io::Error {
    invalid("it is damaged: its checksum or its structure is wrong; build or copy it again")
}

/// Fails unless what a sound file satisfies holds.
pub(super) fn ensure(holds: bool) -> io::Result<()> {
    if holds { Ok(()) } else { Err(damaged()) }
}

/// What a list is made of.
pub(super) trait Item: Copy {
    fn encode(self, to: &mut [u8]);
    fn decode(from: &[u8]) -> Self;
}

macro_rules! little_endian {
    ($($type:ty),*) => {$(
        impl Item for $type {
            fn encode(self, to: &mut [u8]) {
                to.copy_from_slice(&self.to_le_bytes());
            }

            fn decode(from: &[u8]) -> Self {
                Self::from_le_bytes(from.try_into().expect("the caller cuts it to size"))
            }
        }
    )*};
}
little_endian!(u8, u32, u64);

pub(super) struct Writer<'a> {
    file: &'a mut dyn Write,
    len: u64,
    hasher: Hasher,
}

impl Writer<'_> {
    pub(super) fn numbers(&mut self, numbers: &[u64]) -> io::Result<()> {
        self.items(numbers)
    }

    /// A length, then that many items.
    pub(super) fn list<T: Item>(&mut self, items: &[T]) -> io::Result<()> {
        self.numbers(&[items.len() as u64])?;
        self.items(items)
    }

    fn items<T: Item>(&mut self, items: &[T]) -> io::Result<()> {
        let mut bytes = Vec::new();
        for chunk in items.chunks(CHUNK) {
            bytes.resize(size_of_val(chunk), 0);
            bytes
                .chunks_exact_mut(size_of::<T>())
                .zip(chunk)
                .for_each(|(to, item)| item.encode(to));
            self.hasher.update(&bytes);
            self.len += bytes.len() as u64;
            self.file.write_all(&bytes)?;
        }
        Ok(())
    }
}

pub(super) struct Reader {
    file: BufReader<File>,
    /// The bytes that the file still has, which bounds every allocation.
    left: u64,
    checksum: u32,
    hasher: Hasher,
}

impl Reader {
    pub(super) fn numbers<const N: usize>(&mut self) -> io::Result<[u64; N]> {
        self.items(N as u64)?.try_into().map_err(|_| damaged())
    }

    pub(super) fn list<T: Item>(&mut self) -> io::Result<Vec<T>> {
        let [len] = self.numbers()?;
        self.items(len)
    }

    fn items<T: Item>(&mut self, len: u64) -> io::Result<Vec<T>> {
        let size = size_of::<T>();
        self.left = (self.left.checked_sub(len.saturating_mul(size as u64))).ok_or_else(damaged)?;
        let len = usize::try_from(len).unwrap_or(usize::MAX);
        let (mut items, mut bytes) = (memory::large(len).map_err(io::Error::other)?, Vec::new());
        while items.len() < len {
            bytes.resize(CHUNK.min(len - items.len()) * size, 0);
            self.file.read_exact(&mut bytes)?;
            self.hasher.update(&bytes);
            items.extend(bytes.chunks_exact(size).map(T::decode));
        }
        Ok(items)
    }

    /// Checks that all was read, and the checksum.
    pub(super) fn finish(self) -> io::Result<()> {
        ensure(self.left == 0 && self.hasher.finalize() == self.checksum)
    }
}
