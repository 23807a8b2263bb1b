//! How much slower the whole machine was in the new run than in the old.

use super::{Pair, raw_ratio};
use crate::harness::stats::quantile;

/// New time ÷ old time of work that no change to our algorithms can touch. Taking it from the
/// algorithms themselves would hide a change that slows them all.
#[derive(Clone, Copy, Debug)]
pub(super) enum Drift {
    /// From the reference workload: the median over the cells.
    Reference(f64),
    /// From the peers, for files without a `reference_ns` column.
    Peers(f64),
    Unknown,
}

impl Drift {
    pub fn new(pairs: &[Pair<'_>]) -> Self {
        let median = |ratios: Vec<f64>| (!ratios.is_empty()).then(|| quantile(ratios, 0.5));
        let of_peers = pairs.iter().flat_map(|(old, new)| {
            let peers = new.records.iter().filter(|record| record.peer);
            peers.filter_map(|peer| raw_ratio(old.get(&peer.algorithm)?, peer))
        });
        let by_reference =
            median(pairs.iter().filter_map(reference_ratio).collect()).map(Self::Reference);
        by_reference
            .or_else(|| median(of_peers.collect()).map(Self::Peers))
            .unwrap_or(Self::Unknown)
    }

    pub fn overall(self) -> f64 {
        match self {
            Self::Reference(ratio) | Self::Peers(ratio) => ratio,
            Self::Unknown => 1.0,
        }
    }

    pub fn in_cell(self, pair: &Pair<'_>) -> f64 {
        reference_ratio(pair).unwrap_or(self.overall())
    }

    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::Reference(_) => None,
            Self::Peers(_) => {
                Some("a CSV has no reference_ns, so the machine's drift is taken from the peers")
            }
            Self::Unknown => Some(
                "a CSV has no reference_ns and no peer is in both, so the machine's drift is not allowed for",
            ),
        }
    }
}

fn reference_ratio((old, new): &Pair<'_>) -> Option<f64> {
    let [before, after] = [old, new].map(|cell| {
        cell.records
            .iter()
            .find_map(|row| row.reference_ns.filter(|&ns| ns > 0))
    });
    Some(after? as f64 / before? as f64)
}
