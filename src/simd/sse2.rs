//! SSE2: four 128-bit registers to a block.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::pair::Pair;
use super::portable::look_up_bytes;
use super::vector::one_intrinsic_each;
use super::{DirectKernel, Kernel, Simd, Vector};

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: SSE2 is part of x86-64.
    kernel.run(unsafe { Simd::<Pair<Pair<Sse2>>>::new() })
}

#[inline(never)]
pub(super) fn run_directly<K: DirectKernel>(
    tables: &K::Tables,
    text: &[u8],
    start: K::Start,
) -> K::Output {
    // SAFETY: SSE2 is part of x86-64.
    K::run(
        unsafe { Simd::<Pair<Pair<Sse2>>>::new() },
        tables,
        text,
        start,
    )
}

#[derive(Clone, Copy)]
struct Sse2(__m128i);

impl Vector for Sse2 {
    const BYTES: usize = 16;
    const SPECIALISED: bool = false;

    one_intrinsic_each! {
        and = _mm_and_si128,
        or = _mm_or_si128,
        xor = _mm_xor_si128,
        zero_where_either = _mm_min_epu8,
        add_u32 = _mm_add_epi32,
    }

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm_set1_epi32(word as i32) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        Self(unsafe { _mm_loadu_si128(from.cast()) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the bytes.
        unsafe { _mm_storeu_si128(to.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, _stride: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set and the rows.
        unsafe { Self::load(from) }
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(self.0, _mm_setzero_si128())) as u64 }
    }

    #[inline(always)]
    fn bit_plane(self, bit: u32) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            _mm_movemask_epi8(_mm_sll_epi32(self.0, _mm_cvtsi32_si128(7 - bit as i32))) as u64
        }
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { _mm_sub_epi8(self.0, _mm_cmpeq_epi8(a.0, b.0)) })
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { Self(_mm_srli_epi32::<4>(self.0)).and(Self::splat(0x0f)) }
    }

    /// Byte shuffles came after SSE2.
    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        // SAFETY: a register and 16 bytes have the same size, and any bits are valid in both.
        unsafe {
            let [table, indices] = transmute::<[__m128i; 2], [[u8; 16]; 2]>([self.0, indices.0]);
            Self::load(look_up_bytes(table, indices).as_ptr())
        }
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe {
            match N {
                1 => _mm_or_si128(
                    _mm_slli_si128::<1>(self.0),
                    _mm_srli_si128::<15>(previous.0),
                ),
                2 => _mm_or_si128(
                    _mm_slli_si128::<2>(self.0),
                    _mm_srli_si128::<14>(previous.0),
                ),
                _ => _mm_or_si128(
                    _mm_slli_si128::<4>(self.0),
                    _mm_srli_si128::<12>(previous.0),
                ),
            }
        })
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { _mm_srli_epi32::<8>(self.0) })
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(self.0, other.0))) as u64 }
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            [
                Self(_mm_unpacklo_epi32(self.0, other.0)),
                Self(_mm_unpackhi_epi32(self.0, other.0)),
            ]
        }
    }

    /// SSE2 multiplies only the even lanes, so the odd ones take a second turn.
    #[inline(always)]
    fn mul_u32(self, other: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            let even = _mm_mul_epu32(self.0, other.0);
            let odd = _mm_mul_epu32(_mm_srli_epi64::<32>(self.0), _mm_srli_epi64::<32>(other.0));
            Self(_mm_unpacklo_epi64(
                _mm_unpacklo_epi32(even, odd),
                _mm_unpackhi_epi32(even, odd),
            ))
        }
    }
}
