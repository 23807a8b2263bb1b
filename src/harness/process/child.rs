//! A forked process, joined to this one by a socket and cut off from everything else.
//!
//! It need not `exec`, so the program that hosts the harness needs no hidden subcommand.

use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitStatus;
use std::time::Duration;

use crate::harness::measure::Failure;
use crate::harness::results::Status;

/// Where the child keeps its socket: just above the standard streams.
pub const SOCKET_FD: RawFd = 3;
/// Descriptors are handed out lowest first, so the inherited ones lie below this.
const FD_LIMIT: RawFd = 1024;
/// How often to see whether a silent child is still alive. Its socket does not tell, since a process
/// that it has started may hold that open.
const POLL: Duration = Duration::from_millis(100);

/// Reads and writes go to its socket.
pub struct Child {
    socket: UnixStream,
    /// How long it may keep a read or a write waiting.
    pub patience: Duration,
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
    pub unsafe fn spawn(
        patience: Duration,
        work: &mut dyn FnMut(&mut UnixStream),
    ) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_read_timeout(Some(POLL))?;
        socket.set_write_timeout(Some(POLL))?;
        // SAFETY: the child runs only `isolate` and `work`, and leaves by `_exit`. Other threads'
        // locks stay locked in it, but for those of the allocator and the dynamic loader, which
        // the C library resets; the caller needs no others.
        match unsafe { libc::fork() } {
            -1 => Err(io::Error::last_os_error()),
            0 => {
                // SAFETY: this is the child, and it never returns to code that owns descriptors.
                let mut socket = unsafe { isolate(theirs.as_raw_fd()) };
                let panicked = catch_unwind(AssertUnwindSafe(|| work(&mut socket))).is_err();
                // SAFETY: `_exit` has no preconditions, and runs none of the parent's destructors.
                unsafe { libc::_exit(panicked.into()) }
            }
            pid => Ok(Self {
                socket,
                patience,
                pid: Some(pid),
            }),
        }
    }

    /// Ends a process that has stopped answering with this `error`, and says why it did. `limit` is
    /// the time that its work was allowed.
    pub fn post_mortem(&mut self, error: &io::Error, limit: Duration) -> Failure {
        let ending = self.end();
        let signal = ending.and_then(|ending| ending.signal());
        if error.kind() == io::ErrorKind::TimedOut || signal == Some(libc::SIGALRM) {
            let cause = format!("no answer within {} s", limit.as_secs_f64().ceil());
            return Failure::new(Status::Timeout, cause);
        }
        let cause = match ending {
            _ if error.kind() == io::ErrorKind::InvalidData => {
                format!("gave an answer that cannot be read ({error})")
            }
            Some(ending) if signal.is_some() => format!("ended by {ending}").replace(':', ""),
            Some(ending) => format!("called exit({})", ending.code().unwrap_or_default()),
            None => error.to_string(),
        };
        Failure::new(Status::Crashed, cause)
    }

    /// Tells it that there is no more work, and gives it a moment to end the processes that it has
    /// started in other groups.
    pub fn dismiss(&mut self) {
        self.patience = 10 * POLL;
        if self.socket.shutdown(std::net::Shutdown::Write).is_ok() {
            // It is ended whether or not it has left by itself.
            let _ = self.read(&mut [0]);
        }
        self.end();
    }

    /// Repeats `transfer` while it would block, the process lives, and patience lasts.
    fn wait_for(
        &mut self,
        transfer: &mut dyn FnMut(&mut UnixStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let (mut waited, mut has_ended) = (Duration::ZERO, false);
        loop {
            match transfer(&mut self.socket) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => waited += POLL,
                done => return done,
            }
            if has_ended {
                return Ok(0);
            }
            // Its last words may be arriving, so there is one more attempt.
            has_ended = self.has_ended();
            if !has_ended && waited >= self.patience {
                return Err(io::ErrorKind::TimedOut.into());
            }
        }
    }

    fn has_ended(&self) -> bool {
        let Some(pid) = self.pid else { return true };
        // SAFETY: all zeros is a valid `siginfo_t`, which the call fills in if the process has
        // ended. `WNOWAIT` leaves the process for `end` to wait for.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            let flags = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
            libc::waitid(libc::P_PID, pid as libc::id_t, &mut info, flags) == 0
                && info.si_signo != 0
        }
    }

    /// Kills the process and any that it started. Returns how it ended, which for one that was
    /// already on its way out is its own doing.
    fn end(&mut self) -> Option<ExitStatus> {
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

impl Read for Child {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.wait_for(&mut |socket| socket.read(buffer))
    }
}

impl Write for Child {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wait_for(&mut |socket| socket.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
