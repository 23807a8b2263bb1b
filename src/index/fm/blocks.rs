//! The BWT, stored so that a step of backward search reads one block.
//!
//! A step computes `C[c] + Occ(c, row)`: the rows that begin with a byte less than c, plus the times
//! that c stands in the BWT above `row`. The sum is kept in three parts:
//!
//! - a *superblock* holds `C[c]` and the occurrences before it, in 32 bits;
//! - a *block* holds the occurrences since its superblock began, in 16 bits;
//! - the occurrences within the block are counted when asked for, 64 rows with one `popcnt`.
//!
//! Only common bytes have a code. A [rare](super::rare) symbol stands in its block as code 0, and is
//! taken off that count. [`layout`](super::layout) says where each part of a block lies.

use std::ops::Range;

use super::layout::{AnyLayout, BlockLayout, HAS_RARE};
use super::rare::{END, Rare, RareRun};
use crate::index::{Error, memory};
use crate::simd::prefetch;

const CACHE_LINE_WORDS: usize = 8;
/// What `Blocks::codes` has for a rare byte.
const NO_CODE: u16 = 256;

#[derive(Clone)]
pub(super) struct Blocks {
    pub(super) layout: AnyLayout,
    pub(super) rows: u32,
    /// The byte of each code.
    pub(super) alphabet: Vec<u8>,
    /// The code of each byte.
    codes: [u16; 256],
    /// The blocks. They start at `words[padding]`, on a cache line.
    words: Vec<u64>,
    padding: usize,
    /// For each superblock and code, C plus the occurrences before the superblock.
    superblocks: Vec<u32>,
    pub(super) rare: Rare,
    /// The table C: for each symbol, the first row that begins with it.
    first_rows: [u32; END as usize + 1],
}

/// The blocks with a layout that the compiler may know. No row is greater than `Blocks::rows`.
#[derive(Clone, Copy)]
pub(super) struct View<'a, L> {
    blocks: &'a Blocks,
    words: &'a [u64],
    superblocks: &'a [u32],
    layout: L,
}

impl<'a, L: BlockLayout> View<'a, L> {
    /// `C[byte] + Occ(byte, row)`: the rows that sort before `byte` followed by the suffix of `row`.
    #[inline(always)]
    pub(super) fn backward_step(self, byte: u8, row: u32) -> u32 {
        match self.code(byte) {
            Some(code) => self.step_by_code(code, row),
            None => self.blocks.step_by_rare(byte.into(), row),
        }
    }

    /// The LF-mapping: the step by the row's own symbol, to the suffix that is one byte longer.
    #[inline(always)]
    pub(super) fn lf(self, row: u32) -> u32 {
        if self.common_code_at(row).is_none()
            && let Some(symbol) = self.blocks.rare.symbol_at(row)
        {
            return self.blocks.step_by_rare(symbol, row);
        }
        self.step_by_code(self.code_at(row), row)
    }

    /// The backward step for a common byte: the sum of the three parts.
    #[inline(always)]
    pub(super) fn step_by_code(self, code: usize, row: u32) -> u32 {
        let (block, number, place) = self.block(row);
        let superblock = number >> self.layout.superblock_shift() << self.layout.bits();
        let checkpoint = (block[code / 4] >> (16 * (code % 4)) & (HAS_RARE - 1)) as u32;
        let mut within = count_in_block(self.layout, block, code, place);
        if block[0] & HAS_RARE != 0 {
            within -= self.blocks.rare_counted_as(code, row - place as u32..row);
        }
        self.superblocks[superblock + code] + checkpoint + within
    }

    #[inline(always)]
    pub(super) fn code(self, byte: u8) -> Option<usize> {
        let code = usize::from(self.blocks.codes[usize::from(byte)]);
        (code < 1 << self.layout.bits()).then_some(code)
    }

    /// The code in the BWT at `row`, unless its block has a rare symbol.
    #[inline(always)]
    pub(super) fn common_code_at(self, row: u32) -> Option<usize> {
        (self.block(row).0[0] & HAS_RARE == 0).then(|| self.code_at(row))
    }

    /// False for most rows that are not sampled, and for none that is.
    #[inline(always)]
    pub(super) fn may_be_sampled(self, row: u32) -> bool {
        self.block(row).0[self.layout.marks()] >> (row % 64) & 1 == 1
    }

    /// Asks for the cache lines that a step from `row` will read.
    #[inline(always)]
    pub(super) fn prefetch(self, row: u32) {
        let (rows, words) = (self.layout.rows() as u32, self.layout.words());
        let start = (row / rows) as usize * words;
        let block = self.words.as_ptr().wrapping_add(start);
        prefetch(block);
        if words > CACHE_LINE_WORDS {
            let group = (row % rows) as usize / 64;
            prefetch(block.wrapping_add(self.layout.marks()));
            prefetch(block.wrapping_add(self.layout.planes(group + 1) - 1));
        }
    }

    #[inline(always)]
    fn code_at(self, row: u32) -> usize {
        let (block, _, place) = self.block(row);
        let planes = &block[self.layout.planes(place / 64)..][..self.layout.bits()];
        let mut code = 0;
        for (bit, plane) in planes.iter().enumerate() {
            code |= (plane >> (row % 64) & 1) << bit;
        }
        code as usize
    }

    /// A row's block, the block's number, and the row's place in it.
    #[inline(always)]
    fn block(self, row: u32) -> (&'a [u64], usize, usize) {
        let (rows, words) = (self.layout.rows() as u32, self.layout.words());
        let (number, place) = ((row / rows) as usize, (row % rows) as usize);
        (&self.words[number * words..][..words], number, place)
    }
}

/// How many of a block's first `len` rows have `code`.
#[inline(always)]
fn count_in_block(layout: impl BlockLayout, block: &[u64], code: usize, len: usize) -> u32 {
    /// Entry `128 + k` has the lowest `k` bits set: none if `k` is negative, and all from 64 on.
    static LOW_BITS: [u64; 128 + 193] = {
        let (mut masks, mut i) = ([0; _], 129);
        while i < masks.len() {
            masks[i] = masks[i - 1] << 1 | 1;
            i += 1;
        }
        masks
    };
    let mut count = 0;
    if layout.groups() <= 3 {
        // Every group, masked: a branch on `len` would be mispredicted.
        for group in 0..layout.groups() {
            let wanted = LOW_BITS[128 + len - 64 * group];
            count += (rows_with(layout, block, group, code) & wanted).count_ones();
        }
    } else {
        for group in 0..len.div_ceil(64) {
            let wanted = LOW_BITS[128 + (len - 64 * group).min(64)];
            count += (rows_with(layout, block, group, code) & wanted).count_ones();
        }
    }
    count
}

/// The rows of a group that have `code`: the AND of its planes, each inverted where the code has a 0.
#[inline(always)]
fn rows_with(layout: impl BlockLayout, block: &[u64], group: usize, code: usize) -> u64 {
    let planes = &block[layout.planes(group)..][..layout.bits()];
    let mut rows = !0;
    for (bit, plane) in planes.iter().enumerate() {
        rows &= plane ^ (code as u64 >> bit & 1).wrapping_sub(1);
    }
    rows
}

impl Blocks {
    /// `planes` has the bit planes of each 64 rows. The alphabet's bytes are distinct, and the runs
    /// have other symbols, lie within the rows and stand as code 0.
    pub(super) fn new(
        layout: AnyLayout,
        rows: u32,
        alphabet: Vec<u8>,
        planes: &[u64],
        runs: &[RareRun],
        sampled_rows: impl Iterator<Item = usize>,
    ) -> Result<Self, Error> {
        let len = (rows as usize / layout.rows() + 1) * layout.words();
        let words = memory::filled(0, len + CACHE_LINE_WORDS)?;
        let mut blocks = Self {
            layout,
            rows,
            alphabet,
            codes: [NO_CODE; _],
            padding: words.as_ptr().align_offset(8 * CACHE_LINE_WORDS) % CACHE_LINE_WORDS,
            words,
            superblocks: Vec::new(),
            rare: Rare::new(runs),
            first_rows: [0; _],
        };
        for (code, &byte) in (0..).zip(&blocks.alphabet) {
            blocks.codes[usize::from(byte)] = code;
        }
        let totals = blocks.fill(planes, len);
        blocks.add_first_rows(&totals);
        for row in sampled_rows {
            let block = blocks.padding + row / layout.rows() * layout.words();
            blocks.words[block + layout.marks()] |= 1 << (row % 64);
        }
        Ok(blocks)
    }

    /// Writes the planes and counts of `len` words of blocks. Returns how often each code occurs.
    fn fill(&mut self, planes: &[u64], len: usize) -> Vec<u32> {
        let layout = self.layout;
        let (mut totals, mut at_superblock) = (vec![0u32; self.alphabet.len()], Vec::new());
        let mut planes = planes.chunks(layout.bits * layout.groups);
        let blocks = self.words[self.padding..][..len].chunks_exact_mut(layout.words());
        for (number, block) in blocks.enumerate() {
            if number % (1 << layout.superblock_shift()) == 0 {
                self.superblocks.extend(&totals);
                at_superblock.clone_from(&totals);
            }
            let planes = planes.next().unwrap_or_default();
            block[layout.planes(0)..][..planes.len()].copy_from_slice(planes);
            let first = (number * layout.rows()) as u32;
            let rows = (self.rows - first).min(layout.rows() as u32);
            for (code, total) in totals.iter_mut().enumerate() {
                block[code / 4] |= u64::from(*total - at_superblock[code]) << (16 * (code % 4));
                *total += count_in_block(layout, block, code, rows as usize);
            }
            let rare_rows = self.rare.within(first..first + rows);
            totals[0] -= rare_rows;
            block[0] |= if rare_rows > 0 { HAS_RARE } else { 0 };
        }
        self.superblocks.shrink_to_fit();
        totals
    }

    /// Computes the table C, and adds it to the superblocks so that a step need not.
    fn add_first_rows(&mut self, totals: &[u32]) {
        let mut next = self.rare.rank(END, self.rows);
        for (byte, &code) in self.codes.iter().enumerate() {
            self.first_rows[byte] = next;
            next += match totals.get(usize::from(code)) {
                Some(&total) => total,
                None => self.rare.rank(byte as u32, self.rows),
            };
        }
        let bytes = self.alphabet.iter().cycle();
        for (entry, &byte) in self.superblocks.iter_mut().zip(bytes) {
            *entry += self.first_rows[usize::from(byte)];
        }
    }

    /// `layout` is equal to that of these blocks.
    #[inline(always)]
    pub(super) fn view<L: BlockLayout>(&self, layout: L) -> View<'_, L> {
        View {
            blocks: self,
            words: &self.words[self.padding..],
            superblocks: &self.superblocks,
            layout,
        }
    }

    /// The backward step for a symbol that has no code.
    #[cold]
    fn step_by_rare(&self, symbol: u32, row: u32) -> u32 {
        self.first_rows[symbol as usize] + self.rare.rank(symbol, row)
    }

    /// How many of `rows` seem to have `code` but have a rare symbol.
    #[cold]
    #[inline(never)]
    fn rare_counted_as(&self, code: usize, rows: Range<u32>) -> u32 {
        if code == 0 { self.rare.within(rows) } else { 0 }
    }

    /// The `planes` that these blocks were made from.
    pub(super) fn planes(&self) -> Vec<u64> {
        let blocks = self.words[self.padding..].chunks_exact(self.layout.words());
        let planes = blocks.flat_map(|block| &block[self.layout.planes(0)..]);
        let len = (self.rows as usize).div_ceil(64) * self.layout.bits;
        planes.copied().take(len).collect()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.superblocks[..]) + self.rare.heap_bytes()
    }
}
