//! Sampled search: look up one q-gram of the text every m − q + 1 bytes.
//!
//! Every window contains exactly one of the sampled q-grams whole. A bit table rejects most of
//! them; for the rest, a hash table lists the pattern offsets at which they might stand, and those
//! windows are verified. The stride depends on no look-up, so the loads of many samples overlap.
//!
//! O(m) to build, about n / (m − q + 1) samples, and O(nm) in the worst case.

use super::auto::Course;
use super::searcher::{Boxed, Query, Searcher, Tables};
use super::support::{
    Budget, DONE, FALSE_ALARM_COST, Flow, Matches, Pattern, comparison_cost, selective_len,
};
use crate::simd::{Kernel, Simd, Vector};

/// Samples tested with one branch.
const GROUP: usize = 8;
/// The filter has about this many bits for each q-gram, within `FILTER_BITS`.
const BITS_PER_GRAM: usize = 512;
const FILTER_BITS: (u32, u32) = (14, 26);
/// About one sample in this many should be a q-gram of the pattern.
const HIT_ODDS: usize = 512;
const END_OF_LIST: u32 = u32::MAX;

pub(super) fn build(pattern: &Pattern) -> Boxed {
    Box::new(Sampled::new(pattern))
}

/// How the text is sampled for one pattern.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// q: up to 8, or 16 or 32.
    gram_len: usize,
    pub(super) stride: usize,
}

impl Shape {
    pub(super) fn of(pattern: &[u8]) -> Self {
        let m = pattern.len();
        let selective = selective_len(pattern, HIT_ODDS.saturating_mul(m));
        let gram_len = match (m, selective) {
            (256.., _) | (96.., 17..) => 32,
            (96.., _) | (24.., 11..) => 16,
            (24.., _) => 8,
            _ => selective.clamp(4, 8).min(m.div_ceil(2) + m / 4),
        };
        let mut stride = m - gram_len + 1;
        if stride >= 8 * gram_len && gram_len >= 8 {
            // Aligned q-grams never straddle two cache lines.
            stride -= stride % gram_len;
        }
        Self { gram_len, stride }
    }

    /// The 64-bit loads in one q-gram.
    pub(super) fn words(self) -> usize {
        self.gram_len.div_ceil(8)
    }
}

pub(super) struct Sampled {
    shape: Shape,
    /// Which bits of each of a q-gram's words count.
    significant: u64,
    /// A bit for each value of a hash's top bits.
    filter: Box<[u64]>,
    filter_shift: u32,
    /// For each value of a hash's top bits, the last offset with it; for each offset, the one
    /// before. Descending offsets give ascending windows.
    last: Box<[u32]>,
    last_shift: u32,
    earlier: Box<[u32]>,
}

impl Sampled {
    pub(super) fn new(pattern: &Pattern) -> Self {
        let shape = Shape::of(pattern);
        let filter_bits = shape
            .stride
            .saturating_mul(BITS_PER_GRAM)
            .ilog2()
            .clamp(FILTER_BITS.0, FILTER_BITS.1);
        let last_bits = shape.stride.ilog2() + 2;
        let mut table = Self {
            shape,
            significant: u64::from_le_bytes([pattern.always_significant_bits(); 8])
                >> (64 - 8 * shape.gram_len.min(8)),
            filter: vec![0; 1 << (filter_bits - 6)].into(),
            filter_shift: u64::BITS - filter_bits,
            last: vec![END_OF_LIST; 1 << last_bits].into(),
            last_shift: u64::BITS - last_bits,
            earlier: vec![END_OF_LIST; shape.stride].into(),
        };
        for offset in 0..shape.stride {
            let hash = table.hash_anywhere(pattern, offset);
            let bit = hash >> table.filter_shift;
            table.filter[(bit / 64) as usize] |= 1 << (bit % 64);
            let last = &mut table.last[(hash >> table.last_shift) as usize];
            table.earlier[offset] = std::mem::replace(last, offset as u32);
        }
        table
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
        query.backend.run(Scan {
            table: self,
            pattern: query.pattern,
            text,
            from,
            budget,
            out,
        })
    }

    #[inline(always)]
    fn hash(&self, words: &[[u8; 8]]) -> u64 {
        // The rotation moves each word's low bits, where small alphabets differ, out of the way.
        let mut folded = 0u64;
        for &word in words {
            folded = folded.rotate_left(2) ^ u64::from_le_bytes(word) & self.significant;
        }
        folded.wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// The hash of the q-gram at `at`, even if fewer than eight bytes are left.
    #[inline(always)]
    fn hash_anywhere(&self, bytes: &[u8], at: usize) -> u64 {
        if let Some(gram) = bytes.get(at..at + 8 * self.shape.words()) {
            return self.hash(gram.as_chunks().0);
        }
        let mut word = [0; 8];
        word[..self.shape.gram_len].copy_from_slice(&bytes[at..][..self.shape.gram_len]);
        self.hash(&[word])
    }

    /// Bit 0 tells whether the hash may be one of the pattern's.
    #[inline(always)]
    fn test(&self, hash: u64) -> u64 {
        let bit = hash >> self.filter_shift;
        // SAFETY: the filter has a bit for every value that the shift leaves.
        unsafe { self.filter.get_unchecked((bit / 64) as usize) >> (bit % 64) }
    }

    /// Moves on from the sample at `at` to the first group of samples with a hit in the filter,
    /// or that is not all there. Returns that group's start and the samples to look at.
    #[inline(always)]
    fn skip<const WORDS: usize>(&self, text: &[u8], mut at: usize) -> (usize, u64) {
        let stride = self.shape.stride;
        let reach = stride
            .saturating_mul(GROUP - 1)
            .saturating_add(8 * WORDS - 1);
        let end = text.len().saturating_sub(reach);
        while at < end {
            let mut tests = [0; GROUP];
            for (i, test) in tests.iter_mut().enumerate() {
                // SAFETY: `at + reach` is within the text, and is the group's last byte.
                let gram = unsafe {
                    &*text
                        .as_ptr()
                        .add(at + i * stride)
                        .cast::<[[u8; 8]; WORDS]>()
                };
                *test = self.test(self.hash(gram));
            }
            if tests.iter().fold(0, |any, test| any | test) & 1 == 1 {
                return (at, tests.iter().rfold(0, |hits, test| hits << 1 | test & 1));
            }
            at += GROUP * stride;
        }
        (at, (1 << GROUP) - 1)
    }
}

struct Scan<'a, 'm> {
    table: &'a Sampled,
    pattern: &'a Pattern,
    text: &'a [u8],
    from: usize,
    budget: &'a mut Budget,
    out: &'a mut Matches<'m>,
}

impl Kernel for Scan<'_, '_> {
    type Output = Flow<usize>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<usize> {
        let Self {
            table,
            pattern,
            text,
            from,
            budget,
            out,
        } = self;
        let (Shape { gram_len, stride }, windows) = (table.shape, pattern.windows_in(text));
        // The sample at `at` serves the `stride` windows that end with window `at`.
        let mut at = from + stride - 1;
        if stride % gram_len == 0 {
            at -= (text.as_ptr().addr() + at) % gram_len;
        }
        loop {
            let (group, mut hits) = match table.shape.words() {
                1 => table.skip::<1>(text, at),
                2 => table.skip::<2>(text, at),
                _ => table.skip::<4>(text, at),
            };
            while hits != 0 {
                let sample = group + hits.trailing_zeros() as usize * stride;
                hits &= hits - 1;
                if sample >= windows + stride - 1 {
                    return Flow::Continue(windows);
                }
                let hash = table.hash_anywhere(text, sample);
                if table.test(hash) & 1 == 0 {
                    continue;
                }
                let mut offset = table.last[(hash >> table.last_shift) as usize];
                while offset != END_OF_LIST {
                    let start = sample.wrapping_sub(offset as usize);
                    offset = table.earlier[offset as usize];
                    if !(from..windows).contains(&start) {
                        continue;
                    }
                    let matched = pattern.first_mismatch(simd, text, start, 0);
                    if matched == pattern.len() {
                        out.push(start)?;
                    }
                    if !budget.spend(start, FALSE_ALARM_COST + comparison_cost(matched)) {
                        return Flow::Continue(start + 1);
                    }
                }
            }
            at = group.saturating_add(stride.saturating_mul(GROUP));
            if at >= windows + stride - 1 {
                return Flow::Continue(windows);
            }
        }
    }
}

impl Tables for Sampled {
    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.filter) + size_of_val(&*self.last) + size_of_val(&*self.earlier)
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
