//! An array of numbers that take only as many bits as the largest needs.

use super::{Error, memory};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Packed {
    /// Little-endian, with eight bytes to spare so that any number is one load.
    pub(super) bytes: Vec<u8>,
    width: usize,
}

impl Packed {
    /// `len` zeros, with room for numbers up to `largest`.
    pub(super) fn new(len: usize, largest: u32) -> Result<Self, Error> {
        let (width, bytes) = Self::measure(len, largest);
        Ok(Self {
            bytes: memory::filled(0, bytes)?,
            width,
        })
    }

    /// The array that had these bytes, if they are as many as [`new`](Self::new) would make.
    pub(super) fn from_bytes(bytes: Vec<u8>, len: usize, largest: u32) -> Option<Self> {
        let (width, expected) = Self::measure(len, largest);
        (bytes.len() == expected).then_some(Self { bytes, width })
    }

    fn measure(len: usize, largest: u32) -> (usize, usize) {
        let width = (u32::BITS - largest.leading_zeros()) as usize;
        (width, (len as u64 * width as u64 / 8) as usize + 8)
    }

    /// The bytes that hold number `i`, and how many bits come before it in them.
    #[inline(always)]
    fn place(&self, i: usize) -> (std::ops::Range<usize>, u64) {
        let bit = i as u64 * self.width as u64;
        ((bit / 8) as usize..(bit / 8) as usize + 8, bit % 8)
    }

    #[inline(always)]
    fn word(&self, bytes: std::ops::Range<usize>) -> u64 {
        u64::from_le_bytes(
            self.bytes[bytes]
                .try_into()
                .expect("a place has eight bytes"),
        )
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, i: usize) {
        crate::simd::prefetch(self.bytes.as_ptr().wrapping_add(self.place(i).0.start));
    }

    #[inline(always)]
    pub(super) fn get(&self, i: usize) -> u32 {
        let (bytes, shift) = self.place(i);
        (self.word(bytes) >> shift & ((1 << self.width) - 1)) as u32
    }

    #[inline(always)]
    pub(super) fn set(&mut self, i: usize, value: u32) {
        let (bytes, shift) = self.place(i);
        let word = self.word(bytes.clone()) ^ u64::from(self.get(i) ^ value) << shift;
        self.bytes[bytes].copy_from_slice(&word.to_le_bytes());
    }
}
