//! A forked process, joined to this one by a socket and cut off from everything else.
//!
//! It forks without `exec`, so the program that hosts the harness needs no hidden subcommand.

use std::io;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitStatus;

/// Where the child keeps its socket: just above the standard streams.
const SOCKET_FD: RawFd = 3;
/// Descriptors are handed out lowest first, so the inherited ones lie below this.
const FD_LIMIT: RawFd = 1024;

pub(super) struct Child {
    pub socket: UnixStream,
    /// `None` once the process has been waited for, when its id may be another's.
    pid: Option<libc::pid_t>,
}

impl Child {
    /// Runs `work` in a new process.
    ///
    /// # Safety
    ///
    /// `work` must use and close no descriptor that is open now, and take no lock that another
    /// thread could be holding.
    pub(super) unsafe fn spawn(work: impl FnOnce(&UnixStream)) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        // SAFETY: the child runs only `isolate` and `work`, and leaves by `_exit`. Other threads'
        // locks stay locked in it, but for those of the allocator and the dynamic loader, which
        // the C library resets; the caller needs no others.
        match unsafe { libc::fork() } {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                // SAFETY: this is the child, and it never returns to code that owns descriptors.
                let socket = unsafe { isolate(theirs.as_raw_fd()) };
                let panicked = catch_unwind(AssertUnwindSafe(|| work(&socket))).is_err();
                // SAFETY: `_exit` has no preconditions, and runs none of the parent's destructors.
                unsafe { libc::_exit(panicked.into()) }
            }
            pid => Ok(Self {
                socket,
                pid: Some(pid),
            }),
        }
    }

    /// Kills the process and any that it started. Returns how it ended, which for one that was
    /// already on its way out is its own doing.
    pub(super) fn end(&mut self) -> Option<ExitStatus> {
        let pid = self.pid.take()?;
        let mut status = 0;
        // SAFETY: `pid` is our child and has not been waited for, so the id is still its own, and
        // so is the process group of that number, if there is one yet.
        unsafe {
            libc::kill(-pid, libc::SIGKILL);
            libc::kill(pid, libc::SIGKILL);
            while libc::waitpid(pid, &mut status, 0) == -1 {
                if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
                    return None;
                }
            }
        }
        Some(ExitStatus::from_raw(status))
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}

/// Leaves the process with its socket, standard streams that lead nowhere, and default signals.
///
/// # Safety
///
/// No descriptor that was open before the call may be used or closed after it.
unsafe fn isolate(socket: RawFd) -> UnixStream {
    let no_core_dumps = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: these are system calls on valid arguments, and the caller gives up all descriptors.
    unsafe {
        // In a group of its own, Ctrl-C does not reach it and pass for a crash.
        libc::setpgid(0, 0);
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        libc::setrlimit(libc::RLIMIT_CORE, &no_core_dumps);
        for signal in [libc::SIGALRM, libc::SIGBUS, libc::SIGSEGV] {
            libc::signal(signal, libc::SIG_DFL);
        }
        libc::dup2(socket, SOCKET_FD);
        let nowhere = libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        for stream in 0..SOCKET_FD {
            libc::dup2(nowhere, stream);
        }
        for inherited in SOCKET_FD + 1..FD_LIMIT {
            libc::close(inherited);
        }
        UnixStream::from_raw_fd(SOCKET_FD)
    }
}
