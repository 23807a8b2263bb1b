//! Contenders written in C, as the field's published algorithms are:
//! `int search(unsigned char *pattern, int m, unsigned char *text, int n)` in a shared library.
//!
//! Their code only ever runs in a child process, so nothing that it does can end the run.

mod compile;
#[cfg(unix)]
mod origin;
#[cfg(unix)]
mod protocol;
#[cfg(unix)]
mod runner;
#[cfg(unix)]
mod worker;

use std::path::Path;
use std::time::Duration;

pub use self::compile::compile_plugin;
use super::measure::Contender;
use super::results::Error;

impl Contender {
    /// Enters the C function `int search(unsigned char *pattern, int m, unsigned char *text, int n)`
    /// of a shared library. It runs in a child process, and each call gets `timeout` to return,
    /// rounded up to whole seconds. It only counts, so the run needs
    /// [`Mode::Count`](crate::harness::Mode::Count).
    pub fn plugin(name: &str, library: &Path, timeout: Duration) -> Result<Self, Error> {
        #[cfg(unix)]
        let loaded = runner::contender(name, library, timeout);
        #[cfg(not(unix))]
        let loaded = {
            let _ = (name, timeout);
            Err("plug-ins need a Unix system")
        };
        loaded.map_err(|cause| {
            Error::InvalidOption(format!("cannot load the plug-in {library:?}: {cause}"))
        })
    }
}
