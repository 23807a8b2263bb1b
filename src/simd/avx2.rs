//! AVX2: two 256-bit registers to a block.

use std::arch::x86_64::*;

use super::pair::Pair;
use super::vector::one_intrinsic_each;
use super::{DirectKernel, Kernel, Simd, Vector};

pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this function only runs with the features above.
    kernel.run(unsafe { Simd::<Pair<Avx2>>::new() })
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run_directly<K: DirectKernel>(
    tables: &K::Tables,
    text: &[u8],
    start: K::Start,
) -> K::Output {
    // SAFETY: this function only runs with the features above.
    K::run(unsafe { Simd::<Pair<Avx2>>::new() }, tables, text, start)
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Vector for Avx2 {
    const BYTES: usize = 32;

    one_intrinsic_each! {
        and = _mm256_and_si256,
        or = _mm256_or_si256,
        xor = _mm256_xor_si256,
        zero_where_either = _mm256_min_epu8,
        look_up = _mm256_shuffle_epi8,
        add_u32 = _mm256_add_epi32,
        mul_u32 = _mm256_mullo_epi32,
    }

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm256_set1_epi32(word as i32) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        Self(unsafe { _mm256_loadu_si256(from.cast()) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the bytes.
        unsafe { _mm256_storeu_si256(to.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, stride: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set and the rows.
        Self(unsafe { _mm256_loadu2_m128i(from.add(stride).cast(), from.cast()) })
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            u64::from(
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, _mm256_setzero_si256())) as u32,
            )
        }
    }

    #[inline(always)]
    fn bit_plane(self, bit: u32) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            u64::from(
                _mm256_movemask_epi8(_mm256_sllv_epi32(self.0, Self::splat_u32(7 - bit).0)) as u32,
            )
        }
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { _mm256_sub_epi8(self.0, _mm256_cmpeq_epi8(a.0, b.0)) })
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { Self(_mm256_srli_epi32::<4>(self.0)).and(Self::splat(0x0f)) }
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            let lagging = _mm256_permute2x128_si256::<0x21>(previous.0, self.0);
            Self(match N {
                1 => _mm256_alignr_epi8::<15>(self.0, lagging),
                2 => _mm256_alignr_epi8::<14>(self.0, lagging),
                _ => _mm256_alignr_epi8::<12>(self.0, lagging),
            })
        }
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { _mm256_srli_epi32::<8>(self.0) })
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(self.0, other.0))) as u64
        }
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            [
                Self(_mm256_unpacklo_epi32(self.0, other.0)),
                Self(_mm256_unpackhi_epi32(self.0, other.0)),
            ]
        }
    }
}
