//! Shift-Add: a small counter for every prefix of the pattern, holding its mismatches with the text
//! that has just been read. One shift and one addition advance all the counters of a word.
//!
//! A counter starts so high that k + 1 mismatches set its top bit, and that bit then stays set. It has
//! b = ⌈log₂(k + 1)⌉ + 1 bits, so a search takes O(n⌈mb/64⌉) time on any input.
//!
//! Baeza-Yates and Gonnet, "A new approach to text searching" (1992).

use super::pattern::MismatchPattern;
use super::searcher::{BuiltSearcher, MismatchSearcher, NearHit, check_table};
use crate::simd::Backend;

struct ShiftAdd {
    /// The bits of a counter, and the counters in a word.
    bits: usize,
    per_word: usize,
    words: usize,
    /// The top bit of each counter in a word.
    tops: u64,
    /// What a counter starts at.
    bias: u64,
    /// For each byte, `words` words with a 1 in the counter of each position that does not accept it.
    table: Vec<u64>,
}

#[inline]
pub(super) fn build(pattern: &MismatchPattern, _: Backend) -> BuiltSearcher {
    let limit = (pattern.k + 1).next_power_of_two();
    let bits = 1 + limit.ilog2() as usize;
    let per_word = 64 / bits;
    let words = pattern.len().div_ceil(per_word);
    check_table("shift-add", 256, words)?;

    let bias = (limit - (pattern.k + 1)) as u64;
    let one = |at: usize| 1u64 << (at % per_word * bits);
    let mut row = vec![0; words];
    (0..pattern.len()).for_each(|at| row[at / per_word] += one(at));
    row[0] += bias;
    let mut table = row.repeat(256);
    for at in 0..pattern.len() {
        for byte in pattern.class(at).bytes() {
            table[usize::from(byte) * words + at / per_word] -= one(at);
        }
    }
    let tops = (0..per_word).map(|at| one(at) << (bits - 1)).sum();
    Ok(Box::new(ShiftAdd {
        bits,
        per_word,
        words,
        tops,
        bias,
        table,
    }))
}

impl ShiftAdd {
    /// `state` has `words` words. As an array, it stays in registers.
    #[inline(always)]
    fn run(&self, mut state: impl AsMut<[u64]>, m: usize, text: &[u8], out: &mut Vec<NearHit>) {
        let (state, &Self { bits, tops, .. }) = (state.as_mut(), self);
        let (words, counter) = (state.len(), u64::MAX >> (64 - bits));
        let (highest, last) = ((self.per_word - 1) * bits, (m - 1) % self.per_word * bits);
        let too_many = 1 << (last + bits - 1);
        for (end, &byte) in (1..).zip(text) {
            let mut carried = 0;
            for (word, &add) in state
                .iter_mut()
                .zip(&self.table[usize::from(byte) * words..][..words])
            {
                let shifted = *word << bits | carried;
                carried = *word >> highest & counter;
                // Bits above the last counter may hold anything.
                *word = (shifted & !tops).wrapping_add(add) | (shifted & tops);
            }
            if state[words - 1] & too_many == 0 {
                let mismatches = (state[words - 1] >> last & counter) - self.bias;
                out.push(NearHit::new(end - m, mismatches as usize));
            }
        }
    }
}

impl MismatchSearcher for ShiftAdd {
    #[inline]
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>) {
        match self.words {
            1 => self.run([self.tops], pattern.len(), text, out),
            2 => self.run([self.tops; 2], pattern.len(), text, out),
            words => self.run(vec![self.tops; words], pattern.len(), text, out),
        }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.table[..])
    }
}
