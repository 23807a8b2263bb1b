//! A pattern with its limit of mismatches, and counting those in one window.

use crate::search::{ByteSet, CASE_BIT, Error, is_base, typical_share};

/// With classes, a pattern this long takes half a GiB.
const MAX_LEN: usize = 1 << 24;
const WORD: usize = 8;
/// The words in a [`Head`].
const HEAD_WORDS: usize = 4;

/// Each position accepts the bytes that equal `bytes[i]` once the bits `ignored[i]` are set in them.
/// That is exact for one byte and for a letter in both cases. For another class it may accept too
/// much, and then gives a quick lower bound of the mismatches.
pub(crate) struct MismatchPattern {
    bytes: Vec<u8>,
    ignored: Vec<u8>,
    classes: Option<Vec<ByteSet>>,
    /// The most mismatches in a match.
    pub(super) k: usize,
}

impl MismatchPattern {
    pub(super) fn literal(bytes: &[u8], ignore_case: bool, k: usize) -> Result<Self, Error> {
        check(bytes.len(), k)?;
        let case_bit = |byte: &u8| {
            if ignore_case && byte.is_ascii_alphabetic() {
                CASE_BIT
            } else {
                0
            }
        };
        Ok(Self {
            bytes: bytes.iter().map(|byte| byte | case_bit(byte)).collect(),
            ignored: bytes.iter().map(case_bit).collect(),
            classes: None,
            k,
        })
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
        Ok(Self {
            bytes,
            ignored,
            classes: Some(classes),
            k,
        })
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

    pub(super) fn head(&self) -> Head {
        let padded = |all: &[u8]| {
            let byte = |at: usize| all.get(at).copied().unwrap_or(u8::MAX);
            std::array::from_fn(|word| {
                u64::from_le_bytes(std::array::from_fn(|i| byte(WORD * word + i)))
            })
        };
        Head {
            bytes: padded(&self.bytes),
            ignored: padded(&self.ignored),
        }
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
        let differences = |at: usize| {
            let word = |bytes: &[u8]| {
                u64::from_le_bytes(*bytes[at..].first_chunk().expect("it ends within m"))
            };
            unequal_bytes(word(window) | word(ignored), word(&self.bytes))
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

/// The start of a pattern in one cache line, padded with positions that accept any byte. Among
/// thousands of patterns, following the pointers of each would take longer than comparing.
#[repr(align(64))]
pub(super) struct Head {
    bytes: [u64; HEAD_WORDS],
    ignored: [u64; HEAD_WORDS],
}

impl Head {
    /// The least that the mismatches can be, of the window that `text` starts with.
    #[inline(always)]
    pub(super) fn least_mismatches(&self, text: &[u8]) -> usize {
        let Some(words) = text.as_chunks().0.first_chunk::<HEAD_WORDS>() else {
            return 0;
        };
        let unequal = |i: usize| {
            unequal_bytes(
                u64::from_le_bytes(words[i]) | self.ignored[i],
                self.bytes[i],
            )
        };
        sum_of_bytes((0..HEAD_WORDS).map(unequal).sum())
    }
}

/// Has a 1 in each byte in which the two differ.
#[inline(always)]
fn unequal_bytes(a: u64, b: u64) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; WORD]);
    let xor = a ^ b;
    ((((xor & LOW_BITS) + LOW_BITS) | xor) & !LOW_BITS) >> 7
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
