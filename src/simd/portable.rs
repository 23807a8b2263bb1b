//! The back end for any CPU: bytes side by side in plain 64-bit integers.

use super::pair::Pair;
use super::{DirectKernel, Kernel, Simd, Vector};

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    // SAFETY: this back end needs no instruction set.
    kernel.run(unsafe { Simd::<Pair<Pair<Portable>>>::new() })
}

#[inline(never)]
pub(super) fn run_directly<K: DirectKernel>(
    tables: &K::Tables,
    text: &[u8],
    start: K::Start,
) -> K::Output {
    // SAFETY: this back end needs no instruction set.
    K::run(
        unsafe { Simd::<Pair<Pair<Portable>>>::new() },
        tables,
        text,
        start,
    )
}

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Sets the high bit of each byte that is not zero, and clears all other bits.
#[inline(always)]
fn flag_nonzero(word: u64) -> u64 {
    (((word & !HIGH_BITS) + !HIGH_BITS) | word) & HIGH_BITS
}

/// Bit `i` tells whether little-endian byte `i` is zero.
#[inline(always)]
fn zero_bytes_of_word(word: u64) -> u64 {
    gather_low_bits(!flag_nonzero(word) >> 7)
}

/// Bit `i` is bit 0 of little-endian byte `i`: the product has them side by side in its top byte.
#[inline(always)]
fn gather_low_bits(word: u64) -> u64 {
    (word & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// Not inlined: sixteen loads and stores at every use would swell the kernels for no gain.
#[inline(never)]
pub(super) fn look_up_bytes(table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
    indices.map(|index| table[usize::from(index % 16)])
}

#[derive(Clone, Copy)]
struct Portable(u64, u64);

impl Portable {
    #[inline(always)]
    fn bytes(self) -> [u8; 16] {
        (u128::from(self.0) | u128::from(self.1) << 64).to_le_bytes()
    }

    #[inline(always)]
    fn lanes(self) -> [u32; 4] {
        [
            self.0 as u32,
            (self.0 >> 32) as u32,
            self.1 as u32,
            (self.1 >> 32) as u32,
        ]
    }

    #[inline(always)]
    fn from_lanes([a, b, c, d]: [u32; 4]) -> Self {
        Self(
            u64::from(a) | u64::from(b) << 32,
            u64::from(c) | u64::from(d) << 32,
        )
    }

    #[inline(always)]
    fn each_lane(self, other: Self, op: fn(u32, u32) -> u32) -> Self {
        let (a, b) = (self.lanes(), other.lanes());
        Self::from_lanes([
            op(a[0], b[0]),
            op(a[1], b[1]),
            op(a[2], b[2]),
            op(a[3], b[3]),
        ])
    }

    #[inline(always)]
    fn each_word(self, other: Self, op: fn(u64, u64) -> u64) -> Self {
        Self(op(self.0, other.0), op(self.1, other.1))
    }
}

impl Vector for Portable {
    const BYTES: usize = 16;
    const SPECIALISED: bool = false;

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        Self::from_lanes([word; 4])
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        let word = u64::from(byte) * LOW_BITS;
        Self(word, word)
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the bytes, and byte arrays need no alignment.
        let [low, high] = unsafe { from.cast::<[[u8; 8]; 2]>().read() };
        Self(u64::from_le_bytes(low), u64::from_le_bytes(high))
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for the bytes.
        unsafe { to.cast::<[u8; 16]>().write(self.bytes()) }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, _stride: usize) -> Self {
        // SAFETY: the caller vouches for the row.
        unsafe { Self::load(from) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.each_word(other, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.each_word(other, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self.each_word(other, |a, b| a ^ b)
    }

    #[inline(always)]
    fn zero_where_either(self, other: Self) -> Self {
        self.each_word(other, |a, b| flag_nonzero(a) & flag_nonzero(b))
    }

    /// Not inlined, nor is `bit_plane`: each is some twenty instructions, four times to a block.
    #[inline(never)]
    fn zero_bytes(self) -> u64 {
        zero_bytes_of_word(self.0) | zero_bytes_of_word(self.1) << 8
    }

    #[inline(always)]
    fn has_zero_byte(self) -> bool {
        flag_nonzero(self.0) & flag_nonzero(self.1) != HIGH_BITS
    }

    #[inline(always)]
    fn add_u32(self, other: Self) -> Self {
        self.each_lane(other, u32::wrapping_add)
    }

    #[inline(always)]
    fn mul_u32(self, other: Self) -> Self {
        self.each_lane(other, u32::wrapping_mul)
    }

    #[inline(never)]
    fn bit_plane(self, bit: u32) -> u64 {
        gather_low_bits(self.0 >> bit) | gather_low_bits(self.1 >> bit) << 8
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        let ones = |word: u64| (flag_nonzero(word) ^ HIGH_BITS) >> 7;
        Self(self.0 + ones(a.0 ^ b.0), self.1 + ones(a.1 ^ b.1))
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        self.each_word(self, |word, _| (word >> 4) & (0x0f * LOW_BITS))
    }

    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        let found = u128::from_le_bytes(look_up_bytes(self.bytes(), indices.bytes()));
        Self(found as u64, (found >> 64) as u64)
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        let join = |high: u64, low: u64| high << (8 * N) | low >> (64 - 8 * N);
        Self(join(self.0, previous.1), join(self.1, self.0))
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        self.each_lane(self, |lane, _| lane >> 8)
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        let [a, b, c, d] = self.each_lane(other, |a, b| u32::from(a == b)).lanes();
        u64::from(a | b << 1 | c << 2 | d << 3)
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        let (a, b) = (self.lanes(), other.lanes());
        [
            Self::from_lanes([a[0], b[0], a[1], b[1]]),
            Self::from_lanes([a[2], b[2], a[3], b[3]]),
        ]
    }
}
