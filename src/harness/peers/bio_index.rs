//! The FM-index of rust-bio, sampled at 1 in 32 like ours.

use std::collections::BTreeSet;

use std::sync::Arc;

use bio::data_structures::bwt::{self, BWT, Less, Occ};
use bio::data_structures::fmindex::{BackwardSearchResult, FMIndex, FMIndexable};
use bio::data_structures::suffix_array::{SampledSuffixArray, SuffixArray, suffix_array};

use crate::harness::measure::{Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing};
use crate::harness::results::Mode;

const SAMPLE_RATE: usize = 32;

const BIO_CHECKPOINT_RATE: u32 = 64;
/// It sorts 6 MB a second.
const BIO_MAX_LEN: u64 = 16 << 20;

pub(super) fn contender() -> Contender {
    Contender::with("bio-fm-index", |task| Prepared::by(|| Bio::new(task.text)))
        .supporting(|cell| cell.text_bytes <= BIO_MAX_LEN)
        .peer(option_env!("NEEDLEMAP_BIO_VERSION").unwrap_or("unknown"))
}

fn alphabet_of(text: &[u8]) -> BTreeSet<u8> {
    let mut present = [false; 256];
    text.iter()
        .for_each(|&byte| present[usize::from(byte)] = true);
    (0..=u8::MAX)
        .filter(|&byte| present[usize::from(byte)])
        .collect()
}

struct Bio {
    index: FMIndex<Arc<BWT>, Arc<Less>, Arc<Occ>>,
    samples: SampledSuffixArray<Arc<BWT>, Arc<Less>, Arc<Occ>>,
    symbols: usize,
}

impl Bio {
    fn new(text: &[u8]) -> Option<Self> {
        // It needs a sentinel below every byte of the text.
        let mut symbols = alphabet_of(text);
        let sentinel = symbols.first()?.checked_sub(1)?.min(b'$');
        symbols.insert(sentinel);
        let (text, alphabet) = (
            [text, &[sentinel]].concat(),
            bio::alphabets::Alphabet::new(&symbols),
        );
        let suffixes = suffix_array(&text);
        let bwt = Arc::new(bwt::bwt(&text, &suffixes));
        let less = Arc::new(bwt::less(&bwt, &alphabet));
        let occ = Arc::new(Occ::new(&bwt, BIO_CHECKPOINT_RATE, &alphabet));
        let samples = suffixes.sample(&text, bwt.clone(), less.clone(), occ.clone(), SAMPLE_RATE);
        Some(Self {
            index: FMIndex::new(bwt, less, occ),
            samples,
            symbols: symbols.len(),
        })
    }
}

impl TimedSearcher for Bio {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let (queries, mode) = (task.patterns, task.mode);
        Timing::of(|| {
            let mut tally = Tally::default();
            for (i, query) in queries.iter().enumerate() {
                match (self.index.backward_search(query.iter()), mode) {
                    (BackwardSearchResult::Complete(rows), Mode::Count) => {
                        tally.count += (rows.upper - rows.lower) as u64
                    }
                    (BackwardSearchResult::Complete(rows), Mode::Positions) => {
                        rows.occ(&self.samples)
                            .iter()
                            .for_each(|start| tally.push_match(i, start + query.len()));
                    }
                    _ => {}
                }
            }
            tally
        })
    }

    /// Worked out from its layout: the BWT, and words for the checkpoints and the samples.
    fn memory_bytes(&self) -> Option<usize> {
        let n = self.samples.bwt().len();
        Some(
            n + size_of::<usize>()
                * (self.symbols * n / BIO_CHECKPOINT_RATE as usize + n / SAMPLE_RATE),
        )
    }
}
