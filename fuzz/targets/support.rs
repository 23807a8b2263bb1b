//! What the fuzz targets share.

use std::io::Write;

use tempfile::NamedTempFile;

/// A file that holds `bytes` until it is dropped.
pub fn file_of(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}
