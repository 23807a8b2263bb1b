//! The verdicts on all algorithms, however their times were measured.

use super::agreement::Agreement;
use super::verdict::{Judgement, Standard, Verdict};
use crate::harness::results::error::Error;
use crate::harness::results::words::join;
use crate::input::did_you_mean;

/// How new code stands against old.
#[derive(Debug)]
pub struct Comparison {
    pub(crate) standard: Standard,
    pub(crate) algorithms: Vec<Judgement>,
    pub(crate) agreements: Vec<Agreement>,
    /// Sentences on how sure the verdicts are.
    pub(crate) remarks: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl Comparison {
    /// Whether any algorithm got slower or broke.
    pub fn is_regression(&self) -> bool {
        self.regressed().next().is_some()
    }

    /// The algorithms that got slower or broke.
    pub fn regressed(&self) -> impl Iterator<Item = &str> {
        self.judged(&[Verdict::Slower, Verdict::Broken])
    }

    /// The algorithms that may have got slower, though the data cannot tell.
    pub fn inconclusive(&self) -> impl Iterator<Item = &str> {
        self.judged(&[Verdict::Inconclusive])
    }

    /// How far the runs draw the same maps.
    pub fn agreements(&self) -> &[Agreement] {
        &self.agreements
    }

    /// What differs between the machines or the options, a line each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn judged(&self, verdicts: &'static [Verdict]) -> impl Iterator<Item = &str> {
        let judged = (self.algorithms.iter()).filter(|it| verdicts.contains(&it.verdict));
        judged.map(|it| it.name.as_str())
    }

    /// A misspelt name must not leave a gate open. `source` is what there are two of.
    pub(crate) fn check_names(
        chosen: &[String],
        known: &[&String],
        source: &str,
    ) -> Result<(), Error> {
        match chosen.iter().find(|name| !known.contains(name)) {
            None => Ok(()),
            Some(name) => Err(Error::InvalidOption(format!(
                "neither {source} has the algorithm {name:?}{}; they have {}",
                did_you_mean(name, known),
                join(known, ", ")
            ))),
        }
    }
}
