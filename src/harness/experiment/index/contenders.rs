//! Our contenders for a batch of queries: two ways to scan, and the indexes.

use crate::harness::measure::{
    Contender, Failure, Prepared, Scanner, Tally, Task, TimedSearcher, Timing,
};
use crate::harness::results::{Mode, SCAN};
use crate::index::{IndexAlgorithm, SuffixArray, Text, TextIndex};
use crate::{Finder, Isa, MultiFinder};

/// `scan` is timed while a batch reads at most this many bytes, or has the fewest queries.
const MAX_SCANNED: u64 = 1 << 30;
/// The naive tree is left out if it would compare more bytes than this.
const MAX_NAIVE_STEPS: u64 = 1 << 31;

pub(super) fn ours(isa: Isa, fewest_queries: Option<usize>) -> Vec<Contender> {
    let index = |algorithm: IndexAlgorithm| {
        let build = algorithm.constructor();
        let prepare = move |task: &Task<'_>| {
            let m = task.patterns[0].len();
            Prepared::by(|| build(Text::new(task.text).ok()?, m).ok())
        };
        Contender::with(algorithm.name(), prepare)
            .supporting(move |cell| cell.text_bytes <= algorithm.max_text_len() as u64)
    };
    let scan = |name, search| {
        Contender::with(name, move |_| Prepared::by(|| Some(NoIndex(isa, search)))).on(Some(isa))
    };
    let scans = [
        scan(SCAN, scan_for_each).only_in(move |cell| {
            let queries = cell.queries.unwrap_or(1);
            Some(queries as usize) == fewest_queries || queries * cell.text_bytes <= MAX_SCANNED
        }),
        scan("multi-scan", scan_for_all),
    ];
    scans
        .into_iter()
        .chain(IndexAlgorithm::all().map(index))
        .collect()
}

/// The naive construction of a suffix tree compares as many bytes as the LCP array sums to.
pub(super) fn is_too_slow_to_build(name: &str, text: &[u8]) -> bool {
    let steps = || {
        let array = SuffixArray::new(Text::new(text).ok()?).ok()?;
        Some(array.lcp().ok()?.into_iter().map(u64::from).sum::<u64>())
    };
    name == IndexAlgorithm::SUFFIX_TREE_NAIVE.name()
        && steps().is_none_or(|steps| steps > MAX_NAIVE_STEPS)
}

impl TimedSearcher for Box<dyn TextIndex> {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let (queries, mut tally) = (task.patterns, Tally::default());
        Timing::of(|| {
            let answered = match task.mode {
                Mode::Count => (self.count_many(queries))
                    .map(|counts| tally = Tally::counted(counts.iter().sum())),
                Mode::Positions => self.locate_many(queries, &mut |i, at| {
                    tally.push_match(i, at.offset + queries[i].len())
                }),
            };
            answered.expect("the queries have the length that the index was built for");
            tally
        })
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(TextIndex::memory_bytes(&**self))
    }
}

/// Scans the text when the queries come.
struct NoIndex(Isa, fn(Isa, &Task<'_>) -> Tally);

impl TimedSearcher for NoIndex {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        Timing::of(|| self.1(self.0, task))
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(0)
    }
}

const WITHIN_LIMITS: &str = "the size of a batch has been checked";

fn scan_for_each(isa: Isa, task: &Task<'_>) -> Tally {
    let mut tally = Tally::default();
    for (i, query) in task.patterns.iter().enumerate() {
        let finder = Finder::builder()
            .isa(isa)
            .build(query)
            .expect(WITHIN_LIMITS);
        match task.mode {
            Mode::Count => tally.count += finder.count(task.text) as u64,
            Mode::Positions => (finder.find_iter(task.text))
                .for_each(|start| tally.push_match(i, start + query.len())),
        }
    }
    tally
}

fn scan_for_all(isa: Isa, task: &Task<'_>) -> Tally {
    let mut finder = MultiFinder::builder()
        .isa(isa)
        .build(task.patterns)
        .expect(WITHIN_LIMITS);
    match task.mode {
        Mode::Count => Scanner::count(&mut finder, task.text),
        Mode::Positions => finder.find_all(task.text),
    }
}
