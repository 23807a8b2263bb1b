//! Measures the cells of a run, and tells of its progress.

use std::time::{Duration, Instant};

use super::plan::{Plan, PlannedCell, PlannedText};
use crate::harness::measure::{Failure, Interference, Text};
use crate::harness::results::{CellKey, Error, Record, Status};

/// Measuring disturbed cells again may add this share to the time of a run, or this much to a short one.
const REPEAT_SHARE: f64 = 0.3;
const LEAST_REPEAT_TIME: Duration = Duration::from_secs(2);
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
        /// Cells that this run has to measure, which leaves out those resumed. It grows at the end if
        /// some were disturbed and are measured again.
        total: usize,
    },
    /// A line for the user, such as why a contender failed.
    Note(&'a str),
}

pub(super) struct Session<'a, 'p> {
    pub plan: &'a mut Plan<'p>,
    pub observe: &'a mut dyn FnMut(Event<'_>),
    pub interference: Interference,
    pub done: usize,
    pub total: usize,
}

impl Session<'_, '_> {
    /// Fills in the blank rows of a cell.
    pub fn measure(&mut self, text: &Text, mut blank: Vec<Record>) -> PlannedCell {
        let name = &CellKey::of(&blank[0]).name(self.plan.options.sizes.len() > 1);
        let (done, total, effort) = (
            self.done,
            self.total,
            self.plan.options.effort(blank[0].workload),
        );
        (self.observe)(Event::Cell { name, done, total });
        self.done += 1;
        let Some(mut timer) = self.plan.timer(text, &blank) else {
            blank
                .iter_mut()
                .for_each(|row| row.disqualify(Status::Unsupported));
            return PlannedCell {
                rows: blank,
                finished: true,
                disturbed: None,
            };
        };
        timer.run(effort, &mut self.interference);
        for (row, Failure { status, cause }) in &timer.failures {
            let who = &blank[*row].algorithm;
            (self.observe)(Event::Note(&format!(
                "{who} is marked `{status}` at {name}: {cause}"
            )));
        }
        // A failure stands, and is not given another chance.
        let disturbed = Some((timer.disturbed_rows(), blank))
            .filter(|it| it.0 > 0 && timer.failures.is_empty());
        PlannedCell {
            rows: timer.rows,
            finished: true,
            disturbed,
        }
    }

    /// Measures again the cells in which the machine was busy, and keeps the quieter attempt.
    pub fn repeat_disturbed(
        &mut self,
        texts: &mut [PlannedText],
        so_far: Duration,
    ) -> Result<(), Error> {
        let deadline = Instant::now() + so_far.mul_f64(REPEAT_SHARE).max(LEAST_REPEAT_TIME);
        let disturbed_rows = |cell: &PlannedCell| cell.disturbed.as_ref().map_or(0, |it| it.0);
        for _ in 0..MOST_REPEATS {
            let cells = texts.iter().flat_map(|text| &text.cells);
            self.total += cells.filter(|cell| cell.disturbed.is_some()).count();
            for planned in texts.iter_mut() {
                let mut text = None;
                for cell in &mut planned.cells {
                    let Some((_, blank)) = cell
                        .disturbed
                        .as_ref()
                        .filter(|_| Instant::now() < deadline)
                    else {
                        continue;
                    };
                    let text = match &mut text {
                        Some(text) => text,
                        none => none.insert(planned.source.load(&self.plan.options)?),
                    };
                    let again = self.measure(text, blank.clone());
                    if disturbed_rows(&again) < disturbed_rows(cell) {
                        *cell = again;
                    }
                }
            }
        }
        Ok(())
    }
}
