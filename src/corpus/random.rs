//! All that is left to chance: texts, patterns, records, and the order of timings.
//!
//! Everything is integer arithmetic on the raw ChaCha stream. `rand`'s distributions may change
//! between its releases, and floating point between platforms; either would change what a seed
//! stands for.

use std::iter;
use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Random(ChaCha8Rng);

/// For the generators of texts.
impl Random {
    pub(super) fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// A number in `0..bound`, from 32 random bits: enough for an even draw from any table here.
    #[inline]
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u32()) * bound as u128) >> 32) as usize
    }

    pub(super) fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    /// True `percent` times in a hundred.
    #[inline]
    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    #[inline]
    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// For the harness.
impl Random {
    /// One of the independent streams that a seed has.
    pub(crate) fn stream(seed: u64, stream: u64) -> Self {
        let mut chacha = ChaCha8Rng::seed_from_u64(seed);
        chacha.set_stream(stream);
        Self(chacha)
    }

    pub(crate) fn seed(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, evenly drawn however large the bound.
    pub(crate) fn index(&mut self, bound: usize) -> usize {
        scale_fraction(bound, u64::BITS, || self.0.next_u64())
    }

    /// The same from half as many bits.
    pub(crate) fn small_index(&mut self, bound: u32) -> usize {
        scale_fraction(bound as usize, u32::BITS, || self.0.next_u32().into())
    }

    /// Fisher and Yates's shuffle. One draw serves a run of items: its digits, in the bases `i + 1`,
    /// say with which earlier item each changes places.
    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        let mut start = 1;
        while start < items.len() {
            let (mut end, mut outcomes) = (start + 1, start as u32 + 1);
            while let Some(more) = outcomes.checked_mul(end as u32 + 1) {
                (end, outcomes) = (end + 1, more);
            }
            let mut digits = self.small_index(outcomes);
            for i in start..end.min(items.len()) {
                items.swap(i, digits % (i + 1));
                digits /= i + 1;
            }
            start = end;
        }
    }
}

/// Canon's method: the whole part of `bound` times a random fraction, whose digits have `bits` bits.
/// A second digit is drawn only if it could carry into the whole part.
fn scale_fraction(bound: usize, bits: u32, mut digit: impl FnMut() -> u64) -> usize {
    let (bound, one) = (bound as u128, 1 << bits);
    let mut product = bound * u128::from(digit());
    if product % one + bound > one {
        product += bound * u128::from(digit()) / one;
    }
    (product / one) as usize
}

/// Repeats each item by its weight, so that [`Random::pick`] draws in proportion to the weights.
pub(super) fn urn<T: Copy>(weighted: impl IntoIterator<Item = (T, usize)>) -> Vec<T> {
    weighted
        .into_iter()
        .flat_map(|(item, weight)| iter::repeat_n(item, weight))
        .collect()
}
