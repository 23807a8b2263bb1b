//! A pattern with its limit of mismatches, and counting those in one window.

use crate::search::{ByteSet, CASE_BIT, Error, is_base, typical_share};

/// With classes, a pattern this long takes half a GiB.
const MAX_LEN: usize = 1 << 24;
const WORD: usize = 8;
/// Two vectors of any CPU, and all of most primers.
const HEAD_LEN: usize = 32;

/// Each position accepts the bytes that equal `bytes[i]` once the bits `ignored[i]` are set in them.
/// That is exact for one byte and for a letter in both cases. For another class it may accept too
/// much, and then gives a quick lower bound of the mismatches.
pub(crate) struct Pattern {
    bytes: Vec<u8>,
    ignored: Vec<u8>,
    classes: Option<Vec<ByteSet>>,
    /// The start of `bytes` and of `ignored`, padded with positions that accept any byte.
    head: [[u8; HEAD_LEN]; 2],
    /// The most mismatches in a match.
    pub(super) k: usize,
}

impl Pattern {
    pub(super) fn literal(bytes: &[u8], ignore_case: bool, k: usize) -> Result<Self, Error> {
        check(bytes.len(), k)?;
        let case_bit = |byte: &u8| {
            if ignore_case && byte.is_ascii_alphabetic() {
                CASE_BIT
            } else {
                0
            }
        };
        let folded = bytes.iter().map(|byte| byte | case_bit(byte)).collect();
        Ok(Self::new(
            folded,
            bytes.iter().map(case_bit).collect(),
            None,
            k,
        ))
    }

    pub(super) fn with_classes(
        classes: &[ByteSet],
        ignore_case: bool,
        k: usize,
    ) -> Result<Self, Error> {
        check(classes.len(), k)?;
        let classes: Vec<_> = classes
            .iter()
            .map(|it| it.ignoring_case(ignore_case))
            .collect();
        let bits = |class: &ByteSet| {
            let (in_any, in_all) = class
                .bytes()
                .fold((0, u8::MAX), |(any, all), byte| (any | byte, all & byte));
            (in_any, in_any & !in_all)
        };
        let (bytes, ignored) = classes.iter().map(bits).unzip();
        Ok(Self::new(bytes, ignored, Some(classes), k))
    }

    fn new(bytes: Vec<u8>, ignored: Vec<u8>, classes: Option<Vec<ByteSet>>, k: usize) -> Self {
        let padded = |all: &[u8]| std::array::from_fn(|at| all.get(at).copied().unwrap_or(u8::MAX));
        Self {
            head: [padded(&bytes), padded(&ignored)],
            bytes,
            ignored,
            classes,
            k,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Unless it has classes: its bytes, and whether they ignore case.
    pub(super) fn as_literal(&self) -> Option<(&[u8], bool)> {
        let ignores_case = || self.ignored.contains(&CASE_BIT);
        self.classes
            .is_none()
            .then(|| (&self.bytes[..], ignores_case()))
    }

    /// The bytes that a position accepts.
    pub(super) fn class(&self, at: usize) -> ByteSet {
        match &self.classes {
            Some(classes) => classes[at],
            None => ByteSet::from_iter([self.bytes[at], self.bytes[at] & !self.ignored[at]]),
        }
    }

    #[inline(always)]
    pub(super) fn accepts(&self, at: usize, byte: u8) -> bool {
        match &self.classes {
            Some(classes) => classes[at].contains(byte),
            None => byte | self.ignored[at] == self.bytes[at],
        }
    }

    /// Whether the window that `text` starts with is plainly no match. This follows no pointer, which
    /// matters among thousands of patterns.
    #[inline(always)]
    pub(super) fn rules_out(&self, text: &[u8]) -> bool {
        let (Some(window), [bytes, ignored]) = (text.first_chunk::<HEAD_LEN>(), &self.head) else {
            return false;
        };
        let differences: [u8; HEAD_LEN] =
            std::array::from_fn(|at| u8::from(window[at] | ignored[at] != bytes[at]));
        let words = differences
            .as_chunks()
            .0
            .iter()
            .map(|&word| u64::from_le_bytes(word));
        sum_of_bytes(words.sum()) > self.k
    }

    /// The mismatches of a window, unless they are more than k. It compares eight bytes at a time.
    #[inline(always)]
    pub(super) fn verify(&self, window: &[u8]) -> Option<usize> {
        /// Giving up is tested only this often, since the test is hard to predict.
        const WORDS_PER_TEST: usize = 4;
        let m = self.len();
        if m < WORD {
            return self.verify_by_bytes(window);
        }
        let (window, ignored) = (&window[..m], &self.ignored[..m]);
        // Has a 1 in each of the eight bytes from `at` that is a mismatch.
        let differences = |at: usize| {
            const LOW_BITS: u64 = u64::from_le_bytes([0x7f; WORD]);
            let word = |bytes: &[u8]| {
                u64::from_le_bytes(*bytes[at..].first_chunk().expect("it ends within m"))
            };
            let xor = (word(window) | word(ignored)) ^ word(&self.bytes);
            ((((xor & LOW_BITS) + LOW_BITS) | xor) & !LOW_BITS) >> 7
        };
        // The last word overlaps the one before it, and those bytes are shifted out.
        let whole = (m - 1) / WORD;
        let (mut count, mut pending) = (0, differences(m - WORD) >> (8 * (WORD * (whole + 1) - m)));
        for i in 0..whole {
            pending += differences(WORD * i);
            if i % WORDS_PER_TEST == WORDS_PER_TEST - 1 {
                count += sum_of_bytes(std::mem::take(&mut pending));
                if count > self.k {
                    return None;
                }
            }
        }
        match count + sum_of_bytes(pending) {
            count if count > self.k => None,
            _ if self.classes.is_some() => self.verify_by_bytes(window),
            count => Some(count),
        }
    }

    fn verify_by_bytes(&self, window: &[u8]) -> Option<usize> {
        let count = (0..self.len())
            .filter(|&at| !self.accepts(at, window[at]))
            .count();
        (count <= self.k).then_some(count)
    }

    /// For each position, a guess at the share of the text's bytes that it accepts.
    pub(super) fn shares(&self) -> Vec<f32> {
        const BASES: &[u8] = b"ACGT";
        let classes = || (0..self.len()).map(|at| self.class(at).ignoring_case(true));
        let bases = |class: ByteSet| BASES.iter().filter(|&&base| class.contains(base)).count();
        if 10 * classes().filter(|class| class.bytes().any(is_base)).count() >= 9 * self.len() {
            return classes()
                .map(|class| bases(class).max(1) as f32 / BASES.len() as f32)
                .collect();
        }
        // A byte that the pattern has several times is likely to be as frequent in the text.
        let mut counts = [0usize; 256];
        self.bytes
            .iter()
            .for_each(|&byte| counts[usize::from(byte)] += 1);
        let share = |at: usize| {
            let repeats = counts[usize::from(self.bytes[at])] - 1;
            let typical: f32 = self.class(at).bytes().map(typical_share).sum();
            typical.max(repeats as f32 / self.len() as f32).min(1.0)
        };
        (0..self.len()).map(share).collect()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        2 * self.len() + self.classes.as_deref().map_or(0, size_of_val)
    }
}

/// They must add up to less than 256.
#[inline(always)]
fn sum_of_bytes(word: u64) -> usize {
    (word.wrapping_mul(u64::from_le_bytes([1; WORD])) >> 56) as usize
}

fn check(len: usize, k: usize) -> Result<(), Error> {
    match len {
        0 => Err(Error::EmptyPattern),
        _ if k >= len => Err(Error::TooManyMismatches { k, len }),
        1..=MAX_LEN => Ok(()),
        _ => Err(Error::PatternTooLarge {
            limit: format!(
                "it has {len} positions, and a search with mismatches takes at most {MAX_LEN}"
            ),
        }),
    }
}
