//! Shift-And and Shift-Or, tuned: they take many steps as one wherever they can; see [`Leaps`].
//!
//! The states and the bounds are those of the plain versions.

use super::bit_state::{BitState, Masks, Word};
use super::hot_loop::{for_each_byte, rare};
use super::leaps::{Leaps, SINGLE_STEPS};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build<const ACTIVE: bool>(pattern: &Pattern) -> SharedSearcher {
    match pattern.len() {
        ..=64 => scalar(ShiftUnrolled::<u64, false, ACTIVE>::new(pattern)),
        _ => scalar(ShiftUnrolled::<u64, true, ACTIVE>::new(pattern)),
    }
}

pub(crate) fn build_u128<const ACTIVE: bool>(pattern: &Pattern) -> SharedSearcher {
    scalar(ShiftUnrolled::<u128, false, ACTIVE>::new(pattern))
}

/// `ACTIVE` is the bit of a prefix that matches: 1 for Shift-And, 0 for Shift-Or.
struct ShiftUnrolled<W, const WIDE: bool, const ACTIVE: bool> {
    masks: Masks<W>,
    leaps: Box<Leaps<W, ACTIVE>>,
}

impl<W: Word, const WIDE: bool, const ACTIVE: bool> ShiftUnrolled<W, WIDE, ACTIVE> {
    fn new(pattern: &[u8]) -> Self {
        Self {
            masks: match ACTIVE {
                true => Masks::new(pattern.iter()),
                false => Masks::complemented(pattern.iter()),
            },
            leaps: Leaps::new(pattern),
        }
    }
}

impl<W: Word, const WIDE: bool, const ACTIVE: bool> Tables for ShiftUnrolled<W, WIDE, ACTIVE> {
    fn heap_bytes(&self) -> usize {
        self.masks.heap_bytes() + size_of_val(&*self.leaps)
    }
}

impl<W: Word, const WIDE: bool, const ACTIVE: bool> Scalar for ShiftUnrolled<W, WIDE, ACTIVE> {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        vec![(self.masks).table("masks, with position 0 on the right", pattern)]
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
                    match ACTIVE {
                        true => state.shift_and(W::ONE, byte),
                        false => state.shift_or(byte),
                    }
                    hook.note(|| state.show(pattern.len()));
                    if state.last_is(ACTIVE) {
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
