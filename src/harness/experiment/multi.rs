//! The experiment on sets of patterns: a cell is a text, the patterns' length, and their number.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::definition::{Experiment, checked_counts};
use super::draw::{draw_absent, draw_set, occurs};
use super::options::Options;
use super::set_kinds::SetKind;
use crate::corpus::Corpus;
use crate::harness::measure::{
    Case, Contender, Scanner, SearchTrial, Setting, Sink, Tally, Trial, reference,
};
use crate::harness::peers;
use crate::harness::results::{Error, Record, Workload, join};
use crate::order::ascending;
use crate::{Isa, MultiAlgorithm, MultiFinder};

/// A cell has as many sets as hold about this many patterns, up to `MOST_SETS`. The other workloads
/// than `scan` have half as many.
const PATTERNS_PER_CELL: usize = 2000;
const MOST_SETS: usize = 4;
/// Past this many positions `shift-and` takes a tenth of a second for each MiB, and is not timed.
const MAX_TIMED_SHIFT_AND: u64 = 16 << 10;
/// Past these, the algorithms that take several passes are far behind those that take one.
const MAX_TIMED_TEDDY_PASSES: u64 = 2;
const MAX_TIMED_ONE_BY_ONE: u64 = 256;

/// Sets of patterns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Multi {
    /// The numbers of patterns in a set. If there are none, each kind has its default ones.
    pub set_sizes: Vec<usize>,
    /// How the patterns are chosen.
    pub kinds: Vec<SetKind>,
    /// The lengths of a further set of each size, whose patterns differ in length.
    pub mixed: Option<RangeInclusive<usize>>,
}

impl Default for Multi {
    fn default() -> Self {
        Self {
            set_sizes: Vec::new(),
            kinds: vec![SetKind::Random],
            mixed: Some(3..=20),
        }
    }
}

/// With other workloads than `scan` the default grid is smaller, so that a run of all stays short.
fn is_scan_alone(workloads: &[Workload]) -> bool {
    workloads == [Workload::Scan]
}

impl Multi {
    fn sizes_of(&self, kind: SetKind, options: &Options) -> &[usize] {
        match kind {
            _ if !self.set_sizes.is_empty() => &self.set_sizes,
            SetKind::Random if is_scan_alone(&options.workloads) => &[10, 100, 1000, 10_000],
            SetKind::Random => &[10, 100, 1000],
            _ => &[1, 2, 3, 5, 9],
        }
    }

    /// The cell's sets, unless the text cannot supply them.
    fn sets(&self, cell: &Record, setting: &Setting<'_>, options: &Options) -> Option<Vec<Case>> {
        let (text, whole, size) = (
            setting.text.bytes(),
            setting.text.copy(0),
            cell.set_size? as usize,
        );
        let is_absent = cell.workload == Workload::Absent;
        if let Some(file) = &options.own_patterns {
            let mut seen = HashSet::new();
            let set: Vec<_> = file
                .for_text(setting.text)
                .filter(|it| seen.insert(it.clone()))
                .collect();
            return (!is_absent || !occurs(&set, whole).contains(&true)).then(|| vec![set]);
        }
        let lengths = cell.m as usize..=cell.m_max.unwrap_or(cell.m) as usize;
        if size.saturating_mul(*lengths.end()) > crate::multi::MAX_BYTES {
            return None;
        }
        let kind = self
            .kinds
            .iter()
            .find(|kind| cell.set_kind == Some(kind.to_string()));
        let draw = |i: usize| {
            let (seed, lengths) = (options.seed.wrapping_add((i as u64) << 32), lengths.clone());
            match (kind, is_absent) {
                (Some(kind), false) => kind.draw(text, size, seed),
                (Some(kind), true) => kind.draw_absent(text, whole, size, seed),
                (None, false) => Some(
                    draw_set(text, lengths, size, seed)?
                        .into_iter()
                        .map(<[u8]>::to_vec)
                        .collect(),
                ),
                (None, true) => Some(draw_absent(text, whole, lengths, size, seed))
                    .filter(|set| set.len() == size),
            }
        };
        let count = (PATTERNS_PER_CELL / size).min(MOST_SETS);
        let count = options.patterns.unwrap_or(match cell.workload {
            _ if options.quick => 1,
            Workload::Scan => count.max(1),
            _ => (count / 2).max(1),
        });
        (0..count).map(draw).collect()
    }
}

impl Experiment for Multi {
    fn name(&self) -> &'static str {
        "multi"
    }

    fn contenders(&self, isa: Isa) -> Vec<Contender> {
        let ours = MultiAlgorithm::all().map(|algorithm| contender(algorithm, isa));
        ours.chain(peers::for_sets()).collect()
    }

    fn default_options(&self, quick: bool, workloads: &[Workload]) -> Options {
        let (sigmas, lengths): (&[usize], &[usize]) = match quick {
            true => (&[4, 64], &[8, 16]),
            false if is_scan_alone(workloads) => (&[2, 4, 16, 64, 256], &[8, 16, 32, 64]),
            false => (&[64], &[8, 16, 32]),
        };
        let random = sigmas.iter().map(|&sigma| Corpus::Random(sigma));
        Options {
            corpora: random.chain([Corpus::Dna, Corpus::English]).collect(),
            lengths: lengths.to_vec(),
            ..Options::default()
        }
    }

    fn check(&mut self, _: &Options) -> Result<(), Error> {
        self.set_sizes = checked_counts(&self.set_sizes, "patterns in a set")?;
        self.kinds = ascending(self.kinds.drain(..));
        Ok(())
    }

    fn flags(&self, options: &Options) -> Vec<(&'static str, String)> {
        let sizes = self
            .kinds
            .iter()
            .flat_map(|&kind| self.sizes_of(kind, options));
        let mixed = self
            .mixed
            .as_ref()
            .map(|it| format!("{}-{}", it.start(), it.end()));
        vec![
            ("sets", join(ascending(sizes.copied()), ",")),
            ("set-kinds", join(&self.kinds, ",")),
            ("mixed", mixed.unwrap_or("none".to_owned())),
        ]
    }

    fn cells(&self, options: &Options, text: &Record) -> Vec<Record> {
        let cell = |lengths: &RangeInclusive<usize>, size: usize, kind: SetKind| Record {
            m: *lengths.start() as u64,
            m_max: (lengths.start() < lengths.end()).then_some(*lengths.end() as u64),
            set_size: Some(size as u64),
            set_kind: kind.lengths().map(|_| kind.to_string()),
            ..text.clone()
        };
        if let (Some(file), Some(&longest)) = (&options.own_patterns, options.lengths.last()) {
            return vec![cell(
                &(options.lengths[0]..=longest),
                file.distinct_count(),
                SetKind::Random,
            )];
        }
        let mut chosen: Vec<_> = options.lengths.iter().map(|&m| m..=m).collect();
        chosen.extend(self.mixed.clone().filter(|mixed| !chosen.contains(mixed)));
        let mut cells = Vec::new();
        for &kind in &self.kinds {
            for lengths in kind
                .lengths()
                .map_or_else(|| chosen.clone(), |own| vec![own])
            {
                cells.extend(
                    self.sizes_of(kind, options)
                        .iter()
                        .map(|&size| cell(&lengths, size, kind)),
                );
            }
        }
        cells
    }

    fn trial<'a>(
        &'a mut self,
        cell: &Record,
        setting: Setting<'a>,
        options: &Options,
    ) -> Option<Box<dyn Trial + 'a>> {
        let sets = self.sets(cell, &setting, options)?;
        SearchTrial::boxed(setting, sets, reference::for_set)
    }
}

fn contender(algorithm: MultiAlgorithm, isa: Isa) -> Contender {
    let builder = MultiFinder::builder().algorithm(algorithm).isa(isa);
    let prepare = move |set: &[&[u8]]| builder.build(set).ok().inspect(MultiFinder::finish_set_up);
    let contender = Contender::scanning(algorithm.name(), prepare)
        .one_shot_of_set(move |set, text| Some(builder.build(set).ok()?.find(text)?.end))
        .on(algorithm.is_vectorised().then_some(isa));
    contender.supporting(move |cell| {
        let (size, longest) = (cell.set_size.unwrap_or(1), cell.m_max.unwrap_or(cell.m));
        let teddy_pass = crate::multi::MAX_TEDDY_PATTERNS as u64;
        match algorithm.name() {
            "shift-and" => size.saturating_mul(cell.m.midpoint(longest)) <= MAX_TIMED_SHIFT_AND,
            "teddy" => size <= teddy_pass,
            "teddy-adaptive" => size <= MAX_TIMED_TEDDY_PASSES * teddy_pass,
            "one-by-one" => size <= MAX_TIMED_ONE_BY_ONE,
            _ => true,
        }
    })
}

impl Scanner for MultiFinder {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        for found in self.find_iter(text) {
            tally.push_match(found.pattern, found.end);
        }
        tally
    }

    #[inline]
    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(MultiFinder::find(self, text)?.end)
    }

    fn matching_rows(&mut self, values: &[u8], offsets: &[i32], tally: &mut Tally) {
        for row in MultiFinder::matching_rows(self, values, offsets).expect("the offsets ascend") {
            tally.push(row);
        }
    }

    fn count(&mut self, text: &[u8]) -> Tally {
        Tally::counted(MultiFinder::count(self, text))
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(MultiFinder::memory_bytes(self))
    }
}
