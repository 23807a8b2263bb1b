//! How many probes a long text needs, learnt from the false positives that it gives.

use super::probes::{PROBE_COST, RankedProbes};
use crate::search::costs;

/// Bursts without a false positive after which one probe fewer is first tried. Each time that a probe
/// has to be added, the wait grows by the factor.
const FIRST_PATIENCE: usize = 2;
const PATIENCE_FACTOR: usize = 3;

pub(super) struct AdaptiveLevel<'a> {
    probes: &'a RankedProbes,
    index: usize,
    /// While one probe fewer is on trial, the candidates of the burst before.
    on_trial: Option<usize>,
    clean_bursts: usize,
    patience: usize,
}

impl<'a> AdaptiveLevel<'a> {
    pub(super) fn new(probes: &'a RankedProbes) -> Self {
        Self {
            probes,
            index: probes.first_level,
            on_trial: None,
            clean_bursts: 0,
            patience: FIRST_PATIENCE,
        }
    }

    pub(super) fn index(&self) -> usize {
        self.index
    }

    /// Whether a trial has given so many candidates in `len` bytes that the burst had better be
    /// repeated. If so, the level has changed.
    pub(super) fn abandons(&mut self, candidates: usize, len: usize) -> bool {
        let has_failed = |before| in_probes(candidates.saturating_sub(before), len) > 3.0;
        let abandons = self.on_trial.take().is_some_and(has_failed);
        if abandons {
            self.add_probe();
        }
        abandons
    }

    /// Takes note of a burst of `len` bytes.
    pub(super) fn learn(&mut self, candidates: usize, false_positives: usize, len: usize) {
        // No probe may reject these, so the added ones never cost more than they do.
        let added = self.index.saturating_sub(self.probes.first_level);
        if in_probes(false_positives, len) > (added + 1) as f32 {
            self.add_probe();
        } else if false_positives == 0 && self.index > 0 {
            self.clean_bursts += 1;
            if self.clean_bursts >= self.patience {
                (self.index, self.clean_bursts, self.on_trial) =
                    (self.index - 1, 0, Some(candidates));
            }
        }
    }

    fn add_probe(&mut self) {
        self.index = (self.index + 1).min(self.probes.level_count() - 1);
        (self.clean_bursts, self.patience) = (0, self.patience.saturating_mul(PATIENCE_FACTOR));
    }
}

/// The probes of `len` bytes that take as long as these candidates do.
fn in_probes(candidates: usize, len: usize) -> f32 {
    candidates as f32 * costs::COMPARISON / (len as f32 * PROBE_COST)
}
