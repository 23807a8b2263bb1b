//! What an experiment has to say about itself.

use super::options::Options;
use crate::Isa;
use crate::harness::measure::{Contender, Setting, Trial};
use crate::harness::results::{Error, Record, Workload};
use crate::order::ascending;

/// The contenders, the cells, and the work that is timed in each.
pub trait Experiment {
    /// The stem of the results files.
    fn name(&self) -> &'static str;

    /// Ours on `isa`, then the peers of this build.
    fn contenders(&self, isa: Isa) -> Vec<Contender>;

    /// The default grid of a run of these workloads.
    fn default_options(&self, quick: bool, workloads: &[Workload]) -> Options;

    /// The workloads in which its searchers can be timed.
    fn workloads(&self) -> Vec<Workload> {
        Workload::all().collect()
    }

    /// Checks the experiment's own settings, and drops repeats from them.
    fn check(&mut self, _options: &Options) -> Result<(), Error> {
        Ok(())
    }

    /// Whether the timed work is a scan, so that a short text is over too soon to time by itself.
    fn times_scans(&self) -> bool {
        true
    }

    /// Whether its cells are told apart by text and pattern length alone, as those that `--fine` adds are.
    fn can_trace_borders(&self) -> bool {
        false
    }

    /// The values of this experiment's own flags, and of any whose meaning it changes.
    fn flags(&self, _options: &Options) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// The cells of one text and workload, each as a copy of `text` with more columns filled in.
    fn cells(&self, options: &Options, text: &Record) -> Vec<Record>;

    /// The work in `cell`, unless the text cannot supply its patterns. The cells of one text come
    /// one after another.
    fn trial<'a>(
        &'a mut self,
        cell: &Record,
        setting: Setting<'a>,
        options: &Options,
    ) -> Option<Box<dyn Trial + 'a>>;
}

/// Numbers of patterns or of queries, ascending and without repeats.
pub(super) fn checked_counts(counts: &[usize], what: &str) -> Result<Vec<usize>, Error> {
    const MAX_COUNT: usize = 1_000_000;
    match counts.iter().find(|count| !(1..=MAX_COUNT).contains(count)) {
        None => Ok(ascending(counts.iter().copied())),
        Some(count) => Err(Error::InvalidOption(format!(
            "{count} {what} is outside the limits, 1 to {MAX_COUNT}"
        ))),
    }
}
