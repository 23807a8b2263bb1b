//! Sampled search: look up one q-gram of the text every m − q + 1 bytes.
//!
//! Every window contains exactly one of the sampled q-grams whole. A small filter rejects most of
//! them; for the rest, a hash table lists the pattern offsets at which they might stand, and those
//! windows are verified. The stride depends on no look-up, so the loads of many samples overlap.
//!
//! The stride is at most 2,048, so the tables have a fixed limit. About n / stride samples, and
//! O(nm) in the worst case.

mod scan;
mod shape;

use super::auto::Course;
use super::searcher::{Boxed, Query, Searcher, Tables};
use super::support::{Budget, DONE, Flow, Matches, Pattern};
pub(super) use shape::Shape;

/// A smaller filter lets too much through, and a larger one takes too long to come into the L1
/// cache: 16 KiB cost a tenth more on a 1 MiB text.
const FILTER_BITS: u32 = 13;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
const END_OF_LIST: u16 = u16::MAX;

pub(super) fn build(pattern: &Pattern) -> Boxed {
    Box::new(Sampled::new(pattern, Shape::of(pattern)))
}

pub(super) struct Sampled {
    shape: Shape,
    hasher: Hasher,
    /// For each value of a hash's top bits, the [tags](tag) of the pattern's q-grams with it.
    filter: Box<[u8; 1 << FILTER_BITS]>,
    /// For each value of a hash's top bits, the last offset with it; for each offset, the one
    /// before. Descending offsets give ascending windows.
    last: Box<[u16]>,
    last_shift: u32,
    earlier: Box<[u16]>,
}

impl Sampled {
    pub(super) fn new(pattern: &Pattern, shape: Shape) -> Self {
        let last_bits = shape.stride.ilog2() + 2;
        let mut table = Self {
            shape,
            hasher: Hasher {
                significant: u64::from_le_bytes([pattern.always_significant_bits(); 8]),
                multiplier: MULTIPLIER << (64 - 8 * shape.gram_len.min(8)),
            },
            filter: Box::new([0; _]),
            last: vec![END_OF_LIST; 1 << last_bits].into(),
            last_shift: u64::BITS - last_bits,
            earlier: vec![END_OF_LIST; shape.stride].into(),
        };
        for offset in 0..shape.stride {
            let hash = table.hash_at(pattern, offset);
            table.filter[slot(hash)] |= tag(hash);
            let last = &mut table.last[(hash >> table.last_shift) as usize];
            table.earlier[offset] = std::mem::replace(last, offset as u16);
        }
        table
    }

    pub(super) fn stride(&self) -> usize {
        self.shape.stride
    }

    /// Searches from window `from` until the text ends or the budget is overdrawn. Returns the
    /// first window that was not searched.
    pub(super) fn advance(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        budget: &mut Budget,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        out.set_origin(0);
        query.backend.run(scan::Scan {
            table: self,
            pattern: query.pattern,
            text,
            from,
            budget,
            out,
        })
    }

    /// The hash of the q-gram at `at`, even if fewer than eight bytes are left.
    #[inline(always)]
    fn hash_at(&self, bytes: &[u8], at: usize) -> u64 {
        let words = bytes[at..].as_chunks().0;
        match (self.shape.words(), words.len()) {
            (1, 1..) => self.hasher.hash(&words[..1]),
            (2, 2..) => self.hasher.hash(&words[..2]),
            (_, 4..) => self.hasher.hash(&words[..4]),
            _ => {
                let mut word = [0; 8];
                word[..self.shape.gram_len].copy_from_slice(&bytes[at..][..self.shape.gram_len]);
                self.hasher.hash(&[word])
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Hasher {
    /// Which bits of each of a q-gram's words count.
    significant: u64,
    /// Shifted left so that bytes past a short q-gram fall off the top of the product.
    multiplier: u64,
}

impl Hasher {
    #[inline(always)]
    fn hash(self, words: &[[u8; 8]]) -> u64 {
        // The factor moves each word's low bits, where small alphabets differ, out of the way.
        let fold =
            |sum: u64, &word| (sum << 2).wrapping_add(u64::from_le_bytes(word) & self.significant);
        words.iter().fold(0, fold).wrapping_mul(self.multiplier)
    }
}

#[inline(always)]
fn slot(hash: u64) -> usize {
    (hash >> (u64::BITS - FILTER_BITS)) as usize
}

/// One or two bits, chosen by the hash bits below the slot's.
#[inline(always)]
fn tag(hash: u64) -> u8 {
    let bits = hash >> (u64::BITS - FILTER_BITS - 6);
    1 << (bits % 8) | 1 << (bits / 8 % 8)
}

impl Tables for Sampled {
    fn heap_bytes(&self) -> usize {
        self.filter.len() + size_of_val(&*self.last) + size_of_val(&*self.earlier)
    }
}

impl Searcher for Sampled {
    fn search(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        _: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        self.advance(query, text, from, &mut { Budget::UNLIMITED }, out)?;
        DONE
    }
}
