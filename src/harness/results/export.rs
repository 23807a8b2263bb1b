//! Results as the JSON that services for continuous benchmarking read.

use serde_json::{Map, Value, json};

use super::error::Error;
use super::ranking::CellKey;
use super::run::Results;

/// A service that tracks benchmarks from commit to commit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Tracker {
    /// For its tool `customBiggerIsBetter`
    GithubActionBenchmark,
    /// Bencher Metric Format, for its adapter `json`
    Bencher,
}

/// The throughput in GB/s of each row that has a time. A row's name depends on no other row, so that
/// its history goes on when the grid changes.
pub fn export(results: &Results, tracker: Tracker) -> Result<String, Error> {
    let rows = results.records.iter().filter_map(|row| {
        let name = format!("{}: {}", row.algorithm, CellKey::of(row).name(true));
        let time = row.time()?;
        Some((
            name,
            [time.value, time.high, time.low].map(|ns| row.throughput(ns)),
        ))
    });
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        let cause = "there is nothing to export: no row has a time";
        return Err(Error::InvalidOption(cause.to_owned()));
    }
    let document: Value = match tracker {
        Tracker::GithubActionBenchmark => {
            let entry = |(name, [value, low, high]): (String, [f64; 3])| {
                let range = format!("± {:.6}", (high - low) / 2.0);
                json!({"name": name, "unit": "GB/s", "value": value, "range": range})
            };
            rows.into_iter().map(entry).collect()
        }
        Tracker::Bencher => {
            let entry = |(name, [value, low, high]): (String, [f64; 3])| {
                let metric = json!({"value": value, "lower_value": low, "upper_value": high});
                // Bencher labels `throughput` as operations a second, but histories are kept under it.
                let measures = json!({"gigabytes-per-second": metric, "throughput": metric});
                (name, measures)
            };
            Map::from_iter(rows.into_iter().map(entry)).into()
        }
    };
    Ok(format!("{document:#}\n"))
}
