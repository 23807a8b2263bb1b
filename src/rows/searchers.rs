//! The two finders, as a search of rows uses them.

use std::ops::Range;

use crate::multi::{ChunkCursor, MultiFinder};
use crate::simd::Backend;
use crate::single::{Batcher, Finder};

pub(super) trait RowSearcher {
    /// A search for one match takes as long as so many matches of a batch do.
    const DENSE: usize;

    fn backend(&self) -> Backend;

    /// The match that ends first.
    fn find(&self, text: &[u8]) -> Option<Range<usize>>;

    /// Finds the next matches that end after `done`, overlapping ones too. Gives their number, and the end
    /// up to which it has found all. If there are none, that is the text's.
    fn next_batch(&mut self, text: &[u8], done: usize) -> (usize, usize);

    /// A match of that batch. Their ends ascend.
    fn found(&self, index: usize) -> Range<usize>;

    /// Makes the next batch a small one again.
    fn restart(&mut self);
}

/// The matches in a batch double from the first of these to the second.
const BATCH_LENS: (usize, usize) = (128, 2048);

pub(super) struct SingleRows<'f> {
    finder: &'f Finder,
    batcher: Batcher,
    wanted: usize,
    /// The batch, counted from `base`.
    starts: Vec<u32>,
    base: usize,
}

impl<'f> SingleRows<'f> {
    #[inline]
    pub(super) fn new(finder: &'f Finder) -> Self {
        Self {
            finder,
            batcher: Batcher::default(),
            wanted: BATCH_LENS.0,
            starts: Vec::new(),
            base: 0,
        }
    }
}

impl RowSearcher for SingleRows<'_> {
    const DENSE: usize = 2;

    #[inline]
    fn backend(&self) -> Backend {
        self.finder.backend()
    }

    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        let start = self.finder.find(text)?;
        Some(start..start + self.finder.pattern().len())
    }

    fn next_batch(&mut self, text: &[u8], done: usize) -> (usize, usize) {
        let m = self.finder.pattern().len();
        let from = (done + 1).saturating_sub(m);
        let windows = (self.batcher).next(self.finder, text, from, self.wanted, &mut self.starts);
        (self.base, self.wanted) = (windows.start, BATCH_LENS.1.min(2 * self.wanted));
        (self.starts.len(), text.len().min(windows.end + m - 1))
    }

    #[inline(always)]
    fn found(&self, index: usize) -> Range<usize> {
        let start = self.base + self.starts[index] as usize;
        start..start + self.finder.pattern().len()
    }

    fn restart(&mut self) {
        self.wanted = BATCH_LENS.0;
    }
}

pub(super) struct SetRows<'f> {
    finder: &'f MultiFinder,
    chunks: ChunkCursor,
}

impl<'f> SetRows<'f> {
    #[inline]
    pub(super) fn new(finder: &'f MultiFinder) -> Self {
        let chunks = ChunkCursor::for_stream(None);
        Self { finder, chunks }
    }
}

impl RowSearcher for SetRows<'_> {
    const DENSE: usize = 3;

    #[inline]
    fn backend(&self) -> Backend {
        self.finder.backend()
    }

    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        Some(self.finder.first_to_end(text)?.range())
    }

    fn next_batch(&mut self, text: &[u8], done: usize) -> (usize, usize) {
        self.chunks.next_chunk(self.finder, text, done)
    }

    #[inline(always)]
    fn found(&self, index: usize) -> Range<usize> {
        self.chunks.found(self.finder, index).range()
    }

    fn restart(&mut self) {
        *self = Self::new(self.finder);
    }
}
