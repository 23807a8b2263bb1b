//! A cell in which contenders scan a text, for one pattern at a time or for a set.

use std::collections::HashMap;
use std::ops::Range;
use std::slice;

use super::cache;
use super::clock::timed;
use super::contender::{Contender, Prepared};
use super::reference::first_difference;
use super::rounds::{Sample, Trial};
use super::sampling::Portion;
use super::tally::Tally;
use super::task::{Failure, MatchKind, Task};
use super::text::Text;
use crate::Finder;
use crate::corpus::Random;
use crate::harness::results::{Mode, Record, Status, Workload};

/// A search starts up to a page into the text, so that a fixed stride meets other cache lines.
const MAX_SKIP: usize = 4096;
/// The largest share of a short text that is skipped, as a divisor.
const MAX_SKIP_SHARE: usize = 64;
/// Bytes on each side of a pattern's first match in which positions are compared one by one.
const EXCERPT_MARGIN: usize = 8 << 10;
/// Counting reads costs more than a round, so it is done for one pattern in this many.
const WORK_SAMPLING: usize = 4;
/// A contender that needs longer than this for each byte of text is timed on a sample of the
/// workload. At 1 MiB that holds a search to 2 ms, and `--workload all` to a few minutes.
const MOST_NS_PER_BYTE: f64 = 2.0;
/// Nobody is timed on a sample to save less than this.
const LEAST_LIMIT_NS: f64 = 1e6;
/// A `restart` that needs a sparser sample than this can take minutes over the whole text.
const SPARSEST_CHECKED_IN_FULL: usize = 16;

/// The patterns that one searcher is prepared for. They are copies, as a user's patterns are:
/// comparing a slice with itself may take a shortcut.
pub(crate) type Case = Vec<Vec<u8>>;

/// What an experiment is given to make the trial of a cell.
pub struct Setting<'a> {
    pub text: &'a Text,
    /// The contender of each row.
    pub contenders: Vec<&'a Contender>,
    pub workload: Workload,
    pub mode: Mode,
    /// The most mismatches in a match.
    pub k: usize,
    /// Whether the cell is one of sets.
    pub has_sets: bool,
}

impl Setting<'_> {
    pub(crate) fn task<'t>(
        &'t self,
        patterns: &'t [&'t [u8]],
        parts: &'t [Range<usize>],
        pass: usize,
    ) -> Task<'t> {
        Task {
            workload: self.workload,
            patterns,
            k: self.k,
            text: self.text.copy(pass),
            text_id: self.text.id(),
            parts,
            mode: self.mode,
            match_kind: MatchKind::LeftmostFirst,
        }
    }
}

pub(crate) struct SearchTrial<'a> {
    setting: Setting<'a>,
    cases: Vec<Case>,
    reference: fn(&Task<'_>) -> Tally,
    /// In the first text, summed over the cases.
    matches: u64,
    /// The portions of the workload in use, by the `n` of their "one in `n`".
    portions: HashMap<usize, Option<Portion>>,
    /// The answer of each case, by portion and kind of match.
    answers: HashMap<(usize, MatchKind), Vec<Tally>>,
    rows: Vec<Row>,
    pass: usize,
    /// This pass's searches in order: the case, and the bytes skipped.
    order: Vec<(usize, usize)>,
}

struct Row {
    portion: usize,
    /// A searcher for each set, since a set can take seconds to prepare. A single pattern is prepared
    /// anew in every round, so that no result depends on where a table happened to be allocated.
    kept: Vec<Prepared>,
}

fn borrow(case: &Case) -> Vec<&[u8]> {
    case.iter().map(Vec::as_slice).collect()
}

impl<'a> SearchTrial<'a> {
    /// `None` if there is no case, or no part of the text is as long as a pattern.
    pub fn new(
        setting: Setting<'a>,
        cases: Vec<Case>,
        reference: fn(&Task<'_>) -> Tally,
    ) -> Option<Self> {
        let shortest = cases.iter().flatten().map(Vec::len).min()?;
        let first_parts = setting.text.first_parts(setting.workload);
        first_parts.iter().find(|part| part.len() >= shortest)?;
        let row = |_| Row {
            portion: 1,
            kept: Vec::new(),
        };
        let mut trial = Self {
            rows: setting.contenders.iter().map(row).collect(),
            setting,
            cases,
            reference,
            matches: 0,
            portions: HashMap::new(),
            answers: HashMap::new(),
            pass: 0,
            order: Vec::new(),
        };
        let answers = trial.answers_in(first_parts, MatchKind::LeftmostFirst);
        trial.matches = answers.iter().map(|answer| answer.count).sum();
        if trial.setting.text.text_count() == 1 {
            trial.answers.insert((1, MatchKind::LeftmostFirst), answers);
        }
        Some(trial)
    }

    fn answers_in(&self, parts: &[Range<usize>], match_kind: MatchKind) -> Vec<Tally> {
        let answer = |case: &Case| {
            (self.reference)(&Task {
                match_kind,
                ..self.setting.task(&borrow(case), parts, 0)
            })
        };
        self.cases.iter().map(answer).collect()
    }

    /// The kinds differ only in the first match of a set.
    fn match_kind(&self, row: usize) -> MatchKind {
        let differs = self.setting.has_sets && !self.setting.workload.finds_all();
        if differs {
            self.setting.contenders[row].match_kind
        } else {
            MatchKind::LeftmostFirst
        }
    }

    /// A row's task. In the workloads of first matches, whoever can give positions has to.
    fn task<'t>(
        setting: &'t Setting<'_>,
        row: usize,
        patterns: &'t [&'t [u8]],
        parts: &'t [Range<usize>],
        pass: usize,
    ) -> Task<'t> {
        let mut task = setting.task(patterns, parts, pass);
        if !task.workload.finds_all() && !setting.contenders[row].only_counts {
            task.mode = Mode::Positions;
        }
        task
    }

    /// Compares a single pattern's positions one by one, near its first match.
    fn check_excerpt(&self, prepared: &mut Prepared, pattern: &[u8]) -> Result<(), Failure> {
        let text = self.setting.text.bytes();
        let first = memchr::memmem::find(text, pattern).unwrap_or(0);
        let excerpt = first.saturating_sub(EXCERPT_MARGIN)
            ..text.len().min(first + pattern.len() + EXCERPT_MARGIN);
        let text = &text[excerpt.clone()];
        let positions = prepared.positions(text)?;
        match positions.and_then(|found| first_difference(&found, pattern, text)) {
            None => Ok(()),
            Some(difference) => {
                let failure = Failure::new(Status::Wrong, format!("it {difference}"));
                Err(failure.searching(pattern, &format!("text[{excerpt:?}]")))
            }
        }
    }

    /// The densest portion that the row's contender searches within the limit, for the first case.
    fn choose_portion(&mut self, row: usize) -> Result<usize, Failure> {
        let Self {
            setting, portions, ..
        } = self;
        let (workload, contender) = (setting.workload, setting.contenders[row]);
        let (all, patterns) = (setting.text.parts(workload), borrow(&self.cases[0]));
        // Elsewhere a contender's time is bounded by the length of the text.
        let may_be_slow = matches!(workload, Workload::Restart | Workload::OneShot)
            || workload.has_records() && contender.only_counts;
        let longest = patterns
            .iter()
            .map(|pattern| pattern.len())
            .max()
            .unwrap_or(1);
        let mut n = if may_be_slow {
            Portion::sparsest(all, workload, longest)
        } else {
            1
        };
        let limit = LEAST_LIMIT_NS.max(MOST_NS_PER_BYTE * setting.text.copy(0).len() as f64);
        let mut fresh = None;
        loop {
            let portion = portions
                .entry(n)
                .or_insert_with(|| Portion::one_in(n, all, workload));
            match portion {
                _ if n == 1 => return Ok(1),
                None => {}
                Some(portion) => {
                    let task = setting.task(&patterns, &portion.parts, 0);
                    let prepared = match (self.rows[row].kept.first_mut(), &mut fresh) {
                        (Some(prepared), _) | (_, Some(prepared)) => prepared,
                        (None, fresh) => fresh.insert(contender.prepare(&task)?),
                    };
                    let mut fills_limit = || {
                        let (ns, outcome) = timed(|| prepared.search(&task));
                        outcome.map(|_| 2.0 * ns > limit)
                    };
                    // Asked twice, so that no interruption decides.
                    if fills_limit()? && fills_limit()? {
                        return Ok(n);
                    }
                }
            }
            n /= 2;
        }
    }

    /// Checks the first case on all of the workload, of which the rounds will see only a sample.
    fn check_in_full(&mut self, row: usize) -> Result<(), Failure> {
        let (patterns, workload) = (borrow(&self.cases[0]), self.setting.workload);
        let task = Task {
            // One searcher will do for all records.
            workload: if workload.has_records() {
                Workload::Records
            } else {
                workload
            },
            match_kind: self.match_kind(row),
            ..Self::task(
                &self.setting,
                row,
                &patterns,
                self.setting.text.parts(workload),
                0,
            )
        };
        let known = self.answers.get(&(1, task.match_kind));
        let answer = known.map_or_else(|| (self.reference)(&task), |answers| answers[0]);
        self.setting.contenders[row]
            .prepare(&task)?
            .time(&task, answer)
            .map(drop)
    }

    fn count_work(&self, algorithm: crate::Algorithm, record: &mut Record) {
        let (builder, text) = (
            Finder::builder().algorithm(algorithm),
            self.setting.text.bytes(),
        );
        let cases = &self.cases[..self.cases.len().div_ceil(WORK_SAMPLING)];
        let work = |case: &Case| builder.build(&case[0]).ok()?.work(text);
        let works: Vec<_> = cases.iter().map_while(work).collect();
        record.bytes_read = mean(works.iter().map(|work| work.bytes_read).collect());
        record.windows = mean(works.iter().map(|work| work.windows).collect());
    }
}

impl Trial for SearchTrial<'_> {
    fn examine(&mut self, row: usize, record: &mut Record) -> Result<(), Failure> {
        let (contender, mut memory) = (self.setting.contenders[row], Vec::new());
        for case in &self.cases {
            let patterns = borrow(case);
            let task = self.setting.task(&patterns, &[], 0);
            let mut prepared = match self.setting.has_sets {
                true => contender.prepare_to_keep(&task),
                false => contender.prepare(&task),
            }?;
            memory.extend(prepared.searcher.memory_bytes().map(|bytes| bytes as u64));
            match self.setting.has_sets {
                true => self.rows[row].kept.push(prepared),
                false => self.check_excerpt(&mut prepared, patterns[0])?,
            }
        }
        let portion = self.choose_portion(row)?;
        self.rows[row].portion = portion;
        let key = (portion, self.match_kind(row));
        if let (None, Some(sample)) = (self.answers.get(&key), &self.portions[&portion]) {
            self.answers
                .insert(key, self.answers_in(&sample.parts, key.1));
        }
        record.sampling = (portion > 1).then_some(portion as u64);
        if portion > 1 && (record.workload.has_records() || portion <= SPARSEST_CHECKED_IN_FULL) {
            self.check_in_full(row)?;
        }
        record.memory_bytes = mean(memory);
        record.matches = Some(self.matches);
        if let Some(algorithm) = contender
            .algorithm
            .filter(|_| record.workload == Workload::Scan)
        {
            self.count_work(algorithm, record);
        }
        Ok(())
    }

    fn vary(&mut self, random: &mut Random) {
        let Setting {
            text,
            workload,
            has_sets,
            ..
        } = self.setting;
        let skips = workload.finds_all() && !has_sets && text.text_count() == 1;
        let mut skip = |case: &Case| match skips {
            true => random.small_index(
                1 + MAX_SKIP.min((text.bytes().len() - case[0].len()) / MAX_SKIP_SHARE) as u32,
            ),
            false => 0,
        };
        self.order = self.cases.iter().map(&mut skip).enumerate().collect();
        random.shuffle(&mut self.order);
        self.pass += 1;
    }

    fn text(&self) -> &[u8] {
        self.setting.text.copy(self.pass)
    }

    fn time(&mut self, row: usize) -> Result<Vec<Sample>, Failure> {
        let (setting, portion) = (&self.setting, self.rows[row].portion);
        let answers = &self.answers[&(portion, self.match_kind(row))];
        let portion = self.portions[&portion]
            .as_ref()
            .expect("`examine` chose one that exists");
        let mut samples = vec![Sample::default(); self.cases.len()];
        for &(case, skip) in &self.order {
            let (patterns, n) = (borrow(&self.cases[case]), setting.text.bytes().len());
            let (head, rest) = (0..skip + patterns[0].len() - 1, skip..n);
            let mut task = Self::task(setting, row, &patterns, &portion.parts, self.pass);
            let mut answer = answers[case];
            if skip > 0 {
                let skipped = (self.reference)(&Task {
                    parts: slice::from_ref(&head),
                    ..task
                });
                answer = answer.after(skipped).counted_from(skip);
                task.parts = slice::from_ref(&rest);
            }
            let mut fresh = None;
            let prepared = match self.rows[row].kept.get_mut(case) {
                Some(kept) => kept,
                None => fresh.insert(setting.contenders[row].prepare(&task)?),
            };
            cache::prepare(task.text);
            let mut sample =
                prepared
                    .time(&task, answer)
                    .map_err(|failure| match setting.has_sets {
                        true => failure,
                        false => failure.searching(patterns[0], &format!("text[{skip}..]")),
                    })?;
            let scale =
                portion.scale * n as f64 / rest.len() as f64 / setting.text.text_count() as f64;
            sample.search_ns = (sample.search_ns * scale).max(1.0);
            samples[case] = sample;
        }
        Ok(samples)
    }
}

fn mean(values: Vec<u64>) -> Option<u64> {
    let count = values.len() as u64;
    (values.iter().sum::<u64>() + count / 2).checked_div(count)
}
