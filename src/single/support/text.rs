//! Views of a text in whole blocks.

use crate::simd::BLOCK;

/// The blocks that a search looks at to learn about its text.
pub(crate) const SAMPLE_BLOCKS: usize = 16;

/// Up to [`SAMPLE_BLOCKS`] blocks from `at` on, or from before it where the text ends sooner.
pub(crate) fn sample_near(text: &[u8], at: usize) -> &[[u8; BLOCK]] {
    let start = at.min(text.len().saturating_sub(SAMPLE_BLOCKS * BLOCK));
    let blocks = text[start..].as_chunks().0;
    &blocks[..SAMPLE_BLOCKS.min(blocks.len())]
}

/// A text as if padded with zeros at both ends, so that its blocks are cache lines. Offsets count
/// the padding.
#[derive(Clone, Copy)]
pub(crate) struct AlignedText<'t> {
    text: &'t [u8],
    /// The padding before the text.
    pub(crate) lead: usize,
}

impl<'t> AlignedText<'t> {
    #[inline(always)]
    pub(crate) fn new(text: &'t [u8]) -> Self {
        Self {
            text,
            lead: text.as_ptr().addr() % BLOCK,
        }
    }

    /// The `len` bytes at `at`, unless some are padding.
    #[inline(always)]
    pub(crate) fn inside(self, at: usize, len: usize) -> Option<&'t [u8]> {
        self.text.get(at.wrapping_sub(self.lead)..)?.get(..len)
    }

    /// A copy of the block at `at`.
    #[inline(never)]
    pub(crate) fn padded(self, at: usize) -> [u8; BLOCK] {
        let (from, to) = (
            at.max(self.lead),
            (at + BLOCK).min(self.lead + self.text.len()),
        );
        let mut block = [0; BLOCK];
        if from < to {
            block[from - at..to - at].copy_from_slice(&self.text[from - self.lead..to - self.lead]);
        }
        block
    }
}
