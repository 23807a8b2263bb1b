//! Takes two programs through a grid until every verdict is settled.

use std::time::Duration;

use super::evidence::{CellEvidence, Evidence, Rules};
use super::heat::{NEW, OLD, Pair, SIDES, Turns};
use super::program::{AN_HOUR, Process, Program};
use crate::corpus::Random;
use crate::harness::experiment::Event;
use crate::harness::experiment::brief::{Brief, ListedCell, Listing, Request};
use crate::harness::measure::Failure;
use crate::harness::results::{Comparison, Error, Standard, Status, join};
use crate::order::{distinct, grouped};

/// A side notices by itself that a plug-in hangs, and needs this long to end what that has started.
const PLUGIN_GRACE: Duration = Duration::from_secs(2);

pub(super) struct Referee<'a> {
    programs: &'a Pair<Program>,
    briefs: Pair<Brief>,
    quick: bool,
    random: Random,
    /// Those of the new side, and then any that only the old one has.
    cells: Vec<ListedCell>,
    evidence: Vec<Evidence>,
    /// The first of each algorithm on each side: the side, the algorithm, and the note.
    failures: Vec<(usize, String, String)>,
    observe: &'a mut dyn FnMut(Event<'_>),
}

impl<'a> Referee<'a> {
    pub fn new(
        (programs, briefs): (&'a Pair<Program>, Pair<Brief>),
        quick: bool,
        observe: &'a mut dyn FnMut(Event<'_>),
    ) -> Self {
        Self {
            programs,
            briefs,
            quick,
            random: Random::stream(0, 0),
            cells: Vec::new(),
            evidence: Vec::new(),
            failures: Vec::new(),
            observe,
        }
    }

    /// What each side would time, and what its quick check has found.
    pub fn listings(&self) -> Result<Pair<Listing>, Error> {
        let [mut old, mut new] = self.start()?;
        Ok([
            old.demand(&Request::List, AN_HOUR)?,
            new.demand(&Request::List, AN_HOUR)?,
        ])
    }

    pub fn decide(
        mut self,
        listings: Pair<Listing>,
        standard: Standard,
    ) -> Result<Comparison, Error> {
        self.join_grids(listings)?;
        let rules = Rules {
            standard,
            cells: self.evidence.iter().map(|it| it.cells.len()).sum(),
            means: self.evidence.len(),
        };
        self.settle(rules)?;
        self.conclude(rules)
    }

    fn start(&self) -> Result<Pair<Process<'a>>, Error> {
        let start = |side: usize| {
            let (mut process, _) = self.programs[side].start()?;
            let request = Request::Plan(Box::new(self.briefs[side].clone()));
            process.demand(&request, AN_HOUR).map(|()| process)
        };
        Ok([start(OLD)?, start(NEW)?])
    }

    fn join_grids(&mut self, [old, new]: Pair<Listing>) -> Result<(), Error> {
        let listed = (new.cells.into_iter().map(|cell| (NEW, cell)))
            .chain(old.cells.into_iter().map(|cell| (OLD, cell)));
        let mut is_common = Vec::new();
        for (side, cell) in listed {
            let known = self.cells.iter().position(|it| it.key == cell.key);
            let place = known.unwrap_or(self.cells.len());
            if known.is_none() {
                self.cells.push(cell.clone());
            }
            is_common.resize(self.cells.len(), false);
            is_common[place] = known.is_some();
            for (algorithm, finding) in cell.rows {
                let subject = self.subject(algorithm, place)?;
                self.cell(subject, place).is_listed[side] = true;
                if let Some(finding) = finding {
                    self.fail(subject, place, side, &finding);
                }
            }
        }
        for cell in self.evidence.iter_mut().flat_map(|it| &mut it.cells) {
            cell.is_closed |= !is_common[cell.place] || !cell.is_listed[NEW];
        }
        Ok(())
    }

    /// The number of the evidence on `algorithm` in the workload of the cell at `place`.
    fn subject(&mut self, algorithm: String, place: usize) -> Result<usize, Error> {
        let workload = self.cells[place].workload.parse()?;
        let is_it = |it: &Evidence| it.algorithm == algorithm && it.workload == workload;
        Ok(self.evidence.iter().position(is_it).unwrap_or_else(|| {
            self.evidence.push(Evidence {
                algorithm,
                workload,
                cells: Vec::new(),
            });
            self.evidence.len() - 1
        }))
    }

    fn cell(&mut self, subject: usize, place: usize) -> &mut CellEvidence {
        let cells = &mut self.evidence[subject].cells;
        let i = cells
            .iter()
            .position(|it| it.place == place)
            .unwrap_or_else(|| {
                cells.push(CellEvidence {
                    place,
                    name: self.cells[place].name.clone(),
                    text: self.cells[place].text,
                    ..CellEvidence::default()
                });
                cells.len() - 1
            });
        &mut cells[i]
    }

    /// Runs the heats that the evidence wants, until it wants no more.
    fn settle(&mut self, rules: Rules) -> Result<(), Error> {
        let mut done = 0;
        loop {
            let wanted = self.evidence.iter().enumerate().flat_map(|(subject, it)| {
                (it.wanted(rules).into_iter()).map(move |place| (place, subject))
            });
            let wanted = grouped(wanted);
            if wanted.is_empty() {
                return Ok(());
            }
            let total = done + wanted.len();
            // The text that the running processes have loaded.
            let mut running: Option<(usize, Pair<Process<'a>>)> = None;
            for (place, subjects) in wanted {
                let ListedCell { name, text, .. } = &self.cells[place];
                (self.observe)(Event::Cell { name, done, total });
                running.take_if(|it| it.0 != *text);
                self.visit(place, &subjects, &mut running)?;
                done += 1;
            }
        }
    }

    /// Gives each of the `subjects` a heat in one cell.
    fn visit(
        &mut self,
        place: usize,
        subjects: &[usize],
        running: &mut Option<(usize, Pair<Process<'a>>)>,
    ) -> Result<(), Error> {
        let mut is_entered = false;
        for &subject in subjects {
            if self.cell(subject, place).is_closed {
                continue;
            }
            running.take_if(|it| it.1.iter().any(|process| !process.is_alive));
            is_entered &= running.is_some();
            let (_, processes) = match running {
                Some(running) => running,
                None => running.insert((self.cells[place].text, self.start()?)),
            };
            is_entered = is_entered || self.enter(place, processes)?;
            match is_entered {
                true => self.heat(subject, place, processes)?,
                false => self.cell(subject, place).is_closed = true,
            }
        }
        Ok(())
    }

    /// Whether the cell's text can supply its patterns.
    fn enter(&self, place: usize, [old, new]: &mut Pair<Process<'a>>) -> Result<bool, Error> {
        let request = Request::Enter(self.cells[place].key.clone());
        let checksum: Option<u32> = old.demand(&request, AN_HOUR)?;
        match checksum == new.demand(&request, AN_HOUR)? {
            true => Ok(checksum.is_some()),
            false => Err(self.unfair(place, "texts")),
        }
    }

    fn heat(
        &mut self,
        subject: usize,
        place: usize,
        processes: &mut Pair<Process<'a>>,
    ) -> Result<(), Error> {
        let cell = self.cell(subject, place);
        let is_in = [cell.is_listed[OLD] && !cell.has_old_failed, true];
        let brief = &self.briefs[NEW];
        let grace = PLUGIN_GRACE * u32::from(!brief.plugins.is_empty());
        let turns = Turns {
            processes,
            algorithm: &self.evidence[subject].algorithm,
            is_in,
            limit: brief.timeout.mul_f64(self.cells[place].weight) + grace,
            quick: self.quick,
        };
        let outcome = turns.run(&mut self.random);
        if outcome.is_unfair {
            return Err(self.unfair(place, "patterns"));
        }
        let cell = self.cell(subject, place);
        cell.heats.extend(outcome.heat);
        cell.is_closed = outcome.heat.is_none();
        let has_old_run = is_in[OLD] && outcome.failures[OLD].is_none();
        for (side, failure) in outcome.failures.iter().enumerate() {
            let counts = |it: &&Failure| it.status != Status::Unsupported || has_old_run;
            if let Some(failure) = failure.as_ref().filter(counts) {
                self.fail(subject, place, side, failure);
            }
        }
        Ok(())
    }

    fn fail(&mut self, subject: usize, place: usize, side: usize, failure: &Failure) {
        let Failure { status, cause } = failure;
        let cell = self.cell(subject, place);
        match side {
            NEW => (cell.broken, cell.is_closed) = (Some(*status), true),
            _ => cell.has_old_failed = true,
        }
        let Evidence {
            algorithm, cells, ..
        } = &mut self.evidence[subject];
        // Or every other cell might take as long to find the same.
        if *status == Status::Timeout {
            for cell in cells.iter_mut().filter(|cell| cell.heats.is_empty()) {
                cell.has_old_failed |= side == OLD;
                cell.is_closed |= side == NEW;
            }
        }
        if !(self.failures.iter()).any(|it| it.0 == side && it.1 == *algorithm) {
            let (whose, cell) = (SIDES[side], &self.cells[place].name);
            let note =
                format!("the {whose} version of {algorithm} is `{status}` at {cell}: {cause}");
            let note = note.trim_end_matches([':', ' ']).to_owned();
            if side == NEW {
                (self.observe)(Event::Note(&note));
            }
            self.failures.push((side, algorithm.clone(), note));
        }
    }

    fn unfair(&self, place: usize, what: &str) -> Error {
        Error::Incompatible(format!(
            "the sides have different {what} at {}, so their times cannot be compared: a file has changed, or one side draws them in another way",
            self.cells[place].name
        ))
    }

    fn conclude(self, rules: Rules) -> Result<Comparison, Error> {
        let algorithms = Vec::from_iter(self.evidence.iter().map(|it| it.judgement(rules)));
        let of_old = self.failures.iter().filter(|it| it.0 == OLD);
        if algorithms.iter().all(|it| it.is_empty()) {
            let cause = match of_old.clone().next() {
                Some((_, _, note)) => note.clone(),
                None => self.nothing_in_common(),
            };
            return Err(Error::Incompatible(format!(
                "nothing could be compared: {cause}"
            )));
        }
        let cells = || self.evidence.iter().flat_map(|it| &it.cells);
        let heats: usize = cells().map(|cell| cell.heats.len()).sum();
        let again = heats - cells().filter(|cell| !cell.heats.is_empty()).count();
        let remark =
            format!("Cells were timed again {again} times, each time with fresh processes.");
        let not_compared =
            |it: &(_, _, String)| format!("{}; where it fails, it is not compared", it.2);
        Ok(Comparison {
            standard: rules.standard,
            algorithms,
            agreements: Vec::new(),
            remarks: Vec::from_iter((again > 0).then_some(remark)),
            warnings: of_old.map(not_compared).collect(),
        })
    }

    fn nothing_in_common(&self) -> String {
        let [old, new] = [OLD, NEW].map(|side| {
            let is_there = |it: &&Evidence| it.cells.iter().any(|cell| cell.is_listed[side]);
            distinct(
                self.evidence
                    .iter()
                    .filter(is_there)
                    .map(|it| &it.algorithm),
            )
        });
        let names = |names: &[&String]| match names {
            [] => "none".to_owned(),
            _ => join(names, ", "),
        };
        match old == new || old.iter().any(|name| new.contains(name)) {
            true => "the contenders support no cell of this grid, or its texts cannot supply such patterns".to_owned(),
            false => format!(
                "of the chosen contenders the old side has {}, and the new side {}",
                names(&old),
                names(&new)
            ),
        }
    }
}
