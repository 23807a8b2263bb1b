//! What the patterns reveal about the texts that they will be sought in.

use crate::multi::patterns::LiteralGroup;
use crate::search::common_prefix;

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
        // They are read backwards, from the patterns' ends first, as filters see them. Lists of paths or
        // URLs are far more alike at their starts.
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        for pattern in group.iter().step_by(group.len().div_ceil(SAMPLES)) {
            for end in (1..=pattern.len())
                .rev()
                .step_by(pattern.len().div_ceil(each))
            {
                bytes.extend(pattern[..end].iter().rev().take(MAX_LEN));
                bounds.push(bytes.len());
            }
        }
        let mut samples = Vec::from_iter(bounds.windows(2).map(|it| &bytes[it[0]..it[1]]));
        samples.sort_unstable();
        // How far each sample agrees with the one before it.
        let shared = |pair: &[&[u8]]| {
            let len = pair[0].len().min(pair[1].len());
            common_prefix(&pair[0][..len], pair[1])
        };
        // For each q: the samples that are so long, their equal pairs, and the run of equal ones so far.
        let mut counts = [(0, 0, 0); MAX_LEN + 1];
        for (sample, shared) in samples
            .iter()
            .zip([0].into_iter().chain(samples.windows(2).map(shared)))
        {
            for (q, (long_enough, equal, run)) in counts[..=sample.len()].iter_mut().enumerate() {
                *run = if q <= shared { *run + 1 } else { 0 };
                (*long_enough, *equal) = (*long_enough + 1, *equal + *run);
            }
        }
        let mut collisions = [1.0; MAX_LEN + 1];
        // With no repeat at all, the alphabet is at least about as large as the sample.
        let mut trend = 1.0 / samples.len().clamp(4, 256) as f32;
        for (q, &(long_enough, equal, _)) in counts.iter().enumerate().skip(1) {
            if equal >= MIN_PAIRS {
                let measured = equal as f32 / (long_enough * (long_enough - 1) / 2) as f32;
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
