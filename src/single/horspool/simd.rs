//! Horspool with an unrolled vector scan.
//!
//! Vectorised: the test of a window, which compares its last, first and middle bytes before the
//! rest, for 128 windows at once. What remains: the shift table, which moves on from the last of
//! those windows by that window's last byte.

use super::Shifts;
use crate::simd::{BLOCK, Simd, Vector};
use crate::single::searcher::{Boxed, Tables, Vectorised, vectorised};
use crate::single::support::{DONE, Flow, Matches, Pattern, Probes};

const GUARDS: usize = 3;

pub(in crate::single) fn build(pattern: &Pattern) -> Boxed {
    vectorised(HorspoolSimd(Shifts::new(pattern)))
}

struct HorspoolSimd(Shifts);

impl Tables for HorspoolSimd {}

impl Vectorised for HorspoolSimd {
    #[inline(always)]
    fn search<V: Vector>(
        &self,
        simd: Simd<V>,
        pattern: &Pattern,
        text: &[u8],
        out: &mut Matches<'_>,
    ) -> Flow {
        let m = pattern.len();
        let last_bytes = &text[m - 1..];
        let guards = Probes::<V, GUARDS>::new(simd, pattern, [m - 1, 0, m / 2], text);
        let mut first = 0;
        loop {
            let survivors = guards.survivors_of_two(first);
            if survivors != [0, 0] {
                for (block, mut survivors) in [(first, survivors[0]), (first + BLOCK, survivors[1])]
                {
                    if m <= GUARDS {
                        out.push_mask(simd, block, survivors)?;
                        continue;
                    }
                    while survivors != 0 {
                        let start = block + survivors.trailing_zeros() as usize;
                        if pattern.first_mismatch(simd, text, start, 0) == m {
                            out.push(start)?;
                        }
                        survivors &= survivors - 1;
                    }
                }
            }
            let last = first + 2 * BLOCK - 1;
            let Some(&byte) = last_bytes.get(last) else {
                return DONE;
            };
            first = last + self.0.of(byte);
        }
    }
}
