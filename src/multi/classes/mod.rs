//! `auto` for patterns with classes: filters propose matches, and a verifier checks every position.
//!
//! [`plan`] gives each pattern to the cheapest of [`planes`], [`grams`], [`literal`] and Shift-And.
//! Each of those makes one pass over a chunk, and their matches are then sorted. A filter whose
//! candidates cost more than Shift-And would leaves the chunk to Shift-And, so a search takes
//! O(n⌈M/w⌉) at worst, as that does.

mod grams;
mod literal;
mod methods;
mod model;
mod plan;
mod planes;
mod verifier;

use std::sync::Arc;

use super::filter::{Allowance, Fallback, Standby};
use super::passes::Passes;
use super::patterns::LiteralGroup;
use super::searcher::Shared;
use super::shift_and;
use crate::search::Error;
use crate::simd::Backend;
use methods::Methods;

/// The units of verification that take as long as Shift-And does for one word and one byte.
const UNITS_PER_WORD: usize = 2;

pub(super) fn build(all: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    let (methods, mut passes) = (Methods::new(all, backend), Vec::new());
    for (method, members) in plan::share_out(&methods, all) {
        let group = LiteralGroup {
            members: &members,
            ..all
        };
        let standby = Standby {
            name: "shift-and",
            build: shift_and::automaton,
            allowance: Allowance {
                base: 0,
                per_word: 8 * UNITS_PER_WORD * group.total_len().div_ceil(64),
                most: usize::MAX / 2,
            },
            price: 0,
            glance: 0,
        };
        passes.push(methods.build(method, &members, Fallback::new(standby, group))?);
    }
    Ok(Arc::new(Passes(passes)))
}
