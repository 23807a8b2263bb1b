//! The naive algorithm: compare the pattern with every window.
//!
//! O(nm) in the worst case. On most texts the first byte settles it, so about n bytes are read.

use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, matches_at};

pub(crate) fn build(_pattern: &Pattern) -> SharedSearcher {
    scalar(BruteForce)
}

struct BruteForce;

impl Tables for BruteForce {}

impl Scalar for BruteForce {
    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let (first, rest) = (pattern[0], &pattern[1..]);
        for (start, &byte) in text[..text.len() - rest.len()].iter().enumerate() {
            hook.window(start);
            hook.compare(start, 1);
            if byte == first && matches_at(rest, text, start + 1, hook) {
                out.push(start)?;
            }
        }
        DONE
    }
}
