//! An allocator whose cost is the same whatever came before.
//!
//! `malloc` takes from twenty to hundreds of instructions, depending on earlier calls, so a change
//! to one algorithm would move the set-up counts of the next. This one only ever moves forward.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Address space: only the pages that are used cost memory.
const CAPACITY: usize = 2 << 30;
const PAGE: usize = 4096;
/// As `malloc` aligns.
const MIN_ALIGN: usize = 16;

struct Arena {
    base: OnceLock<usize>,
    used: AtomicUsize,
}

#[global_allocator]
static ARENA: Arena = Arena {
    base: OnceLock::new(),
    used: AtomicUsize::new(0),
};

/// Runs `work` with its allocations starting on a page, so that their alignment repeats.
pub fn on_new_page<T>(work: impl FnOnce() -> T) -> T {
    ARENA.reserve(0, PAGE);
    work()
}

impl Arena {
    /// The offset of `size` bytes that nobody else has.
    fn reserve(&self, size: usize, align: usize) -> Option<usize> {
        let start = |used: usize| (used + align - 1) & !(align - 1);
        let end = |used| Some(start(used) + size).filter(|&end| end <= CAPACITY);
        self.used
            .fetch_update(Relaxed, Relaxed, end)
            .ok()
            .map(start)
    }
}

// SAFETY: blocks are disjoint parts of one allocation that is never freed. Its base is on a page,
// so an offset that is aligned, to at most a page, gives an aligned address.
unsafe impl GlobalAlloc for Arena {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let base = *self.base.get_or_init(|| {
            // SAFETY: the size is not zero, and the alignment is a power of two.
            let base = unsafe { System.alloc(Layout::from_size_align_unchecked(CAPACITY, PAGE)) };
            base.expose_provenance()
        });
        match self.reserve(layout.size(), layout.align().max(MIN_ALIGN)) {
            Some(offset) if base != 0 && layout.align() <= PAGE => {
                std::ptr::with_exposed_provenance_mut(base + offset)
            }
            _ => null_mut(),
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
