//! The sink of every timed search.

use super::task::Failure;
use crate::harness::results::{Mode, Status};

/// Receives the start of each match.
pub trait Sink {
    /// Takes the 0-based offset at which a match starts.
    fn push(&mut self, start: usize);
}

impl Sink for Vec<usize> {
    fn push(&mut self, start: usize) {
        Vec::push(self, start);
    }
}

/// The number of matches and Fletcher's checksum of their positions, which also depends on their
/// order. It costs three additions a match and no memory, so every timed answer can be checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub count: u64,
    sum: u64,
    sum_of_sums: u64,
}

impl Sink for Tally {
    #[inline(always)]
    fn push(&mut self, start: usize) {
        self.count += 1;
        self.sum = self.sum.wrapping_add(start as u64);
        self.sum_of_sums = self.sum_of_sums.wrapping_add(self.sum);
    }
}

impl Tally {
    /// The answer of a search that only counts.
    pub fn counted(count: usize) -> Self {
        Self {
            count: count as u64,
            ..Self::default()
        }
    }

    /// The tally of this one's positions and then `later`'s.
    pub fn followed_by(self, later: Self) -> Self {
        let carried = self.sum.wrapping_mul(later.count);
        Self {
            count: self.count + later.count,
            sum: self.sum.wrapping_add(later.sum),
            sum_of_sums: self
                .sum_of_sums
                .wrapping_add(carried)
                .wrapping_add(later.sum_of_sums),
        }
    }

    /// The tally of the same positions less `origin`.
    pub fn counted_from(self, origin: usize) -> Self {
        let terms = (u128::from(self.count) * u128::from(self.count + 1) / 2) as u64;
        Self {
            count: self.count,
            sum: self
                .sum
                .wrapping_sub(self.count.wrapping_mul(origin as u64)),
            sum_of_sums: self
                .sum_of_sums
                .wrapping_sub(terms.wrapping_mul(origin as u64)),
        }
    }

    /// Undoes [`followed_by`](Self::followed_by): what is left after the positions of `first`.
    pub fn after(self, first: Self) -> Self {
        let count = self.count - first.count;
        let carried = first.sum.wrapping_mul(count);
        Self {
            count,
            sum: self.sum.wrapping_sub(first.sum),
            sum_of_sums: (self.sum_of_sums.wrapping_sub(carried)).wrapping_sub(first.sum_of_sums),
        }
    }

    /// Takes a match of one of several patterns. Their order is left out, as libraries differ in it.
    #[inline(always)]
    pub fn push_match(&mut self, pattern: usize, end: usize) {
        self.count += 1;
        self.sum = self
            .sum
            .wrapping_add(weight(pattern).wrapping_mul(end as u64));
    }

    /// Takes a match with mismatches. Their number goes into the checksum too.
    #[inline(always)]
    pub fn push_approximate(&mut self, start: usize, mismatches: usize) {
        self.push(start);
        self.sum = self.sum.wrapping_add((mismatches as u64) << 40);
        self.sum_of_sums = self.sum_of_sums.wrapping_add((mismatches as u64) << 40);
    }

    /// The tally of several patterns, from the tally that each would have as pattern 0.
    pub fn of_set(patterns: &[Self]) -> Self {
        let mut all = Self::default();
        for (pattern, one) in patterns.iter().enumerate() {
            all.count += one.count;
            all.sum = all.sum.wrapping_add(weight(pattern).wrapping_mul(one.sum));
        }
        all
    }

    /// The position, if there is exactly one.
    pub fn only(self) -> Option<u64> {
        (self.count == 1).then_some(self.sum)
    }

    pub fn check(self, expected: Self, mode: Mode) -> Result<(), Failure> {
        let cause = if self.count != expected.count {
            format!(
                "it found {} matches where there are {}",
                self.count, expected.count
            )
        } else if mode == Mode::Positions && self != expected {
            "it gave wrong positions".to_owned()
        } else {
            return Ok(());
        };
        Err(Failure::new(Status::Wrong, cause))
    }
}

/// Odd, so that multiplying by it loses no bit of a position.
fn weight(pattern: usize) -> u64 {
    2 * pattern as u64 + 1
}

#[test]
fn cutting_off_the_start_gives_the_tally_of_the_rest() {
    let tally = |starts: &[usize]| {
        let mut tally = Tally::default();
        starts.iter().for_each(|&start| tally.push(start));
        tally
    };
    let rest = tally(&[0, 2, 4, 9, 13]).after(tally(&[0, 2]));
    assert_eq!(rest.counted_from(3), tally(&[1, 6, 10]));
}
