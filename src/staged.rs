//! Replacing a file so that a failure loses nothing.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file's new contents, under a temporary name until they are complete.
pub(crate) struct Staged {
    file: NamedTempFile,
    path: PathBuf,
}

impl Staged {
    /// An empty file that can later take the place of `path`. If that is a symbolic link, it takes
    /// the place of its target, and it has the permissions of the file that it replaces.
    pub(crate) fn new(path: &Path) -> io::Result<Self> {
        let existing = match path.metadata() {
            Ok(existing) if !existing.is_file() => {
                return Err(io::Error::other("it exists and is not a regular file"));
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            existing => existing.ok(),
        };
        // A circle of links has been refused above.
        let mut path = path.to_owned();
        while let Ok(target) = fs::read_link(&path) {
            path = path.with_file_name("").join(target);
        }
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        // Opened by hand to get the permissions of an ordinary file, not those of a secret.
        let file = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |path| {
            #[cfg(all(unix, feature = "cli"))]
            interrupt::watch(path);
            File::create_new(path)
        })?;
        if let Some(existing) = existing {
            // Some file systems have no permissions, and only some users may give a file away.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, None, Some(existing.gid()));
                let _ = fchown(&file, Some(existing.uid()), None);
            }
            let _ = file.as_file().set_permissions(existing.permissions());
        }
        Ok(Self { file, path })
    }

    /// From now on, a signal that ends the process first removes the latest temporary file. It is for a
    /// program to ask, and has an effect only on Unix.
    #[cfg(feature = "cli")]
    pub(crate) fn remove_on_interrupt() {
        #[cfg(unix)]
        interrupt::install();
    }

    pub(crate) fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Moves it into place, once it is on the disk.
    pub(crate) fn commit(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file
            .persist(self.path)
            .map(drop)
            .map_err(|error| error.error)
    }
}

#[cfg(all(unix, feature = "cli"))]
mod interrupt {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

    static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
    /// Null, or a path that is never freed.
    static LATEST: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());

    pub fn install() {
        IS_INSTALLED.store(true, SeqCst);
        for signal in [
            libc::SIGHUP,
            libc::SIGINT,
            libc::SIGQUIT,
            libc::SIGTERM,
            libc::SIGXFSZ,
        ] {
            // SAFETY: the handler is safe at any moment. A signal that was ignored stays so.
            unsafe {
                if libc::signal(signal, on_signal as extern "C" fn(_) as _) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
        }
    }

    pub fn watch(path: &Path) {
        if IS_INSTALLED.load(SeqCst)
            && let Ok(path) = CString::new(path.as_os_str().as_bytes())
        {
            LATEST.store(path.into_raw(), SeqCst);
        }
    }

    extern "C" fn on_signal(signal: c_int) {
        let path = LATEST.load(SeqCst);
        // SAFETY: POSIX allows these three calls in a handler, and the path ends in a NUL.
        unsafe {
            if !path.is_null() {
                libc::unlink(path);
            }
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
