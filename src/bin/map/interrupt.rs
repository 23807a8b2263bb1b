//! Tells the user of `--resume` when a run is interrupted.

/// While it lives, Ctrl-C and `kill` print the hint before they end the process.
pub struct ResumeHint;

impl ResumeHint {
    pub fn install() -> Self {
        #[cfg(unix)]
        show_hint(true);
        Self
    }
}

#[cfg(unix)]
impl Drop for ResumeHint {
    fn drop(&mut self) {
        show_hint(false);
    }
}

#[cfg(unix)]
fn show_hint(is_shown: bool) {
    let handler = match is_shown {
        true => on_signal as extern "C" fn(_) as libc::sighandler_t,
        false => libc::SIG_DFL,
    };
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: the handler is the default or `on_signal`, which is safe at any moment.
        unsafe {
            // A signal that the shell told us to ignore stays ignored.
            if libc::signal(signal, handler) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

#[cfg(unix)]
extern "C" fn on_signal(signal: libc::c_int) {
    const HINT: &[u8] =
        b"\nmap: interrupted; the same command with --resume keeps the finished cells\n";
    // SAFETY: POSIX allows these three calls in a handler, and the pointer comes with its length.
    unsafe {
        libc::write(libc::STDERR_FILENO, HINT.as_ptr().cast(), HINT.len());
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
