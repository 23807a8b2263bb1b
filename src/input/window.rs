//! A mapped part of a file, which can be read to its end even if the file is cut short.
//!
//! Reading a page that the file no longer has raises SIGBUS. The handler is given only an address, so
//! each window is listed while it is mapped, with the flag of its own file.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use memmap2::{Mmap, MmapOptions};

pub(super) struct Window {
    bytes: Mmap,
    /// Where it starts in the file.
    pub offset: u64,
    /// Whether zeros have taken the place of pages, in any window of this file.
    pub has_lost_pages: Arc<AtomicBool>,
}

type Listing = (Range<usize>, Arc<AtomicBool>);

/// The addresses and the flag of each window. The handler takes this lock too. No window is read
/// under it, so only a fault in the allocator itself could find it held by its own thread.
fn listed() -> MutexGuard<'static, Vec<Listing>> {
    static WINDOWS: Mutex<Vec<Listing>> = Mutex::new(Vec::new());
    WINDOWS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Window {
    /// # Safety
    ///
    /// The program has [asked for mapping](super::map_large_files), and so has the handler.
    pub(super) unsafe fn new(
        file: &File,
        range: Range<u64>,
        flag: Arc<AtomicBool>,
    ) -> io::Result<Self> {
        let (offset, len) = (range.start, (range.end - range.start) as usize);
        // SAFETY: the program has taken on the risk of any mapping, that the file changes meanwhile.
        // The kernels' bounds depend on no text byte, and the handler survives a lost page.
        let bytes = unsafe { MmapOptions::new().offset(offset).len(len).map(file) }?;
        let start = bytes.as_ptr().addr();
        listed().push((start..start + len, flag.clone()));
        Ok(Self {
            bytes,
            offset,
            has_lost_pages: flag,
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        listed().retain(|(addresses, _)| addresses.start != self.bytes.as_ptr().addr());
    }
}

/// Puts zeros in place of the page at `address` and the rest of its window, so that the search can
/// come to its end and report the file. False if the address is in no window.
///
/// # Safety
///
/// Reading at `address` has just raised SIGBUS on this thread.
#[cfg(target_os = "linux")]
pub(super) unsafe fn replace_lost_pages(address: *mut libc::c_void) -> bool {
    let windows = listed();
    let Some((window, flag)) = windows.iter().find(|it| it.0.contains(&address.addr())) else {
        return false;
    };
    flag.store(true, std::sync::atomic::Ordering::Relaxed);
    let zeros = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON;
    // SAFETY: the pages are the window's, which stays mapped while it is listed and frees them with
    // its own. The flag tells their readers that they are void.
    unsafe {
        let page_len = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let page = address.map_addr(|address| address & !(page_len - 1));
        let len = window.end - page.addr();
        libc::mmap(page, len, libc::PROT_READ, zeros, -1, 0) != libc::MAP_FAILED
    }
}
