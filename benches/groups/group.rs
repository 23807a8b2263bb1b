//! Turns the cells of an experiment into criterion benchmarks.

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use needlemap::harness::Record;
use needlemap::harness::internals::{Step, Stepper};

/// The harness has run a round by then, so this only tells criterion how long an iteration takes.
const WARM_UP: Duration = Duration::from_millis(2);
/// The fewest that criterion allows.
const SAMPLES: usize = 10;
/// Criterion's default would spend longer on statistics than on measuring.
const RESAMPLES: usize = 2000;
/// Smaller changes between two such short runs are not worth announcing.
const NOISE: f64 = 0.05;

/// Which part of a step is reported.
#[derive(Clone, Copy)]
pub enum Phase {
    Setup,
    Search,
}

pub struct Group {
    name: &'static str,
    phase: Phase,
    criterion: Criterion,
}

impl Group {
    /// Gives each benchmark `time`, unless the command line says otherwise.
    pub fn new(name: &'static str, phase: Phase, time: Duration) -> Self {
        let criterion = Criterion::default()
            .measurement_time(time)
            .warm_up_time(WARM_UP)
            .sample_size(SAMPLES)
            .nresamples(RESAMPLES)
            .noise_threshold(NOISE)
            .configure_from_args();
        Self {
            name,
            phase,
            criterion,
        }
    }

    /// Adds `GROUP/CELL/ALGORITHM` for each contender, with a throughput of `bytes` an iteration.
    pub fn bench(
        &mut self,
        stepper: &mut Stepper<'_>,
        cell_name: impl Fn(&Record) -> String,
        bytes: impl Fn(&Record) -> u64,
    ) {
        let name = format!("{}/{}", self.name, cell_name(stepper.cell()));
        let time = |step: Step| match self.phase {
            Phase::Setup => step.setup,
            Phase::Search => step.search,
        };
        let mut group = self.criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        group.throughput(Throughput::BytesDecimal(bytes(stepper.cell())));
        for (contender, name) in stepper.contenders() {
            group.bench_function(name, |bencher| {
                stepper.prepare(contender);
                bencher
                    .iter_custom(|steps| (0..steps).map(|_| time(stepper.step(contender))).sum());
            });
        }
    }
}
