//! The hashed q-gram filter: look up one q-gram of the text every few bytes.
//!
//! With a stride of s, each match has a sampled q-gram that ends less than s bytes before it does.
//! The table tells, by a q-gram's hash, at which of those distances some pattern has it. No
//! look-up depends on another, and the number of patterns only sets the table's size.

use std::mem::MaybeUninit;

use super::filtered::{Filter, Filtered};
use super::gram::Gram;
use super::statistics::GramStatistics;
use super::suffixes::SuffixTable;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::{Chunk, Shared};
use crate::search::{Error, Matches, costs};
use crate::simd::{BLOCK, Backend, Kernel, Simd, Vector};

/// Samples taken with no branch on their outcome.
const BURST: usize = 512;
/// A search that may stop early takes this many samples one by one, and so does a short text.
const IN_TURN: usize = 128;
/// A table entry has a bit for each of eight runs of distances. These are the runs' lengths.
const RUNS: [usize; 4] = [1, 2, 4, 8];
/// Each size of table, in bits of index.
const TABLE_BITS: [u32; 7] = [12, 14, 16, 18, 20, 22, 24];

pub(in crate::multi) fn build(group: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    let (_, sampling) = GramLayout::cheapest(group, &GramStatistics::of(group));
    Ok(Filtered::new(QGram::new(group, sampling, backend), None))
}

#[derive(Clone, Copy)]
pub(in crate::multi) struct GramLayout {
    gram: Gram,
    stride: usize,
    run: usize,
    bits: u32,
}

impl GramLayout {
    /// A sampling that takes no time to choose: one word at every end.
    pub(in crate::multi) fn plain(group: LiteralGroup<'_>) -> Self {
        Self {
            gram: Gram::new(group.shortest().min(8), group.patterns.ignore_case),
            stride: 1,
            run: 1,
            bits: (group.len().ilog2() + 5).clamp(10, 24),
        }
    }

    /// The best sampling, and its nanoseconds for each text byte.
    pub(in crate::multi) fn cheapest(
        group: LiteralGroup<'_>,
        statistics: &GramStatistics,
    ) -> (f32, Self) {
        let shortest = group.shortest();
        let mut best: Option<(f32, Self)> = None;
        for run in RUNS {
            let grams = group.len() as f32 * run as f32;
            for bits in TABLE_BITS {
                let sample_cost = costs::Q_GRAM * costs::cache_factor(1 << bits);
                let filled = 1.0 - (-2.0 * grams / (1 << bits) as f32).exp();
                for q in (1..=16).chain([24, 32]).take_while(|&q| q <= shortest) {
                    let gram = Gram::new(q, group.patterns.ignore_case);
                    let stride = (shortest - q + 1).min(8 * run);
                    let proposed = (filled * filled + grams * statistics.collision(q)).min(1.0);
                    let sampling = (sample_cost
                        + costs::SAMPLE_WORD / 2.0 * (gram.words() - 1) as f32)
                        / stride as f32;
                    let cost = sampling + costs::GLANCE * proposed;
                    if best.is_none_or(|it| cost < it.0) {
                        best = Some((
                            cost,
                            Self {
                                gram,
                                stride,
                                run,
                                bits,
                            },
                        ));
                    }
                }
            }
        }
        best.expect("a pattern has a byte")
    }
}

pub(in crate::multi) struct QGram {
    sampling: GramLayout,
    /// A q-gram sets its bit in two entries, chosen by the two halves of its hash.
    table: Vec<u8>,
    verifier: SuffixTable,
    shortest: usize,
    backend: Backend,
}

impl QGram {
    pub(in crate::multi) fn new(
        group: LiteralGroup<'_>,
        sampling: GramLayout,
        backend: Backend,
    ) -> Self {
        let mut table = vec![0; 1 << sampling.bits];
        for pattern in group.iter() {
            for distance in 0..sampling.stride {
                let hash = sampling.gram.of_end(&pattern[..pattern.len() - distance]);
                for half in [hash as u32, (hash >> 32) as u32] {
                    table[half as usize % (1 << sampling.bits)] |= 1 << (distance / sampling.run);
                }
            }
        }
        Self {
            sampling,
            table,
            verifier: SuffixTable::new(group),
            shortest: group.shortest(),
            backend,
        }
    }

    /// Fetches the entries of the q-grams that end at `first` and at every stride after it.
    ///
    /// Not inlined: with vector instructions at hand the compiler would use gathers, which are slower.
    #[inline(never)]
    fn look_up<const WORDS: usize>(&self, text: &[u8], first: usize, entries: &mut [u8]) {
        let (GramLayout { gram, stride, .. }, table) = (self.sampling, &self.table[..]);
        assert!(gram.reach() <= first);
        assert!((entries.len() - 1).saturating_mul(stride) <= text[first..].len());
        let mask = table.len().checked_sub(1).expect("the table has entries");
        let mut end = first;
        for entry in entries {
            // SAFETY: the first and the last end were checked above.
            let hash = unsafe { gram.before::<WORDS>(text, end) };
            *entry = table[hash as usize & mask] & table[(hash >> 32) as usize & mask];
            end += stride;
        }
    }
}

impl Filter for QGram {
    const NAME: &str = "q-gram";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let Chunk { text, from, .. } = findings.chunk;
        let GramLayout {
            gram, stride, run, ..
        } = self.sampling;
        let mask = self.table.len() - 1;
        // The sample that ends at `at` serves `stride` ends from there on.
        let mut at = self.shortest.max(from + 1);
        let lead = at + IN_TURN * stride;
        let stop = match findings.may_stop_early() || text.len() < lead {
            true => lead.min(text.len() + 1),
            false => gram.reach(),
        };
        while at < stop {
            let hash = gram.of_end(&text[..at]);
            let mut bits =
                self.table[hash as usize & mask] & self.table[(hash >> 32) as usize & mask];
            while bits != 0 {
                let first = at + run * bits.trailing_zeros() as usize;
                for end in first..(first + run).min(at + stride).min(text.len() + 1) {
                    findings.book_one(end, &self.verifier)?;
                }
                bits &= bits - 1;
            }
            at += stride;
        }
        if at > text.len() {
            return SetFlow::Continue(());
        }
        self.backend.run(SampleBursts(self, at, findings))
    }

    fn heap_bytes(&self) -> usize {
        self.table.len() + self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        let GramLayout {
            gram, stride, bits, ..
        } = self.sampling;
        format!(
            "q-grams of {} bytes at a stride of {stride}, in a table of {} KiB",
            gram.len(),
            1 << (bits - 10)
        )
    }
}

/// The samples from an end on, which is at least the q-gram's [reach](Gram::reach).
struct SampleBursts<'a, 'v>(&'a QGram, usize, &'a mut Findings<'v>);

impl Kernel for SampleBursts<'_, '_> {
    type Output = SetFlow;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> SetFlow {
        let Self(filter, mut at, findings) = self;
        let (text, verifier) = (findings.chunk.text, &filter.verifier);
        let GramLayout {
            gram, stride, run, ..
        } = filter.sampling;
        let look_up = match gram.words() {
            1 => QGram::look_up::<1>,
            2 => QGram::look_up::<2>,
            _ => QGram::look_up::<4>,
        };
        let mut burst = if findings.may_stop_early() {
            IN_TURN
        } else {
            BURST
        };
        let mut entries = [0; BURST];
        let mut sample_slots = [MaybeUninit::uninit(); BURST + 1 + Matches::SLACK];
        let mut bit_slots = [MaybeUninit::uninit(); 8 * BURST + 1 + Matches::SLACK];
        while at <= text.len() {
            let count = burst.min((text.len() - at) / stride + 1);
            burst = BURST.min(2 * burst);
            look_up(filter, text, at, &mut entries[..count]);
            entries[count..].fill(0);
            let mut samples = Matches::new(&mut sample_slots, 0);
            for first in (0..count).step_by(BLOCK) {
                let _never_full =
                    samples.push_mask(simd, first, !simd.load(&entries, first).zero_bytes());
            }
            let samples = samples.into_offsets().iter().map(|&sample| sample as usize);
            let mut bits = Matches::new(&mut bit_slots, 0);
            let _never_full =
                bits.push_masks(simd, samples.map(|i| (8 * i, entries[i % BURST].into())));
            let bits = bits
                .into_offsets()
                .iter()
                .map(|&bit| (at + bit as usize / 8 * stride, bit as usize % 8));
            let ends = |(sample, bit)| sample + bit * run..sample + stride.min((bit + 1) * run);
            findings.book_burst(
                (run * bits.len(), at + count * stride - 1),
                #[inline(always)]
                |it| match run {
                    1 => verifier.verify_many(bits.map(|(sample, bit)| sample + bit), it),
                    _ => verifier.verify_many(bits.flat_map(ends), it),
                },
            )?;
            at += count * stride;
        }
        SetFlow::Continue(())
    }
}
