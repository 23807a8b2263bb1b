//! Backward Nondeterministic DAWG Matching: read a window backwards while it is a factor.
//!
//! The state has a bit for each place in the pattern where the bytes read so far occur. When none
//! is left, no match can contain them, and the window moves to the last prefix that was seen.
//!
//! O(nm) steps in the worst case and the optimal O(n log_σ(m) / m) on average, each on ⌈m/w⌉
//! words. Navarro and Raffinot (1998).

use super::bit_state::{BitState, Masks, Word};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let masks = Masks::new(pattern.iter().rev());
    match pattern.len() {
        ..=64 => scalar(Bndm::<u64, false>(masks)),
        _ => scalar(Bndm::<u64, true>(masks)),
    }
}

pub(crate) fn build_u128(pattern: &Pattern) -> SharedSearcher {
    scalar(Bndm::<u128, false>(Masks::new(pattern.iter().rev())))
}

/// The masks are those of the reversed pattern, so the last bit marks a prefix.
struct Bndm<W, const WIDE: bool>(Masks<W>);

impl<W: Word, const WIDE: bool> Tables for Bndm<W, WIDE> {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<W: Word, const WIDE: bool> Scalar for Bndm<W, WIDE> {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        vec![self.0.table("masks, with position 0 on the left", pattern)]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let m = pattern.len();
        let mut scratch = self.0.scratch();
        let mut state = BitState::<W, WIDE>::new(&self.0, &mut scratch);
        let mut start = 0;
        while start <= text.len() - m {
            hook.window(start);
            hook.read(start + m - 1, 1);
            let window = &text[start..][..m];
            let (mut unread, mut shift) = (m - 1, m);
            state.load(window[unread]);
            hook.note(|| state.show(m));
            while state.any() {
                if unread == 0 {
                    out.push(start)?;
                    break;
                }
                if state.last_is(true) {
                    shift = unread;
                }
                unread -= 1;
                hook.read(start + unread, 1);
                state.shift_and(W::ZERO, window[unread]);
                hook.note(|| state.show(m));
            }
            start += shift;
        }
        DONE
    }
}
