//! Code that is written once for every instruction set, and how it makes its vectors.

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::vector::{BLOCK, Vector};

/// Code written once for every instruction set.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls with `simd`: only code inlined into
    /// the back end's wrapper is compiled with that back end's instructions.
    fn run<V: Vector>(self, simd: Simd<V>) -> Self::Output;
}

/// A kernel for calls so short that choosing the back end and passing a struct would show. Its back
/// end is chosen once, by [`Backend::resolve`](super::Backend::resolve), and its arguments travel in
/// registers.
pub(crate) trait DirectKernel {
    type Tables: ?Sized;
    /// Where to start, or `()` for a kernel that always starts at the beginning.
    type Start;
    type Output;

    /// Must be `#[inline(always)]`, as [`Kernel::run`] must.
    fn run<V: Vector>(
        simd: Simd<V>,
        tables: &Self::Tables,
        text: &[u8],
        start: Self::Start,
    ) -> Self::Output;
}

/// Proof that the CPU runs `V`, a vector of [`BLOCK`] bytes. It is how a kernel makes vectors.
#[derive(Clone, Copy)]
pub(crate) struct Simd<V>(PhantomData<V>);

impl<V: Vector> Simd<V> {
    /// # Safety
    /// The CPU must have `V`'s instruction set.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        const { assert!(V::BYTES == BLOCK) };
        Self(PhantomData)
    }

    #[inline(always)]
    pub(crate) fn splat(self, byte: u8) -> V {
        // SAFETY: `self` proves the instruction set.
        unsafe { V::splat(byte) }
    }

    #[inline(always)]
    pub(crate) fn splat_u32(self, word: u32) -> V {
        // SAFETY: `self` proves the instruction set.
        unsafe { V::splat_u32(word) }
    }

    /// The block at `bytes[at..]`. Panics if it is not all there.
    #[inline(always)]
    pub(crate) fn load(self, bytes: &[u8], at: usize) -> V {
        // SAFETY: the slice has just been cut to a whole block.
        unsafe { self.load_unchecked(&bytes[at..at + BLOCK], 0) }
    }

    /// The block at `bytes[at..]`.
    ///
    /// # Safety
    /// `at + BLOCK <= bytes.len()`.
    #[inline(always)]
    pub(crate) unsafe fn load_unchecked(self, bytes: &[u8], at: usize) -> V {
        debug_assert!(at + BLOCK <= bytes.len());
        // SAFETY: `self` proves the instruction set, and the caller the bounds.
        unsafe { V::load(bytes.as_ptr().add(at)) }
    }

    /// The `len` bytes from each of `starts` on, for `len` from 1 to 64, with no copy and no read
    /// past them.
    ///
    /// Where loads cannot be masked they overlap, so a byte may stand in another lane than its own,
    /// or in several. All `K` vectors are laid out alike: combine them lane by lane, and pass the
    /// resulting mask through [`short_mask`](Self::short_mask).
    ///
    /// # Safety
    /// `len` is from 1 to `BLOCK`, and `start + len <= bytes.len()` for each of `starts`.
    #[inline(always)]
    pub(crate) unsafe fn load_short<const K: usize>(
        self,
        bytes: &[u8],
        starts: [usize; K],
        len: usize,
    ) -> [V; K] {
        debug_assert!((1..=BLOCK).contains(&len));
        let mut from = [bytes.as_ptr(); K];
        for k in 0..K {
            debug_assert!(starts[k] + len <= bytes.len());
            from[k] = from[k].wrapping_add(starts[k]);
        }
        // SAFETY: `self` proves the instruction set, and the caller the bounds.
        unsafe { V::load_short(from, len) }
    }

    /// Turns a bit for each lane of [`load_short`](Self::load_short) into a bit for each of its `len`
    /// bytes, in order.
    #[inline(always)]
    pub(crate) fn short_mask(self, mask: u64, len: usize) -> u64 {
        V::short_mask(mask, len)
    }

    #[inline(always)]
    pub(crate) fn store(self, vector: V, to: &mut [u8; BLOCK]) {
        // SAFETY: `V` is one block long.
        unsafe { vector.store(to.as_mut_ptr()) }
    }

    /// A table for [`Vector::look_up`].
    #[inline(always)]
    pub(crate) fn table(self, entries: &[u8; 16]) -> V {
        // SAFETY: `self` proves the instruction set, and every row is `entries`.
        unsafe { V::load_rows(entries.as_ptr(), 0) }
    }

    /// Sixteen rows of 16 bytes, `stride` apart, turned into columns: 32-bit lane `r` of result
    /// `c` is bytes `4c..4c + 4` of row `r`, little-endian. Panics if a row is not all there.
    #[inline(always)]
    pub(crate) fn load_columns(self, bytes: &[u8], stride: usize) -> [V; 4] {
        assert!(stride <= bytes.len() && 15 * stride as u64 + 16 <= bytes.len() as u64);
        let rows = bytes.as_ptr();
        // SAFETY: `self` proves the instruction set, and the last row was checked to fit.
        let [a, b, c, d] = unsafe {
            [
                V::load_rows(rows, 4 * stride),
                V::load_rows(rows.add(stride), 4 * stride),
                V::load_rows(rows.add(2 * stride), 4 * stride),
                V::load_rows(rows.add(3 * stride), 4 * stride),
            ]
        };
        let ([ac_low, ac_high], [bd_low, bd_high]) = (a.zip_u32(c), b.zip_u32(d));
        let ([c0, c1], [c2, c3]) = (ac_low.zip_u32(bd_low), ac_high.zip_u32(bd_high));
        [c0, c1, c2, c3]
    }

    /// Writes `base + i` for each set bit `i` of `mask`, ascending, to the first
    /// `mask.count_ones()` slots. The other slots may be overwritten with anything.
    #[inline(always)]
    pub(crate) fn decode(self, mask: u64, base: u32, slots: &mut [MaybeUninit<u32>; BLOCK]) {
        // SAFETY: `self` proves the instruction set.
        unsafe { V::decode(mask, base, slots) }
    }
}
