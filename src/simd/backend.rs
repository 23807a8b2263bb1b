//! From an instruction set to a kernel compiled for it.

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::{Isa, Vector};
use crate::Error;

/// The bytes that a kernel sees at a time: one for each bit of a `u64` mask.
pub(crate) const BLOCK: usize = 64;

/// Code written once for every instruction set.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls with `simd`: only code inlined into
    /// the back end's wrapper is compiled with that back end's instructions.
    fn run<V: Vector>(self, simd: Simd<V>) -> Self::Output;
}

/// An instruction set that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend(Isa);

impl Backend {
    pub(crate) fn new(isa: Isa) -> Result<Self, Error> {
        if isa.is_available() {
            Ok(Self(isa))
        } else {
            Err(Error::UnavailableIsa { isa })
        }
    }

    #[inline]
    pub(crate) fn best() -> Self {
        Self(Isa::best())
    }

    pub(crate) fn isa(self) -> Isa {
        self.0
    }

    /// See [`Vector::FAST_LOOK_UP`].
    pub(crate) fn has_fast_look_up(self) -> bool {
        struct Ask;
        impl Kernel for Ask {
            type Output = bool;
            fn run<V: Vector>(self, _: Simd<V>) -> bool {
                V::FAST_LOOK_UP
            }
        }
        self.run(Ask)
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: a `Backend` only holds an instruction set that was detected.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512 => unsafe { super::avx512::run(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => unsafe { super::avx2::run(kernel) },
            #[cfg(target_arch = "x86_64")]
            Isa::Sse2 => super::sse2::run(kernel),
            // SAFETY: as above.
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Isa::Neon => unsafe { super::neon::run(kernel) },
            Isa::Portable => super::portable::run(kernel),
            other => unreachable!("{other} is never detected on this architecture"),
        }
    }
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
