//! What `map versus` and `map check` say to a program that is built on the harness, and its answers.
//!
//! The program finds [`SUMMONS`] in its environment and a socket among its descriptors. It opens with
//! a [`Hello`], and answers each [`Request`] with the type that is named there. The two may be built
//! from different commits, so a change must leave the older messages readable, or raise [`VERSION`].

use std::ffi::OsString;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::options::Options;
use super::problem::Problem;
use crate::harness::measure::Failure;
use crate::harness::results::{Error, Mode, RunInfo};

/// Every program that can take part has these bytes in its file.
pub static SUMMONS: &str = "NEEDLEMAP_TAKES_TURNS";
pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Hello {
    pub run: RunInfo,
    /// The names of its own contenders.
    pub own: Vec<String>,
    /// What it would have measured by itself.
    pub grid: Grid,
    /// Whether it was built with its functions on cache lines.
    pub is_aligned: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Checks its contenders in full. Gives `Result<Vec<Checked>, String>`.
    Check(Box<Brief>),
    /// Lays out the grid for the requests below. Gives `Result<(), String>`.
    Plan(Box<Brief>),
    /// Does the quick check. Gives `Result<Listing, String>`.
    List,
    /// Goes to the cell of this name. Gives `Result<Option<u32>, String>`: the checksum of the text,
    /// unless that cannot supply the patterns.
    Enter(String),
    /// Gets a contender ready in that cell, for one part in so many of the workload if that is given.
    /// Gives `Result<Examined, Failure>`.
    Examine(String, Option<u64>),
    /// Draws the conditions of the next pass from this seed. Gives its cases in order: `Vec<usize>`.
    Vary(u64),
    /// Times a contender on one case. Gives `Result<(Option<f64>, f64), Failure>`: the nanoseconds of
    /// the set-up, and of the search.
    Time(String, usize),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Brief {
    pub problem: Problem,
    pub grid: Grid,
    /// To be loaded, by name.
    pub plugins: Vec<(String, OsString)>,
    /// For one call of a contender.
    pub timeout: Duration,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Listing {
    /// The names of all contenders that the program has, chosen or not.
    pub known: Vec<String>,
    pub cells: Vec<ListedCell>,
    pub run: RunInfo,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ListedCell {
    /// Tells it from every other cell.
    pub key: String,
    /// As the user reads it.
    pub name: String,
    /// The number of its text.
    pub text: usize,
    pub workload: String,
    /// Roughly how many times as much work it is as a cell of the default grid, and at least 1.
    pub weight: f64,
    /// Its contenders, each with what the quick check has found.
    pub rows: Vec<(String, Option<Failure>)>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Examined {
    pub matches: Option<u64>,
    pub sampling: u64,
}

/// The [`Options`] that decide what is timed.
#[derive(Clone, Serialize, Deserialize)]
pub struct Grid {
    corpora: Vec<String>,
    lengths: Vec<usize>,
    algorithms: Option<Vec<String>>,
    size: Option<usize>,
    sizes: Vec<usize>,
    workloads: Vec<String>,
    record_size: usize,
    pattern_file: Option<OsString>,
    patterns: Option<usize>,
    seed: u64,
    isa: Option<String>,
    quick: bool,
    only_counts: bool,
    include_setup: bool,
    shard: Option<(usize, usize)>,
}

impl Grid {
    pub fn of(options: &Options) -> Self {
        let options = options.clone();
        Self {
            corpora: options.corpora.iter().map(|it| it.to_string()).collect(),
            lengths: options.lengths,
            algorithms: options.algorithms,
            size: options.size,
            sizes: options.sizes,
            workloads: options.workloads.iter().map(|it| it.to_string()).collect(),
            record_size: options.record_size,
            pattern_file: options.pattern_file.map(Into::into),
            patterns: options.patterns,
            seed: options.seed,
            isa: options.isa.map(|isa| isa.to_string()),
            quick: options.quick,
            only_counts: options.mode == Mode::Count,
            include_setup: options.include_setup,
            shard: options.shard,
        }
    }

    /// Fails on a name that this build does not know.
    pub fn options(self) -> Result<Options, Error> {
        let corpora = self.corpora.iter().map(|name| name.parse());
        let workloads = self.workloads.iter().map(|name| name.parse());
        let isa = self.isa.map(|name| name.parse()).transpose();
        Ok(Options {
            corpora: corpora.collect::<Result<_, _>>()?,
            lengths: self.lengths,
            algorithms: self.algorithms,
            size: self.size,
            sizes: self.sizes,
            workloads: workloads.collect::<Result<_, _>>()?,
            record_size: self.record_size,
            pattern_file: self.pattern_file.map(Into::into),
            patterns: self.patterns,
            seed: self.seed,
            isa: isa.map_err(|error| Error::InvalidOption(format!("{error}")))?,
            quick: self.quick,
            mode: match self.only_counts {
                true => Mode::Count,
                false => Mode::Positions,
            },
            include_setup: self.include_setup,
            shard: self.shard,
            ..Options::default()
        })
    }
}
