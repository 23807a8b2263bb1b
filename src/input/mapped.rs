//! A large plain file, mapped a window at a time, which saves copying it out of the page cache.

use std::io;
use std::ops::{Deref, Range};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::reader::{WatchedFile, cut_short};
use super::window::Window;

/// Shorter files are read faster than they are mapped.
const MIN_LEN: u64 = 1 << 20;
/// Bounds the resident memory. Windows of 1 MiB were slower, and longer ones no faster.
const WINDOW_LEN: u64 = 16 << 20;

static IS_ALLOWED: AtomicBool = AtomicBool::new(false);

/// Has large files mapped from now on, in place of being read. That takes a handler of SIGBUS for
/// the whole process, so it is for a program's `main` to ask for. If another process then writes to a
/// file in mid-search, a match may be made of old and new bytes.
///
/// It has an effect only on Linux, since the handler knows how no other system reports a lost page.
pub fn map_large_files() {
    #[cfg(target_os = "linux")]
    {
        super::sigbus::install_handler();
        IS_ALLOWED.store(true, Relaxed);
    }
}

pub(super) struct Mapped {
    file: WatchedFile,
    /// Where in the file the text starts.
    start: u64,
    latest: Arc<Window>,
}

/// A part of the text, which keeps its window mapped.
pub(super) struct Excerpt(Arc<Window>, Range<usize>);

impl Mapped {
    /// The file from byte `start` on, if it may and can be mapped, and that pays.
    pub(super) fn new(file: &WatchedFile, start: u64) -> Option<Self> {
        if !IS_ALLOWED.load(Relaxed) || file.len < MIN_LEN.max(start) {
            return None;
        }
        let range = 0..file.len.min(WINDOW_LEN);
        // SAFETY: mapping is allowed.
        let first = unsafe { Window::new(&file.handle, range, Arc::default()) };
        Some(Self {
            file: file.clone(),
            start,
            latest: Arc::new(first.ok()?),
        })
    }

    pub(super) fn len(&self) -> u64 {
        self.file.len - self.start
    }

    /// Fails if the excerpts so far may not have been the file's bytes.
    pub(super) fn check(&self) -> io::Result<()> {
        match self.latest.has_lost_pages.load(Relaxed) || self.file.has_shrunk() {
            true => Err(cut_short()),
            false => Ok(()),
        }
    }

    /// `range` lies within the text, and starts no sooner than the one before.
    pub(super) fn excerpt(&mut self, range: Range<u64>) -> io::Result<Excerpt> {
        let [start, end] = [range.start, range.end].map(|at| self.start + at);
        if end > self.latest.offset + self.latest.bytes().len() as u64 {
            let range = start..(start + WINDOW_LEN).clamp(end, self.file.len);
            let flag = self.latest.has_lost_pages.clone();
            // SAFETY: there is a window already, so mapping is allowed.
            self.latest = Arc::new(unsafe { Window::new(&self.file.handle, range, flag) }?);
        }
        let [start, end] = [start, end].map(|at| (at - self.latest.offset) as usize);
        Ok(Excerpt(self.latest.clone(), start..end))
    }
}

impl Excerpt {
    /// Whether zeros may have been read in place of its bytes.
    #[inline]
    pub(super) fn is_lost(&self) -> bool {
        self.0.has_lost_pages.load(Relaxed)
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
        &self.0.bytes()[self.1.clone()]
    }
}
