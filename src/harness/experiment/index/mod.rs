//! The experiment on indexes: a cell is a text, a length, and a number of queries to answer.

mod contenders;

use std::collections::HashMap;

use super::definition::{Experiment, checked_counts};
use super::draw::draw_patterns;
use super::options::Options;
use crate::Isa;
use crate::corpus::Corpus;
use crate::harness::measure::reference::ReferenceSet;
use crate::harness::measure::{
    Contender, Failure, Prepared, Sample, Setting, Tally, TextPool, Trial,
};
use crate::harness::peers;
use crate::harness::results::{Error, Record, Workload, join};
use crate::index::IndexAlgorithm;

/// The batches of a cell, where the largest batch has queries enough for them.
const BATCHES: usize = 8;
/// A cell is left out if a round would have to deliver more matches than this.
const MAX_MATCHES: u64 = 1 << 23;
/// By default it takes no further batch once it has this many, which keep an FM-index busy for seconds.
const ENOUGH_MATCHES: u64 = 1 << 20;

/// Indexes against scans.
#[derive(Default)]
pub struct Index {
    /// The numbers of queries in a batch.
    queries: Vec<usize>,
    /// What is kept from cell to cell: the text and the length that it is for, the queries of the
    /// largest batch end to end, each one's answer, and the indexes by name.
    current: (u64, usize),
    pool: Vec<u8>,
    answers: Vec<Tally>,
    built: HashMap<String, Prepared>,
}

impl Index {
    /// With these numbers of queries in a batch, or else the default ones.
    pub fn new(queries: &[usize], quick: bool) -> Self {
        let powers_of_ten = (0..if quick { 4 } else { 6 }).map(|i| 10usize.pow(i));
        Self {
            queries: if queries.is_empty() {
                powers_of_ten.collect()
            } else {
                queries.to_vec()
            },
            ..Self::default()
        }
    }

    /// Drops what does not serve this text and length, and draws their queries.
    fn move_to(&mut self, text: &TextPool, m: usize, seed: u64) {
        let is_same_text = self.current.0 == text.id();
        self.built
            .retain(|name, _| is_same_text && name != IndexAlgorithm::KMER_TABLE.name());
        self.current = (text.id(), m);
        // `multi-scan` takes a whole batch as one set.
        let fits = |&&count: &&usize| count.saturating_mul(m) <= crate::multi::MAX_BYTES;
        let most = self.queries.iter().rfind(fits).copied().unwrap_or(0);
        let queries = draw_patterns(text.bytes(), m, most, seed);
        self.answers = ReferenceSet::new(&queries).tally_each(text.bytes());
        self.pool = queries.concat();
    }
}

impl Experiment for Index {
    fn name(&self) -> &'static str {
        "index"
    }

    fn contenders(&self, isa: Isa) -> Vec<Contender> {
        let mut all = contenders::ours(isa, self.queries.first().copied());
        all.extend(peers::for_indexes());
        all
    }

    fn default_options(&self, quick: bool, _: &[Workload]) -> Options {
        Options {
            sizes: (0..if quick { 3 } else { 5 })
                .map(|i| 1024 << (4 * i))
                .collect(),
            corpora: vec![Corpus::Dna, Corpus::English],
            lengths: if quick {
                vec![16, 50]
            } else {
                vec![16, 50, 200]
            },
            ..Options::default()
        }
    }

    fn check(&mut self, options: &Options) -> Result<(), Error> {
        if options.workloads != [Workload::Scan] || options.pattern_file.is_some() {
            let cause = "--workload and --pattern-file are for `map` and `map multi` only";
            return Err(Error::InvalidOption(cause.to_owned()));
        }
        self.queries = checked_counts(&self.queries, "queries")?;
        Ok(())
    }

    fn times_scans(&self) -> bool {
        false
    }

    fn flags(&self, _: &Options) -> Vec<(&'static str, String)> {
        vec![("queries", join(&self.queries, ","))]
    }

    fn cells(&self, options: &Options, text: &Record) -> Vec<Record> {
        let mut cells = Vec::new();
        for &m in &options.lengths {
            cells.extend(self.queries.iter().map(|&queries| Record {
                m: m as u64,
                queries: Some(queries as u64),
                ..text.clone()
            }));
        }
        cells
    }

    fn trial<'a>(
        &'a mut self,
        cell: &Record,
        setting: Setting<'a>,
        options: &Options,
    ) -> Option<Box<dyn Trial + 'a>> {
        let (m, count) = (cell.m as usize, cell.queries? as usize);
        if self.current != (setting.text.id(), m) {
            self.move_to(setting.text, m, options.seed);
        }
        let queries: Vec<&[u8]> = self.pool.chunks(m).collect();
        let batches = queries.chunks_exact(count).zip(self.answers.chunks(count));
        let batches = batches.map(|(queries, answers)| (queries.to_vec(), Tally::of_set(answers)));
        let mut matches = 0;
        let is_affordable = |(_, answer): &(_, Tally)| {
            let has_enough = options.patterns.is_none() && matches >= ENOUGH_MATCHES;
            matches += answer.count;
            !has_enough && matches <= MAX_MATCHES
        };
        let batches = batches.take(options.patterns.unwrap_or(BATCHES));
        let batches: Vec<_> = batches.take_while(is_affordable).collect();
        batches.first()?;
        Some(Box::new(IndexTrial {
            setting,
            built: &mut self.built,
            batches,
        }))
    }
}

struct IndexTrial<'a> {
    setting: Setting<'a>,
    built: &'a mut HashMap<String, Prepared>,
    batches: Vec<(Vec<&'a [u8]>, Tally)>,
}

impl Trial for IndexTrial<'_> {
    fn examine(&mut self, row: usize, record: &mut Record) -> Result<(), Failure> {
        let name = &record.algorithm;
        if !self.built.contains_key(name) {
            if contenders::is_too_slow_to_build(name, self.setting.text.bytes()) {
                return Err(Failure::unsupported());
            }
            let task = self.setting.task(&self.batches[0].0, &[], 0);
            let index = self.setting.contenders[row].prepare_to_keep(&task)?;
            self.built.insert(name.clone(), index);
        }
        record.index_bytes = self.built[name].searcher.memory_bytes().map(|it| it as u64);
        record.matches = Some(self.batches.iter().map(|(_, answer)| answer.count).sum());
        Ok(())
    }

    fn order(&self) -> Vec<usize> {
        (0..self.batches.len()).collect()
    }

    fn time(&mut self, row: usize, batch: usize) -> Result<Sample, Failure> {
        let index = self.built.get_mut(self.setting.contenders[row].name());
        let index = index.ok_or_else(Failure::unsupported)?;
        let (queries, answer) = &self.batches[batch];
        index.time(&self.setting.task(queries, &[], 0), *answer)
    }
}
