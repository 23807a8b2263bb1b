//! Taking the samples, a burst at a time, and following up those that pass the filter.

use std::mem::MaybeUninit;

use super::sampling::GramSpacing;
use super::table::{END_OF_LIST, Hasher, Sampled, slot, tag};
use crate::search::{Budget, Flow, Matches, Pattern, verification_cost};
use crate::simd::{BLOCK, Kernel, Simd, Vector, prefetch, prefetch_far};
use crate::single::filter::sample::comes_from_memory;

/// Samples taken with no branch on their outcome. Their cache lines fit in half of a small L1.
const BURST: usize = 256;
/// Below this stride the CPU's own prefetcher keeps up, and asking costs a fifth of the speed.
/// At 120 asking gains a third.
const PREFETCHED_STRIDE: usize = 72;
const PREFETCHED_SAMPLES: usize = 32;
/// A text that comes from memory is asked for this many samples and bytes
/// ahead. That makes 256 MiB up to twice as fast, and 8 MiB up to a quarter slower.
const FAR_SAMPLES: usize = 128;
const FAR_BYTES: usize = 8 << 10;

/// How [`look_up`] asks for the text. `LEAN` does not, and leaves out case folding too.
const LEAN: u8 = 0;
const CACHED: u8 = 1;
const UNCACHED: u8 = 2;

pub(super) struct SampledScan<'a, 'm> {
    pub(super) table: &'a Sampled,
    pub(super) pattern: &'a Pattern,
    pub(super) text: &'a [u8],
    pub(super) from: usize,
    pub(super) budget: &'a mut Budget,
    pub(super) out: &'a mut Matches<'m>,
}

impl Kernel for SampledScan<'_, '_> {
    type Output = Flow<usize>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<usize> {
        let Self {
            table,
            pattern,
            text,
            from,
            budget,
            out,
        } = self;
        let (GramSpacing { gram_len, stride }, windows) =
            (table.sampling, pattern.windows_in(text));
        let lean = stride < PREFETCHED_STRIDE && !pattern.ignores_case();
        let look_up = match (table.sampling.words(), comes_from_memory(text), lean) {
            (1, true, _) => look_up::<1, UNCACHED>,
            (2, true, _) => look_up::<2, UNCACHED>,
            (_, true, _) => look_up::<4, UNCACHED>,
            (1, _, true) => look_up::<1, LEAN>,
            (2, _, true) => look_up::<2, LEAN>,
            (1, ..) => look_up::<1, CACHED>,
            (2, ..) => look_up::<2, CACHED>,
            _ => look_up::<4, CACHED>,
        };
        // The sample at `at` serves the `stride` windows that end with window `at`.
        let (mut at, end) = (from + stride - 1, windows + stride - 1);
        if stride % gram_len == 0 {
            at -= (text.as_ptr().addr() + at) % gram_len;
        }
        let mut entries = [0; BURST];
        let mut slots = [MaybeUninit::uninit(); BURST + 1 + Matches::SLACK];
        while at < end {
            let samples = (end - at).div_ceil(stride).min(BURST);
            look_up(table, &text[at..], &mut entries[..samples]);
            let mut hits = Matches::new(&mut slots, 0);
            for first in (0..samples).step_by(BLOCK) {
                let taken = u64::MAX >> (first + BLOCK).saturating_sub(samples);
                let occupied = !simd.load(&entries, first).zero_bytes();
                let _never_full = hits.push_mask(simd, first, occupied & taken);
            }
            for &hit in hits.into_offsets() {
                let sample = at + hit as usize * stride;
                let hash = table.hash_at(text, sample);
                if tag(hash) & !entries[hit as usize % BURST] != 0 {
                    continue;
                }
                let mut offset = table.last[(hash >> table.last_shift) as usize];
                while offset != END_OF_LIST {
                    let start = sample.wrapping_sub(usize::from(offset));
                    offset = table.earlier[usize::from(offset)];
                    if !(from..windows).contains(&start) {
                        continue;
                    }
                    let matched = pattern.first_mismatch(simd, text, start, 0);
                    if matched == pattern.len() {
                        out.push(start)?;
                    }
                    if !budget.spend(start, verification_cost(matched, pattern)) {
                        return Flow::Continue(start + 1);
                    }
                }
            }
            at += samples * stride;
        }
        Flow::Continue(windows)
    }
}

/// Fetches the filter's entry for a sample every stride from the start of `text`. A sample too near
/// the end to be loaded gets a full entry.
///
/// Not inlined: with vector instructions at hand the compiler would use gathers, which are slower.
#[inline(never)]
fn look_up<const WORDS: usize, const MODE: u8>(table: &Sampled, text: &[u8], entries: &mut [u8]) {
    let (stride, filter) = (table.sampling.stride, &*table.filter);
    let hasher = Hasher {
        significant: if MODE == LEAN {
            !0
        } else {
            table.hasher.significant
        },
        ..table.hasher
    };
    let loadable = text.len().saturating_sub(8 * WORDS - 1).div_ceil(stride);
    let (entries, rest) = entries.split_at_mut(loadable.min(entries.len()));
    rest.fill(!0);
    let mut sample = text.as_ptr();
    let far = stride * FAR_SAMPLES.max(FAR_BYTES / stride);
    let mut take = |entry: &mut u8| {
        match MODE {
            CACHED => prefetch(sample.wrapping_add(PREFETCHED_SAMPLES * stride)),
            UNCACHED => prefetch_far(sample.wrapping_add(far)),
            _ => {}
        }
        // SAFETY: there are no more entries than samples whose words lie within the text.
        let gram = unsafe { &*sample.cast::<[[u8; 8]; WORDS]>() };
        *entry = filter[slot(hasher.hash(gram))];
        sample = sample.wrapping_add(stride);
    };
    let (fours, rest) = entries.as_chunks_mut::<4>();
    for four in fours {
        four.iter_mut().for_each(&mut take);
    }
    rest.iter_mut().for_each(take);
}
