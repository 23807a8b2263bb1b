//! The BWT in blocks, each with a checkpoint of how often every code came before it.
//!
//! A common byte has a code of 2 to 8 bits. A block is, in 64-bit words:
//!
//! 1. a 16-bit count for each code, since the start of the block's superblock;
//! 2. one word whose bit `r % 64` is set for each sampled row `r` of the block;
//! 3. for each 64 rows, a word for each bit of their codes.
//!
//! For DNA at 192 rows that is one cache line. A [rare](super::rare) symbol stands there as code 0,
//! and its block has a flag.

use super::rare::{END, Rare, Run};
use crate::index::{Error, memory};
use crate::simd::prefetch;

/// The flag, in the count of code 0. A superblock is short enough to leave that bit free.
const HAS_RARE: u64 = 1 << 15;
const LINE_WORDS: usize = 8;
/// What `Blocks::codes` has for a byte without a code.
const NO_CODE: u16 = 256;

/// The bits in a code, and the groups of 64 rows in a block.
pub(super) trait Shape: Copy {
    fn bits(self) -> usize;
    fn groups(self) -> usize;

    #[inline(always)]
    fn rows(self) -> usize {
        64 * self.groups()
    }

    /// The word that tells of the sampled rows. The counts come before it and the codes after.
    #[inline(always)]
    fn marks(self) -> usize {
        (1 << self.bits()) / 4
    }

    #[inline(always)]
    fn words(self) -> usize {
        self.marks() + 1 + self.bits() * self.groups()
    }

    /// A superblock has 2 to this power blocks.
    #[inline(always)]
    fn superblock_shift(self) -> u32 {
        (HAS_RARE as usize / self.rows()).ilog2()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct AnyShape {
    pub(super) bits: usize,
    pub(super) groups: usize,
}

impl Shape for AnyShape {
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
pub(super) struct OneLine;

impl OneLine {
    pub(super) const SHAPE: AnyShape = AnyShape { bits: 2, groups: 3 };
}

impl Shape for OneLine {
    #[inline(always)]
    fn bits(self) -> usize {
        Self::SHAPE.bits
    }

    #[inline(always)]
    fn groups(self) -> usize {
        Self::SHAPE.groups
    }
}

#[derive(Clone)]
pub(super) struct Blocks {
    pub(super) shape: AnyShape,
    pub(super) rows: u32,
    /// The byte of each code, and the code of each byte.
    pub(super) alphabet: Vec<u8>,
    codes: [u16; 256],
    /// The blocks start at `words[skipped]`, on a cache line.
    words: Vec<u64>,
    skipped: usize,
    /// For each superblock and code, the row to which its next occurrence leads.
    superblocks: Vec<u32>,
    pub(super) rare: Rare,
    /// For each symbol, the first row that begins with it.
    first_rows: [u32; END as usize + 1],
}

impl Blocks {
    /// `planes` has the words of the codes for each 64 rows. The alphabet's bytes are distinct, and
    /// the runs have other symbols, lie within the rows and stand as code 0.
    pub(super) fn new(
        shape: AnyShape,
        rows: u32,
        alphabet: Vec<u8>,
        planes: &[u64],
        runs: &[Run],
        sampled_rows: impl Iterator<Item = usize>,
    ) -> Result<Self, Error> {
        let count = rows as usize / shape.rows() + 1;
        let mut words = memory::filled(0, count * shape.words() + LINE_WORDS)?;
        let skipped = words.as_ptr().align_offset(8 * LINE_WORDS) % LINE_WORDS;
        let (rare, mut superblocks) = (Rare::new(runs), Vec::new());
        let (mut totals, mut at_superblock) = (vec![0u32; alphabet.len()], Vec::new());
        let mut planes = planes.chunks(shape.bits * shape.groups);
        for (i, block) in words[skipped..]
            .chunks_exact_mut(shape.words())
            .take(count)
            .enumerate()
        {
            if i % (1 << shape.superblock_shift()) == 0 {
                superblocks.extend(&totals);
                at_superblock.clone_from(&totals);
            }
            let planes = planes.next().unwrap_or_default();
            block[shape.marks() + 1..][..planes.len()].copy_from_slice(planes);
            let first = (i * shape.rows()) as u32;
            let len = (rows - first).min(shape.rows() as u32);
            for (code, total) in totals.iter_mut().enumerate() {
                block[code / 4] |= u64::from(*total - at_superblock[code]) << (16 * (code % 4));
                *total += count_before(shape, block, code, len as usize);
            }
            let rare_rows = rare.within(first..first + len);
            totals[0] -= rare_rows;
            block[0] |= if rare_rows > 0 { HAS_RARE } else { 0 };
        }
        for row in sampled_rows {
            words[skipped + row / shape.rows() * shape.words() + shape.marks()] |= 1 << (row % 64);
        }

        let mut codes = [NO_CODE; 256];
        (0..)
            .zip(&alphabet)
            .for_each(|(code, &byte)| codes[usize::from(byte)] = code);
        let (mut first_rows, mut next) = ([0; END as usize + 1], rare.rank(END, rows));
        for (byte, &code) in codes.iter().enumerate() {
            first_rows[byte] = next;
            next += totals
                .get(usize::from(code))
                .copied()
                .unwrap_or_else(|| rare.rank(byte as u32, rows));
        }
        for (entry, &byte) in superblocks.iter_mut().zip(alphabet.iter().cycle()) {
            *entry += first_rows[usize::from(byte)];
        }
        superblocks.shrink_to_fit();
        Ok(Self {
            shape,
            rows,
            alphabet,
            codes,
            words,
            skipped,
            superblocks,
            rare,
            first_rows,
        })
    }

    /// The `planes` that these blocks were made from.
    pub(super) fn planes(&self) -> Vec<u64> {
        let blocks = self.words[self.skipped..].chunks_exact(self.shape.words());
        let planes = blocks.flat_map(|block| &block[self.shape.marks() + 1..]);
        planes
            .copied()
            .take((self.rows as usize).div_ceil(64) * self.shape.bits)
            .collect()
    }

    /// `shape` is equal to this one's.
    #[inline(always)]
    pub(super) fn view<S: Shape>(&self, shape: S) -> View<'_, S> {
        View {
            blocks: self,
            words: &self.words[self.skipped..],
            superblocks: &self.superblocks,
            shape,
        }
    }

    /// [`View::extend`] for a symbol that has no code.
    #[cold]
    fn extend_rare(&self, symbol: u32, row: u32) -> u32 {
        self.first_rows[symbol as usize] + self.rare.rank(symbol, row)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.superblocks[..]) + self.rare.heap_bytes()
    }
}

/// The rows of a group that have `code`.
#[inline(always)]
fn rows_with(shape: impl Shape, block: &[u64], group: usize, code: usize) -> u64 {
    let planes = &block[shape.marks() + 1 + group * shape.bits()..][..shape.bits()];
    let mut rows = !0;
    for (bit, plane) in planes.iter().enumerate() {
        rows &= plane ^ (code as u64 >> bit & 1).wrapping_sub(1);
    }
    rows
}

/// How many of a block's first `len` rows have `code`.
#[inline(always)]
fn count_before(shape: impl Shape, block: &[u64], code: usize, len: usize) -> u32 {
    /// Entry `128 + k` has the lowest `k` bits set.
    static LOW_BITS: [u64; 128 + 193] = {
        let (mut masks, mut i) = ([0; _], 129);
        while i < masks.len() {
            masks[i] = masks[i - 1] << 1 | 1;
            i += 1;
        }
        masks
    };
    let mut count = 0;
    if shape.groups() <= 3 {
        // Every group, masked: a branch on `len` would be mispredicted.
        for group in 0..shape.groups() {
            count += (rows_with(shape, block, group, code) & LOW_BITS[128 + len - 64 * group])
                .count_ones();
        }
    } else {
        for group in 0..len.div_ceil(64) {
            count += (rows_with(shape, block, group, code)
                & LOW_BITS[128 + (len - 64 * group).min(64)])
            .count_ones();
        }
    }
    count
}

/// The blocks as the search loops see them. Rows are at most `Blocks::rows`.
#[derive(Clone, Copy)]
pub(super) struct View<'a, S> {
    blocks: &'a Blocks,
    words: &'a [u64],
    superblocks: &'a [u32],
    shape: S,
}

impl<'a, S: Shape> View<'a, S> {
    #[inline(always)]
    pub(super) fn code(self, byte: u8) -> Option<usize> {
        let code = usize::from(self.blocks.codes[usize::from(byte)]);
        (code < 1 << self.shape.bits()).then_some(code)
    }

    /// A row's block, its number, and the row's place in it.
    #[inline(always)]
    fn block(self, row: u32) -> (&'a [u64], usize, usize) {
        let (rows, words) = (self.shape.rows() as u32, self.shape.words());
        let number = (row / rows) as usize;
        (
            &self.words[number * words..][..words],
            number,
            (row % rows) as usize,
        )
    }

    #[inline(always)]
    pub(super) fn prefetch(self, row: u32) {
        let (rows, words) = (self.shape.rows() as u32, self.shape.words());
        let block = self
            .words
            .as_ptr()
            .wrapping_add((row / rows) as usize * words);
        prefetch(block);
        if words > LINE_WORDS {
            let group = (row % rows) as usize / 64;
            prefetch(block.wrapping_add(self.shape.marks()));
            prefetch(block.wrapping_add(self.shape.marks() + (group + 1) * self.shape.bits()));
        }
    }

    /// The number of rows that sort before `byte` followed by the suffix of `row`.
    #[inline(always)]
    pub(super) fn extend(self, byte: u8, row: u32) -> u32 {
        match self.code(byte) {
            Some(code) => self.extend_by_code(code, row),
            None => self.blocks.extend_rare(byte.into(), row),
        }
    }

    #[inline(always)]
    pub(super) fn extend_by_code(self, code: usize, row: u32) -> u32 {
        let (block, number, place) = self.block(row);
        let superblock = number >> self.shape.superblock_shift() << self.shape.bits();
        let checkpoint = (block[code / 4] >> (16 * (code % 4)) & (HAS_RARE - 1)) as u32;
        let mut within = count_before(self.shape, block, code, place);
        if block[0] & HAS_RARE != 0 {
            within -= self.rare_counted_as(code, row - place as u32..row);
        }
        self.superblocks[superblock + code] + checkpoint + within
    }

    #[cold]
    #[inline(never)]
    fn rare_counted_as(self, code: usize, rows: std::ops::Range<u32>) -> u32 {
        if code == 0 {
            self.blocks.rare.within(rows)
        } else {
            0
        }
    }

    /// The code of the byte before a row's suffix. `None` if it may be a rare symbol.
    #[inline(always)]
    pub(super) fn sure_code_at(self, row: u32) -> Option<usize> {
        (self.block(row).0[0] & HAS_RARE == 0).then(|| self.code_at(row))
    }

    #[inline(always)]
    fn code_at(self, row: u32) -> usize {
        let (block, _, place) = self.block(row);
        let planes =
            &block[self.shape.marks() + 1 + place / 64 * self.shape.bits()..][..self.shape.bits()];
        let mut code = 0;
        for (bit, plane) in planes.iter().enumerate() {
            code |= (plane >> (row % 64) & 1) << bit;
        }
        code as usize
    }

    /// The row of the suffix that is one byte longer.
    #[inline(always)]
    pub(super) fn longer(self, row: u32) -> u32 {
        if self.sure_code_at(row).is_none()
            && let Some(symbol) = self.blocks.rare.symbol_at(row)
        {
            return self.blocks.extend_rare(symbol, row);
        }
        self.extend_by_code(self.code_at(row), row)
    }

    /// False for most rows that are not sampled, and for none that is.
    #[inline(always)]
    pub(super) fn may_be_sampled(self, row: u32) -> bool {
        self.block(row).0[self.shape.marks()] >> (row % 64) & 1 == 1
    }
}
