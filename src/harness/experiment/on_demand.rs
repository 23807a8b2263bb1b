//! An experiment's checked timings, handed out one at a time, for criterion to schedule.
//!
//! Criterion learns of every benchmark and runs only those that its filter selects, so nothing
//! costly may happen in a cell until it asks for a timing there.

use super::definition::Experiment;
use super::options::Options;
use super::plan::Plan;
use crate::harness::measure::{CellTimer, Pin, Sample, TextPool};
use crate::harness::results::{Error, Record, Results, Status};

/// Offers each cell of the grid to `visit`, and returns what was timed.
pub fn for_each_cell(
    experiment: &mut dyn Experiment,
    options: &Options,
    visit: &mut dyn FnMut(&mut OnDemand<'_, '_>),
) -> Result<Results, Error> {
    let (mut plan, pin) = (Plan::new(experiment, options, Vec::new())?, Pin::new());
    let (texts, mut records) = (plan.texts()?, Vec::new());
    let run = plan.describe(pin.is_some(), &texts);
    for mut planned in texts {
        let text = planned.load(options)?;
        for cell in planned.cells {
            let mut cell = OnDemand {
                unused: vec![Vec::new(); cell.rows.len()],
                rows: cell.rows,
                source: Some((&mut plan, &text)),
                timer: None,
            };
            visit(&mut cell);
            let rows = cell.timer.into_iter().flat_map(|timer| timer.rows);
            records.extend(rows.filter(|row| row.rounds.is_some() || row.status != Status::Ok));
        }
    }
    let run = run.for_rows(records.iter());
    Ok(Results::new(records, Some(run)))
}

/// One cell of an experiment, which is timed only when asked.
pub struct OnDemand<'a, 'p> {
    rows: Vec<Record>,
    /// What the timer is made from, until it is.
    source: Option<(&'a mut Plan<'p>, &'a TextPool)>,
    timer: Option<CellTimer<'a>>,
    /// For each row, the samples of its latest round that have not been handed out.
    unused: Vec<Vec<Sample>>,
}

impl OnDemand<'_, '_> {
    /// The blank rows. Those that are `ok` can be timed.
    pub fn rows(&self) -> &[Record] {
        &self.rows
    }

    /// A contender's next timing. Each is handed out once, the patterns taking turns. The first
    /// call also does the untimed checks.
    ///
    /// # Panics
    ///
    /// If the cell cannot exist, or the contender fails in it.
    pub fn sample(&mut self, row: usize) -> Sample {
        if let Some((plan, text)) = self.source.take() {
            self.timer = plan.timer(text, &self.rows);
        }
        let timer = self
            .timer
            .as_mut()
            .expect("the text supplies the cell's patterns");
        if timer.rows[row].rounds.is_none() {
            timer.examine(row);
        }
        if self.unused[row].is_empty() && timer.rows[row].status == Status::Ok {
            timer.vary();
            self.unused[row] = timer.time_round(row);
        }
        self.unused[row].pop().unwrap_or_else(|| {
            let Record {
                algorithm, status, ..
            } = &timer.rows[row];
            panic!("{algorithm} is `{status}`: {:?}", timer.failures)
        })
    }
}
