//! The FM-index: search backwards through the Burrows-Wheeler transform.
//!
//! A *row* is a suffix in dictionary order; row 0 is the empty one. The rows that begin with a
//! string are a range, and counting a byte in the BWT before the range's two ends gives the range
//! for that byte followed by the string. The same step, the LF-mapping, leads from a row to the
//! suffix one byte longer, so a walk of a few steps reaches a row whose start was sampled. Ferragina
//! and Manzini (2000).
//!
//! [`blocks`] count the common bytes and [`rare`] the others; [`samples`] know the starts.

mod blocks;
mod build;
mod layout;
mod rare;
mod samples;
mod search;
mod stored;

use std::ops::Range;

use super::query::{JoinedIndex, index_type};
use super::text::Records;
use blocks::Blocks;
pub use build::FmIndexBuilder;
use samples::SampledSuffixes;
use search::LookupTable;

/// Queries whose ranges are found before any is located.
const BATCH: usize = 4096;

/// A compressed index that needs no text: under half a byte a base for DNA.
///
/// A count takes O(m), and each position up to [`sample_rate`](FmIndexBuilder::sample_rate) more
/// steps. Most of its speed comes from [batches](super::TextIndex::locate_many), in which the
/// queries wait for memory together.
#[derive(Clone)]
pub struct FmIndex {
    records: Records,
    blocks: Blocks,
    samples: SampledSuffixes,
    lookup: LookupTable,
}

index_type!(FmIndex);

impl FmIndex {
    fn assemble(records: Records, blocks: Blocks, samples: SampledSuffixes) -> Self {
        let lookup = LookupTable::new(&blocks);
        Self {
            records,
            blocks,
            samples,
            lookup,
        }
    }

    /// The rows that begin with `query`.
    pub(crate) fn rows(&self, query: &[u8]) -> Range<u32> {
        self.ranges(&[query]).remove(0)
    }
}

impl JoinedIndex for FmIndex {
    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>) {
        let mut rows = self.rows(query).take(limit).map(|row| (0, row));
        self.locate(&mut rows, &mut |_, offset| out.push(offset));
    }

    fn occurrences(&self, query: &[u8]) -> usize {
        self.rows(query).len()
    }

    fn occurrences_of_many(&self, queries: &[&[u8]]) -> Vec<usize> {
        queries
            .chunks(BATCH)
            .flat_map(|batch| self.ranges(batch))
            .map(|rows| rows.len())
            .collect()
    }

    fn offsets_of_many(&self, queries: &[&[u8]], mut found: impl FnMut(usize, u32)) {
        for (first, batch) in (0..).step_by(BATCH).zip(queries.chunks(BATCH)) {
            let mut rows = (0..)
                .zip(self.ranges(batch))
                .flat_map(|(i, rows)| rows.map(move |row| (i, row)));
            self.locate(&mut rows, &mut |i, offset| {
                found(first + i as usize, offset)
            });
        }
    }

    fn heap_bytes(&self) -> usize {
        self.blocks.heap_bytes() + self.samples.heap_bytes() + self.lookup.heap_bytes()
    }
}
