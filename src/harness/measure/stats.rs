//! Robust estimates from repeated timings.

use crate::harness::results::Estimate;

/// Interference only ever adds time, so a pattern's time is a low quantile of its rounds.
pub(crate) const TYPICAL: f64 = 0.25;

/// Relative half-width for what no round of one process can see, such as where code and tables lie.
const BETWEEN_RUNS: f64 = 0.02;

/// Relative half-width of a single round, whose spread is unknown. It fades as rounds are added.
const SINGLE_ROUND: f64 = 0.25;

/// The `q`-quantile of at least one value, interpolated.
pub(crate) fn quantile(values: impl IntoIterator<Item = f64>, q: f64) -> f64 {
    let mut sorted: Vec<f64> = values.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    let rank = q.clamp(0.0, 1.0) * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
    below + (above - below) * rank.fract()
}

/// Positive times: one for each pattern in each round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timings {
    rounds: Vec<Vec<f64>>,
}

impl Timings {
    pub fn push(&mut self, round: impl IntoIterator<Item = f64>) {
        self.rounds.push(round.into_iter().collect());
    }

    pub fn typical_ns(&self) -> Option<u64> {
        self.estimate().map(|time| time.value.round() as u64)
    }

    /// The mean over the patterns of their typical times, or `None` before the first round.
    ///
    /// The quantile is taken pattern by pattern, so an interruption spoils one search and not a
    /// round, while a pattern that is always slow counts in full.
    pub fn estimate(&self) -> Option<Estimate> {
        let patterns = self.rounds.first().map(Vec::len).filter(|&len| len > 0)?;
        let mean_at = |q| {
            let of_pattern =
                |pattern| quantile(self.rounds.iter().map(|round: &Vec<f64>| round[pattern]), q);
            (0..patterns).map(of_pattern).sum::<f64>() / patterns as f64
        };
        let rounds = self.rounds.len() as f64;
        // The rank at which that quantile is expected. Of up to three rounds it is the fastest, so
        // that a single undisturbed round is enough.
        let rank = (TYPICAL * (rounds + 1.0) - 1.0).max(0.0);
        let value = mean_at(rank / (rounds - 1.0).max(1.0));
        let reach = 2.0 * (TYPICAL * (1.0 - TYPICAL) / rounds).sqrt();
        let spread = (mean_at(TYPICAL + reach) / mean_at(TYPICAL - reach)).ln() / 2.0;
        let factor = spread
            .hypot(BETWEEN_RUNS)
            .hypot(SINGLE_ROUND / rounds)
            .exp();
        Some(Estimate {
            value,
            low: value / factor,
            high: value * factor,
        })
    }
}
