//! NEON: four 128-bit registers to a block.

use std::arch::aarch64::*;

use super::pair::Pair;
use super::vector::one_intrinsic_each;
use super::{DirectKernel, Kernel, Simd, Vector};

#[target_feature(enable = "neon")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this function only runs with the feature above.
    kernel.run(unsafe { Simd::<Pair<Pair<Neon>>>::new() })
}

#[target_feature(enable = "neon")]
pub(super) fn run_directly<K: DirectKernel>(
    tables: &K::Tables,
    text: &[u8],
    start: K::Start,
) -> K::Output {
    // SAFETY: this function only runs with the feature above.
    K::run(
        unsafe { Simd::<Pair<Pair<Neon>>>::new() },
        tables,
        text,
        start,
    )
}

#[derive(Clone, Copy)]
struct Neon(uint32x4_t);

impl Neon {
    #[inline(always)]
    fn bytes(self) -> uint8x16_t {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { vreinterpretq_u8_u32(self.0) }
    }
}

impl Vector for Neon {
    const BYTES: usize = 16;

    one_intrinsic_each! {
        and = vandq_u32,
        or = vorrq_u32,
        xor = veorq_u32,
        add_u32 = vaddq_u32,
        mul_u32 = vmulq_u32,
    }

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { vdupq_n_u32(word) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { vreinterpretq_u32_u8(vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        Self(unsafe { vreinterpretq_u32_u8(vld1q_u8(from)) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the bytes.
        unsafe { vst1q_u8(to, self.bytes()) }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, _stride: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set and the row.
        unsafe { Self::load(from) }
    }

    #[inline(always)]
    fn zero_where_either(self, other: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { vreinterpretq_u32_u8(vminq_u8(self.bytes(), other.bytes())) })
    }

    /// NEON has no movemask: give each byte its bit's value and add up each half.
    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            let values = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = vandq_u8(vceqzq_u8(self.bytes()), values);
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
    }

    #[inline(always)]
    fn has_zero_byte(self) -> bool {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { vminvq_u8(self.bytes()) == 0 }
    }

    #[inline(always)]
    fn bit_plane(self, bit: u32) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        self.and(unsafe { Self::splat(1 << bit) }).zero_bytes() ^ 0xffff
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe {
            vreinterpretq_u32_u8(vsubq_u8(self.bytes(), vceqq_u8(a.bytes(), b.bytes())))
        })
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { vreinterpretq_u32_u8(vshrq_n_u8::<4>(self.bytes())) })
    }

    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { vreinterpretq_u32_u8(vqtbl1q_u8(self.bytes(), indices.bytes())) })
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe {
            vreinterpretq_u32_u8(match N {
                1 => vextq_u8::<15>(previous.bytes(), self.bytes()),
                2 => vextq_u8::<14>(previous.bytes(), self.bytes()),
                _ => vextq_u8::<12>(previous.bytes(), self.bytes()),
            })
        })
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { vshrq_n_u32::<8>(self.0) })
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        // SAFETY: holding a vector proves its instruction set, and the array fills one.
        unsafe {
            let values = vld1q_u32([1, 2, 4, 8].as_ptr());
            u64::from(vaddvq_u32(vandq_u32(vceqq_u32(self.0, other.0), values)))
        }
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            [
                Self(vzip1q_u32(self.0, other.0)),
                Self(vzip2q_u32(self.0, other.0)),
            ]
        }
    }
}
