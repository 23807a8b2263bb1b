//! Bit-plane search: look for the pattern in one or two bits of every byte.
//!
//! A *plane* is the same bit of each text byte, so it is an eighth of the text's size and one
//! vector covers 512 windows. The pattern's own bits can start at eight places within a byte of the
//! plane. Tables give, for each half of such a byte, the places that agree with it; what agrees with
//! all of them is verified. [`plan`] chooses the planes and [`scan`] runs them.
//!
//! Filtering on one bit of every byte is the idea of SSEF (Külekci 2009), and looking up half bytes
//! in a vector register that of Teddy, in Hyperscan. New here: the planes are chosen from a sample of
//! the text, and are themselves searched with vectors, so that short patterns gain too.
//!
//! It filters on up to 18 bits at a fixed cost, where packed search needs a probe for every one or
//! two bits of a small alphabet. No set-up, about n/64 steps, and O(nm) in the worst case.

mod plan;
mod scan;

use crate::search::{Budget, DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables};
pub(crate) use plan::ChosenPlanes;

pub(crate) fn build(_pattern: &Pattern) -> SharedSearcher {
    SharedSearcher::new(BitPlanes)
}

struct BitPlanes;

impl Tables for BitPlanes {}

impl SingleSearcher for BitPlanes {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let planes = ChosenPlanes::from_sample(context, text, from);
        planes.advance(context, text, from, &mut { Budget::UNLIMITED }, out)?;
        DONE
    }
}
