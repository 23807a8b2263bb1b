//! Testing a few pattern positions against 64 windows at once.

use super::{GROUP, Pattern};
use crate::simd::{BLOCK, Simd, Vector};

/// `K` pattern positions, ready to be compared with one text. A window *survives* if it agrees
/// with the pattern at all of them. `FOLD` must be set for a pattern that ignores case.
pub(crate) struct Probes<'a, V, const K: usize, const FOLD: bool = false> {
    simd: Simd<V>,
    text: &'a [u8],
    windows: usize,
    /// All within the pattern, so a block loaded for 64 whole windows lies within the text.
    offsets: [usize; K],
    bytes: [V; K],
    significant: [V; K],
}

impl<'a, V: Vector, const K: usize, const FOLD: bool> Probes<'a, V, K, FOLD> {
    /// Offsets may repeat. Panics if one lies outside the pattern.
    #[inline(always)]
    pub(crate) fn new(
        simd: Simd<V>,
        pattern: &Pattern,
        offsets: [usize; K],
        text: &'a [u8],
    ) -> Self {
        let (mut bytes, mut significant) = ([simd.splat(0); K], [simd.splat(0); K]);
        for i in 0..K {
            bytes[i] = simd.splat(pattern[offsets[i]]);
            significant[i] = simd.splat(pattern.significant_bits(offsets[i]));
        }
        Self {
            simd,
            text,
            windows: pattern.windows_in(text),
            offsets,
            bytes,
            significant,
        }
    }

    /// Bit `i` tells whether window `first + i` exists and survives.
    #[inline(always)]
    pub(crate) fn survivors(&self, first: usize) -> u64 {
        if first + BLOCK <= self.windows {
            // SAFETY: checked on the line above.
            unsafe { self.difference(first) }.zero_bytes()
        } else if first >= self.windows {
            0
        } else if let Some(last) = self.windows.checked_sub(BLOCK) {
            // SAFETY: these are the last 64 windows.
            unsafe { self.difference(last) }.zero_bytes() >> (first - last)
        } else {
            self.survivors_of_short_text() >> first
        }
    }

    /// The survivors of the next 128 windows, in two halves.
    #[inline(always)]
    pub(crate) fn survivors_of_two(&self, first: usize) -> [u64; 2] {
        if first + 2 * BLOCK > self.windows {
            return [self.survivors(first), self.survivors(first + BLOCK)];
        }
        // SAFETY: both blocks of windows exist.
        unsafe {
            [
                self.difference(first).zero_bytes(),
                self.difference(first + BLOCK).zero_bytes(),
            ]
        }
    }

    /// Moves on from `first`, 128 windows a step, while whole steps exist and have no survivor.
    #[inline(always)]
    pub(crate) fn skip(&self, mut first: usize) -> usize {
        let end = self.windows.saturating_sub(2 * BLOCK - 1);
        while first < end {
            // SAFETY: both blocks of windows exist.
            if unsafe { self.two_have_survivor(first) } {
                break;
            }
            first += 2 * BLOCK;
        }
        first
    }

    /// Bit `i` tells whether the 128 windows from `first + 128i` on have a survivor. `None` if the
    /// windows do not all exist.
    #[inline(always)]
    pub(crate) fn occupied_steps(&self, first: usize) -> Option<u64> {
        if first + 64 * 2 * BLOCK > self.windows {
            return None;
        }
        let mut steps = 0u64;
        for step in 0..64 {
            // SAFETY: checked above.
            steps =
                2 * steps + u64::from(unsafe { self.two_have_survivor(first + step * 2 * BLOCK) });
        }
        Some(steps.reverse_bits())
    }

    /// Writes the survivors of the 512 windows from `first` on, as little-endian words.
    #[inline(always)]
    pub(crate) fn survivors_of_group(&self, first: usize, group: &mut [u8; BLOCK]) {
        let words = group.as_chunks_mut::<8>().0.iter_mut().enumerate();
        if first + GROUP <= self.windows {
            for (i, word) in words {
                // SAFETY: all the group's windows exist.
                *word = unsafe { self.difference(first + i * BLOCK) }
                    .zero_bytes()
                    .to_le_bytes();
            }
        } else {
            for (i, word) in words.take(self.windows.saturating_sub(first).div_ceil(BLOCK)) {
                *word = self.survivors(first + i * BLOCK).to_le_bytes();
            }
        }
    }

    /// How many windows after `first`, fewer than 64, the first probe's loads become aligned.
    #[inline(always)]
    pub(crate) fn distance_to_alignment(&self, first: usize) -> usize {
        (self.text.as_ptr().addr() + first + self.offsets[0]).wrapping_neg() % BLOCK
    }

    /// # Safety
    /// `first + 2 * BLOCK <= self.windows`.
    #[inline(always)]
    unsafe fn two_have_survivor(&self, first: usize) -> bool {
        // SAFETY: the caller vouches for both blocks.
        let (low, high) = unsafe { (self.difference(first), self.difference(first + BLOCK)) };
        low.zero_where_either(high).has_zero_byte()
    }

    /// Byte `i` is zero if window `first + i` survives.
    ///
    /// # Safety
    /// `first + BLOCK <= self.windows`.
    #[inline(always)]
    unsafe fn difference(&self, first: usize) -> V {
        let mut all = self.simd.splat(0);
        for i in 0..K {
            // SAFETY: the 64 windows lie within the text, and the offset within a window.
            let block = unsafe { self.simd.load_unchecked(self.text, first + self.offsets[i]) };
            all = all.or(self.differing_bits(block, i));
        }
        all
    }

    #[inline(always)]
    fn differing_bits(&self, block: V, probe: usize) -> V {
        let difference = block.xor(self.bytes[probe]);
        if FOLD {
            difference.and(self.significant[probe])
        } else {
            difference
        }
    }

    /// The survivors of a text with 1 to 63 windows.
    #[inline(always)]
    fn survivors_of_short_text(&self) -> u64 {
        let mut padded;
        let mut text = self.text;
        if text.len() < BLOCK {
            padded = [0; BLOCK];
            padded[..text.len()].copy_from_slice(text);
            text = &padded;
        }
        let mut survivors = (1 << self.windows) - 1;
        for i in 0..K {
            // A block that would reach past the text starts sooner, and still holds every window's byte.
            let at = self.offsets[i].min(text.len() - BLOCK);
            let accepted = self
                .differing_bits(self.simd.load(text, at), i)
                .zero_bytes();
            survivors &= accepted >> (self.offsets[i] - at);
        }
        survivors
    }
}
