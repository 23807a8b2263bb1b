//! The sampled suffix array: the start of each suffix that starts at a multiple of the rate.
//!
//! Sampling by start, and not by row, bounds every walk whatever the text.

use crate::index::packed::Packed;
use crate::simd::prefetch;

/// Rows whose marks are listed together, each by one byte.
pub(super) const PAGE: usize = 256;

#[derive(Clone)]
pub(super) struct SampledSuffixes {
    pub(super) rate: u32,
    /// The sampled rows before each page, and after the last.
    pub(super) before_page: Vec<u32>,
    /// Each sampled row's place in its page.
    pub(super) places: Vec<u8>,
    /// Each sampled row's start, divided by the rate.
    pub(super) starts: Packed,
}

impl SampledSuffixes {
    /// How many suffixes of a text are sampled, and the greatest stored value.
    pub(super) fn measure(text_len: usize, rate: u32) -> (usize, u32) {
        (text_len / rate as usize + 1, text_len as u32 / rate)
    }

    #[inline(always)]
    fn page(&self, page: usize) -> (usize, &[u8]) {
        let first = self.before_page[page] as usize;
        (
            first,
            &self.places[first..self.before_page[page + 1] as usize],
        )
    }

    /// The sampled rows, ascending.
    pub(super) fn rows(&self) -> impl Iterator<Item = usize> {
        (0..self.before_page.len() - 1).flat_map(|page| {
            self.page(page)
                .1
                .iter()
                .map(move |&place| page * PAGE + usize::from(place))
        })
    }

    /// Asks for what [`start`](Self::start) will read.
    #[inline(always)]
    pub(super) fn prefetch(&self, row: u32) {
        let first = self.before_page[row as usize / PAGE] as usize;
        prefetch(self.places.as_ptr().wrapping_add(first));
        self.starts.prefetch(first);
    }

    /// The start of a row's suffix, if that was sampled.
    #[inline(always)]
    pub(super) fn start(&self, row: u32) -> Option<u32> {
        let (first, places) = self.page(row as usize / PAGE);
        // Counted and not searched for, so that no branch depends on the places.
        let before = places.iter().filter(|&&place| place < row as u8).count();
        let is_sampled = places.get(before) == Some(&(row as u8));
        is_sampled.then(|| self.starts.get(first + before).saturating_mul(self.rate))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.before_page[..]) + self.places.len() + self.starts.bytes.len()
    }
}
