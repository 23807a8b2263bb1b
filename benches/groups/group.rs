//! Turns the cells of an experiment into criterion benchmarks.

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use needlemap::harness::internals::OnDemand;
use needlemap::harness::{Record, Status};

/// The harness has run a round by then, so this only tells criterion how long an iteration takes.
const WARM_UP: Duration = Duration::from_millis(2);
/// The fewest that criterion allows.
const SAMPLES: usize = 10;
/// Criterion's default would spend longer on statistics than on measuring.
const RESAMPLES: usize = 2000;
/// Smaller changes between two such short runs are not worth announcing.
const NOISE: f64 = 0.05;

/// Which part of a timing is reported.
#[derive(Clone, Copy)]
pub enum Phase {
    Setup,
    Search,
}

pub struct Group {
    name: String,
    phase: Phase,
    criterion: Criterion,
}

impl Group {
    /// Gives each benchmark `time`, unless the command line says otherwise.
    pub fn new(name: &str, phase: Phase, time: Duration) -> Self {
        let criterion = Criterion::default()
            .measurement_time(time)
            .warm_up_time(WARM_UP)
            .sample_size(SAMPLES)
            .nresamples(RESAMPLES)
            .noise_threshold(NOISE)
            .configure_from_args();
        Self {
            name: name.to_owned(),
            phase,
            criterion,
        }
    }

    /// Adds `GROUP/CELL/ALGORITHM` for each contender, with a throughput of `bytes` an iteration.
    pub fn bench(&mut self, cell: &mut OnDemand<'_, '_>, bytes: impl Fn(&Record) -> u64) {
        let rows = cell.rows().to_vec();
        let mut group =
            self.criterion
                .benchmark_group(format!("{}/{}", self.name, cell_name(&rows[0])));
        group.sampling_mode(SamplingMode::Flat);
        group.throughput(Throughput::BytesDecimal(bytes(&rows[0])));
        for (i, row) in rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.status == Status::Ok)
        {
            let mut next_ns = || match (cell.sample(i), self.phase) {
                (sample, Phase::Setup) => sample.build_ns.unwrap_or_default(),
                (sample, Phase::Search) => sample.search_ns,
            };
            let mut is_checked = false;
            group.bench_function(&row.algorithm, |bencher| {
                // The first sample comes with untimed checks, which would mislead the warm-up.
                if !std::mem::replace(&mut is_checked, true) {
                    next_ns();
                }
                bencher.iter_custom(|count| {
                    Duration::from_nanos((0..count).map(|_| next_ns()).sum::<f64>() as u64)
                });
            });
        }
    }
}

fn cell_name(cell: &Record) -> String {
    let longest = cell.m_max.map(|m| format!("-{m}")).unwrap_or_default();
    let set = cell
        .set_size
        .or(cell.k)
        .map(|k| format!("/k={k}"))
        .unwrap_or_default();
    format!("{}/m={}{longest}{set}", cell.corpus, cell.m)
}
