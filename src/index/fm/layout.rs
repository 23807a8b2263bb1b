//! Where things lie in a block of the BWT. In 64-bit words, a block is:
//!
//! 1. the checkpoint: a 16-bit count for each code, since the start of the block's superblock;
//! 2. one word whose bit `r % 64` is set for each sampled row `r` of the block;
//! 3. for each group of 64 rows, a *bit plane* for each bit of their codes.
//!
//! For DNA that is 1 + 1 + 3 × 2 words: 192 rows in one cache line.

/// The top bit of the count of code 0 is set in a block that has a [rare](super::rare) symbol. A
/// superblock is short enough to leave that bit free.
pub(super) const HAS_RARE: u64 = 1 << 15;

/// The dimensions of a block. It is a trait so that those for DNA can be constants.
pub(super) trait BlockLayout: Copy {
    /// The bits in a code, from 2 to 8.
    fn bits(self) -> usize;
    /// The groups of 64 rows in a block.
    fn groups(self) -> usize;

    #[inline(always)]
    fn rows(self) -> usize {
        64 * self.groups()
    }

    /// The place of the word that marks the sampled rows.
    #[inline(always)]
    fn marks(self) -> usize {
        (1 << self.bits()) / 4
    }

    /// The place of a group's first bit plane.
    #[inline(always)]
    fn planes(self, group: usize) -> usize {
        self.marks() + 1 + group * self.bits()
    }

    #[inline(always)]
    fn words(self) -> usize {
        self.planes(self.groups())
    }

    /// A superblock has 2 to this power blocks.
    #[inline(always)]
    fn superblock_shift(self) -> u32 {
        (HAS_RARE as usize / self.rows()).ilog2()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct AnyLayout {
    pub(super) bits: usize,
    pub(super) groups: usize,
}

impl BlockLayout for AnyLayout {
    #[inline(always)]
    fn bits(self) -> usize {
        self.bits
    }

    #[inline(always)]
    fn groups(self) -> usize {
        self.groups
    }
}

/// The default for DNA, known to the compiler.
#[derive(Clone, Copy)]
pub(super) struct DnaLayout;

impl DnaLayout {
    pub(super) const DIMENSIONS: AnyLayout = AnyLayout { bits: 2, groups: 3 };
}

impl BlockLayout for DnaLayout {
    #[inline(always)]
    fn bits(self) -> usize {
        Self::DIMENSIONS.bits
    }

    #[inline(always)]
    fn groups(self) -> usize {
        Self::DIMENSIONS.groups
    }
}
