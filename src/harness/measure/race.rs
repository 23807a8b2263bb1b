//! Times any pieces of work against each other, with the timing loop of the experiments.

use std::fmt::Debug;

use super::clock::timed;
use super::interference::Interference;
use super::rounds::{CellTimer, Effort, Sample, Trial};
use super::task::Failure;
use crate::harness::results::Record;

/// [`race_all`] for two pieces of work of different types.
pub fn race<T: PartialEq + Debug>(
    rounds: usize,
    mut ours: impl FnMut() -> T,
    mut theirs: impl FnMut() -> T,
) -> [f64; 2] {
    race_all(rounds, [&mut ours as &mut dyn FnMut() -> T, &mut theirs])
}

/// The typical seconds of each piece of work. Each is run `rounds` times, at least twice.
///
/// # Panics
///
/// If their answers differ.
pub fn race_all<T: PartialEq + Debug, const N: usize>(
    rounds: usize,
    mut works: [impl FnMut() -> T; N],
) -> [f64; N] {
    let mut first = None;
    let mut time = |row: usize| {
        let (ns, answer) = timed(&mut works[row]);
        match &first {
            Some(first) => assert_eq!(*first, answer),
            None => first = Some(answer),
        }
        ns
    };
    let mut timer = CellTimer::new(Box::new(Race(&mut time)), vec![Record::default(); N], 0);
    timer.run(Effort::exactly(rounds), &mut Interference::new());
    std::array::from_fn(|row| timer.rows[row].search_ns.unwrap_or_default() as f64 / 1e9)
}

/// Gives the nanoseconds of one run of a row's work.
struct Race<'a>(&'a mut dyn FnMut(usize) -> f64);

impl Trial for Race<'_> {
    fn order(&self) -> Vec<usize> {
        vec![0]
    }

    fn time(&mut self, row: usize, _: usize) -> Result<Sample, Failure> {
        Ok(Sample {
            build_ns: Some(1.0),
            search_ns: self.0(row),
        })
    }
}
