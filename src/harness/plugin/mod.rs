//! Contenders written in C, as the field's published algorithms are:
//! `int search(unsigned char *pattern, int m, unsigned char *text, int n)` in a shared library.
//!
//! Their code only ever runs in a child process, so nothing that it does can end the run.

mod cache;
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

pub(super) use self::cache::BuildCache;
pub use self::compile::compile_plugin;
#[cfg(unix)]
pub(super) use self::runner::load;
use super::measure::Contender;
use super::results::{Error, PluginInfo};

impl Contender {
    /// Enters the C function `int search(unsigned char *pattern, int m, unsigned char *text, int n)`
    /// of a shared library. It runs in a child process, and each call gets `timeout` to return,
    /// rounded up to whole seconds. It only counts, so the run needs
    /// [`Mode::Count`](crate::harness::Mode::Count).
    pub fn plugin(name: &str, library: &Path, timeout: Duration) -> Result<Self, Error> {
        load(name, library, timeout).map_err(|cause| {
            Error::InvalidOption(format!("cannot load the plug-in {library:?}: {cause}"))
        })
    }

    /// Stands for a plug-in that cannot be used. It has no rows, and the run records the `fault`.
    pub(super) fn unusable(name: &str, fault: &str) -> Self {
        let mut contender = Self::with(name, |_| None).only_in(|_| false);
        contender.plugin = Some(PluginInfo {
            fault: Some(fault.to_owned()),
            ..PluginInfo::default()
        });
        contender
    }
}

#[cfg(not(unix))]
pub(super) fn load(_: &str, _: &Path, _: Duration) -> Result<Contender, String> {
    Err("plug-ins need a Unix system".to_owned())
}
