//! What the `needlemap` binary does, apart from its flags. It may change in any release.

mod find;
mod index;
mod memory;
mod trace;

use std::error::Error;
use std::ffi::OsStr;
use std::path::Path;

pub use crate::input::{Format, ReadOptions, SeqType};
pub use find::{Find, Patterns, Report, Syntax};
pub use index::{IndexKind, build_index};
pub use trace::trace;

/// Errors are for a person to read, and print as one line.
type Fallible<T> = Result<T, Box<dyn Error>>;

/// The file to open, where `-` is standard input.
fn unless_stdin(path: &Path) -> Option<&Path> {
    (path != OsStr::new("-")).then_some(path)
}

/// The name of a plain text in the output.
fn name_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}
