//! A large plain file, mapped a window at a time, which saves copying it out of the page cache.

use std::fs::File;
use std::io;
use std::ops::{Deref, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memmap2::{Mmap, MmapOptions};

use super::reader::{cut_short, has_shrunk};

/// Shorter files are read faster than they are mapped.
const MIN_LEN: u64 = 1 << 20;
/// Bounds the resident memory. Windows of 1 MiB were slower, and longer ones no faster.
const WINDOW_LEN: u64 = 16 << 20;

/// Whether a page of the mapped file could not be read. One file is mapped at a time.
static HAS_LOST_PAGES: AtomicBool = AtomicBool::new(false);

pub(super) struct Mapped {
    file: File,
    /// Where in the file the text lies.
    text: Range<u64>,
    /// The latest window, after its offset in the file.
    window: (u64, Arc<Mmap>),
}

/// A part of the text, which keeps its window mapped.
pub(super) struct Excerpt(Arc<Mmap>, Range<usize>);

impl Mapped {
    /// The file from byte `start` on, if it can be mapped and that pays.
    pub(super) fn new(file: &File, start: u64) -> Option<Self> {
        let metadata = file.metadata().ok()?;
        if !metadata.is_file() || metadata.len() < MIN_LEN {
            return None;
        }
        #[cfg(unix)]
        replace_lost_pages();
        HAS_LOST_PAGES.store(false, Relaxed);
        let file = file.try_clone().ok()?;
        let window = map(&file, 0..metadata.len().min(WINDOW_LEN)).ok()?;
        Some(Self {
            file,
            text: start..metadata.len(),
            window,
        })
    }

    pub(super) fn len(&self) -> u64 {
        self.text.end - self.text.start
    }

    /// Fails if the excerpts so far may not have been the file's bytes.
    pub(super) fn check(&self) -> io::Result<()> {
        match HAS_LOST_PAGES.load(Relaxed) || has_shrunk(&self.file, self.text.end) {
            true => Err(cut_short()),
            false => Ok(()),
        }
    }

    /// `range` lies within the text, and starts no sooner than the one before.
    pub(super) fn excerpt(&mut self, range: Range<u64>) -> io::Result<Excerpt> {
        let [start, end] = [range.start, range.end].map(|at| self.text.start + at);
        if end > self.window.0 + self.window.1.len() as u64 {
            self.window = map(
                &self.file,
                start..(start + WINDOW_LEN).clamp(end, self.text.end),
            )?;
        }
        let [start, end] = [start, end].map(|at| (at - self.window.0) as usize);
        Ok(Excerpt(self.window.1.clone(), start..end))
    }
}

impl Excerpt {
    /// Whether zeros may have been read in place of its bytes.
    #[inline]
    pub(super) fn is_lost(&self) -> bool {
        HAS_LOST_PAGES.load(Relaxed)
    }

    /// Has the system map its pages now. A fault in mid-search would stall the CPU's prefetching,
    /// which costs a tenth of the time in `scripts/bench-cli`.
    pub(super) fn fault_in(&self) {
        /// Linux maps this much for each fault.
        const STEP: usize = 64 << 10;
        let bytes = self.iter().step_by(STEP).chain(self.last());
        std::hint::black_box(bytes.fold(0, |all, byte| all ^ byte));
    }
}

impl Deref for Excerpt {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0[self.1.clone()]
    }
}

fn map(file: &File, range: Range<u64>) -> io::Result<(u64, Arc<Mmap>)> {
    let mut options = MmapOptions::new();
    options
        .offset(range.start)
        .len((range.end - range.start) as usize);
    // SAFETY: as for any mapping, this relies on nobody changing the file meanwhile. The kernels'
    // bounds depend on no text byte, so a change can only give matches from either version.
    Ok((range.start, Arc::new(unsafe { options.map(file) }?)))
}

/// Reading a mapped page that the file no longer has raises SIGBUS, which would end the program. This
/// puts zeros in its place, so that the search can come to its end and report the file.
#[cfg(unix)]
fn replace_lost_pages() {
    use std::sync::atomic::AtomicUsize;

    static PAGE_LEN: AtomicUsize = AtomicUsize::new(0);

    extern "C" fn replace(_: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
        HAS_LOST_PAGES.store(true, Relaxed);
        let (len, flags) = (
            PAGE_LEN.load(Relaxed),
            libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON,
        );
        // SAFETY: the system passes a valid `info`. The page cannot be read, so nothing is lost by
        // replacing it, and these are plain system calls. Unmapping the window frees the new page too.
        unsafe {
            let page = (*info).si_addr().map_addr(|address| address & !(len - 1));
            if libc::mmap(page, len, libc::PROT_READ, flags, -1, 0) == libc::MAP_FAILED {
                libc::signal(libc::SIGBUS, libc::SIG_DFL);
            }
        }
    }

    // SAFETY: zeros are a valid `sigaction`, and the handler has the signature that its flag calls for.
    unsafe {
        PAGE_LEN.store(libc::sysconf(libc::_SC_PAGESIZE) as usize, Relaxed);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = replace as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
}
