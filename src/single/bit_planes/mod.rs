//! Bit-plane search: look for the pattern in one or two bits of every byte.
//!
//! A *plane* is the same bit of each text byte, so it is an eighth of the text's size and one
//! vector covers 512 windows. The pattern's own bits can start at eight places within a byte of the
//! plane. Tables give, for each half of such a byte, the places that agree with it; what agrees with
//! all of them is verified. [`plan`] chooses the planes and [`scan`] runs them.
//!
//! It filters on up to 18 bits at a fixed cost, where packed search needs a probe for every one or
//! two bits of a small alphabet. No set-up, about n/64 steps, and O(nm) in the worst case.

mod plan;
mod scan;

use super::auto::Course;
use super::searcher::{Boxed, Query, Searcher, Tables};
use super::support::{Budget, DONE, Flow, Matches, Pattern};
pub(super) use plan::Planes;

pub(super) fn build(_pattern: &Pattern) -> Boxed {
    Box::new(BitPlanes)
}

struct BitPlanes;

impl Tables for BitPlanes {}

impl Searcher for BitPlanes {
    fn search(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        _: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        let planes = Planes::from_sample(query, text, from);
        planes.advance(query, text, from, &mut { Budget::UNLIMITED }, out)?;
        DONE
    }
}
