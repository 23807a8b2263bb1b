//! The state of the bit-parallel algorithms: one bit for each pattern position.
//!
//! Algorithms are generic over the word `W` and over `WIDE`, which adds as many further words as
//! the pattern needs. The first word stays in a register; the others are touched only while they
//! are live, so a long pattern costs little more than a short one.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use super::hot_loop::rare;
use crate::single::trace::TraceTable;

/// A machine word of state bits.
pub(crate) trait Word:
    Copy
    + Eq
    + Send
    + Sync
    + std::panic::RefUnwindSafe
    + std::panic::UnwindSafe
    + 'static
    + From<u64>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const BITS: usize = 8 * size_of::<Self>();
    const ZERO: Self;
    const ONE: Self;

    fn low_bits(self) -> u64;
}

impl Word for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    fn low_bits(self) -> u64 {
        self
    }
}

impl Word for u128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    fn low_bits(self) -> u64 {
        self as u64
    }
}

/// For each byte value, the positions at which the pattern has it.
pub(crate) struct Masks<W> {
    first: [W; 256],
    /// `further_words` for each byte value.
    further: Vec<W>,
    further_words: usize,
    /// The last position's bit within the last word.
    last_bit: W,
    /// A word with no active bit: all zeros, or all ones for Shift-Or.
    idle: W,
}

impl<W: Word> Masks<W> {
    /// Bit `i` of a byte's mask is 1 if `pattern` yields that byte at `i`.
    pub(crate) fn new<'p>(pattern: impl ExactSizeIterator<Item = &'p u8>) -> Self {
        Self::over(W::ZERO, pattern)
    }

    /// Bit `i` of a byte's mask is 0 if `pattern` yields that byte at `i`.
    pub(crate) fn complemented<'p>(pattern: impl ExactSizeIterator<Item = &'p u8>) -> Self {
        Self::over(!W::ZERO, pattern)
    }

    fn over<'p>(idle: W, pattern: impl ExactSizeIterator<Item = &'p u8>) -> Self {
        let last = pattern.len() - 1;
        let further_words = last / W::BITS;
        let (mut first, mut further) = ([idle; 256], vec![idle; 256 * further_words]);
        for (i, &byte) in pattern.enumerate() {
            let word = match (i / W::BITS).checked_sub(1) {
                None => &mut first[usize::from(byte)],
                Some(word) => &mut further[usize::from(byte) * further_words + word],
            };
            *word = *word ^ W::ONE << (i % W::BITS);
        }
        Self {
            first,
            further,
            further_words,
            last_bit: W::ONE << (last % W::BITS),
            idle,
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&self.further[..])
    }

    /// Room for a [`BitState`]'s further words.
    pub(crate) fn scratch(&self) -> Vec<W> {
        vec![self.idle; self.further_words]
    }

    pub(crate) fn table(&self, title: &'static str, pattern: &[u8]) -> TraceTable {
        let mask = |byte| {
            show(
                self.first[usize::from(byte)],
                self.further(byte),
                pattern.len(),
            )
        };
        TraceTable::by_byte(title, pattern, mask)
    }

    fn further(&self, byte: u8) -> &[W] {
        &self.further[usize::from(byte) * self.further_words..][..self.further_words]
    }
}

/// The active positions. A position is active where its bit is 1, or 0 with complemented masks.
pub(crate) struct BitState<'a, W, const WIDE: bool> {
    masks: &'a Masks<W>,
    first: W,
    further: &'a mut [W],
    /// All of `further[live..]` is idle.
    live: usize,
}

impl<'a, W: Word, const WIDE: bool> BitState<'a, W, WIDE> {
    /// No position is active. `further` is a fresh [`Masks::scratch`].
    #[inline(always)]
    pub(crate) fn new(masks: &'a Masks<W>, further: &'a mut [W]) -> Self {
        debug_assert_eq!(WIDE, masks.further_words > 0);
        Self {
            masks,
            first: masks.idle,
            further,
            live: 0,
        }
    }

    /// `state = mask[byte]`, for plain masks.
    #[inline(always)]
    pub(crate) fn load(&mut self, byte: u8) {
        self.first = self.masks.first[usize::from(byte)];
        if WIDE {
            self.further.copy_from_slice(self.masks.further(byte));
            self.live = live_words(self.further, W::ZERO);
        }
    }

    /// `state = (state << 1 | entering) & mask[byte]`, for plain masks.
    #[inline(always)]
    pub(crate) fn shift_and(&mut self, entering: W, byte: u8) {
        let carry = self.first >> (W::BITS - 1);
        self.first = (self.first << 1 | entering) & self.masks.first[usize::from(byte)];
        if WIDE && (carry != W::ZERO || self.live > 0) {
            rare();
            self.live = shift_further(self.further, self.live, carry, self.masks, byte, W::bitand);
        }
    }

    /// `state = state << 1 | mask[byte]`, for complemented masks.
    #[inline(always)]
    pub(crate) fn shift_or(&mut self, byte: u8) {
        let carry = self.first >> (W::BITS - 1);
        self.first = self.first << 1 | self.masks.first[usize::from(byte)];
        if WIDE && (carry == W::ZERO || self.live > 0) {
            rare();
            self.live = shift_further(self.further, self.live, carry, self.masks, byte, W::bitor);
        }
    }

    /// The first word, if no other is live.
    #[inline(always)]
    pub(super) fn only_word(&mut self) -> Option<&mut W> {
        (!WIDE || self.live == 0).then_some(&mut self.first)
    }

    /// Whether any bit is 1, for plain masks.
    #[inline(always)]
    pub(crate) fn any(&self) -> bool {
        self.first != W::ZERO || WIDE && self.live > 0
    }

    /// Whether the last position's bit is `value`, which must be the active value.
    #[inline(always)]
    pub(crate) fn last_is(&self, value: bool) -> bool {
        let is_active = |word: W| (word & self.masks.last_bit != W::ZERO) == value;
        match WIDE {
            true => self.live > 0 && is_active(self.further[self.further.len() - 1]),
            false => is_active(self.first),
        }
    }

    /// The first `len` bits, the last of them first.
    pub(crate) fn show(&self, len: usize) -> String {
        show(self.first, self.further, len)
    }

    #[cfg(test)]
    pub(crate) fn first_word(&self) -> W {
        self.first
    }
}

fn show<W: Word>(first: W, further: &[W], len: usize) -> String {
    let word = |i: usize| {
        (i / W::BITS)
            .checked_sub(1)
            .map_or(first, |word| further[word])
    };
    let digit = |i| {
        if word(i) >> (i % W::BITS) & W::ONE == W::ONE {
            '1'
        } else {
            '0'
        }
    };
    (0..len).rev().map(digit).collect()
}

/// Shifts the live words and the one above them. Returns how many are live afterwards.
#[inline(never)]
fn shift_further<W: Word>(
    words: &mut [W],
    live: usize,
    mut carry: W,
    masks: &Masks<W>,
    byte: u8,
    combine: impl Fn(W, W) -> W,
) -> usize {
    let reach = words.len().min(live + 1);
    for (word, &mask) in words[..reach].iter_mut().zip(masks.further(byte)) {
        (*word, carry) = (combine(*word << 1 | carry, mask), *word >> (W::BITS - 1));
    }
    live_words(&words[..reach], masks.idle)
}

#[inline(always)]
fn live_words<W: Word>(words: &[W], idle: W) -> usize {
    words
        .iter()
        .rposition(|&word| word != idle)
        .map_or(0, |last| last + 1)
}
