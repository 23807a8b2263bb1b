//! Writing files so that a failure loses nothing, and reading them within a limit.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::error::Error;
use crate::staged::Staged;

const MAX_TABLE_MIB: u64 = 256;

/// The path of the JSON file that describes the run in `csv`.
pub(super) fn beside(csv: &Path) -> PathBuf {
    csv.with_extension("json")
}

/// A file's new contents, on disk under a temporary name. Its folder is made if need be.
pub(super) fn stage(path: &Path, contents: &[u8]) -> io::Result<Staged> {
    if let Some(folder) = path.parent() {
        if folder.exists() && !folder.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        fs::create_dir_all(folder)?;
    }
    let staged = Staged::new(path)?;
    staged.file().write_all(contents)?;
    staged.file().sync_data()?;
    Ok(staged)
}

/// Makes `folder`, and proves that a file can be written there.
pub(super) fn check_writable(folder: &Path) -> Result<(), Error> {
    let written = stage(&folder.join(".probe"), b"\n").map(drop);
    written.map_err(Error::io("write to the output folder", folder))
}

pub(super) fn remove_if_present(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

pub(super) fn read_table(path: &Path) -> Result<Vec<u8>, Error> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?
            .take((MAX_TABLE_MIB << 20) + 1)
            .read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_TABLE_MIB << 20 {
            return Err(io::Error::other(format!(
                "a results file may have at most {MAX_TABLE_MIB} MiB"
            )));
        }
        Ok(bytes)
    };
    read().map_err(Error::io("read", path))
}
