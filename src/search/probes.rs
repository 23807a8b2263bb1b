//! Testing a few pattern positions, the *probes*, against 64 windows at once.
//!
//! A window that agrees with the pattern at every probe is a *candidate*.

use super::Pattern;
use crate::simd::{BLOCK, Simd, Vector};

/// The windows that [`Probes::skip`] passes with one test.
pub(crate) const STEP: usize = 2 * BLOCK;

/// `K` probes, ready to be compared with one text. `FOLD` must be set for a pattern that ignores
/// case.
pub(crate) struct Probes<'a, V, const K: usize, const FOLD: bool = false> {
    simd: Simd<V>,
    pattern: &'a Pattern,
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
        pattern: &'a Pattern,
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
            pattern,
            text,
            windows: pattern.windows_in(text),
            offsets,
            bytes,
            significant,
        }
    }

    /// Bit `i` tells whether window `first + i` exists and is a candidate.
    #[inline(always)]
    pub(crate) fn candidates(&self, first: usize) -> u64 {
        if first >= self.windows {
            return 0;
        }
        let Some(last) = self.windows.checked_sub(BLOCK) else {
            // SAFETY: window `first` exists, and a whole block of them does not.
            return unsafe { self.candidates_of_short_text() } >> first;
        };
        // Near the end of the text the block starts sooner.
        let at = first.min(last);
        // SAFETY: the 64 windows from `last` on exist.
        unsafe { self.difference(at) }.zero_bytes() >> (first - at)
    }

    /// The same, if those 64 windows all exist.
    #[inline(always)]
    pub(crate) fn candidates_of_whole_block(&self, first: usize) -> Option<u64> {
        if !self.has_windows(first, BLOCK) {
            return None;
        }
        // SAFETY: checked above.
        Some(unsafe { self.difference(first) }.zero_bytes())
    }

    /// The candidates of the next two blocks of windows.
    #[inline(always)]
    pub(crate) fn candidates_of_step(&self, first: usize) -> [u64; 2] {
        if self.has_windows(first, STEP) {
            // SAFETY: both blocks of windows exist.
            let (low, high) = unsafe { (self.difference(first), self.difference(first + BLOCK)) };
            return [low.zero_bytes(), high.zero_bytes()];
        }
        let mut masks = [[0; 8]; 2];
        self.mark_by_blocks(first, &mut masks);
        masks.map(u64::from_le_bytes)
    }

    /// Sets the bits of the candidates in a zeroed bitmap of the next 512 windows. Each mask is stored at
    /// once: eight that wait in registers crowd out the text's addresses, which costs a fifth.
    #[inline(always)]
    pub(crate) fn mark_candidates(&self, first: usize, bitmap: &mut [u8; BLOCK]) {
        let masks = bitmap.as_chunks_mut().0;
        if !V::SPECIALISED || !self.has_windows(first, masks.len() * BLOCK) {
            return self.mark_by_blocks(first, masks);
        }
        for (i, mask) in masks.iter_mut().enumerate() {
            // SAFETY: all the blocks of windows exist.
            *mask = unsafe { self.difference(first + i * BLOCK) }
                .zero_bytes()
                .to_le_bytes();
        }
    }

    /// The same for blocks that need not exist.
    #[inline(always)]
    fn mark_by_blocks(&self, first: usize, masks: &mut [[u8; 8]]) {
        let blocks = self
            .windows
            .saturating_sub(first)
            .div_ceil(BLOCK)
            .min(masks.len());
        // Hiding the count keeps the loop from being unrolled, which would add 40 kB to a program.
        for i in 0..std::hint::black_box(blocks) {
            masks[i % masks.len()] = self.candidates(first + i * BLOCK).to_le_bytes();
        }
    }

    /// Moves on from `first`, a [`STEP`] at a time, while whole steps exist and have no candidate.
    #[inline(always)]
    pub(crate) fn skip(&self, mut first: usize) -> usize {
        while self.has_windows(first, STEP) {
            // SAFETY: the step's windows exist.
            if unsafe { self.step_has_candidate(first) } {
                break;
            }
            first += STEP;
        }
        first
    }

    /// Whether a whole [`STEP`] from `first` on exists, and no window in it is a candidate for both.
    #[inline(always)]
    pub(crate) fn lack_common_candidate(&self, other: &Probes<'_, V, 2>, first: usize) -> bool {
        if !(self.has_windows(first, STEP) && other.has_windows(first, STEP)) {
            return false;
        }
        // SAFETY: both blocks of windows exist, in both texts.
        let (low, high) = unsafe {
            (
                self.difference(first).or(other.difference(first)),
                self.difference(first + BLOCK)
                    .or(other.difference(first + BLOCK)),
            )
        };
        !low.zero_where_either(high).has_zero_byte()
    }

    /// Bit `i` tells whether the `i`th [`STEP`] from `first` on has a candidate. `None` if the windows
    /// do not all exist.
    #[inline(always)]
    pub(crate) fn occupied_steps(&self, first: usize) -> Option<u64> {
        if !self.has_windows(first, 64 * STEP) {
            return None;
        }
        let mut steps = 0u64;
        for step in 0..64 {
            // SAFETY: checked above.
            steps = 2 * steps + u64::from(unsafe { self.step_has_candidate(first + step * STEP) });
        }
        Some(steps.reverse_bits())
    }

    /// Whether `count` windows exist from `first` on. Their sum might wrap, so it is not taken.
    #[inline(always)]
    fn has_windows(&self, first: usize, count: usize) -> bool {
        first < self.windows.saturating_sub(count - 1)
    }

    /// # Safety
    /// `first + STEP <= self.windows`.
    #[inline(always)]
    unsafe fn step_has_candidate(&self, first: usize) -> bool {
        // SAFETY: the caller vouches for both blocks.
        let (low, high) = unsafe { (self.difference(first), self.difference(first + BLOCK)) };
        low.zero_where_either(high).has_zero_byte()
    }

    /// Byte `i` is zero if window `first + i` is a candidate.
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

    /// # Safety
    /// The text has from 1 to 63 windows.
    #[inline(always)]
    unsafe fn candidates_of_short_text(&self) -> u64 {
        let (simd, mut all) = (self.simd, self.simd.splat(0));
        // One probe at a time, in a loop that is not unrolled: a short load is much code.
        for &offset in std::hint::black_box(&{ self.offsets }[..]) {
            // SAFETY: the caller vouches for the number of windows, and each has a byte at the offset.
            let [block] = unsafe { simd.load_short(self.text, [offset], self.windows) };
            let difference = block.xor(simd.splat(self.pattern[offset]));
            all = all.or(match FOLD {
                true => difference.and(simd.splat(self.pattern.significant_bits(offset))),
                false => difference,
            });
        }
        simd.short_mask(all.zero_bytes(), self.windows)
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
}
