//! How much slower the whole machine was in the new run than in the old.

use super::pairs::{CellPair, raw_ratio};
use crate::harness::results::ranking::geometric_mean;
use crate::harness::results::record::Record;
use crate::harness::results::words::percent;

/// New time ÷ old time of work that no change to our algorithms can touch. Taking it from the
/// algorithms themselves would hide a change that slows them all.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drift {
    source: Gauge,
    /// The lesser and the greater of the references' means over the cells.
    pub least: f64,
    pub most: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gauge {
    References,
    /// For files without a `reference_ns` column.
    Peers,
    Unknown,
}

impl Drift {
    /// The mean drift of these cells.
    pub fn new(pairs: &[CellPair<'_>]) -> Self {
        let narrow = mean_ratio(pairs, |row| row.reference_ns);
        let wide = mean_ratio(pairs, |row| row.wide_reference_ns);
        let (source, one, other) = match (narrow, mean_of_peers(pairs)) {
            (Some(narrow), _) => (Gauge::References, narrow, wide.unwrap_or(narrow)),
            (None, Some(peers)) => (Gauge::Peers, peers, peers),
            (None, None) => (Gauge::Unknown, 1.0, 1.0),
        };
        Self {
            source,
            least: one.min(other),
            most: one.max(other),
        }
    }

    /// The drift in one cell of the run that `self` describes.
    pub fn in_cell(self, pair: CellPair<'_>) -> Self {
        let here = Self::new(&[pair]);
        if here.source == self.source {
            here
        } else {
            self
        }
    }

    /// What the printed changes are divided by.
    pub fn typical(self) -> f64 {
        (self.least * self.most).sqrt()
    }

    pub fn remark(self) -> Option<String> {
        let [least, most] = [self.least, self.most].map(percent);
        let what = match self.source {
            Gauge::References => format!("reference workloads changed by {least} and {most}"),
            Gauge::Peers => format!("peers' time changed by {most}"),
            Gauge::Unknown => return None,
        };
        Some(format!(
            "The {what}; the figures allow for that, cell by cell."
        ))
    }

    pub fn warning(self) -> Option<&'static str> {
        match self.source {
            Gauge::References => None,
            Gauge::Peers => {
                Some("a CSV has no reference_ns, so the machine's drift is taken from the peers")
            }
            Gauge::Unknown => Some(
                "a CSV has no reference_ns and no peer is in both, so the machine's drift is not allowed for",
            ),
        }
    }
}

/// The mean change of a time that a cell's rows share, over the cells that have it in both runs.
fn mean_ratio(pairs: &[CellPair<'_>], time: impl Fn(&Record) -> Option<u64>) -> Option<f64> {
    let ratio = |(old, new): &CellPair<'_>| {
        let [before, after] = [old, new].map(|cell| {
            cell.records
                .iter()
                .find_map(|row| time(row).filter(|&ns| ns > 0))
        });
        Some(after? as f64 / before? as f64)
    };
    geometric_mean(pairs.iter().filter_map(ratio))
}

fn mean_of_peers(pairs: &[CellPair<'_>]) -> Option<f64> {
    geometric_mean(pairs.iter().flat_map(|(old, new)| {
        let peers = new.records.iter().filter(|row| row.peer);
        peers.filter_map(|peer| raw_ratio(old.get(&peer.algorithm)?, peer))
    }))
}
