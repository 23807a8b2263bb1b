//! Horspool: whatever happens in a window, shift by its last byte.
//!
//! The shift aligns that byte with its last occurrence in the pattern, the final position aside.
//! For `announce` the shifts are a 7, c 1, n 2, o 4, u 3, and 8 for any other byte.
//!
//! O(m + σ) to build, O(nm) in the worst case, and about n / min(m, σ) windows on random text.
//! Horspool (1980).

pub(crate) mod simd;
pub(crate) mod unrolled;

use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable, matches_at};

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    scalar(Horspool(Shifts::new(pattern)))
}

/// For each byte, the distance from its last occurrence before the pattern's end to that end.
pub(super) struct Shifts([u32; 256]);

impl Shifts {
    pub(super) fn new(pattern: &[u8]) -> Self {
        let last = pattern.len() - 1;
        let mut shifts = [pattern.len() as u32; 256];
        for (i, &byte) in pattern[..last].iter().enumerate() {
            shifts[usize::from(byte)] = (last - i) as u32;
        }
        Self(shifts)
    }

    #[inline(always)]
    pub(super) fn of(&self, byte: u8) -> usize {
        self.0[usize::from(byte)] as usize
    }
}

struct Horspool(Shifts);

impl Tables for Horspool {}

impl Scalar for Horspool {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        vec![TraceTable::by_byte(
            "shift by the window's last byte",
            pattern,
            |byte| self.0.of(byte),
        )]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let (rest, last) = (&pattern[..pattern.len() - 1], pattern[pattern.len() - 1]);
        let last_bytes = &text[rest.len()..];
        let mut start = 0;
        while let Some(&byte) = last_bytes.get(start) {
            hook.window(start);
            hook.compare(start + rest.len(), 1);
            if byte == last && matches_at(rest, text, start, hook) {
                out.push(start)?;
            }
            start += self.0.of(byte);
        }
        DONE
    }
}

#[test]
fn shifts_and_windows_of_the_textbook_example() {
    struct Windows(Vec<usize>);
    impl Hook for Windows {
        fn window(&mut self, start: usize) {
            self.0.push(start);
        }
    }

    let horspool = Horspool(Shifts::new(b"announce"));
    assert_eq!(
        b"acnoue_".map(|byte| horspool.0.of(byte)),
        [7, 1, 2, 4, 3, 8, 8]
    );
    let (mut windows, mut out) = (Windows(Vec::new()), Matches::counting());
    let text = b"CPM_annual_conference_announce";
    assert_eq!(
        horspool.search(b"announce", text, &mut out, &mut windows),
        DONE
    );
    assert_eq!((windows.0, out.len()), (vec![0, 3, 11, 13, 21, 22], 1));
}
