//! The timing loop: shuffled, interleaved rounds, with most of them spent near the lead.
//!
//! It knows nothing of what is timed. An experiment describes one cell as a [`Trial`].

use super::calibration;
use super::clock::timed;
use super::interference::{Interference, Round};
use super::stats::{Timings, quantile};
use super::task::Failure;
use crate::corpus::Random;
use crate::harness::results::{AUTO, Contest, Metric, Ranking, Record, Status, Workload};

/// One cell of an experiment. Each contender is known by its row.
pub trait Trial {
    /// The untimed part: checks what the rounds cannot, and records memory, work and matches. If
    /// the record already has a `sampling`, the contender is timed on that sample.
    fn examine(&mut self, _row: usize, _record: &mut Record) -> Result<(), Failure> {
        Ok(())
    }

    /// Draws the conditions that all contenders share in the next pass.
    fn vary(&mut self, _random: &mut Random) {}

    /// The text as it lies in memory in this pass; empty if the time to read it is of no interest.
    fn text(&self) -> &[u8] {
        &[]
    }

    /// The numbers of the cases, from 0, in the order of this pass. A case is a pattern, a set or a
    /// batch of queries.
    fn order(&self) -> Vec<usize>;

    /// Times a contender on one case, and checks its answer.
    fn time(&mut self, row: usize, case: usize) -> Result<Sample, Failure>;

    /// Times a contender on every case, and gives the samples by the cases' numbers.
    fn round(&mut self, row: usize) -> Result<Vec<Sample>, Failure> {
        let order = self.order();
        let mut samples = vec![Sample::default(); order.len()];
        for case in order {
            samples[case] = self.time(row, case)?;
        }
        Ok(samples)
    }
}

/// The times of one pattern in one round.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    /// Preparing the searcher. `None` if that cannot be told apart from the search.
    pub build_ns: Option<f64>,
    /// Searching.
    pub search_ns: f64,
}

/// How long to spend on a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The cell's budget for each contender in it.
    seconds_each: f64,
    /// Passes over the contenders. Each takes at most one round in a pass.
    passes: usize,
    /// Rounds that a contender gets whatever the budget: behind the lead, and near it.
    fewest_rounds: (usize, usize),
}

impl Effort {
    pub const FULL: Self = Self {
        seconds_each: 0.034,
        passes: 40,
        fewest_rounds: (3, 5),
    };
    /// For the workloads besides `scan`, which together should take about as long as it does.
    pub const BRIEF: Self = Self {
        seconds_each: 0.012,
        passes: 24,
        fewest_rounds: (2, 4),
    };
    pub const QUICK: Self = Self {
        seconds_each: 0.0024,
        passes: 12,
        fewest_rounds: (2, 3),
    };

    pub(super) fn exactly(rounds: usize) -> Self {
        const NO_LIMIT: f64 = 1e6;
        Self {
            seconds_each: NO_LIMIT,
            passes: rounds.max(2),
            fewest_rounds: (1, 1),
        }
    }
}

/// A cell's budget is that of at least this many contenders: among few, all are near the lead.
const FEWEST_BUDGETED: usize = 6;
/// A contender within this factor of a contest's winner is near the lead.
const NEAR_LEAD: f64 = 1.15;
/// A contender near the lead gets this many times the time of one behind.
const LEADER_SHARE: f64 = 4.0;
/// Where slow contenders use up the budget, one near the lead still gets this much of an equal share.
const LEAST_LEADER_SHARE: f64 = 0.5;
/// A round this long averages out interference by itself, so the fewest rounds are halved.
const LONG_ROUND_SECONDS: f64 = 0.5;
/// At this length they are halved again. In default runs on a shared virtual machine, two such
/// rounds differed by 7% in the median, well within the interval that a single round is given.
const VERY_LONG_ROUND_SECONDS: f64 = 5.0;

/// Times the contenders of one cell, and fills in their rows.
pub(crate) struct CellTimer<'a> {
    pub rows: Vec<Record>,
    /// By row. An unsupported contender is none.
    pub failures: Vec<(usize, Failure)>,
    trial: Box<dyn Trial + 'a>,
    rounds: Vec<Rounds>,
    random: Random,
}

/// The rounds of one contender.
#[derive(Default)]
struct Rounds {
    build: Timings,
    search: Timings,
    /// Wall time of each, with its set-ups and cache preparation.
    seconds: Vec<f64>,
    /// In how many another thread shared the core.
    disturbed: usize,
}

impl<'a> CellTimer<'a> {
    pub fn new(trial: Box<dyn Trial + 'a>, rows: Vec<Record>, seed: u64) -> Self {
        Self {
            rounds: rows.iter().map(|_| Rounds::default()).collect(),
            random: Random::stream(seed, 0),
            failures: Vec::new(),
            rows,
            trial,
        }
    }

    /// Measures every contender whose row is `ok` after [`examine`](Self::examine).
    pub fn run(&mut self, effort: Effort, interference: &mut Interference) {
        let [mut read, mut reference, mut wide_reference] = <[Timings; 3]>::default();
        let mut targets = vec![1; self.rows.len()];
        for pass in 0..effort.passes {
            // Spreading everyone's rounds evenly over the passes lets drift hit all alike.
            let is_due = |&row: &usize| {
                let due = 1 + (targets[row] - 1) * pass / (effort.passes - 1);
                self.rows[row].status == Status::Ok && self.rounds[row].seconds.len() < due
            };
            let mut due: Vec<usize> = (0..self.rows.len()).filter(is_due).collect();
            if due.is_empty() {
                continue;
            }
            self.random.shuffle(&mut due);
            interference.recalibrate();
            self.vary();
            if !self.trial.text().is_empty() {
                let share = self.rows[0].text_bytes as f64 / self.trial.text().len() as f64;
                read.push([(share * calibration::time_read(self.trial.text())).max(1.0)]);
            }
            for row in due {
                let [narrow, wide] = self.time_undisturbed_round(row, interference);
                reference.push([narrow]);
                wide_reference.push([wide]);
            }
            targets = plan(&self.rows, &self.rounds, effort);
        }
        for row in &mut self.rows {
            row.read_ns = read.typical_ns();
            row.reference_ns = reference.typical_ns();
            row.wide_reference_ns = wide_reference.typical_ns();
        }
    }

    /// The contenders whose time may be too long, because most of their rounds were disturbed.
    pub fn disturbed_rows(&self) -> usize {
        let is_disturbed = |it: &&Rounds| 2 * it.disturbed > it.seconds.len();
        self.rounds.iter().filter(is_disturbed).count()
    }

    pub fn examine(&mut self, row: usize) {
        if self.rows[row].status == Status::Ok
            && let Err(failure) = self.trial.examine(row, &mut self.rows[row])
        {
            self.disqualify(row, failure);
        }
    }

    /// Takes a contender out for a `failure` on some other input. It first gets one round, since a
    /// failure in this very cell says more.
    pub fn reject(&mut self, row: usize, failure: Failure) {
        if self.rows[row].status == Status::Ok {
            self.vary();
            if !self.time_round(row).is_empty() {
                self.disqualify(row, failure);
            }
        }
    }

    pub fn vary(&mut self) {
        self.trial.vary(&mut self.random);
    }

    /// Times one round, and returns its samples: none if the contender failed.
    pub fn time_round(&mut self, row: usize) -> Vec<Sample> {
        let (ns, round) = timed(|| self.trial.round(row));
        self.record(row, round, ns / 1e9)
    }

    /// Gives the times of the reference workloads just before the round that counts.
    fn time_undisturbed_round(&mut self, row: usize, interference: &mut Interference) -> [f64; 2] {
        loop {
            let references = interference.wait();
            let (ns, round) = timed(|| self.trial.round(row));
            let verdict = interference.judge(references, ns / 1e9);
            if round.is_err() || verdict != Round::Repeat {
                self.rounds[row].disturbed += usize::from(verdict != Round::Quiet);
                self.record(row, round, ns / 1e9);
                return references;
            }
        }
    }

    fn record(
        &mut self,
        row: usize,
        round: Result<Vec<Sample>, Failure>,
        seconds: f64,
    ) -> Vec<Sample> {
        match &round {
            // A row is estimated anew after each round, so the rounds that count are limited.
            Ok(_) if self.rounds[row].seconds.len() == Effort::FULL.passes => {}
            Ok(round) => self.rounds[row].add(round, seconds, &mut self.rows[row]),
            Err(failure) => self.disqualify(row, failure.clone()),
        }
        round.unwrap_or_default()
    }

    fn disqualify(&mut self, row: usize, failure: Failure) {
        self.rows[row].disqualify(failure.status);
        if failure.status.is_failure() {
            self.failures.push((row, failure));
        }
    }
}

impl Rounds {
    fn add(&mut self, round: &[Sample], seconds: f64, record: &mut Record) {
        self.seconds.push(seconds);
        let builds: Option<Vec<_>> = round.iter().map(|sample| sample.build_ns).collect();
        // There the set-ups are part of every search.
        let is_apart = record.workload != Workload::OneShot;
        match builds {
            Some(times) => self.build.push(times),
            None => record.include_setup |= is_apart,
        }
        let setup = |sample: &Sample| sample.build_ns.filter(|_| record.include_setup && is_apart);
        self.search.push(
            round
                .iter()
                .map(|it| it.search_ns + setup(it).unwrap_or(0.0)),
        );
        if let Some(time) = self.search.estimate() {
            record.search_ns = Some(time.value.round() as u64);
            record.search_ns_low = Some((time.low.floor() as u64).max(1));
            record.search_ns_high = Some(time.high.ceil() as u64);
        }
        record.build_ns = self.build.typical_ns();
        record.patterns = Some(round.len() as u64);
        record.rounds = Some(self.seconds.len() as u64);
    }
}

/// Whether each contender's time decides a drawn winner or a quoted ratio.
fn near_lead(records: &[Record]) -> Vec<bool> {
    let workload = records.first().map(|it| it.workload).unwrap_or_default();
    let mut near = vec![AUTO];
    for contest in Contest::mapped(workload).iter().chain(&[Contest::Peers]) {
        let ranking = Ranking::new(records.iter().filter(|r| contest.admits(r)), Metric::Time);
        near.extend(ranking.near_lead(NEAR_LEAD));
    }
    Vec::from_iter(records.iter().map(|it| near.contains(&&it.algorithm[..])))
}

/// The number of rounds that each contender should have when the cell ends: equal shares of the
/// budget, larger near the lead, with what the fast ones cannot use handed on to the rest.
fn plan(records: &[Record], so_far: &[Rounds], effort: Effort) -> Vec<usize> {
    let near = near_lead(records);
    let costs: Vec<Option<f64>> = (records.iter().zip(so_far))
        .map(|(record, rounds)| {
            (record.status == Status::Ok).then(|| quantile(rounds.seconds.iter().copied(), 0.5))
        })
        .collect();
    let rounds = |i: usize, share: f64| {
        let Some(cost) = costs[i] else { return 1 };
        let (behind, leading) = effort.fewest_rounds;
        let (fewest, share) = if near[i] {
            (
                leading,
                (share * LEADER_SHARE).max(LEAST_LEADER_SHARE * effort.seconds_each),
            )
        } else {
            (behind, share)
        };
        let fewest = match cost {
            ..=LONG_ROUND_SECONDS => fewest,
            ..=VERY_LONG_ROUND_SECONDS => fewest.div_ceil(2),
            _ => fewest.div_ceil(4),
        };
        ((share / cost) as usize).clamp(fewest.max(so_far[i].seconds.len()), effort.passes)
    };
    let seconds = |share| {
        (0..costs.len())
            .map(|i| rounds(i, share) as f64 * costs[i].unwrap_or(0.0))
            .sum::<f64>()
    };

    const BISECTIONS: usize = 20;
    let budget = effort.seconds_each * records.len().max(FEWEST_BUDGETED) as f64;
    let (mut affordable, mut too_much) = (0.0, budget);
    for _ in 0..BISECTIONS {
        let share = f64::midpoint(affordable, too_much);
        if seconds(share) <= budget {
            affordable = share
        } else {
            too_much = share
        }
    }
    (0..costs.len()).map(|i| rounds(i, affordable)).collect()
}

#[test]
fn the_longer_a_round_the_fewer_are_required() {
    let seconds = [0.4, 1.0, 6.0, 6.0];
    let mut rounds = seconds.map(|seconds| Rounds {
        seconds: vec![seconds],
        ..Rounds::default()
    });
    let mut records = vec![Record::default(); 4];
    // It counts as near the lead.
    records[3].algorithm = AUTO.to_owned();
    assert_eq!(plan(&records, &rounds, Effort::FULL), [3, 2, 1, 2]);

    // The slow ones leave nothing of the budget, but a quick leader costs next to nothing.
    rounds[3].seconds = vec![0.0001];
    assert_eq!(
        plan(&records, &rounds, Effort::FULL),
        [3, 2, 1, Effort::FULL.passes]
    );
}
