//! The filter for many patterns or a long one: look up one q-gram of the text every few bytes.
//!
//! Only some bits of each byte count. Two tell the four bases apart, in either case and with `T` and
//! `U` alike, so that a q-gram of classes stands for few q-grams of such bits. All of them go into a
//! hash table. With a stride of s, a pattern enters s consecutive q-grams, where it is most specific.

use super::model::Projection;
use super::verifier::{CANDIDATE_COST, ClassVerifier};
use crate::multi::filter::{Filter, Findings, SetFlow, Verifier};
use crate::multi::patterns::PatternSet;
use crate::search::costs;
use crate::simd::prefetch;

/// The lengths of q-gram and the strides that are tried.
const GRAM_LENS: [usize; 9] = [2, 3, 4, 6, 8, 10, 12, 14, 16];
const STRIDES: [usize; 18] = [
    1, 2, 3, 4, 5, 6, 8, 11, 16, 22, 32, 48, 64, 96, 128, 192, 256, 512,
];
/// Only this many last positions of a pattern are considered.
const MAX_TAIL: usize = 2048;
/// Nanoseconds for each text byte that an entry costs, by pushing the table out of the caches and
/// by the time to build it.
const ENTRY_COST: f32 = 2e-7;
/// The most entries for a set, which then take 64 MiB, and for one pattern.
const MAX_ENTRIES: usize = 1 << 22;
const MAX_PATTERN_ENTRIES: usize = 1 << 14;

/// Slots for each entry. About one foreign q-gram in a hundred then finds its tag.
const SLOTS_PER_ENTRY: usize = 4;
const MIN_SLOTS: usize = 1 << 12;
const SLOTS_PER_BUCKET: usize = 8;
/// Samples taken with no branch on their outcome, and those whose buckets are fetched together.
const BURST: usize = 64;
const PENDING: usize = 32;
/// From this stride on the CPU's own prefetcher falls behind, so the text is asked for this many
/// samples ahead.
const PREFETCHED_STRIDE: usize = 72;
const PREFETCHED_SAMPLES: usize = 32;
/// Odd numbers with no pattern in their bits, one for each word of a q-gram.
const MULTIPLIERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93];

#[derive(Clone, Copy)]
pub(super) struct Spacing {
    gram_len: usize,
    stride: usize,
}

impl Spacing {
    /// Those worth trying for patterns of up to `longest` positions.
    pub(super) fn all(longest: usize) -> impl Iterator<Item = Self> {
        let longest = longest.min(MAX_TAIL);
        let gram_lens = GRAM_LENS.into_iter().filter(move |&len| len <= longest);
        gram_lens.flat_map(move |gram_len| {
            let widest = longest - gram_len + 1;
            let narrower = STRIDES.into_iter().filter(move |&stride| stride < widest);
            (narrower.chain([widest])).map(move |stride| Self { gram_len, stride })
        })
    }

    /// Nanoseconds for each text byte, whatever the patterns.
    pub(super) fn fixed_cost(self) -> f32 {
        (costs::Q_GRAM + costs::SAMPLE * self.gram_len.div_ceil(8).min(2) as f32)
            / self.stride as f32
    }

    /// The nanoseconds for each text byte that a pattern adds, and how far before its end the first
    /// of its q-grams then starts.
    pub(super) fn cheapest_place(
        self,
        set: &PatternSet,
        pattern: u32,
        projection: &Projection,
    ) -> (f32, usize) {
        let tail = set.last_classes(pattern, MAX_TAIL);
        let most = MAX_PATTERN_ENTRIES.min(MAX_ENTRIES / set.count()) as f64;
        // The entries of a q-gram, and how often the text has one of them.
        let weigh = |at: usize| {
            let (mut entries, mut rate) = (1.0f32, 1.0f32);
            for &class in &tail[at..at + self.gram_len] {
                let class = &projection.classes[class as usize];
                (entries, rate) = (entries * class.count, rate * class.share);
            }
            (f64::from(entries).min(2.0 * most), f64::from(rate))
        };
        let (mut best, mut entries, mut rate) = ((f32::INFINITY, 0), 0.0, 0.0);
        if tail.len() + 1 < self.gram_len + self.stride {
            return best;
        }
        for at in 0..=tail.len() - self.gram_len {
            let entering = weigh(at);
            (entries, rate) = (entries + entering.0, rate + entering.1);
            if let Some(first) = (at + 1).checked_sub(self.stride) {
                let cost =
                    CANDIDATE_COST * rate as f32 / self.stride as f32 + ENTRY_COST * entries as f32;
                if entries <= most && cost < best.0 {
                    best = (cost, tail.len() - first);
                }
                let leaving = weigh(first);
                (entries, rate) = (entries - leaving.0, rate - leaving.1);
            }
        }
        best
    }
}

pub(super) struct Grams {
    spacing: Spacing,
    /// The bits that count in each word of a q-gram.
    significant: [u64; 2],
    /// Turns a hash into its slot.
    shift: u32,
    /// For each slot, the [tags](tag) of its hashes.
    tags: Vec<u8>,
    /// Where the entries of each bucket start, and where those of the last end.
    buckets: Vec<u32>,
    entries: Vec<GramPlace>,
    farthest_ahead: usize,
}

#[derive(Clone, Copy, Default)]
struct GramPlace {
    pattern: u32,
    /// How far after the q-gram's start the pattern ends.
    ahead: u16,
    /// The hash's lower half.
    check: u16,
}

/// Two bits of a byte, chosen by the hash.
#[inline(always)]
fn tag(hash: u32) -> u8 {
    const TAGS: [u8; 64] = {
        let (mut tags, mut i) = ([0; 64], 0);
        while i < 64 {
            tags[i] = 1 << (i / 8) | 1 << (i % 8);
            i += 1;
        }
        tags
    };
    TAGS[hash as usize % 64]
}

impl Grams {
    /// Each of `members` has a place for this spacing.
    pub(super) fn new(
        set: &PatternSet,
        members: &[u32],
        projection: &Projection,
        spacing: Spacing,
    ) -> Self {
        let (mut hashed, mut sums, mut farthest_ahead) = (Vec::new(), Vec::new(), 0);
        for &pattern in members {
            let (_, first) = spacing.cheapest_place(set, pattern, projection);
            farthest_ahead = farthest_ahead.max(first);
            for ahead in first + 1 - spacing.stride..=first {
                expand(
                    &set.last_classes(pattern, ahead)[..spacing.gram_len],
                    projection,
                    &mut sums,
                );
                hashed.extend(
                    sums.iter()
                        .map(|sum| ((sum >> 32) as u32, pattern, ahead as u16)),
                );
            }
        }

        let slots = (SLOTS_PER_ENTRY * hashed.len())
            .next_power_of_two()
            .max(MIN_SLOTS);
        let shift = 32 - slots.ilog2();
        let (mut tags, mut buckets) = (vec![0; slots], vec![0; slots / SLOTS_PER_BUCKET + 1]);
        for &(hash, ..) in &hashed {
            tags[(hash >> shift) as usize] |= tag(hash);
            buckets[(hash >> shift) as usize / SLOTS_PER_BUCKET] += 1;
        }
        for i in 1..buckets.len() {
            buckets[i] += buckets[i - 1];
        }
        let mut entries = vec![GramPlace::default(); hashed.len()];
        for (hash, pattern, ahead) in hashed {
            let bucket = &mut buckets[(hash >> shift) as usize / SLOTS_PER_BUCKET];
            *bucket -= 1;
            entries[*bucket as usize] = GramPlace {
                pattern,
                ahead,
                check: hash as u16,
            };
        }
        let significant =
            u128::from_le_bytes([projection.significant; 16]) >> (128 - 8 * spacing.gram_len);
        Self {
            spacing,
            significant: [significant as u64, (significant >> 64) as u64],
            shift,
            tags,
            buckets,
            entries,
            farthest_ahead,
        }
    }

    #[inline(always)]
    fn hash(&self, words: &[[u8; 8]]) -> u32 {
        let mut sum = 0u64;
        for (i, &word) in words.iter().enumerate() {
            let word = u64::from_le_bytes(word) & self.significant[i];
            sum = sum.wrapping_add(word.wrapping_mul(MULTIPLIERS[i]));
        }
        (sum >> 32) as u32
    }

    fn scan<const WORDS: usize, const PREFETCH: bool>(
        &self,
        mut at: usize,
        findings: &mut Findings<'_>,
    ) -> SetFlow {
        let Spacing { gram_len, stride } = self.spacing;
        let text = findings.chunk.text;
        let hash_at = |at: usize| self.hash(text[at..at + 8 * WORDS].as_chunks().0);
        let loadable = text.len().saturating_sub(8 * WORDS - 1);
        let mut samples = loadable.saturating_sub(at).div_ceil(stride);
        let (mut pending, mut len) = ([(0, 0); PENDING], 0);
        while samples > 0 {
            let count = samples.min(BURST);
            let mut passed = self.look_up::<WORDS, PREFETCH>(&text[at..], count);
            while passed != 0 {
                let sample = at + stride * passed.trailing_zeros() as usize;
                pending[len] = (sample as u32, hash_at(sample));
                prefetch(&self.buckets[self.bucket(pending[len].1)]);
                (len, passed) = (len + 1, passed & (passed - 1));
                if len == PENDING {
                    self.follow_up(&pending[..std::mem::take(&mut len)], findings)?;
                }
            }
            (at, samples) = (at + count * stride, samples - count);
        }
        self.follow_up(&pending[..len], findings)?;
        while at + gram_len <= text.len() {
            let mut padded = [[0; 8]; WORDS];
            padded.as_flattened_mut()[..gram_len].copy_from_slice(&text[at..at + gram_len]);
            self.follow_up(&[(at as u32, self.hash(&padded))], findings)?;
            at += stride;
        }
        SetFlow::Continue(())
    }

    /// Bit `i` tells whether the `i`th of `count` samples finds its tag.
    #[inline(never)]
    fn look_up<const WORDS: usize, const PREFETCH: bool>(&self, text: &[u8], count: usize) -> u64 {
        let (stride, tags) = (self.spacing.stride, &self.tags[..]);
        assert!((1..=BURST).contains(&count));
        assert!(text[(count - 1).saturating_mul(stride)..].len() >= 8 * WORDS);
        let (mut sample, mut passed) = (text.as_ptr(), 0u64);
        for _ in 0..count {
            if PREFETCH {
                prefetch(sample.wrapping_add(PREFETCHED_SAMPLES * stride));
            }
            // SAFETY: the words of the last sample were checked to lie within the text.
            let hash = self.hash(unsafe { &*sample.cast::<[[u8; 8]; WORDS]>() });
            // SAFETY: `shift` leaves as many bits as number the slots.
            let present = unsafe { *tags.get_unchecked((hash >> self.shift) as usize) };
            passed = 2 * passed + u64::from(tag(hash) & !present == 0);
            sample = sample.wrapping_add(stride);
        }
        if passed == 0 {
            0
        } else {
            passed.reverse_bits() >> (BURST - count)
        }
    }

    #[inline(always)]
    fn bucket(&self, hash: u32) -> usize {
        (hash >> self.shift) as usize / SLOTS_PER_BUCKET
    }

    /// Verifies the entries of samples, each given by its offset and its hash. The tables may be larger
    /// than the caches, so all the entries are asked for first.
    #[inline(never)]
    fn follow_up(&self, samples: &[(u32, u32)], findings: &mut Findings<'_>) -> SetFlow {
        let entries_of = |hash| {
            let bucket = self.bucket(hash);
            &self.entries[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize]
        };
        let mut looks = 0;
        for entries in samples.iter().map(|&(_, hash)| entries_of(hash)) {
            prefetch(entries.as_ptr());
            looks += entries.len();
        }
        findings.spend(findings.chunk.from, looks)?;
        for &(at, hash) in samples {
            for entry in entries_of(hash).iter().filter(|it| it.check == hash as u16) {
                let verifier = ClassVerifier {
                    pattern: entry.pattern,
                };
                verifier.verify(at as usize + usize::from(entry.ahead), findings)?;
            }
        }
        SetFlow::Continue(())
    }
}

/// Fills `sums` with the 64-bit sum that [`Grams::hash`] makes of each q-gram that the classes accept.
/// It is linear in the bytes, so it can be added up a position at a time.
fn expand(gram: &[u32], projection: &Projection, sums: &mut Vec<u64>) {
    sums.clear();
    sums.push(0);
    for (at, &class) in gram.iter().enumerate() {
        let (weight, before) = (MULTIPLIERS[at / 8] << (at % 8 * 8), sums.len());
        for value in projection.classes[class as usize].values.bytes() {
            for i in 0..before {
                sums.push(sums[i].wrapping_add(weight.wrapping_mul(value.into())));
            }
        }
        sums.drain(..before);
    }
}

impl Filter for Grams {
    const NAME: &str = "q-grams";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let scan = match (self.spacing.gram_len, self.spacing.stride) {
            (..=8, ..PREFETCHED_STRIDE) => Self::scan::<1, false>,
            (..=8, _) => Self::scan::<1, true>,
            (_, ..PREFETCHED_STRIDE) => Self::scan::<2, false>,
            _ => Self::scan::<2, true>,
        };
        let first = (findings.chunk.from + 1).saturating_sub(self.farthest_ahead);
        scan(self, first, findings)
    }

    fn heap_bytes(&self) -> usize {
        self.tags.len() + size_of_val(&self.buckets[..]) + size_of_val(&self.entries[..])
    }

    fn describe(&self) -> String {
        let Spacing { gram_len, stride } = self.spacing;
        format!(
            "{gram_len} bytes at a stride of {stride}, in a table of {} entries",
            self.entries.len()
        )
    }
}
