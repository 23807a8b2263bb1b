//! Opens an index file of any kind.

use std::io;
use std::path::Path;

use super::file::{self, StoredKind, ensure};
use super::text::Records;
use super::{Error, FmIndex, SuffixArray, TextIndex};

/// Reads a file written by [`SuffixArray::save`] or [`FmIndex::save`], in this or an earlier release.
///
/// # Errors
/// If the file is unreadable, no index, from a newer release, cut off or damaged.
pub fn load(path: impl AsRef<Path>) -> Result<Box<dyn TextIndex>, Error> {
    let path = path.as_ref();
    read(path).map_err(|cause| Error::File {
        action: "read",
        path: path.to_owned(),
        cause,
    })
}

fn read(path: &Path) -> io::Result<Box<dyn TextIndex>> {
    let mut file = file::open(path)?;
    let ([kind], records) = (file.numbers()?, Records::read(&mut file)?);
    if kind == StoredKind::SuffixArray as u64 {
        return Ok(Box::new(SuffixArray::read(file, records)?));
    }
    ensure(kind == StoredKind::FmIndex as u64)?;
    Ok(Box::new(FmIndex::read(file, records)?))
}
