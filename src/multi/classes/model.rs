//! What the patterns suggest about the text, by which the filters are weighed.

use crate::multi::patterns::PatternSet;
use crate::search::{ByteSet, is_base, typical_share};

/// A class of more bytes than this is a wildcard, and says nothing about the text.
const MAX_TELLING_CLASS: u32 = 64;
/// What is known of texts in general weighs as much as this many positions of the patterns.
const PRIOR_POSITIONS: f32 = 32.0;
/// Words recur more often than their letters suggest, so no byte is taken to be rarer than this.
const MIN_SHARE: f32 = 0.05;

pub(super) struct TextModel {
    /// Whether the patterns ask for nothing but bases.
    pub(super) is_nucleotides: bool,
    /// How often each byte is expected. They add up to 1.
    shares: [f32; 256],
}

impl TextModel {
    pub(super) fn of(set: &PatternSet) -> Self {
        let mut uses = vec![0u32; set.classes.len()];
        for &class in &set.positions {
            uses[class as usize] += 1;
        }
        let (mut shares, mut is_nucleotides) = ([0.0; 256], true);
        for (class, uses) in set.classes.iter().zip(uses) {
            if class.len() <= MAX_TELLING_CLASS {
                for byte in class.bytes() {
                    shares[usize::from(byte)] += uses as f32 / class.len() as f32;
                    is_nucleotides &= is_base(byte) || byte.eq_ignore_ascii_case(&b'N');
                }
            }
        }
        for (byte, share) in (0..=u8::MAX).zip(&mut shares) {
            if is_nucleotides {
                *share = f32::from(b"ACGT".contains(&byte));
            } else if byte.is_ascii() {
                *share += PRIOR_POSITIONS * typical_share(byte);
            }
        }
        let total: f32 = shares.iter().sum();
        Self {
            is_nucleotides,
            shares: shares.map(|share| share / total),
        }
    }

    /// How often a byte has each value, if only its `significant` bits count.
    pub(super) fn shares(&self, significant: u8) -> [f32; 256] {
        let mut shares = [0.0; 256];
        for (byte, share) in self.shares.iter().enumerate() {
            shares[byte & usize::from(significant)] += share;
        }
        shares
    }

    /// Each class as a filter sees it that looks only at the `significant` bits of a byte.
    pub(super) fn project(&self, classes: &[ByteSet], significant: u8) -> Projection {
        let shares = self.shares(significant);
        let project = |class: &ByteSet| {
            let values: ByteSet = class.bytes().map(|byte| byte & significant).collect();
            let share: f32 = values.bytes().map(|it| shares[usize::from(it)]).sum();
            Projected {
                values,
                count: values.len().max(1) as f32,
                share: share.max(MIN_SHARE),
            }
        };
        Projection {
            significant,
            classes: classes.iter().map(project).collect(),
        }
    }
}

pub(super) struct Projection {
    pub(super) significant: u8,
    pub(super) classes: Vec<Projected>,
}

pub(super) struct Projected {
    pub(super) values: ByteSet,
    /// The number of values, or 1 if there are none.
    pub(super) count: f32,
    /// How often a byte of the text has one of them.
    pub(super) share: f32,
}

/// The share of windows that pass all of some tests. Its floor keeps clear of subnormal numbers,
/// which are slow.
pub(super) fn pass_rate(shares: impl Iterator<Item = f32>) -> f32 {
    shares.fold(1.0, |rate, share| (rate * share).max(1e-20))
}
