//! The plug-in's side: loads the library and times its calls.

use std::cell::Cell;
use std::error::Error;
use std::ffi::c_int;
use std::hint::black_box;
use std::io;
use std::os::unix::net::UnixStream;
use std::path::Path;

use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW, Symbol};

use super::protocol::{Call, Greeting, Request};
use crate::harness::measure::{Stopwatch, cache};
use crate::harness::process::message;

type SearchFn = unsafe extern "C" fn(*mut u8, c_int, *mut u8, c_int) -> c_int;

/// Published code loads vectors from the start of the text with aligned instructions.
const ALIGNMENT: usize = 64;
/// Zero bytes on each side of the text and of the pattern, beyond twice the pattern's length.
const PADDING: usize = 4096;

thread_local! {
    /// Runs from the start of a call, and anew from the end of its set-up.
    static STOPWATCH: Cell<Stopwatch> = Cell::new(Stopwatch::start());
    static SETUP_NS: Cell<Option<u64>> = const { Cell::new(None) };
    static SEARCH_NS: Cell<Option<u64>> = const { Cell::new(None) };
}

/// For a plug-in to call when its set-up ends. Only the first call in a search counts, so that no
/// searching can pass for set-up. `build.rs` exports it.
#[unsafe(no_mangle)]
extern "C" fn needlemap_setup_done() {
    if SETUP_NS.get().is_none() && SEARCH_NS.get().is_none() {
        SETUP_NS.set(Some(STOPWATCH.get().elapsed_ns()));
        STOPWATCH.set(Stopwatch::start());
    }
}

/// For a plug-in to call before it cleans up. Only the last call counts, for the same reason.
#[unsafe(no_mangle)]
extern "C" fn needlemap_search_done() {
    SEARCH_NS.set(Some(STOPWATCH.get().elapsed_ns()));
}

/// Answers requests until the socket closes. A call that outlasts `seconds` ends the process
/// with `SIGALRM`.
///
/// # Safety
///
/// It runs the library's code, which may do anything, so this process must have no other purpose.
pub(super) unsafe fn serve(socket: &mut UnixStream, path: &Path, seconds: u32) -> io::Result<()> {
    // Nothing else refers to them, and the linker exports only what it keeps.
    black_box([needlemap_setup_done, needlemap_search_done]);

    // SAFETY: the caller gives this process up.
    let (library, search) = match with_alarm(seconds, || unsafe { open(path) }) {
        Ok(opened) => opened,
        Err(cause) => return message::send(socket, &Greeting::Err(cause)),
    };
    // SAFETY: the type is the documented contract. A plug-in that breaks it harms only this process.
    let is_scalar = unsafe {
        library
            .get::<*const c_int>(&b"needlemap_scalar\0"[..])
            .is_ok_and(|flag| **flag != 0)
    };
    message::send(socket, &Greeting::Ok(is_scalar))?;
    let mut text = Vec::new();
    let mut caller = Caller {
        search: *search,
        text: Padded::default(),
        pattern: Padded::default(),
    };
    loop {
        let request: Request = message::receive(socket)?;
        if request.new_text {
            text = message::receive_bytes(socket)?;
        }
        // The harness shares this core. Let it get to its wait now, not during a search.
        std::thread::yield_now();
        let mut calls = Vec::new();
        for part in request.parts {
            let (offset, part) = (part.start, &text[part]);
            // SAFETY: the caller gives this process up.
            let call = unsafe { caller.call(&request.pattern, part, offset, seconds) };
            let failed = call.returned < 0;
            calls.push(call);
            if failed {
                break;
            }
        }
        message::send(socket, &calls)?;
    }
}

/// # Safety
///
/// As for [`serve`].
unsafe fn open(path: &Path) -> Result<(Library, Symbol<SearchFn>), String> {
    // SAFETY: running the library's initialisers is what the user asked for, and can harm only
    // this process.
    let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map_err(|error| {
        let detail = error.source().unwrap_or(&error).to_string();
        let detail = detail.trim_start_matches(&format!("{}: ", path.display()));
        format!("{detail}; build it whole with `map build-plugin`, or `cc -O3 -shared -fPIC`")
    })?;
    // SAFETY: the signature is the documented contract, and the symbol is kept with its library.
    let search = unsafe { library.get::<SearchFn>(&b"search\0"[..]) }.map_err(|_| {
        "it does not export `int search(unsigned char *pattern, int m, unsigned char *text, \
         int n)`; in C++, declare that extern \"C\""
    })?;
    Ok((library, search))
}

fn with_alarm<T>(seconds: u32, work: impl FnOnce() -> T) -> T {
    // SAFETY: `alarm` has no preconditions.
    let set_alarm = |seconds| unsafe { libc::alarm(seconds) };
    set_alarm(seconds);
    let result = work();
    set_alarm(0);
    result
}

struct Caller {
    search: SearchFn,
    text: Padded,
    pattern: Padded,
}

impl Caller {
    /// Times a search on fresh copies, so that what one call writes no other sees.
    ///
    /// # Safety
    ///
    /// As for [`serve`].
    unsafe fn call(&mut self, pattern: &[u8], text: &[u8], offset: usize, seconds: u32) -> Call {
        let (m, n) = (pattern.len(), text.len());
        let [c_m, c_n] = [m, n].map(|len| c_int::try_from(len).expect("the harness checks it"));
        let padding = PADDING + 2 * m;
        let text = self.text.fill(text, offset, padding);
        let pattern = self.pattern.fill(pattern, 0, padding);
        SETUP_NS.set(None);
        SEARCH_NS.set(None);
        // The first pass pushes out the original, which other contenders have no need to touch.
        cache::prepare(&text[padding..][..n]);
        let (returned, rest_ns) = with_alarm(seconds, || {
            cache::prepare(&text[padding..][..n]);
            let [pattern, text] = [pattern, text].map(|it| it.as_mut_ptr().wrapping_add(padding));
            STOPWATCH.set(Stopwatch::start());
            // SAFETY: both pointers are to writable, padded buffers of the stated lengths. A
            // plug-in that strays further harms only this process.
            let returned = unsafe { (self.search)(pattern, c_m, text, c_n) };
            (returned, STOPWATCH.get().elapsed_ns())
        });
        Call {
            returned,
            build_ns: SETUP_NS.get(),
            search_ns: SEARCH_NS.get().unwrap_or(rest_ns),
        }
    }
}

/// A reusable buffer for one private copy.
#[derive(Default)]
struct Padded(Vec<u8>);

impl Padded {
    /// Returns `bytes` with `padding` zeros on each side. They start on an aligned address, about
    /// `offset` into the buffer, so that their place varies as the text's does for everyone.
    fn fill(&mut self, bytes: &[u8], offset: usize, padding: usize) -> &mut [u8] {
        let len = bytes.len() + 2 * padding;
        self.0.resize(offset + len + ALIGNMENT, 0);
        let address = self.0.as_ptr().addr() + offset + padding;
        let start = offset + address.next_multiple_of(ALIGNMENT) - address;
        let padded = &mut self.0[start..][..len];
        padded[..padding].fill(0);
        padded[padding..len - padding].copy_from_slice(bytes);
        padded[len - padding..].fill(0);
        padded
    }
}
