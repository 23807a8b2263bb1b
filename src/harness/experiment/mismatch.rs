//! The experiment on search with mismatches: a cell is a text, a pattern length, and their limit k.

use super::definition::Experiment;
use super::options::Options;
use super::single::trial_of_patterns;
use crate::corpus::Corpus;
use crate::harness::measure::{
    Contender, Prepared, Scanner, Setting, Tally, Task, Trial, reference,
};
use crate::harness::peers;
use crate::harness::results::{Error, Record, Workload, join};
use crate::order::ascending;
use crate::{Isa, MismatchAlgorithm, MismatchFinder};

/// One pattern with mismatches.
#[derive(Debug)]
pub struct Mismatch {
    /// Ascending.
    limits: Vec<usize>,
}

impl Mismatch {
    /// With these values of k, or the default ones if there are none.
    pub fn new(limits: &[usize]) -> Self {
        let limits = if limits.is_empty() {
            &[1, 2, 3, 4, 6]
        } else {
            limits
        };
        Self {
            limits: ascending(limits.iter().copied()),
        }
    }
}

impl Experiment for Mismatch {
    fn name(&self) -> &'static str {
        "mismatch"
    }

    fn contenders(&self, isa: Isa) -> Vec<Contender> {
        let ours = MismatchAlgorithm::all().map(|algorithm| {
            let builder = MismatchFinder::builder().algorithm(algorithm).isa(isa);
            let prepare = move |task: &Task<'_>| {
                Prepared::by(|| builder.build(task.patterns[0], task.k).ok())
            };
            Contender::with(algorithm.name(), prepare).on(algorithm.is_vectorised().then_some(isa))
        });
        ours.chain(peers::for_mismatches()).collect()
    }

    fn default_options(&self, quick: bool, _: &[Workload]) -> Options {
        Options {
            corpora: vec![Corpus::Dna, Corpus::English],
            lengths: if quick {
                vec![8, 20, 64]
            } else {
                vec![8, 12, 20, 32, 64, 128]
            },
            ..Options::default()
        }
    }

    fn workloads(&self) -> Vec<Workload> {
        vec![Workload::Scan]
    }

    fn check(&mut self, options: &Options) -> Result<(), Error> {
        let cause = if options.workloads != self.workloads() {
            "`map mismatch` has only the workload scan"
        } else if options.lengths.iter().max() <= self.limits.first() {
            "with as many mismatches as a pattern has bytes, every window matches; give fewer, or longer patterns"
        } else {
            return Ok(());
        };
        Err(Error::InvalidOption(cause.to_owned()))
    }

    fn flags(&self, _: &Options) -> Vec<(&'static str, String)> {
        vec![("mismatches", join(&self.limits, ","))]
    }

    fn cells(&self, options: &Options, text: &Record) -> Vec<Record> {
        let of_length = |&m: &usize| {
            let cell = move |&k: &usize| Record {
                m: m as u64,
                k: Some(k as u64),
                ..text.clone()
            };
            self.limits.iter().filter(move |&&k| k < m).map(cell)
        };
        options.lengths.iter().flat_map(of_length).collect()
    }

    fn trial<'a>(
        &'a mut self,
        cell: &Record,
        setting: Setting<'a>,
        options: &Options,
    ) -> Option<Box<dyn Trial + 'a>> {
        trial_of_patterns(cell, setting, options, reference::for_mismatches)
    }
}

impl Scanner for MismatchFinder {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        for found in self.find_iter(text) {
            tally.push_approximate(found.start(), found.mismatches());
        }
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(MismatchFinder::find(self, text)?.end())
    }

    fn count(&mut self, text: &[u8]) -> Tally {
        Tally::counted(MismatchFinder::count(self, text))
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(MismatchFinder::memory_bytes(self))
    }
}
