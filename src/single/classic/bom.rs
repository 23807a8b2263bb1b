//! Backward Oracle Matching: read a window backwards through the factor oracle.
//!
//! The oracle of the reversed pattern has only m + 1 states. It accepts every factor and a few
//! other strings, so a missing transition proves that the bytes read are in no match, and the
//! window moves past them. The only string of m bytes that it accepts is the pattern.
//!
//! O(mσ) to build, where σ counts the pattern's distinct bytes, and O(nm) in the worst case; it
//! reads nearly as few bytes as BNDM. Allauzen, Crochemore and Raffinot (1999).

use crate::search::{ByteClasses, DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

/// No transition leads to the initial state, so its number can stand for none.
const NO_TRANSITION: u32 = 0;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let classes = ByteClasses::new(pattern);
    let width = classes.count();
    let mut transitions = vec![NO_TRANSITION; (pattern.len() + 1) * width];
    // For each state, the state reached by its longest repeated suffix.
    let mut supply = vec![None; pattern.len() + 1];
    for (previous, &byte) in pattern.iter().rev().enumerate() {
        let (new, class) = (previous + 1, classes.of(byte));
        let mut state = Some(previous);
        while let Some(from) = state
            && transitions[from * width + class] == NO_TRANSITION
        {
            transitions[from * width + class] = (new * width) as u32;
            state = supply[from];
        }
        supply[new] =
            Some(state.map_or(0, |from| transitions[from * width + class] as usize / width));
    }
    let initial = std::array::from_fn(|byte| transitions[classes.of(byte as u8)]);
    scalar(Bom {
        initial,
        classes,
        transitions,
    })
}

struct Bom {
    /// The initial state's row by byte, which saves the first step its class look-up.
    initial: [u32; 256],
    classes: ByteClasses,
    /// A row for each state. States are stored as the index of their row's first entry.
    transitions: Vec<u32>,
}

impl Tables for Bom {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.transitions[..])
    }
}

impl Scalar for Bom {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        let width = self.classes.count();
        let target = |state, byte| match self.transitions[state * width + self.classes.of(byte)] {
            NO_TRANSITION => "-".to_owned(),
            row => (row as usize / width).to_string(),
        };
        vec![TraceTable::transitions(
            "factor oracle of the reversed pattern",
            pattern,
            target,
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
        let mut start = 0;
        while start <= text.len() - m {
            hook.window(start);
            hook.read(start + m - 1, 1);
            let window = &text[start..][..m];
            let mut unread = m - 1;
            let mut state = self.initial[usize::from(window[unread])];
            while state != NO_TRANSITION {
                hook.note(|| format!("state {}", state as usize / self.classes.count()));
                if unread == 0 {
                    out.push(start)?;
                    break;
                }
                unread -= 1;
                hook.read(start + unread, 1);
                state = self.transitions[state as usize + self.classes.of(window[unread])];
            }
            start += unread + 1;
        }
        DONE
    }
}
