//! The experiment on single patterns: a cell is a text and a pattern length.

use super::definition::Experiment;
use super::draw::{draw_absent, draw_within, without_occurring};
use super::options::Options;
use crate::harness::measure::{
    Contender, Matcher, SearchTrial, Setting, Sink, Tally, Task, Trial, reference,
};
use crate::harness::peers;
use crate::harness::results::{Record, Workload};
use crate::{Algorithm, Finder, Isa, find};

/// Of the user's patterns of one length, this many are timed unless `--patterns` says otherwise.
const MOST_OWN_PATTERNS: usize = 64;

/// One pattern at a time.
#[derive(Debug)]
pub struct Single;

impl Experiment for Single {
    fn name(&self) -> &'static str {
        "single"
    }

    fn contenders(&self, isa: Isa) -> Vec<Contender> {
        let ours = Algorithm::all().map(|algorithm| contender(algorithm, isa));
        ours.chain(peers::for_patterns()).collect()
    }

    fn default_options(&self, _quick: bool, _: &[Workload]) -> Options {
        Options::default()
    }

    fn can_trace_borders(&self) -> bool {
        true
    }

    fn cells(&self, options: &Options, text: &Record) -> Vec<Record> {
        let cell = |&m: &usize| Record {
            m: m as u64,
            ..text.clone()
        };
        options.lengths.iter().map(cell).collect()
    }

    fn trial<'a>(
        &'a mut self,
        cell: &Record,
        setting: Setting<'a>,
        options: &Options,
    ) -> Option<Box<dyn Trial + 'a>> {
        trial_of_patterns(cell, setting, options, reference::for_pattern)
    }
}

/// A trial in which the patterns are searched for one at a time, and checked against `reference`.
pub(super) fn trial_of_patterns<'a>(
    cell: &Record,
    setting: Setting<'a>,
    options: &Options,
    reference: fn(&Task<'_>) -> Tally,
) -> Option<Box<dyn Trial + 'a>> {
    let patterns = patterns(cell.m as usize, &setting, options);
    let cases = patterns.into_iter().map(|pattern| vec![pattern]).collect();
    SearchTrial::boxed(setting, cases, reference)
}

/// The patterns of `m` bytes for a cell.
fn patterns(m: usize, setting: &Setting<'_>, options: &Options) -> Vec<Vec<u8>> {
    let Setting { text, workload, .. } = *setting;
    let (whole, seed) = (text.copy(0), options.seed);
    let count = options.pattern_count(whole.len(), workload);
    if let Some(file) = &options.own_patterns {
        let mut patterns: Vec<_> = file.for_text(text).filter(|it| it.len() == m).collect();
        if workload == Workload::Absent {
            patterns = without_occurring(patterns, whole);
        }
        let count = patterns
            .len()
            .min(options.patterns.unwrap_or(MOST_OWN_PATTERNS));
        (0..count)
            .map(|i| patterns[i * patterns.len() / count].clone())
            .collect()
    } else if workload == Workload::Absent {
        draw_absent(text.bytes(), whole, m..=m, count, seed)
    } else {
        let patterns = draw_within(text.bytes(), text.first_parts(workload), m, count, seed);
        patterns.into_iter().map(<[u8]>::to_vec).collect()
    }
}

fn contender(algorithm: Algorithm, isa: Isa) -> Contender {
    let builder = Finder::builder().algorithm(algorithm).isa(isa);
    let prepare = move |pattern: &[u8]| {
        builder
            .build(pattern)
            .ok()
            .inspect(Finder::finish_set_up)
            .map(OurFinder)
    };
    let used = prepare(b"probe").and_then(|probe| probe.0.isa());
    let mut contender = Contender::new(algorithm.name(), prepare).on(used);
    // As users call it: the choice of back end takes time too.
    let once = match isa == Isa::best() {
        true => Finder::builder().algorithm(algorithm),
        false => builder,
    };
    contender = match algorithm == Algorithm::AUTO && isa == Isa::best() {
        true => contender.one_shot(|pattern, text| find(text, pattern)),
        false => contender.one_shot(move |pattern, text| once.find(text, pattern).ok()?),
    };
    contender.algorithm = Some(algorithm);
    contender.supporting(move |cell| cell.m <= algorithm.max_pattern_len() as u64)
}

/// One of our algorithms, driven as a user would drive it.
struct OurFinder(Finder);

impl Matcher for OurFinder {
    #[inline]
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        for start in self.0.find_iter(text) {
            sink.push(start);
        }
    }

    #[inline]
    fn find(&mut self, text: &[u8], _m: usize) -> Option<usize> {
        self.0.find(text)
    }

    fn matching_rows(&mut self, values: &[u8], offsets: &[i32], _m: usize, sink: &mut impl Sink) {
        for row in self
            .0
            .matching_rows(values, offsets)
            .expect("the offsets ascend")
        {
            sink.push(row);
        }
    }

    fn count(&mut self, text: &[u8]) -> usize {
        self.0.count(text)
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.0.memory_bytes())
    }
}
