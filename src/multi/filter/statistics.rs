//! What the patterns reveal about the texts that they will be sought in.

use crate::multi::patterns::LiteralGroup;

/// The longest q-gram that is counted.
const MAX_LEN: usize = 32;
const SAMPLES: usize = 1024;
/// With fewer equal pairs than this a count says little, and the trend is continued instead.
const MIN_PAIRS: usize = 4;
/// The most that one more byte is taken to keep of the collisions.
const MAX_TREND: f32 = 0.75;

pub(in crate::multi) struct GramStatistics {
    /// For each q, the probability that two q-grams are equal.
    collisions: [f32; MAX_LEN + 1],
}

impl GramStatistics {
    pub(in crate::multi) fn of(group: LiteralGroup<'_>) -> Self {
        let each = SAMPLES.div_ceil(group.len());
        let mut samples: Vec<&[u8]> = Vec::new();
        for pattern in group.iter().step_by(group.len().div_ceil(SAMPLES)) {
            let starts = (0..pattern.len()).step_by(pattern.len().div_ceil(each));
            samples.extend(starts.map(|at| &pattern[at..pattern.len().min(at + MAX_LEN)]));
        }
        samples.sort_unstable();
        let mut collisions = [1.0; MAX_LEN + 1];
        // With no repeat at all, the alphabet is at least about as large as the sample.
        let mut trend = 1.0 / samples.len().clamp(4, 256) as f32;
        for q in 1..=MAX_LEN {
            samples.retain(|sample| sample.len() >= q);
            let pairs = |count: usize| count * count.saturating_sub(1) / 2;
            let equal = samples.chunk_by(|a, b| a[..q] == b[..q]);
            let equal: usize = equal.map(|run| pairs(run.len())).sum();
            if equal >= MIN_PAIRS {
                let measured = equal as f32 / pairs(samples.len()) as f32;
                trend = MAX_TREND.min(measured / collisions[q - 1]);
            }
            collisions[q] = collisions[q - 1] * trend;
            if equal < MIN_PAIRS {
                // Phrases recur more often than their letters suggest, so the trend flattens.
                trend = trend.max(0.25f32.min(trend.sqrt()));
            }
        }
        Self { collisions }
    }

    /// The matches that are expected at each text byte.
    pub(in crate::multi) fn match_rate(&self, group: LiteralGroup<'_>) -> f32 {
        group.iter().map(|it| self.collision(it.len())).sum()
    }

    /// The probability that two q-grams are equal.
    pub(in crate::multi) fn collision(&self, q: usize) -> f32 {
        self.collisions[q.min(MAX_LEN)]
    }
}
