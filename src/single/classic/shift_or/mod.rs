//! Shift-Or: Shift-And with every bit complemented.
//!
//! A 0 marks a prefix that matches. The shift brings in the 0 that starts a new prefix for free,
//! which saves one operation for each text byte.
//!
//! O(n) up to the word size w; beyond it O(n⌈m/w⌉) in the worst case and O(n) on average.
//! Baeza-Yates and Gonnet (1992).

pub(crate) mod simd;

use super::bit_state::{BitState, Masks};
use super::hot_loop::{for_each_byte, rare};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let masks = Masks::complemented(pattern.iter());
    match pattern.len() {
        ..=64 => scalar(ScalarShiftOr::<false>(masks)),
        _ => scalar(ScalarShiftOr::<true>(masks)),
    }
}

struct ScalarShiftOr<const WIDE: bool>(Masks<u64>);

impl<const WIDE: bool> Tables for ScalarShiftOr<WIDE> {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<const WIDE: bool> Scalar for ScalarShiftOr<WIDE> {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        vec![self.0.table("masks, with position 0 on the right", pattern)]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let mut scratch = self.0.scratch();
        let mut state = BitState::<u64, WIDE>::new(&self.0, &mut scratch);
        for_each_byte(
            text,
            0..text.len(),
            #[inline(always)]
            |i, byte| {
                hook.step(i);
                state.shift_or(byte);
                hook.note(|| state.show(pattern.len()));
                if state.last_is(false) {
                    rare();
                    out.push(i + 1 - pattern.len())?;
                }
                DONE
            },
        )
    }
}
