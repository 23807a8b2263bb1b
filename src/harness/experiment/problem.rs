//! The choice of an experiment, in a form that can be sent to another process.

use serde::{Deserialize, Serialize};

use super::definition::Experiment;
use super::index::Index;
use super::mismatch::Mismatch;
use super::multi::Multi;
use super::single::Single;

/// An experiment, with the values of its own flags.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Problem {
    /// One pattern at a time.
    Single,
    /// Sets of patterns.
    Multi(Multi),
    /// With these values of k, or the default ones.
    Mismatch(Vec<usize>),
    /// With these numbers of queries, or the default ones.
    Index(Vec<usize>),
}

impl Problem {
    /// The experiment. A `quick` one may have a smaller default grid.
    pub fn experiment(&self, quick: bool) -> Box<dyn Experiment> {
        match self {
            Self::Single => Box::new(Single),
            Self::Multi(multi) => Box::new(multi.clone()),
            Self::Mismatch(limits) => Box::new(Mismatch::new(limits)),
            Self::Index(queries) => Box::new(Index::new(queries, quick)),
        }
    }
}
