//! The hash table of a pattern's q-grams, and the filter in front of it.

use super::sampling::{GramSpacing, MULTIPLIER};
use crate::search::Pattern;
use crate::single::searcher::Tables;

/// A smaller filter lets too much through, and a larger one takes too long to come into the L1
/// cache: 16 KiB cost a tenth more on a 1 MiB text.
const FILTER_BITS: u32 = 13;
pub(super) const END_OF_LIST: u16 = u16::MAX;

pub(crate) struct Sampled {
    pub(super) sampling: GramSpacing,
    pub(super) hasher: Hasher,
    /// For each value of a hash's top bits, the [tags](tag) of the pattern's q-grams with it.
    pub(super) filter: Box<[u8; 1 << FILTER_BITS]>,
    /// For each value of a hash's top bits, the last offset with it; for each offset, the one
    /// before. Descending offsets give ascending windows.
    pub(super) last: Box<[u16]>,
    pub(super) last_shift: u32,
    pub(super) earlier: Box<[u16]>,
}

impl Sampled {
    pub(crate) fn new(pattern: &Pattern, sampling: GramSpacing) -> Self {
        let last_bits = sampling.stride.ilog2() + 2;
        let mut table = Self {
            sampling,
            hasher: Hasher {
                significant: u64::from_le_bytes([pattern.always_significant_bits(); 8]),
                multiplier: MULTIPLIER << (64 - 8 * sampling.gram_len.min(8)),
            },
            filter: Box::new([0; _]),
            last: vec![END_OF_LIST; 1 << last_bits].into(),
            last_shift: u64::BITS - last_bits,
            earlier: vec![END_OF_LIST; sampling.stride].into(),
        };
        for offset in 0..sampling.stride {
            let hash = table.hash_at(pattern, offset);
            table.filter[slot(hash)] |= tag(hash);
            let last = &mut table.last[(hash >> table.last_shift) as usize];
            table.earlier[offset] = std::mem::replace(last, offset as u16);
        }
        table
    }

    pub(crate) fn stride(&self) -> usize {
        self.sampling.stride
    }

    /// The hash of the q-gram at `at`, even if fewer than eight bytes are left.
    #[inline(always)]
    pub(super) fn hash_at(&self, bytes: &[u8], at: usize) -> u64 {
        let words = bytes[at..].as_chunks().0;
        match (self.sampling.words(), words.len()) {
            (1, 1..) => self.hasher.hash(&words[..1]),
            (2, 2..) => self.hasher.hash(&words[..2]),
            (_, 4..) => self.hasher.hash(&words[..4]),
            _ => {
                let mut word = [0; 8];
                word[..self.sampling.gram_len]
                    .copy_from_slice(&bytes[at..][..self.sampling.gram_len]);
                self.hasher.hash(&[word])
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hasher {
    /// Which bits of each of a q-gram's words count.
    pub(super) significant: u64,
    /// Shifted left so that bytes past a short q-gram fall off the top of the product.
    pub(super) multiplier: u64,
}

impl Hasher {
    #[inline(always)]
    pub(super) fn hash(self, words: &[[u8; 8]]) -> u64 {
        // The factor moves each word's low bits, where small alphabets differ, out of the way.
        let fold =
            |sum: u64, &word| (sum << 2).wrapping_add(u64::from_le_bytes(word) & self.significant);
        words.iter().fold(0, fold).wrapping_mul(self.multiplier)
    }
}

#[inline(always)]
pub(super) fn slot(hash: u64) -> usize {
    (hash >> (u64::BITS - FILTER_BITS)) as usize
}

/// One or two bits, chosen by the hash bits below the slot's.
#[inline(always)]
pub(super) fn tag(hash: u64) -> u8 {
    let bits = hash >> (u64::BITS - FILTER_BITS - 6);
    1 << (bits % 8) | 1 << (bits / 8 % 8)
}

impl Tables for Sampled {
    fn heap_bytes(&self) -> usize {
        self.filter.len() + size_of_val(&*self.last) + size_of_val(&*self.earlier)
    }
}
