//! What the `needlemap` binary does, apart from its flags. It may change in any release.

mod find;
mod index;
mod trace;

use std::error::Error;
use std::ffi::OsStr;
use std::io;
use std::path::Path;

use same_file::Handle;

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

/// Fails if standard output goes to this very file, whose search would then read its own results.
fn check_is_not_output(path: &Path) -> io::Result<()> {
    let is_file = |it: &Handle| it.as_file().metadata().is_ok_and(|it| it.is_file());
    let input = || match unless_stdin(path) {
        None => Handle::stdin().ok(),
        // Opening a pipe could wait, or take its writer away.
        Some(path) => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    match Handle::stdout().ok().filter(is_file) {
        Some(output) if input().as_ref() == Some(&output) => Err(io::Error::other(
            "it is also the output, so it is not read; write to a file that is not among the inputs",
        )),
        _ => Ok(()),
    }
}

/// The name of a plain text in the output.
fn name_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}
