//! The C library's `memmem`. It has no set-up of its own: every call prepares the pattern anew.

use super::overlapping::without_set_up;
use crate::harness::measure::Contender;

pub(super) fn contender() -> Contender {
    without_set_up("libc-memmem", memmem).peer(version())
}

fn memmem(pattern: &[u8], text: &[u8]) -> Option<usize> {
    // SAFETY: each pointer comes with the length of its slice, and neither is written to.
    let found = unsafe {
        libc::memmem(
            text.as_ptr().cast(),
            text.len(),
            pattern.as_ptr().cast(),
            pattern.len(),
        )
    };
    (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn version() -> String {
    // SAFETY: glibc returns a static, NUL-terminated string.
    let version = unsafe { std::ffi::CStr::from_ptr(libc::gnu_get_libc_version()) };
    format!("glibc {}", version.to_string_lossy())
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn version() -> String {
    format!("the C library of {}", std::env::consts::OS)
}
