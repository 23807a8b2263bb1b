//! Paths as text, also those that are not UTF-8.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// A path or an argument as text. A byte that is no part of UTF-8 is written like `\xE9`.
pub fn spell_path(path: &OsStr) -> String {
    let mut text = String::new();
    for chunk in path.as_encoded_bytes().utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")));
    }
    text
}

/// The reverse of [`spell_path`], unless a file has this very name.
pub fn spelled_path(text: &str) -> PathBuf {
    let decoded = decode(text).filter(|path| {
        let is_its_spelling = path.to_str().is_none() && spell_path(path.as_os_str()) == text;
        is_its_spelling && !Path::new(text).exists()
    });
    decoded.unwrap_or_else(|| text.into())
}

#[cfg(unix)]
fn decode(text: &str) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStrExt;
    let mut pieces = text.split(r"\x");
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        match piece.get(..2).map(|code| u8::from_str_radix(code, 16)) {
            Some(Ok(byte @ 0x80..)) => bytes.extend([&[byte], &piece.as_bytes()[2..]].concat()),
            _ => bytes.extend([r"\x", piece].concat().bytes()),
        }
    }
    Some(OsStr::from_bytes(&bytes).into())
}

#[cfg(not(unix))]
fn decode(_: &str) -> Option<PathBuf> {
    None
}

/// What a folder holds, in the order of the names. Hidden entries, which editors and file managers
/// leave behind, do not count.
pub(crate) fn visible_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let name = entry?.file_name();
        if !name.as_encoded_bytes().starts_with(b".") {
            paths.push(folder.join(name));
        }
    }
    paths.sort();
    Ok(paths)
}
