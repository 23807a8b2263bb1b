//! One input of a check.

use crate::harness::results::{ExperimentKind, Record, Workload};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Input {
    pub kind: ExperimentKind,
    /// One, unless they are a set. None is empty.
    pub patterns: Vec<Vec<u8>>,
    /// The most mismatches, which is less than the pattern's length.
    pub k: usize,
    pub text: Vec<u8>,
}

impl Input {
    /// A search for `pattern` as the contenders of this `kind` take it. `variant` chooses the rest of
    /// a set, or the number of mismatches.
    pub fn new(kind: ExperimentKind, pattern: &[u8], text: Vec<u8>, variant: usize) -> Self {
        let (m, mut patterns) = (pattern.len(), vec![pattern.to_vec()]);
        if kind == ExperimentKind::Multi {
            let reversed = Vec::from_iter(pattern.iter().rev().copied());
            let others = [&reversed, &pattern[m / 2..], &pattern[..m.div_ceil(3)]];
            for other in others.into_iter().take(variant % 4) {
                if !patterns.iter().any(|known| known == other) {
                    patterns.push(other.to_vec());
                }
            }
        }
        let k = match kind {
            ExperimentKind::Mismatch => (1 + variant % 4).min(m - 1),
            _ => 0,
        };
        Self {
            kind,
            patterns,
            k,
            text,
        }
    }

    /// The cell that it would belong to, by which a contender may decline it.
    pub fn cell(&self, workload: Workload) -> Record {
        let lengths = || self.patterns.iter().map(|pattern| pattern.len() as u64);
        let m = lengths().min().unwrap_or_default();
        let count_if = |kind, count: usize| (self.kind == kind).then_some(count as u64);
        Record {
            text_bytes: self.text.len() as u64,
            m,
            m_max: lengths().max().filter(|&longest| longest > m),
            k: count_if(ExperimentKind::Mismatch, self.k),
            set_size: count_if(ExperimentKind::Multi, self.patterns.len()),
            queries: count_if(ExperimentKind::Index, self.patterns.len()),
            workload,
            ..Record::default()
        }
    }
}
