//! Shift-And with k + 1 states. Bit i of state j tells whether the first i + 1 bytes of the pattern
//! end here with at most j mismatches. It is set if they did so one byte ago and this byte is accepted,
//! or if they did with j − 1 mismatches, whatever this byte is.
//!
//! O(nk⌈m/64⌉) on any input.
//!
//! Wu and Manber, "Fast text searching allowing errors" (1992), with substitutions alone.

use super::pattern::MismatchPattern;
use super::searcher::{BuiltSearcher, MismatchSearcher, NearHit, check_table};
use crate::simd::Backend;

struct ShiftAndLevels {
    words: usize,
    /// For each byte, `words` words with a bit for each position that accepts it.
    masks: Vec<u64>,
}

#[inline]
pub(super) fn build(pattern: &MismatchPattern, _: Backend) -> BuiltSearcher {
    let words = pattern.len().div_ceil(64);
    check_table("shift-and", 256 + pattern.k + 1, words)?;
    let mut masks = vec![0; 256 * words];
    for at in 0..pattern.len() {
        for byte in pattern.class(at).bytes() {
            masks[usize::from(byte) * words + at / 64] |= 1 << (at % 64);
        }
    }
    Ok(Box::new(ShiftAndLevels { words, masks }))
}

impl ShiftAndLevels {
    /// `states` has the first word of every state, then the second, and so on, and `carries` a word
    /// for each state. As arrays, they stay in registers.
    #[inline(always)]
    fn run<S: AsMut<[u64]>>(
        &self,
        [mut states, mut carries]: [S; 2],
        words: usize,
        m: usize,
        text: &[u8],
        out: &mut Vec<NearHit>,
    ) {
        let (states, carries) = (states.as_mut(), carries.as_mut());
        let (count, whole) = (carries.len(), 1 << ((m - 1) % 64));
        for (end, &byte) in (1..).zip(text) {
            carries.fill(1);
            let masks = &self.masks[usize::from(byte) * words..][..words];
            for (word, &mask) in masks.iter().enumerate() {
                let mut with_fewer = 0;
                for (state, carry) in states[word * count..][..count]
                    .iter_mut()
                    .zip(&mut *carries)
                {
                    let shifted = *state << 1 | *carry;
                    *carry = *state >> 63;
                    *state = shifted & mask | with_fewer;
                    with_fewer = shifted;
                }
            }
            let last_words = &states[(words - 1) * count..][..count];
            if last_words[count - 1] & whole != 0 {
                let mismatches = last_words
                    .iter()
                    .filter(|&&state| state & whole == 0)
                    .count();
                out.push(NearHit::new(end - m, mismatches));
            }
        }
    }
}

impl MismatchSearcher for ShiftAndLevels {
    #[inline]
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>) {
        let m = pattern.len();
        match (self.words, pattern.k + 1) {
            (1, 2) => self.run([[0; 2]; 2], 1, m, text, out),
            (1, 3) => self.run([[0; 3]; 2], 1, m, text, out),
            (1, 4) => self.run([[0; 4]; 2], 1, m, text, out),
            (1, 5) => self.run([[0; 5]; 2], 1, m, text, out),
            (words, count) => self.run(
                [vec![0; words * count], vec![0; count]],
                words,
                m,
                text,
                out,
            ),
        }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.masks[..])
    }
}
