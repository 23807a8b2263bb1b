//! Knuth-Morris-Pratt: never move back in the text.
//!
//! After a mismatch, the longest *border* of what has matched (a proper prefix that is also a
//! suffix) still matches. The strong failure function passes over borders that would expect the
//! byte that has just failed. The prefixes of `ababaca` have borders 0 0 1 2 3 0 1.
//!
//! O(m) to build and at most 2n comparisons. Knuth, Morris and Pratt (1977).

pub(crate) mod simd;

use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    scalar(Kmp::new(pattern))
}

/// Not even the empty border can go on: the text byte is in no match.
const NO_BORDER: u32 = u32::MAX;

struct Kmp {
    /// For each number of matched bytes, from 0 to m, how many still match after a mismatch.
    failure: Vec<u32>,
}

impl Kmp {
    fn new(pattern: &Pattern) -> Self {
        let mut failure = borders(pattern);
        for matched in 1..pattern.len() {
            let border = failure[matched] as usize;
            if pattern.accepts(border, pattern[matched]) {
                failure[matched] = failure[border];
            }
        }
        Self { failure }
    }
}

/// The length of the longest border of each prefix, from the empty one to the whole pattern.
fn borders(pattern: &Pattern) -> Vec<u32> {
    let mut borders = vec![NO_BORDER; pattern.len() + 1];
    let mut border = NO_BORDER;
    for (i, &byte) in pattern.iter().enumerate() {
        while border != NO_BORDER && !pattern.accepts(border as usize, byte) {
            border = borders[border as usize];
        }
        border = border.wrapping_add(1);
        borders[i + 1] = border;
    }
    borders
}

impl Tables for Kmp {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.failure[..])
    }
}

impl Scalar for Kmp {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        let row = |name: &str, values: &[u32]| {
            let show = |&len: &u32| {
                if len == NO_BORDER {
                    "-".to_owned()
                } else {
                    len.to_string()
                }
            };
            (name.to_owned(), values.iter().map(show).collect())
        };
        let rows = vec![
            row("border", &borders(&Pattern::new(pattern, false))),
            row("strong failure", &self.failure),
        ];
        vec![TraceTable::by_number(
            "what still matches after a mismatch",
            "matched",
            rows,
        )]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let m = pattern.len();
        let (first, failure) = (pattern[0], &self.failure[..=m]);
        let mut matched = 0;
        for (i, &byte) in text.iter().enumerate() {
            if matched == 0 {
                // Most bytes end here, where no table load delays the next one.
                hook.window(i);
                hook.compare(i, 1);
                if byte != first {
                    continue;
                }
            } else {
                hook.compare(i, 1);
            }
            // `NO_BORDER` is no position of the pattern, and wraps round to 0 below.
            while pattern
                .get(matched as usize)
                .is_some_and(|&expected| expected != byte)
            {
                matched = failure[matched as usize];
                if matched != NO_BORDER {
                    hook.window(i - matched as usize);
                    hook.compare_again(i);
                }
            }
            matched = matched.wrapping_add(1);
            if matched as usize == m {
                out.push(i + 1 - m)?;
                matched = failure[m];
                if matched > 0 {
                    hook.window(i + 1 - matched as usize);
                }
            }
        }
        DONE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn borders_of_every_prefix() {
        let of = |pattern: &[u8]| borders(&Pattern::new(pattern, false)).split_off(1);
        assert_eq!(of(b"ababababca"), [0, 0, 1, 2, 3, 4, 5, 6, 0, 1]);
        assert_eq!(of(b"ababaca"), [0, 0, 1, 2, 3, 0, 1]);
    }

    #[test]
    fn failure_skips_borders_that_expect_the_same_byte() {
        let failure = Kmp::new(&Pattern::new(b"ababaca", false)).failure;
        assert_eq!(
            failure,
            [NO_BORDER, 0, NO_BORDER, 0, NO_BORDER, 3, NO_BORDER, 1]
        );
    }
}
