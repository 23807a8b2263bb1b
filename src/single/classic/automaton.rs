//! The string-matching automaton: one table look-up for each text byte.
//!
//! The state is the length of the longest prefix of the pattern that ends at the current byte.
//! For `ababaca` over `abababacaba` it runs 1 2 3 4 5 4 5 6 7 2 3, and 7 is a match.
//!
//! O(mσ) to build, where σ counts the pattern's distinct bytes, and O(n) to search.

use crate::search::{ByteClasses, DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    scalar(Automaton::new(pattern))
}

struct Automaton {
    classes: ByteClasses,
    /// A row for each state. States are stored as the index of their row's first entry.
    transitions: Vec<u32>,
}

impl Automaton {
    fn new(pattern: &[u8]) -> Self {
        let classes = ByteClasses::new(pattern);
        let width = classes.count();
        let mut transitions = vec![0; (pattern.len() + 1) * width];
        // On a mismatch a state acts as its longest border does, whose row is already complete.
        let mut border = 0;
        for (len, &byte) in pattern.iter().enumerate() {
            let (row, class) = (len * width, classes.of(byte));
            transitions.copy_within(border..border + width, row);
            border = transitions[border + class] as usize;
            transitions[row + class] = (row + width) as u32;
        }
        transitions.copy_within(border..border + width, pattern.len() * width);
        Self {
            classes,
            transitions,
        }
    }

    #[inline(always)]
    fn step(&self, state: usize, byte: u8) -> usize {
        // Adding the class first keeps it off the chain of dependent loads.
        self.transitions[self.classes.of(byte)..][state] as usize
    }
}

impl Tables for Automaton {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.transitions[..])
    }
}

impl Scalar for Automaton {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        let width = self.classes.count();
        let target = |state, byte| (self.step(state * width, byte) / width).to_string();
        vec![TraceTable::transitions(
            "transitions; other bytes lead to 0",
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
        let accepting = pattern.len() * self.classes.count();
        let mut state = 0;
        for (i, &byte) in text.iter().enumerate() {
            hook.step(i);
            state = self.step(state, byte);
            hook.note(|| format!("state {}", state / self.classes.count()));
            if state == accepting {
                out.push(i + 1 - pattern.len())?;
            }
        }
        DONE
    }
}

#[test]
fn states_are_the_longest_matching_prefixes() {
    let automaton = Automaton::new(b"ababaca");
    let mut state = 0;
    let states = b"abababacaba".map(|byte| {
        state = automaton.step(state, byte);
        state / automaton.classes.count()
    });
    assert_eq!(states, [1, 2, 3, 4, 5, 4, 5, 6, 7, 2, 3]);
}
