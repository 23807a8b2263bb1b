//! A handler that survives the faults in our windows, and passes every other SIGBUS on.

use std::ffi::{c_int, c_void};
use std::mem::{transmute, zeroed};
use std::ptr::{null, null_mut};
use std::sync::{Once, OnceLock};

use libc::{SIG_DFL, SIG_IGN, SIGBUS, sigaction, sighandler_t, siginfo_t};

use super::window::replace_lost_pages;

type Handler = unsafe extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

/// The action that ours has replaced.
static PREVIOUS: OnceLock<sigaction> = OnceLock::new();

/// Only the first call has an effect.
pub(super) fn install_handler() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        PREVIOUS.get_or_init(current_action);
        // SAFETY: zeros are a valid `sigaction`, and the handler has the signature that its flags call for.
        unsafe {
            let mut action: sigaction = zeroed();
            action.sa_sigaction = handle as Handler as sighandler_t;
            // Where a stack overflow raises SIGBUS, Rust reports it from the alternate stack.
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            sigaction(SIGBUS, &action, null_mut());
        }
    });
}

fn current_action() -> sigaction {
    // SAFETY: zeros are a valid `sigaction`, and the call only fills it in.
    unsafe {
        let mut action = zeroed();
        sigaction(SIGBUS, null(), &mut action);
        action
    }
}

/// # Safety
///
/// Only the system may call it, with a signal.
unsafe extern "C" fn handle(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some(previous) = PREVIOUS.get() else {
        return;
    };
    // SAFETY: `info` is valid, and has an address for this code. The previous handler is called with
    // the signature that its flags state. The list of windows says why it may be locked, and POSIX allows
    // the other calls in a handler.
    unsafe {
        if (*info).si_code == libc::BUS_ADRERR && replace_lost_pages((*info).si_addr()) {
            return;
        }
        let is_one_shot = previous.sa_flags & libc::SA_RESETHAND != 0;
        if is_one_shot {
            libc::signal(signal, SIG_DFL);
        }
        let is_sent_by_process = (*info).si_code <= 0;
        match previous.sa_sigaction {
            SIG_IGN if is_sent_by_process => {}
            SIG_IGN | SIG_DFL => _ = libc::signal(signal, SIG_DFL),
            handler if previous.sa_flags & libc::SA_SIGINFO != 0 => {
                transmute::<sighandler_t, Handler>(handler)(signal, info, context)
            }
            handler => transmute::<sighandler_t, unsafe extern "C" fn(c_int)>(handler)(signal),
        }
        // Rust's own handler also asks for the default action in this way. A fault would come again by
        // itself, but a signal from `kill` would not.
        if !is_one_shot && current_action().sa_sigaction == SIG_DFL {
            libc::raise(signal);
        }
    }
}
