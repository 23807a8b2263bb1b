//! Keeps the libraries that were built from C files, each under the fingerprint of its source.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use tempfile::TempDir;

use super::compile::{compile, fingerprint};
use crate::harness::results::Error;

pub(in crate::harness) struct BuildCache {
    folder: PathBuf,
    /// Where the compiler writes. A library is moved from here once it is whole, so that jobs can
    /// share the cache.
    scratch: TempDir,
}

impl BuildCache {
    /// The user's cache, or else a folder that lasts as long as this value.
    pub fn open() -> Result<Self, Error> {
        let variable = |name| {
            env::var_os(name)
                .map(PathBuf::from)
                .filter(|it| it.is_absolute())
        };
        let caches = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
        if let Some(folder) = caches.map(|it| it.join("needlemap/plugins"))
            && let Ok(scratch) = fs::create_dir_all(&folder).and_then(|()| TempDir::new_in(&folder))
        {
            return Ok(Self { folder, scratch });
        }
        let scratch = TempDir::new().map_err(Error::io("write to", &env::temp_dir()))?;
        let folder = scratch.path().to_owned();
        Ok(Self { folder, scratch })
    }

    /// The library of `source`, or why that does not build. The outer error is no fault of the file's.
    pub fn library(&self, source: &Path) -> Result<Result<PathBuf, String>, Error> {
        if let Err(error) = fs::File::open(source) {
            return Ok(Err(format!("cannot be read: {error}")));
        }
        let library = self.folder.join(format!("{:016x}.so", fingerprint(source)));
        if !library.is_file() {
            let fresh = self.scratch.path().join("fresh.so");
            let compiled = compile(source, &fresh, false, &[], Stdio::piped())?;
            if !compiled.status.success() {
                let messages = String::from_utf8_lossy(&compiled.stderr);
                let first_error = messages.lines().find(|line| line.contains("error"));
                let cause = first_error.or(messages.lines().next()).unwrap_or_default();
                return Ok(Err(format!("does not build: {cause}")));
            }
            fs::rename(fresh, &library).map_err(Error::io("write", &library))?;
        }
        Ok(Ok(library))
    }
}
