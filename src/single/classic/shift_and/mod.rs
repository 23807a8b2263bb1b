//! Shift-And: follow every prefix of the pattern at once, one bit for each.
//!
//! Bit `i` of the state says that the first `i + 1` pattern bytes end at the current text byte.
//! A step extends every prefix, starts a new one, and keeps those that expected this byte. For
//! `atat` over `atat` the state runs 0001 0010 0101 1010, and the top bit is a match.
//! Wherever it can, the search takes many such steps as one; see [`Leaps`].
//!
//! O(n) up to the word size w; beyond it O(n⌈m/w⌉) in the worst case and O(n) on average.
//! Baeza-Yates and Gonnet (1992); Wu and Manber (1992).

pub(crate) mod simd;

use super::bit_state::{BitState, Masks, Word};
use super::hot_loop::{for_each_byte, rare};
use super::leaps::{Leaps, SINGLE_STEPS};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    match pattern.len() {
        ..=64 => scalar(ScalarShiftAnd::<u64, false>::new(pattern)),
        _ => scalar(ScalarShiftAnd::<u64, true>::new(pattern)),
    }
}

pub(crate) fn build_u128(pattern: &Pattern) -> SharedSearcher {
    scalar(ScalarShiftAnd::<u128, false>::new(pattern))
}

struct ScalarShiftAnd<W, const WIDE: bool> {
    masks: Masks<W>,
    leaps: Box<Leaps<W, true>>,
}

impl<W: Word, const WIDE: bool> ScalarShiftAnd<W, WIDE> {
    fn new(pattern: &[u8]) -> Self {
        Self {
            masks: Masks::new(pattern.iter()),
            leaps: Leaps::new(pattern),
        }
    }
}

impl<W: Word, const WIDE: bool> Tables for ScalarShiftAnd<W, WIDE> {
    fn heap_bytes(&self) -> usize {
        self.masks.heap_bytes() + size_of_val(&*self.leaps)
    }
}

impl<W: Word, const WIDE: bool> Scalar for ScalarShiftAnd<W, WIDE> {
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
                    state.shift_and(W::ONE, byte);
                    hook.note(|| state.show(pattern.len()));
                    if state.last_is(true) {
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

#[test]
fn states_of_the_textbook_example_and_their_complements() {
    let (plain, complemented) = (
        Masks::new(b"atat".iter()),
        Masks::complemented(b"atat".iter()),
    );
    let mut and = BitState::<u64, false>::new(&plain, &mut []);
    let mut or = BitState::<u64, false>::new(&complemented, &mut []);
    let states = b"atacgatata".map(|byte| {
        and.shift_and(1, byte);
        or.shift_or(byte);
        assert_eq!(or.first_word(), !and.first_word());
        format!("{:04b}", and.first_word())
    });
    assert_eq!(
        states.join(" "),
        "0001 0010 0101 0000 0000 0001 0010 0101 1010 0101"
    );
}
