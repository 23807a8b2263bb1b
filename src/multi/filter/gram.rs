//! Hashing the bytes that end at a place.

use crate::search::short_word;

const KEYS: [u64; 4] = [
    0x9e37_79b9_7f4a_7c15,
    0xd6e8_feb8_6659_fd93,
    0xa24b_aed4_963e_e407,
    0x9fb2_1c65_1e98_df25,
];

/// A hash of `len` bytes. Past 32 it looks at four words that are spread over them.
#[derive(Clone, Copy)]
pub(super) struct Gram {
    len: usize,
    /// How far before the end each word starts.
    backs: [usize; 4],
    /// The bits of a word that count. Ignoring case drops one from every byte, letter or not.
    significant: u64,
}

impl Gram {
    pub(super) fn new(len: usize, ignore_case: bool) -> Self {
        let bits = u64::from_le_bytes([if ignore_case { !0x20 } else { !0 }; 8]);
        let rest = len.saturating_sub(8);
        Self {
            len,
            backs: [8, 8 + rest, 8 + rest / 3, 8 + 2 * rest / 3],
            significant: bits << (8 * 8usize.saturating_sub(len)),
        }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.len
    }

    /// The 64-bit loads in one hash: 1, 2 or 4.
    pub(super) fn words(self) -> usize {
        self.len.div_ceil(8).next_power_of_two().min(4)
    }

    /// The bytes before an end that the loads touch.
    pub(super) fn reach(self) -> usize {
        self.len.max(8)
    }

    /// The hash of the last bytes of `bytes`. Panics if there are too few.
    #[inline(always)]
    pub(super) fn of_end(self, bytes: &[u8]) -> u64 {
        assert!(bytes.len() >= self.len);
        if bytes.len() < 8 {
            return mix(last_word(bytes) & self.significant ^ KEYS[0], KEYS[1]);
        }
        // SAFETY: there are `reach` bytes.
        unsafe {
            match self.len {
                ..=8 => self.before::<1>(bytes, bytes.len()),
                9..=16 => self.before::<2>(bytes, bytes.len()),
                _ => self.before::<4>(bytes, bytes.len()),
            }
        }
    }

    /// The hash of the bytes before `end`, where `WORDS` is [`words`](Self::words).
    ///
    /// # Safety
    /// `self.reach() <= end` and `end <= text.len()`.
    #[inline(always)]
    pub(super) unsafe fn before<const WORDS: usize>(self, text: &[u8], end: usize) -> u64 {
        debug_assert!(self.reach() <= end && end <= text.len());
        let word = |i: usize| {
            let back = if i == 0 { 8 } else { self.backs[i] };
            // SAFETY: each word starts from 8 to `reach` bytes before `end`.
            let bytes = unsafe { text.as_ptr().add(end - back).cast::<[u8; 8]>().read() };
            (u64::from_le_bytes(bytes) & self.significant) ^ KEYS[i]
        };
        match WORDS {
            1 => mix(word(0), KEYS[1]),
            2 => mix(word(0), word(1)),
            _ => mix(word(0), word(1)) ^ mix(word(2), word(3)),
        }
    }
}

/// The last eight of `bytes`, which are not empty, little-endian. Zeros stand before too few.
#[inline(always)]
pub(super) fn last_word(bytes: &[u8]) -> u64 {
    match bytes.last_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => short_word(bytes) << (8 * (8 - bytes.len())),
    }
}

/// Both halves of the product, so that every bit of the result depends on every byte.
#[inline(always)]
fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}
