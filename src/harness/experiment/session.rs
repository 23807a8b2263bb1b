//! Measures the cells of a run, and tells of its progress.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::checks::Findings;
use super::plan::{Plan, PlannedCell, PlannedText, cells};
use crate::harness::measure::{Failure, Interference, TextPool};
use crate::harness::results::{CellKey, Error, Record, Status};

/// Measuring disturbed cells again may add this share to the time of a run, within these bounds.
const REPEAT_SHARE: f64 = 0.3;
const LEAST_REPEAT_TIME: Duration = Duration::from_secs(2);
const MOST_REPEAT_TIME: Duration = Duration::from_secs(20);
const MOST_REPEATS: usize = 3;

/// News from a running experiment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A cell is about to be measured.
    #[non_exhaustive]
    Cell {
        /// Its corpus and pattern length, in words.
        name: &'a str,
        /// Cells that this run has measured.
        done: usize,
        /// Cells that this run has to measure, which leaves out those resumed. It grows if some
        /// were disturbed and are measured again, and with each pass that traces the borders.
        total: usize,
    },
    /// A plug-in from a folder is about to be built and loaded.
    #[non_exhaustive]
    Plugin {
        /// Its name in the results.
        name: &'a str,
        /// The plug-ins before it.
        done: usize,
        /// All in the folders.
        total: usize,
    },
    /// A line for the user, such as why a contender failed.
    Note(&'a str),
}

pub(super) struct Session<'a, 'p> {
    pub plan: &'a mut Plan<'p>,
    pub findings: Findings,
    observe: &'a mut dyn FnMut(Event<'_>),
    interference: Interference,
    /// Each contender's first failure of a kind gets a note. The results have the others.
    told: HashSet<(String, Status)>,
    done: usize,
    total: usize,
}

impl<'a, 'p> Session<'a, 'p> {
    pub fn new(plan: &'a mut Plan<'p>, observe: &'a mut dyn FnMut(Event<'_>)) -> Self {
        Self {
            plan,
            findings: Findings::default(),
            observe,
            interference: Interference::new(),
            told: HashSet::new(),
            done: 0,
            total: 0,
        }
    }

    pub fn note(&mut self, note: &str) {
        (self.observe)(Event::Note(note));
    }

    /// Measures the cells that are not resumed, and hands `finished` the rows of each.
    pub fn measure_all(
        &mut self,
        texts: &mut [PlannedText],
        finished: &mut dyn FnMut(&[Record]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let start = Instant::now();
        self.total += cells(texts).filter(|cell| !cell.is_resumed).count();
        for planned in texts.iter_mut() {
            if planned.cells.iter().all(|cell| cell.is_resumed) {
                continue;
            }
            let text = planned.load(&self.plan.options)?;
            for cell in planned.cells.iter_mut().filter(|cell| !cell.is_resumed) {
                *cell = self.measure(&text, cell.rows.clone());
                finished(&cell.rows)?;
            }
        }
        self.repeat_disturbed(texts, start.elapsed())
    }

    /// Fills in the blank rows of a cell.
    fn measure(&mut self, text: &TextPool, mut blank: Vec<Record>) -> PlannedCell {
        let name = &CellKey::of(&blank[0]).name(self.plan.options.sizes.len() > 1);
        let (done, total, effort) = (
            self.done,
            self.total,
            self.plan.options.effort(blank[0].workload),
        );
        (self.observe)(Event::Cell { name, done, total });
        self.done += 1;
        let start = Instant::now();
        let Some(mut timer) = self.plan.timer(text, &blank) else {
            blank
                .iter_mut()
                .for_each(|row| row.disqualify(Status::Unsupported));
            return PlannedCell {
                rows: blank,
                ..PlannedCell::default()
            };
        };
        for (row, record) in blank.iter().enumerate() {
            timer.examine(row);
            if let Some(finding) = self.findings.on(record) {
                timer.reject(row, Failure::new(Status::Wrong, &finding.cause));
            }
        }
        let set_up_time = start.elapsed();
        timer.run(effort, &mut self.interference);
        for (row, Failure { status, cause }) in &timer.failures {
            let who = &blank[*row].algorithm;
            if self.told.insert((who.clone(), *status)) {
                let note = format!("{who} is marked `{status}` at {name}: {cause}");
                (self.observe)(Event::Note(&note));
            }
        }
        // A failure stands, and is not given another chance.
        let disturbed = Some((timer.disturbed_rows(), blank))
            .filter(|it| it.0 > 0 && timer.failures.is_empty());
        PlannedCell {
            rows: timer.rows,
            is_resumed: false,
            disturbed,
            time: start.elapsed(),
            set_up_time,
        }
    }

    /// Measures again the cells in which the machine was busy, and keeps the quieter attempt. A cell
    /// is begun only if, going by its last attempt, it will end within the time allowed.
    fn repeat_disturbed(
        &mut self,
        texts: &mut [PlannedText],
        so_far: Duration,
    ) -> Result<(), Error> {
        let allowed = so_far.mul_f64(REPEAT_SHARE);
        let deadline = Instant::now() + allowed.clamp(LEAST_REPEAT_TIME, MOST_REPEAT_TIME);
        for _ in 0..MOST_REPEATS {
            for planned in texts.iter_mut() {
                self.repeat_in(planned, deadline)?;
            }
        }
        Ok(())
    }

    fn repeat_in(&mut self, planned: &mut PlannedText, deadline: Instant) -> Result<(), Error> {
        let (mut text, mut set_up_time) = (None, planned.set_up_time());
        for cell in &mut planned.cells {
            let ends_in_time = Instant::now() + set_up_time + cell.time < deadline;
            let Some((disturbed, blank)) = cell.disturbed.as_ref().filter(|_| ends_in_time) else {
                continue;
            };
            let text = match &mut text {
                Some(text) => text,
                none => none.insert(planned.source.load(&self.plan.options)?),
            };
            set_up_time = Duration::ZERO;
            self.total += 1;
            let again = self.measure(text, blank.clone());
            if again.disturbed.as_ref().is_none_or(|it| it.0 < *disturbed) {
                *cell = again;
            }
        }
        Ok(())
    }
}

#[test]
fn a_disturbed_cell_is_measured_again_only_if_that_ends_in_time() {
    let mut experiment = super::Single;
    let options = super::Options {
        corpora: vec![crate::corpus::Corpus::Dna, crate::corpus::Corpus::English],
        lengths: vec![2, 4],
        algorithms: Some(vec!["kmp".to_owned()]),
        size: Some(1024),
        quick: true,
        ..Default::default()
    };
    let mut plan = Plan::new(&mut experiment, &options, Vec::new()).unwrap();
    let mut texts = plan.texts().unwrap();
    for cell in texts.iter_mut().flat_map(|text| &mut text.cells) {
        cell.disturbed = Some((1, cell.rows.clone()));
    }
    texts[0].cells[0].time = MOST_REPEAT_TIME;
    // As if it had built an index, which the other cell of its text needs too.
    texts[1].cells[0].set_up_time = MOST_REPEAT_TIME;

    let mut repeated = Vec::new();
    let mut session = Session {
        plan: &mut plan,
        findings: Findings::default(),
        observe: &mut |event| {
            if let Event::Cell { name, .. } = event {
                repeated.push(name.to_owned());
            }
        },
        interference: Interference::new(),
        told: HashSet::new(),
        done: 4,
        total: 4,
    };
    let an_hour = Duration::from_secs(3600);
    session.repeat_disturbed(&mut texts, an_hour).unwrap();
    assert_eq!(session.done, session.total);
    repeated.dedup();
    assert_eq!(repeated, ["dna, m = 4"]);
}
