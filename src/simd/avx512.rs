//! AVX-512: one register to a block.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use super::vector::one_intrinsic_each;
use super::{BLOCK, DirectKernel, Kernel, Simd, Vector};

pub(super) fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this function only runs with the features above.
    kernel.run(unsafe { Simd::<Avx512>::new() })
}

#[target_feature(
    enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt"
)]
pub(super) fn run_directly<K: DirectKernel>(
    tables: &K::Tables,
    text: &[u8],
    start: K::Start,
) -> K::Output {
    // SAFETY: this function only runs with the features above.
    K::run(unsafe { Simd::<Avx512>::new() }, tables, text, start)
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

const BYTE_INDICES: [u8; BLOCK] = {
    let mut indices = [0; BLOCK];
    let mut i = 0;
    while i < BLOCK {
        indices[i] = i as u8;
        i += 1;
    }
    indices
};

impl Vector for Avx512 {
    const BYTES: usize = 64;

    one_intrinsic_each! {
        and = _mm512_and_si512,
        or = _mm512_or_si512,
        xor = _mm512_xor_si512,
        zero_where_either = _mm512_min_epu8,
        look_up = _mm512_shuffle_epi8,
        add_u32 = _mm512_add_epi32,
        mul_u32 = _mm512_mullo_epi32,
    }

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm512_set1_epi32(word as i32) })
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Self(unsafe { _mm512_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and the bytes.
        Self(unsafe { _mm512_loadu_si512(from.cast()) })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the bytes.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, stride: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set and the rows.
        unsafe {
            let low = _mm256_loadu2_m128i(from.add(stride).cast(), from.cast());
            let high =
                _mm256_loadu2_m128i(from.add(3 * stride).cast(), from.add(2 * stride).cast());
            Self(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high))
        }
    }

    #[inline(always)]
    unsafe fn load_short<const K: usize>(from: [*const u8; K], len: usize) -> [Self; K] {
        // SAFETY: the caller vouches for the instruction set, and a masked load touches only the
        // bytes of its mask.
        unsafe {
            let (mut vectors, wanted) = ([Self::splat(0); K], Self::short_mask(!0, len));
            for k in 0..K {
                vectors[k] = Self(_mm512_maskz_loadu_epi8(wanted, from[k].cast()));
            }
            vectors
        }
    }

    #[inline(always)]
    fn short_mask(mask: u64, len: usize) -> u64 {
        mask & u64::MAX >> (BLOCK - len)
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { _mm512_testn_epi8_mask(self.0, self.0) }
    }

    #[inline(always)]
    fn bit_plane(self, bit: u32) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { _mm512_test_epi8_mask(self.0, Self::splat(1 << bit).0) }
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe {
            _mm512_mask_add_epi8(
                self.0,
                _mm512_cmpeq_epi8_mask(a.0, b.0),
                self.0,
                _mm512_set1_epi8(1),
            )
        })
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { Self(_mm512_srli_epi32::<4>(self.0)).and(Self::splat(0x0f)) }
    }

    #[inline(always)]
    fn look_up_low_bits(self, table: &[u8; BLOCK]) -> Self {
        // SAFETY: holding a vector proves its instruction set, and the table is one vector long.
        unsafe {
            Self(_mm512_permutexvar_epi8(
                self.0,
                Self::load(table.as_ptr()).0,
            ))
        }
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            let lagging = _mm512_alignr_epi64::<6>(self.0, previous.0);
            Self(match N {
                1 => _mm512_alignr_epi8::<15>(self.0, lagging),
                2 => _mm512_alignr_epi8::<14>(self.0, lagging),
                _ => _mm512_alignr_epi8::<12>(self.0, lagging),
            })
        }
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        // SAFETY: holding a vector proves its instruction set.
        Self(unsafe { _mm512_srli_epi32::<8>(self.0) })
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        // SAFETY: holding a vector proves its instruction set.
        unsafe { u64::from(_mm512_cmpeq_epi32_mask(self.0, other.0)) }
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        // SAFETY: holding a vector proves its instruction set.
        unsafe {
            [
                Self(_mm512_unpacklo_epi32(self.0, other.0)),
                Self(_mm512_unpackhi_epi32(self.0, other.0)),
            ]
        }
    }

    #[inline(always)]
    unsafe fn decode(mask: u64, base: u32, slots: &mut [MaybeUninit<u32>; BLOCK]) {
        // SAFETY: the caller vouches for the instruction set, and each store fills one quarter of
        // `slots`.
        unsafe {
            let indices = _mm512_maskz_compress_epi8(mask, Self::load(BYTE_INDICES.as_ptr()).0);
            let base = Self::splat_u32(base).0;
            let quarters = slots.as_mut_ptr().cast::<__m512i>();
            macro_rules! store_quarter {
                ($i:literal) => {
                    let offsets = _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32::<$i>(indices));
                    _mm512_storeu_si512(quarters.add($i), _mm512_add_epi32(offsets, base));
                };
            }
            // A store of 64 bytes nearly always straddles two cache lines, which takes twice as long.
            if mask.count_ones() <= 8 {
                let offsets = _mm256_cvtepu8_epi32(_mm512_castsi512_si128(indices));
                _mm256_storeu_si256(
                    quarters.cast(),
                    _mm256_add_epi32(offsets, _mm512_castsi512_si256(base)),
                );
            } else {
                store_quarter!(0);
                store_quarter!(1);
                if mask.count_ones() > 32 {
                    store_quarter!(2);
                    store_quarter!(3);
                }
            }
        }
    }
}
