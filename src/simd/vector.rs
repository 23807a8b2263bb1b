//! The operations that every instruction set provides.

use std::mem::MaybeUninit;

/// The bytes that a kernel sees at a time: one for each bit of a `u64` mask.
pub(crate) const BLOCK: usize = 64;

/// A vector of bytes, also seen as little-endian 32-bit lanes.
///
/// Making a vector is unsafe and using one is not: holding a value proves that the CPU has its
/// instruction set. Kernels make theirs through [`Simd`](super::Simd).
///
/// There is no plain compare. Kernels combine differences with `xor` and `or` and ask for the zero bytes
/// once, since that step is the slow one on NEON and in plain integers.
pub(crate) trait Vector: Copy {
    /// A multiple of 16, at most 64.
    const BYTES: usize;

    /// False for the baseline [tier](super::Tier), whose kernels leave out their special cases.
    const SPECIALISED: bool = true;

    /// # Safety
    /// The CPU must have the instruction set.
    unsafe fn splat_u32(word: u32) -> Self;

    /// # Safety
    /// The CPU must have the instruction set.
    unsafe fn splat(byte: u8) -> Self;

    /// # Safety
    /// The CPU must have the instruction set, and `BYTES` bytes at `from` must be readable.
    unsafe fn load(from: *const u8) -> Self;

    /// # Safety
    /// `BYTES` bytes at `to` must be writable.
    unsafe fn store(self, to: *mut u8);

    /// Joins `BYTES / 16` rows of 16 bytes that lie `stride` apart.
    ///
    /// # Safety
    /// The CPU must have the instruction set, and the rows must be readable.
    unsafe fn load_rows(from: *const u8, stride: usize) -> Self;

    /// See [`Simd::load_short`](super::Simd::load_short). Here `len` is at most `BYTES`.
    ///
    /// # Safety
    /// The CPU must have the instruction set, `len` must not be 0, and `len` bytes must be readable
    /// at each of `from`.
    #[inline(always)]
    unsafe fn load_short<const K: usize>(from: [*const u8; K], len: usize) -> [Self; K] {
        // SAFETY: the caller vouches for the instruction set, and each read ends within `len` bytes.
        unsafe {
            let mut vectors = [Self::splat(0); K];
            let mut words = [[0u8; 8]; BLOCK / 8];
            if len >= 8 {
                for k in 0..K {
                    for (i, word) in words[..Self::BYTES / 8].iter_mut().enumerate() {
                        *word = from[k].add((8 * i).min(len - 8)).cast::<[u8; 8]>().read();
                    }
                    vectors[k] = Self::load(words.as_ptr().cast());
                }
            } else if len >= 4 {
                for k in 0..K {
                    let [low, high] = [from[k], from[k].add(len - 4)];
                    words[0][..4].copy_from_slice(&low.cast::<[u8; 4]>().read());
                    words[0][4..].copy_from_slice(&high.cast::<[u8; 4]>().read());
                    vectors[k] = Self::load(words.as_ptr().cast());
                }
            } else {
                for k in 0..K {
                    words[0][..3].copy_from_slice(&[
                        *from[k],
                        *from[k].add(len / 2),
                        *from[k].add(len - 1),
                    ]);
                    vectors[k] = Self::load(words.as_ptr().cast());
                }
            }
            vectors
        }
    }

    /// See [`Simd::short_mask`](super::Simd::short_mask).
    #[inline(always)]
    fn short_mask(mask: u64, len: usize) -> u64 {
        if len < 4 {
            return mask & ((1 << len) - 1);
        }
        if len < 8 {
            return mask & 0xf | (mask >> 4 & 0xf) << (len - 4);
        }
        let mut ordered = 0;
        for i in 0..Self::BYTES / 8 {
            ordered |= (mask >> (8 * i) & 0xff) << (8 * i).min(len - 8);
        }
        ordered
    }

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    /// A vector whose bytes are zero exactly where either operand's are.
    fn zero_where_either(self, other: Self) -> Self;

    /// Bit `i` tells whether byte `i` is zero.
    fn zero_bytes(self) -> u64;

    #[inline(always)]
    fn has_zero_byte(self) -> bool {
        self.zero_bytes() != 0
    }

    /// Bit `i` tells whether byte `i` is the same in both.
    #[inline(always)]
    fn equal_bytes(self, other: Self) -> u64 {
        self.xor(other).zero_bytes()
    }

    /// Adds 1 to each byte, which is below 255, where `a` and `b` are the same.
    fn count_equal(self, a: Self, b: Self) -> Self;

    /// Bit `i` is bit `bit` of byte `i`. `bit` is below 8.
    fn bit_plane(self, bit: u32) -> u64;

    /// Shifts each byte right by four bits.
    fn high_nibbles(self) -> Self;

    /// Replaces each of `indices`, which are below 16, with that entry of a 16-byte table. `self`
    /// repeats the table; see [`Simd::table`](super::Simd::table).
    fn look_up(self, indices: Self) -> Self;

    /// Replaces each byte with the entry of `table` that its low bits select. How many bits count
    /// is told by [`Backend::index_bits`](super::Backend::index_bits).
    #[inline(always)]
    fn look_up_low_bits(self, table: &[u8; BLOCK]) -> Self {
        // SAFETY: holding a vector proves its instruction set, and every row is the table's start.
        unsafe { Self::load_rows(table.as_ptr(), 0).look_up(self.and(Self::splat(0x0f))) }
    }

    /// Moves every byte up `N` places: 1, 2 or 4. The last bytes of `previous` become the first.
    fn shift_in<const N: usize>(self, previous: Self) -> Self;

    /// Wrapping, as is `mul_u32`.
    fn add_u32(self, other: Self) -> Self;
    fn mul_u32(self, other: Self) -> Self;

    /// Shifts each 32-bit lane right by one byte.
    fn next_byte_u32(self) -> Self;

    /// Bit `i` tells whether 32-bit lane `i` is the same in both.
    fn equal_u32(self, other: Self) -> u64;

    /// Within each 16 bytes, interleaves the operands' low lanes, and their high lanes.
    fn zip_u32(self, other: Self) -> [Self; 2];

    /// See [`Simd::decode`](super::Simd::decode).
    ///
    /// # Safety
    /// The CPU must have the instruction set.
    #[inline(always)]
    unsafe fn decode(mask: u64, base: u32, slots: &mut [MaybeUninit<u32>; BLOCK]) {
        decode_by_table(mask, base, slots);
    }
}

/// For each byte, the indices of its set bits, and how many there are.
static SET_BITS: ([[u32; 8]; 256], [u8; 256]) = {
    let (mut indices, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut i = 0;
    while i < 256 * 8 {
        let (byte, bit) = (i / 8, i % 8);
        if byte >> bit & 1 == 1 {
            indices[byte][counts[byte] as usize] = bit as u32;
            counts[byte] += 1;
        }
        i += 1;
    }
    (indices, counts)
};

/// Decodes without a branch per set bit, which would be mispredicted.
#[inline(always)]
fn decode_by_table(mask: u64, base: u32, slots: &mut [MaybeUninit<u32>; BLOCK]) {
    let rest = mask & mask.wrapping_sub(1);
    if rest & rest.wrapping_sub(1) == 0 {
        slots[0].write(base + mask.trailing_zeros());
        slots[1].write(base + rest.trailing_zeros());
        return;
    }
    let mut filled = 0;
    for (i, byte) in mask.to_le_bytes().into_iter().enumerate() {
        let mut offsets = SET_BITS.0[usize::from(byte)];
        for offset in &mut offsets {
            *offset += base + 8 * i as u32;
        }
        // SAFETY: the bytes before this one filled at most 56 slots, so eight more fit.
        unsafe {
            slots
                .as_mut_ptr()
                .add(filled)
                .cast::<[u32; 8]>()
                .write(offsets)
        };
        filled += usize::from(SET_BITS.1[usize::from(byte)]);
    }
}

/// Implements binary [`Vector`] methods that are one intrinsic each, for a register newtype.
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little")
))]
macro_rules! one_intrinsic_each {
    ($($method:ident = $intrinsic:ident),* $(,)?) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: holding a vector proves its instruction set.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little")
))]
pub(super) use one_intrinsic_each;
