//! Two vectors that act as one of twice the width.

use super::Vector;

/// The low bytes, then the high bytes.
#[derive(Clone, Copy)]
pub(super) struct Pair<V>(V, V);

macro_rules! on_both_halves {
    ($($method:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            Self(self.0.$method(other.0), self.1.$method(other.1))
        }
    )*};
}

impl<V: Vector> Vector for Pair<V> {
    const BYTES: usize = 2 * V::BYTES;
    const SPECIALISED: bool = V::SPECIALISED;

    on_both_halves!(and, or, xor, zero_where_either, add_u32, mul_u32);

    #[inline(always)]
    unsafe fn splat_u32(word: u32) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        let half = unsafe { V::splat_u32(word) };
        Self(half, half)
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        let half = unsafe { V::splat(byte) };
        Self(half, half)
    }

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and for both halves.
        unsafe { Self(V::load(from), V::load(from.add(V::BYTES))) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller vouches for both halves.
        unsafe {
            self.0.store(to);
            self.1.store(to.add(V::BYTES));
        }
    }

    #[inline(always)]
    unsafe fn load_rows(from: *const u8, stride: usize) -> Self {
        // SAFETY: the caller vouches for the instruction set and for the rows of both halves.
        unsafe {
            let high = from.add(V::BYTES / 16 * stride);
            Self(V::load_rows(from, stride), V::load_rows(high, stride))
        }
    }

    #[inline(always)]
    unsafe fn load_short<const K: usize>(from: [*const u8; K], len: usize) -> [Self; K] {
        // SAFETY: the caller vouches for the instruction set, and each load ends within `len` bytes.
        unsafe {
            let mut pairs = [Self::splat(0); K];
            if let Some(last) = len.checked_sub(V::BYTES) {
                for k in 0..K {
                    pairs[k] = Self(V::load(from[k]), V::load(from[k].add(last)));
                }
            } else {
                let halves = V::load_short(from, len);
                for k in 0..K {
                    pairs[k] = Self(halves[k], halves[k]);
                }
            }
            pairs
        }
    }

    #[inline(always)]
    fn short_mask(mask: u64, len: usize) -> u64 {
        let low = mask & ((1 << V::BYTES) - 1);
        match len.checked_sub(V::BYTES) {
            _ if mask == 0 => 0,
            Some(last) => low | mask >> V::BYTES << last,
            None => V::short_mask(low, len),
        }
    }

    #[inline(always)]
    fn zero_bytes(self) -> u64 {
        self.0.zero_bytes() | self.1.zero_bytes() << V::BYTES
    }

    #[inline(always)]
    fn has_zero_byte(self) -> bool {
        self.0.zero_where_either(self.1).has_zero_byte()
    }

    #[inline(always)]
    fn bit_plane(self, bit: u32) -> u64 {
        self.0.bit_plane(bit) | self.1.bit_plane(bit) << V::BYTES
    }

    #[inline(always)]
    fn count_equal(self, a: Self, b: Self) -> Self {
        Self(self.0.count_equal(a.0, b.0), self.1.count_equal(a.1, b.1))
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        Self(self.0.high_nibbles(), self.1.high_nibbles())
    }

    #[inline(always)]
    fn look_up(self, indices: Self) -> Self {
        Self(self.0.look_up(indices.0), self.0.look_up(indices.1))
    }

    #[inline(always)]
    fn shift_in<const N: usize>(self, previous: Self) -> Self {
        Self(
            self.0.shift_in::<N>(previous.1),
            self.1.shift_in::<N>(self.0),
        )
    }

    #[inline(always)]
    fn next_byte_u32(self) -> Self {
        Self(self.0.next_byte_u32(), self.1.next_byte_u32())
    }

    #[inline(always)]
    fn equal_u32(self, other: Self) -> u64 {
        self.0.equal_u32(other.0) | self.1.equal_u32(other.1) << (V::BYTES / 4)
    }

    #[inline(always)]
    fn zip_u32(self, other: Self) -> [Self; 2] {
        let (low, high) = (self.0.zip_u32(other.0), self.1.zip_u32(other.1));
        [Self(low[0], high[0]), Self(low[1], high[1])]
    }
}
