//! Boyer-Moore: compare from right to left, and take the larger of two safe shifts.
//!
//! The *bad-character* rule aligns the mismatched text byte with its last occurrence in the
//! pattern. The *strong good-suffix* rule aligns the matched suffix with its previous occurrence
//! that has a different byte before it. After a match the pattern moves by its period, and Galil's
//! rule skips the prefix that is then known to match.
//!
//! O(m + σ) to build, O(n) in the worst case, and n/m bytes read at best. Boyer and Moore (1977);
//! Galil (1979).

pub(crate) mod simd;

use std::cmp::Ordering;

use super::horspool::Shifts;
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    scalar(BoyerMoore::new(pattern))
}

struct BoyerMoore {
    bad_character: Shifts,
    /// The shift for each number of bytes left unmatched. The first is the period.
    good_suffix: Vec<u32>,
}

impl BoyerMoore {
    fn new(pattern: &[u8]) -> Self {
        Self {
            bad_character: Shifts::new(pattern),
            good_suffix: good_suffix_shifts(pattern),
        }
    }

    fn period(&self) -> usize {
        self.good_suffix[0] as usize
    }

    /// The shift after the last `matched` bytes of `window` matched and the next did not.
    #[inline(always)]
    fn shift(&self, window: &[u8], matched: usize) -> usize {
        let (bad_character, good_suffix) = self.shifts(window, matched);
        bad_character.max(good_suffix)
    }

    #[inline(always)]
    fn shifts(&self, window: &[u8], matched: usize) -> (usize, usize) {
        let unmatched = window.len() - matched;
        let bad_character = self.bad_character.of(window[unmatched - 1]);
        (
            bad_character.saturating_sub(matched),
            self.good_suffix[unmatched] as usize,
        )
    }

    /// Which rule gives that shift, for a trace.
    fn rule(&self, window: &[u8], matched: usize) -> String {
        let (bad, good) = self.shifts(window, matched);
        match bad.cmp(&good) {
            Ordering::Greater => format!("bad-character rule (good suffix allows {good})"),
            Ordering::Less => format!("good-suffix rule (bad character allows {bad})"),
            Ordering::Equal => "both rules agree".to_owned(),
        }
    }
}

fn good_suffix_shifts(pattern: &[u8]) -> Vec<u32> {
    let m = pattern.len();
    let mut shifts = vec![0; m + 1];
    // Where the longest border of each suffix starts. A border that cannot be extended to the
    // left is an earlier occurrence of a suffix, with a different byte before it.
    let mut border_start = vec![m as u32 + 1; m + 1];
    let mut border = m + 1;
    for suffix in (1..=m).rev() {
        while border <= m && pattern[suffix - 1] != pattern[border - 1] {
            if shifts[border] == 0 {
                shifts[border] = (border - suffix) as u32;
            }
            border = border_start[border] as usize;
        }
        border -= 1;
        border_start[suffix - 1] = border as u32;
    }
    // A suffix with no such occurrence aligns with the pattern's longest border that fits in it.
    for (unmatched, shift) in shifts.iter_mut().enumerate() {
        if *shift == 0 {
            *shift = border as u32;
        }
        if unmatched == border {
            border = border_start[border] as usize;
        }
    }
    shifts
}

impl Tables for BoyerMoore {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.good_suffix[..])
    }
}

impl Scalar for BoyerMoore {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        let shifts = self.good_suffix.iter().map(u32::to_string).collect();
        vec![
            TraceTable::by_byte(
                "bad-character shift, less the bytes matched",
                pattern,
                |byte| self.bad_character.of(byte),
            ),
            TraceTable::by_number(
                "strong good-suffix shift",
                "unmatched",
                vec![("shift".to_owned(), shifts)],
            ),
        ]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let m = pattern.len();
        let (last, last_bytes) = (pattern[m - 1], &text[m - 1..]);
        let (mut start, mut known) = (0, 0);
        while let Some(&byte) = last_bytes.get(start) {
            hook.window(start);
            if byte != last {
                // With nothing matched, the good-suffix shift is never the larger one.
                hook.compare(start + m - 1, 1);
                hook.note(|| self.rule(&text[start..][..m], 0));
                (start, known) = (start + self.bad_character.of(byte), 0);
                continue;
            }
            let window = &text[start..][..m];
            let pairs = window[known..].iter().zip(&pattern[known..]).rev();
            let matched = pairs.take_while(|(a, b)| a == b).count();
            let compared = (m - known).min(matched + 1);
            hook.compare(start + m - compared, compared);
            if known + matched == m {
                hook.note(|| "the period, and Galil's rule".to_owned());
                out.push(start)?;
                (start, known) = (start + self.period(), m - self.period());
            } else {
                hook.note(|| self.rule(window, matched));
                (start, known) = (start + self.shift(window, matched), 0);
            }
        }
        DONE
    }
}

#[test]
fn good_suffix_shifts_are_the_strong_ones() {
    assert_eq!(
        good_suffix_shifts(b"abaababaabaab"),
        [8, 8, 8, 8, 8, 8, 8, 8, 3, 11, 11, 6, 13, 1]
    );
}
