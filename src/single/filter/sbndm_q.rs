//! SBNDMq: BNDM simplified, and started on a q-gram.
//!
//! It does not track prefixes: when the state dies, the window moves just past the byte that
//! killed it. It reads q bytes before the first test, with q chosen so that most windows end
//! there, which makes that branch predictable and the shift a constant m − q + 1.
//!
//! O(nm) steps in the worst case, each on ⌈m/w⌉ words. Ďurian, Holub, Peltola and Tarhio (2009).

use crate::search::{DONE, Flow, Matches, Pattern, selective_len};
use crate::single::classic::bit_state::{BitState, Masks};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

/// About one window in this many should outlive its first q-gram.
const CANDIDATE_ODDS: usize = 16;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let m = pattern.len();
    match selective_len(pattern, CANDIDATE_ODDS * m).max(2).min(m) {
        1 => build_with::<1>(pattern),
        2 => build_with::<2>(pattern),
        3 => build_with::<3>(pattern),
        4 | 5 => build_with::<4>(pattern),
        6 | 7 => build_with::<6>(pattern),
        8..12 => build_with::<8>(pattern),
        _ => build_with::<12>(pattern),
    }
}

fn build_with<const Q: usize>(pattern: &[u8]) -> SharedSearcher {
    let masks = Masks::new(pattern.iter().rev());
    match pattern.len() {
        ..=64 => scalar(Sbndm::<Q, false>(masks)),
        _ => scalar(Sbndm::<Q, true>(masks)),
    }
}

struct Sbndm<const Q: usize, const WIDE: bool>(Masks<u64>);

impl<const Q: usize, const WIDE: bool> Tables for Sbndm<Q, WIDE> {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<const Q: usize, const WIDE: bool> Scalar for Sbndm<Q, WIDE> {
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
        let before_gram = pattern.len() - Q;
        let grams = &text[before_gram..];
        let mut scratch = self.0.scratch();
        let mut state = BitState::<u64, WIDE>::new(&self.0, &mut scratch);
        let mut start = 0;
        while let Some(gram) = grams.get(start..start + Q) {
            hook.window(start);
            hook.read(start + before_gram, Q);
            state.load(gram[Q - 1]);
            for &byte in gram[..Q - 1].iter().rev() {
                state.shift_and(0, byte);
            }
            hook.note(|| state.show(pattern.len()));
            let mut unread = before_gram;
            while state.any() {
                if unread == 0 {
                    out.push(start)?;
                    break;
                }
                unread -= 1;
                hook.read(start + unread, 1);
                state.shift_and(0, text[start + unread]);
                hook.note(|| state.show(pattern.len()));
            }
            start += unread + 1;
        }
        DONE
    }
}
