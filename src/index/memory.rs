//! Large arrays that are read at random.

use super::Error;

/// An empty vector with room for `len` items, on huge pages where the system grants them: a random
/// access then rarely misses the TLB.
pub(super) fn large<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::<T>::new();
    let bytes = len.saturating_mul(size_of::<T>());
    vector
        .try_reserve_exact(len)
        .map_err(|_| Error::OutOfMemory { bytes })?;
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = vector.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let whole = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if whole > 0 {
            // SAFETY: the range lies within the allocation, and the advice changes no contents.
            unsafe { libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
        }
    }
    Ok(vector)
}

/// [`large`], filled with `value`.
pub(super) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Error> {
    let mut vector = large(len)?;
    vector.resize(len, value);
    Ok(vector)
}
