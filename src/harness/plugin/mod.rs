//! Contenders written in C, as the field's published algorithms are:
//! `int search(unsigned char *pattern, int m, unsigned char *text, int n)` in a shared library.
//!
//! Their code only ever runs in a child process, so nothing that it does can end the run.

#[cfg(unix)]
mod child;
#[cfg(unix)]
mod protocol;
#[cfg(unix)]
mod runner;
#[cfg(unix)]
mod worker;

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Contender;

/// Why a plug-in cannot take part at all.
#[derive(Debug, thiserror::Error)]
#[error("cannot load the plug-in {path:?}: {cause}")]
pub(crate) struct Error {
    path: PathBuf,
    cause: String,
}

/// Checks that the library loads and has a `search`. Each call of it gets `timeout` to return,
/// rounded up to whole seconds.
pub(crate) fn load(name: &str, path: &Path, timeout: Duration) -> Result<Contender, Error> {
    #[cfg(unix)]
    let loaded = runner::Plugin::load(path, timeout).map(|it| Contender::from_runner(name, it));
    #[cfg(not(unix))]
    let loaded = {
        let _ = (name, timeout);
        Err("plug-ins need a Unix system".to_owned())
    };
    loaded.map_err(|cause| Error {
        path: path.to_owned(),
        cause,
    })
}
