//! Shift-Or: Shift-And with every bit complemented.
//!
//! A 0 marks a prefix that matches. The shift brings in the 0 that starts a new prefix for free,
//! which saves one operation for each text byte. Wherever it can, the search takes many steps
//! as one; see [`Leaps`].
//!
//! O(n) up to the word size w; beyond it O(n⌈m/w⌉) in the worst case and O(n) on average.
//! Baeza-Yates and Gonnet (1992).

pub(crate) mod simd;

use super::bit_state::{BitState, Masks, Word};
use super::hot_loop::{for_each_byte, rare};
use super::leaps::{Leaps, SINGLE_STEPS};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    match pattern.len() {
        ..=64 => scalar(ScalarShiftOr::<u64, false>::new(pattern)),
        _ => scalar(ScalarShiftOr::<u64, true>::new(pattern)),
    }
}

pub(crate) fn build_u128(pattern: &Pattern) -> SharedSearcher {
    scalar(ScalarShiftOr::<u128, false>::new(pattern))
}

struct ScalarShiftOr<W, const WIDE: bool> {
    masks: Masks<W>,
    leaps: Box<Leaps<W, false>>,
}

impl<W: Word, const WIDE: bool> ScalarShiftOr<W, WIDE> {
    fn new(pattern: &[u8]) -> Self {
        Self {
            masks: Masks::complemented(pattern.iter()),
            leaps: Leaps::new(pattern),
        }
    }
}

impl<W: Word, const WIDE: bool> Tables for ScalarShiftOr<W, WIDE> {
    fn heap_bytes(&self) -> usize {
        self.masks.heap_bytes() + size_of_val(&*self.leaps)
    }
}

impl<W: Word, const WIDE: bool> Scalar for ScalarShiftOr<W, WIDE> {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        vec![
            self.masks
                .table("masks, with position 0 on the right", pattern),
        ]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let mut scratch = self.masks.scratch();
        let mut state = BitState::<W, WIDE>::new(&self.masks, &mut scratch);
        let mut at = 0;
        while at < text.len() {
            if !hook.listens()
                && let Some(word) = state.only_word()
            {
                (at, *word) = self.leaps.run(text, at, *word, out)?;
            }
            let end = text.len().min(at + SINGLE_STEPS);
            for_each_byte(
                text,
                at..end,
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
            )?;
            at = end;
        }
        DONE
    }
}
