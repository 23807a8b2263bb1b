//! Shift-And: follow every prefix of the pattern at once, one bit for each.
//!
//! Bit `i` of the state says that the first `i + 1` pattern bytes end at the current text byte.
//! A step extends every prefix, starts a new one, and keeps those that expected this byte. For
//! `atat` over `atat` the state runs 0001 0010 0101 1010, and the top bit is a match.
//!
//! O(n) up to the word size w; beyond it O(n⌈m/w⌉) in the worst case and O(n) on average.
//! Baeza-Yates and Gonnet (1992); Wu and Manber (1992).

pub(crate) mod simd;

use super::bit_state::{BitState, Masks};
use super::hot_loop::{for_each_byte, rare};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let masks = Masks::new(pattern.iter());
    match pattern.len() {
        ..=64 => scalar(ScalarShiftAnd::<false>(masks)),
        _ => scalar(ScalarShiftAnd::<true>(masks)),
    }
}

struct ScalarShiftAnd<const WIDE: bool>(Masks<u64>);

impl<const WIDE: bool> Tables for ScalarShiftAnd<WIDE> {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<const WIDE: bool> Scalar for ScalarShiftAnd<WIDE> {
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
                state.shift_and(1, byte);
                hook.note(|| state.show(pattern.len()));
                if state.last_is(true) {
                    rare();
                    out.push(i + 1 - pattern.len())?;
                }
                DONE
            },
        )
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
