//! From a text to an FM-index, by way of its suffix array.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::FmIndex;
use super::blocks::Blocks;
use super::layout::{AnyLayout, DnaLayout};
use super::rare::{END, RareRun};
use super::samples::{PAGE, SampledSuffixes};
use crate::index::packed::Packed;
use crate::index::sort::SuffixOrder;
use crate::index::text::byte_counts;
use crate::index::{Error, Text, memory};
use crate::simd::prefetch;

pub(super) const SAMPLE_RATES: RangeInclusive<usize> = 1..=65_536;
pub(super) const GROUPS: RangeInclusive<usize> = 1..=64;
const DEFAULT_SAMPLE_RATE: usize = 32;
/// Bytes get no code if they form at most one run in this many bytes. Then few blocks have any, and
/// their runs take less room than another bit for every code would.
const BYTES_PER_RARE_RUN: usize = 2048;
/// Rows ahead of the current one whose bytes are asked for.
const LOOK_AHEAD: usize = 48;

impl FmIndex {
    /// Builds the index at the default rates, in O(n).
    ///
    /// # Errors
    /// If memory runs out. The build takes 5.5 bytes a character, or 9.5 past 2 GiB.
    pub fn new(text: Text) -> Result<Self, Error> {
        Self::builder().build(text)
    }

    /// A builder that can trade memory for speed.
    pub fn builder() -> FmIndexBuilder {
        FmIndexBuilder::default()
    }
}

/// Builds an [`FmIndex`] at other than the default rates.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct FmIndexBuilder {
    sample_rate: Option<usize>,
    checkpoint_rate: Option<usize>,
}

impl FmIndexBuilder {
    /// Keeps the start of one suffix in `rate`, from 1 to 65,536; by default 32. Finding a
    /// position takes half that many steps on average.
    pub fn sample_rate(mut self, rate: usize) -> Self {
        self.sample_rate = Some(rate);
        self
    }

    /// Keeps the counts of all bytes every `rate` rows, a multiple of 64 up to 4,096. By default
    /// 192, which for DNA fills one cache line, or 512 for more than 32 common bytes.
    pub fn checkpoint_rate(mut self, rate: usize) -> Self {
        self.checkpoint_rate = Some(rate);
        self
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        let cause = match (self.sample_rate, self.checkpoint_rate) {
            (Some(rate), _) if !SAMPLE_RATES.contains(&rate) => {
                format!("the sample rate must be from 1 to 65536, not {rate}")
            }
            (_, Some(rate)) if rate % 64 != 0 || !GROUPS.contains(&(rate / 64)) => {
                format!("the checkpoint rate must be a multiple of 64 from 64 to 4096, not {rate}")
            }
            _ => return Ok(()),
        };
        Err(Error::InvalidOption(cause))
    }

    /// Builds the index.
    ///
    /// # Errors
    /// If a rate is outside its limits, or memory runs out.
    pub fn build(self, text: Text) -> Result<FmIndex, Error> {
        self.check()?;
        let (scattered, records) = text.join();
        // On huge pages, since sorting reads it at random.
        let mut text = memory::large(scattered.len())?;
        text.extend(scattered);
        let alphabet = common_bytes(&text);
        let bits = alphabet.len().ilog2() as usize;
        let default_groups = if bits <= 5 {
            DnaLayout::DIMENSIONS.groups
        } else {
            8
        };
        let layout = AnyLayout {
            bits,
            groups: self.checkpoint_rate.map_or(default_groups, |it| it / 64),
        };
        let rate = self.sample_rate.unwrap_or(DEFAULT_SAMPLE_RATE) as u32;

        let (planes, runs, samples) = transform(&text, &SuffixOrder::of(&text)?, &alphabet, rate)?;
        drop(text);
        let blocks = Blocks::new(
            layout,
            records.len as u32 + 1,
            alphabet,
            &planes,
            &runs,
            samples.rows(),
        )?;
        Ok(FmIndex::assemble(records, blocks, samples))
    }
}

/// The bytes that get codes: the fewest, by a power of two from 4 on, that leave the rest rare.
fn common_bytes(text: &[u8]) -> Vec<u8> {
    let (counts, mut bytes) = (byte_counts(text), Vec::from_iter(0..=u8::MAX));
    bytes.sort_by_key(|&byte| Reverse(counts[usize::from(byte)]));
    let mut runs = [0; 256];
    if counts[usize::from(bytes[4])] > 0 {
        text.windows(2)
            .for_each(|pair| runs[usize::from(pair[1])] += usize::from(pair[0] != pair[1]));
    }
    let runs_after = |len: usize| {
        bytes[len..]
            .iter()
            .map(|&byte| runs[usize::from(byte)])
            .sum::<usize>()
    };
    let mut lens = (2..8).map(|bits| 1 << bits);
    bytes.truncate(
        lens.find(|&len| runs_after(len) <= text.len() / BYTES_PER_RARE_RUN)
            .unwrap_or(256),
    );
    bytes
}

/// One pass over the rows gives the planes of the BWT's codes, its rare symbols and the samples.
fn transform(
    text: &[u8],
    sorted: &SuffixOrder,
    alphabet: &[u8],
    rate: u32,
) -> Result<(Vec<u64>, Vec<RareRun>, SampledSuffixes), Error> {
    let (rows, bits) = (text.len() + 1, alphabet.len().ilog2() as usize);
    let mut codes = [None; END as usize + 1];
    (0..=u8::MAX)
        .zip(alphabet)
        .for_each(|(code, &byte)| codes[usize::from(byte)] = Some(code));
    let (count, largest) = SampledSuffixes::measure(text.len(), rate);
    let mut samples = SampledSuffixes {
        rate,
        before_page: memory::large(rows.div_ceil(PAGE) + 1)?,
        places: memory::large(count)?,
        starts: Packed::new(count, largest)?,
    };
    let (mut planes, mut runs) = (
        memory::large(rows.div_ceil(64) * bits)?,
        Vec::<RareRun>::new(),
    );
    for first in (0..rows).step_by(64) {
        if first % PAGE == 0 {
            samples.before_page.push(samples.places.len() as u32);
        }
        let mut group = [0u8; 64];
        for (row, code) in (first..rows).zip(&mut group) {
            prefetch(
                text.as_ptr()
                    .wrapping_add(sorted.get(row + LOOK_AHEAD).unwrap_or(0)),
            );
            let start = sorted.get(row.wrapping_sub(1)).unwrap_or(text.len());
            if (start as u32).is_multiple_of(rate) {
                samples
                    .starts
                    .set(samples.places.len(), start as u32 / rate);
                samples.places.push(row as u8);
            }
            let symbol = text
                .get(start.wrapping_sub(1))
                .map_or(END, |&byte| byte.into());
            match (codes[symbol as usize], runs.last_mut()) {
                (Some(common), _) => *code = common,
                (None, Some(run)) if run.symbol == symbol && run.rows().end == row as u32 => {
                    run.len += 1
                }
                (None, _) => runs.push(RareRun {
                    start: row as u32,
                    len: 1,
                    symbol,
                }),
            }
        }
        planes.extend((0..bits).map(|bit| plane(&group, bit)));
    }
    samples.before_page.push(count as u32);
    Ok((planes, runs, samples))
}

/// One bit of each of 64 codes.
fn plane(codes: &[u8; 64], bit: usize) -> u64 {
    /// Moves the lowest bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let eights = codes.as_chunks::<8>().0;
    let gathered = |i: usize| {
        (u64::from_le_bytes(eights[i]) >> bit & 0x0101_0101_0101_0101).wrapping_mul(GATHER)
    };
    u64::from_le_bytes(std::array::from_fn(|i| (gathered(i) >> 56) as u8))
}
