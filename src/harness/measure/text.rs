//! The text of an experiment, held at several places in memory.

use std::cell::OnceCell;
use std::ops::Range;

use super::task::Task;
use crate::harness::results::Workload;
use crate::input::SeqType;

/// Which lines of a text stay cached depends on the physical pages that it happens to get. Passes
/// take turns among copies, so that this luck shows in the interval and not between runs.
const COPIES: usize = 8;
/// The memory for all copies together. Larger texts outgrow the caches, and need fewer.
const COPIES_BYTES: usize = 8 << 20;
const PAGE: usize = 4096;
/// Where in a page every copy starts, in every process: where `malloc` puts a large block.
const OFFSET: usize = 16;

/// A text. One that is too short to time is followed by others of its size, and all are searched.
pub struct TextPool {
    /// Each buffer, with the start of the copy in it.
    copies: Vec<(Vec<u8>, usize)>,
    id: u64,
    texts: Vec<Range<usize>>,
    records: Vec<Range<usize>>,
    /// `None` unless it consists of sequences, which are in upper case.
    pub seq_type: Option<SeqType>,
    column: OnceCell<Box<Self>>,
}

impl TextPool {
    /// `bytes` holds one or more texts of `size` bytes. `records` are cut where a text ends.
    pub fn new(
        bytes: Vec<u8>,
        size: usize,
        records: &[Range<usize>],
        seq_type: Option<SeqType>,
    ) -> Self {
        let texts: Vec<_> = (0..bytes.len() / size)
            .map(|i| i * size..(i + 1) * size)
            .collect();
        let cut = |record: &Range<usize>| {
            let (start, end) = (record.start, record.end);
            let texts = texts.iter().take(end.div_ceil(size)).skip(start / size);
            texts.map(move |text| start.max(text.start)..end.min(text.end))
        };
        let records = records.iter().flat_map(cut).collect();
        Self::of_parts(bytes, texts, records, seq_type)
    }

    fn of_parts(
        bytes: Vec<u8>,
        texts: Vec<Range<usize>>,
        records: Vec<Range<usize>>,
        seq_type: Option<SeqType>,
    ) -> Self {
        let count = (COPIES_BYTES / bytes.len().max(1)).clamp(1, COPIES);
        Self {
            records,
            column: OnceCell::new(),
            copies: vec![bytes; count].into_iter().map(placed).collect(),
            id: Task::new_text_id(),
            texts,
            seq_type,
        }
    }

    /// What a workload searches. A column has nothing between its rows.
    pub fn for_workload(&self, workload: Workload) -> &Self {
        let mut bounds = self.records.windows(2);
        if workload != Workload::Column || bounds.all(|it| it[0].end == it[1].start) {
            return self;
        }
        self.column.get_or_init(|| {
            let (mut bytes, mut texts, mut rows) = (Vec::new(), Vec::new(), Vec::new());
            let mut records = self.records.iter().peekable();
            for text in &self.texts {
                let start = bytes.len();
                while let Some(record) = records.next_if(|it| it.end <= text.end) {
                    rows.push(bytes.len()..bytes.len() + record.len());
                    bytes.extend(&self.copy(0)[record.clone()]);
                }
                texts.push(start..bytes.len());
            }
            Box::new(Self::of_parts(bytes, texts, rows, self.seq_type))
        })
    }

    /// The first text, which supplies the patterns.
    pub fn bytes(&self) -> &[u8] {
        &self.copy(0)[self.texts[0].clone()]
    }

    /// All the texts, end to end, at the place in memory that this pass uses.
    pub fn copy(&self, pass: usize) -> &[u8] {
        let (buffer, start) = &self.copies[pass % self.copies.len()];
        &buffer[*start..]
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

/// Moves `bytes` up in their buffer, to start at [`OFFSET`] in a page.
fn placed(mut bytes: Vec<u8>) -> (Vec<u8>, usize) {
    bytes.reserve_exact(PAGE);
    let start = OFFSET.wrapping_sub(bytes.as_ptr().addr()) % PAGE;
    bytes.splice(..0, std::iter::repeat_n(0, start));
    (bytes, start)
}

#[test]
fn every_copy_has_the_same_place_in_its_page() {
    let pool = TextPool::new(b"abcdef".to_vec(), 3, &[], None);
    for copy in (0..COPIES).map(|pass| pool.copy(pass)) {
        assert_eq!(
            (copy, copy.as_ptr().addr() % PAGE),
            (&b"abcdef"[..], OFFSET)
        );
    }
}
