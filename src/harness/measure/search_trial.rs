//! A cell in which contenders scan a text, for one pattern at a time or for a set.
//!
//! Before the rounds, a contender is given its portion of the workload by [`sampling`], and the
//! answers for that by [`checking`]. A round then searches the portion once for each case, in an
//! order and from starts that all contenders share in that pass.

use std::slice;

use super::cache;
use super::checking::{self, AnswerKey};
use super::contender::{Contender, Prepared};
use super::rounds::{Sample, Trial};
use super::sampling::{self, Portion};
use super::setting::{Case, Setting, borrow};
use super::tally::Tally;
use super::task::{Failure, Task};
use crate::corpus::Random;
use crate::harness::results::{Record, Workload};
use crate::{Algorithm, Finder};

/// A search starts up to a page into the text, so that a fixed stride meets other cache lines.
const MAX_SKIP: usize = 4096;
/// The largest share of a short text that is skipped, as a divisor.
const MAX_SKIP_SHARE: usize = 64;
/// Counting reads costs more than a round, so it is done for one pattern in this many.
const WORK_SAMPLING: usize = 4;
/// Once a contender's searchers hold this much, those of further sets are not kept between rounds.
const MOST_KEPT_BYTES: usize = 64 << 20;

pub(crate) struct SearchTrial<'a> {
    setting: Setting<'a>,
    key: AnswerKey,
    /// The first is the whole workload.
    portions: Vec<Portion>,
    matches: u64,
    entrants: Vec<Entrant<'a>>,
    pass: usize,
    /// In this pass: the order of the cases, and the bytes that each skips.
    order: Vec<usize>,
    skips: Vec<usize>,
}

/// A contender, with what its rounds need.
struct Entrant<'a> {
    contender: &'a Contender,
    portion: usize,
    /// For each case, in that portion.
    answers: Vec<Tally>,
    /// A searcher for each set, since a set can take seconds to prepare. A single pattern is prepared
    /// anew in every round, so that no result depends on where a table happened to be allocated.
    kept: Vec<Prepared>,
}

impl<'a> SearchTrial<'a> {
    /// `None` if there is no case, or no part of the text is as long as a pattern.
    pub fn boxed(
        setting: Setting<'a>,
        cases: Vec<Case>,
        reference: fn(&Task<'_>) -> Tally,
    ) -> Option<Box<dyn Trial + 'a>> {
        let shortest = cases.iter().flatten().map(Vec::len).min()?;
        let first_parts = setting.text.first_parts(setting.workload);
        first_parts.iter().find(|part| part.len() >= shortest)?;
        let portions = sampling::portions(&setting, cases[0].iter().map(Vec::len).max()?);
        let mut key = AnswerKey::new(cases, reference);
        let entrant = |&contender| Entrant {
            contender,
            portion: 0,
            answers: Vec::new(),
            kept: Vec::new(),
        };
        Some(Box::new(Self {
            entrants: setting.contenders.iter().map(entrant).collect(),
            matches: key.matches(&setting, &portions[0]),
            setting,
            key,
            portions,
            pass: 0,
            order: Vec::new(),
            skips: Vec::new(),
        }))
    }
}

impl Trial for SearchTrial<'_> {
    fn examine(&mut self, row: usize, record: &mut Record) -> Result<(), Failure> {
        let (setting, key, portions) = (&self.setting, &mut self.key, &self.portions);
        let entrant = &mut self.entrants[row];
        let contender = entrant.contender;
        record.memory_bytes = entrant.prepare_each(&key.cases, setting)?;

        let is_given = |portion: &Portion| record.sampling == Some(portion.n as u64);
        if let Some(given) = portions.iter().position(is_given) {
            entrant.portion = given;
        } else if portions.len() > 1 && sampling::may_be_slow(contender, setting.workload) {
            let patterns = borrow(&key.cases[0]);
            let task = setting.task(&patterns, &[], 0);
            entrant.portion =
                entrant.with_searcher(0, &task, |it| sampling::choose(portions, it, &task))?;
        }
        let portion = &portions[entrant.portion];
        record.sampling = (portion.n > 1).then_some(portion.n as u64);

        entrant.answers = key
            .answers(setting, portion, setting.match_kind(contender))
            .to_vec();
        key.check_beyond(portion, &portions[0], setting, contender)?;
        record.matches = Some(self.matches);

        if let (Some(algorithm), Workload::Scan) = (contender.algorithm, setting.workload) {
            count_work(algorithm, &key.cases, setting.text.bytes(), record);
        }
        Ok(())
    }

    fn vary(&mut self, random: &mut Random) {
        let Setting { text, workload, .. } = self.setting;
        let skips = workload.finds_all() && !self.setting.has_sets && text.text_count() == 1;
        let skip = |case: &Case| {
            if !skips {
                return 0;
            }
            let most = MAX_SKIP.min((text.bytes().len() - case[0].len()) / MAX_SKIP_SHARE);
            random.small_index(most as u32 + 1)
        };
        self.skips = self.key.cases.iter().map(skip).collect();
        self.order = (0..self.skips.len()).collect();
        random.shuffle(&mut self.order);
        self.pass += 1;
    }

    fn text(&self) -> &[u8] {
        self.setting.text.copy(self.pass)
    }

    fn order(&self) -> Vec<usize> {
        self.order.clone()
    }

    fn time(&mut self, row: usize, case: usize) -> Result<Sample, Failure> {
        let (setting, entrant) = (&self.setting, &mut self.entrants[row]);
        let (portion, n) = (&self.portions[entrant.portion], setting.text.bytes().len());
        let skip = self.skips[case];
        let (patterns, rest) = (borrow(&self.key.cases[case]), skip..n);
        let mut task = setting.task(&patterns, &portion.parts, self.pass);
        task.mode = setting.mode_of(entrant.contender);
        let mut answer = entrant.answers[case];
        if skip > 0 {
            answer = self.key.after_skipping(skip, &task, answer);
            task.parts = slice::from_ref(&rest);
        }

        let name_search = |failure: Failure| match setting.has_sets {
            true => failure,
            false => failure.searching(patterns[0], &format!("text[{skip}..]")),
        };
        let mut sample = entrant.with_searcher(case, &task, |searcher| {
            cache::prepare(task.text);
            searcher.time(&task, answer).map_err(name_search)
        })?;

        // The time is for all of one text, whatever was sampled, skipped or searched with it.
        let texts = setting.text.text_count() as f64 * rest.len() as f64 / n as f64;
        sample.search_ns = (sample.search_ns * portion.scale / texts).max(1.0);
        Ok(sample)
    }
}

impl Entrant<'_> {
    /// Prepares every case, to keep a set or to check a single pattern. Gives their mean memory.
    fn prepare_each(
        &mut self,
        cases: &[Case],
        setting: &Setting<'_>,
    ) -> Result<Option<u64>, Failure> {
        let (mut memory, mut kept_bytes) = (Vec::new(), 0);
        for patterns in cases.iter().map(borrow) {
            let task = setting.task(&patterns, &[], 0);
            if setting.has_sets {
                let prepared = self.contender.prepare_to_keep(&task)?;
                memory.extend(prepared.searcher.memory_bytes());
                if kept_bytes < MOST_KEPT_BYTES {
                    kept_bytes += prepared.searcher.memory_bytes().unwrap_or(0);
                    self.kept.push(prepared);
                }
            } else {
                let mut prepared = self.contender.prepare(&task)?;
                memory.extend(prepared.searcher.memory_bytes());
                checking::check_excerpt(&mut prepared, patterns[0], setting.text.bytes())?;
            }
        }
        Ok(mean(memory.iter().map(|&bytes| bytes as u64)))
    }

    fn with_searcher<T>(
        &mut self,
        case: usize,
        task: &Task<'_>,
        work: impl FnOnce(&mut Prepared) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match self.kept.get_mut(case) {
            Some(kept) => work(kept),
            None => work(&mut self.contender.prepare(task)?),
        }
    }
}

/// Records how much of the text one of our scalar algorithms reads.
fn count_work(algorithm: Algorithm, cases: &[Case], text: &[u8], record: &mut Record) {
    let builder = Finder::builder().algorithm(algorithm);
    let work = |case: &Case| builder.build(&case[0]).ok()?.work(text);
    let counted = &cases[..cases.len().div_ceil(WORK_SAMPLING)];
    let works: Vec<_> = counted.iter().map_while(work).collect();
    record.bytes_read = mean(works.iter().map(|work| work.bytes_read));
    record.windows = mean(works.iter().map(|work| work.windows));
}

fn mean(values: impl ExactSizeIterator<Item = u64>) -> Option<u64> {
    let count = values.len() as u64;
    (values.sum::<u64>() + count / 2).checked_div(count)
}
