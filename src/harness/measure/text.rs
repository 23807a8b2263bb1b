//! The text of an experiment, held at several places in memory.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::harness::results::Workload;
use crate::input::SeqType;

/// Which lines of a text stay cached depends on the physical pages that it happens to get. Passes
/// take turns among copies, so that this luck shows in the interval and not between runs.
const COPIES: usize = 8;
/// The memory for all copies together. Larger texts outgrow the caches, and need fewer.
const COPIES_BYTES: usize = 8 << 20;

/// A text. One that is too short to time is followed by others of its size, and all are searched.
pub struct TextPool {
    copies: Vec<Vec<u8>>,
    id: u64,
    texts: Vec<Range<usize>>,
    records: Vec<Range<usize>>,
    /// `None` unless it consists of sequences, which are in upper case.
    pub seq_type: Option<SeqType>,
}

impl TextPool {
    /// `bytes` holds one or more texts of `size` bytes. `records` are cut where a text ends.
    pub fn new(
        bytes: Vec<u8>,
        size: usize,
        records: &[Range<usize>],
        seq_type: Option<SeqType>,
    ) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let texts: Vec<_> = (0..bytes.len() / size)
            .map(|i| i * size..(i + 1) * size)
            .collect();
        let cut = |record: &Range<usize>| {
            let (start, end) = (record.start, record.end);
            let texts = texts.iter().take(end.div_ceil(size)).skip(start / size);
            texts.map(move |text| start.max(text.start)..end.min(text.end))
        };
        let count = (COPIES_BYTES / bytes.len()).clamp(1, COPIES);
        Self {
            records: records.iter().flat_map(cut).collect(),
            copies: vec![bytes; count],
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            texts,
            seq_type,
        }
    }

    /// The first text, which supplies the patterns.
    pub fn bytes(&self) -> &[u8] {
        &self.copies[0][self.texts[0].clone()]
    }

    /// All the texts, end to end, at the place in memory that this pass uses.
    pub fn copy(&self, pass: usize) -> &[u8] {
        &self.copies[pass % self.copies.len()]
    }

    pub fn text_count(&self) -> usize {
        self.texts.len()
    }

    /// What a workload searches one by one: the records, or the texts.
    pub fn parts(&self, workload: Workload) -> &[Range<usize>] {
        if workload.has_records() {
            &self.records
        } else {
            &self.texts
        }
    }

    /// Those of the parts that lie in the first text.
    pub fn first_parts(&self, workload: Workload) -> &[Range<usize>] {
        let parts = self.parts(workload);
        &parts[..parts.partition_point(|part| part.end <= self.texts[0].end)]
    }

    /// Distinct for each text of this process.
    pub fn id(&self) -> u64 {
        self.id
    }
}
