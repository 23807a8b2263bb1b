//! Aho-Corasick: follow the longest suffix of the text that is a prefix of some pattern.
//!
//! The states are the nodes of the patterns' trie. A *failure link* leads to a state's longest
//! proper suffix that is also a state, and *output links* chain the patterns that end there. For
//! he, she, his and hers, `she` fails to `he`, so reading `she` reports both.
//!
//! O(M log k) to build for k patterns of M bytes, and O(n + matches) to search. Aho and Corasick
//! (1975).

mod dfa;
mod leftmost;
mod links;
mod outputs;
#[cfg(feature = "cli")]
pub(super) mod trace;
mod trie;

use std::sync::Arc;

use super::patterns::LiteralGroup;
use super::searcher::{Shared, check_table};
use crate::search::Error;
use crate::simd::Backend;
use dfa::DenseAutomaton;
pub(super) use leftmost::LeftmostAutomaton;
use links::Links;
use trie::Sorted;

/// The largest DFA that `auto` builds. Past the caches it gains little over the links.
const MAX_AUTOMATIC_DFA: usize = 64 << 20;

pub(super) fn build_links(group: LiteralGroup<'_>, _: Backend) -> Result<Shared, Error> {
    Ok(Arc::new(Links::new(Sorted::new(group))))
}

/// With `IN_LANES`, the unrolled version.
pub(super) fn build_dfa<const IN_LANES: bool>(
    group: LiteralGroup<'_>,
    _: Backend,
) -> Result<Shared, Error> {
    let (sorted, classes) = (Sorted::new(group), group.byte_classes());
    let name = if IN_LANES {
        "ac-dfa-unrolled"
    } else {
        "ac-dfa"
    };
    check_table(name, sorted.states, DenseAutomaton::width(classes.1))?;
    Ok(Arc::new(DenseAutomaton::new(
        Links::new(sorted),
        classes,
        IN_LANES,
    )))
}

/// An upper bound on the DFA's bytes, unless that is too large for `auto`.
pub(super) fn automatic_dfa_bytes(group: LiteralGroup<'_>, classes: usize) -> Option<usize> {
    let bytes = (4 * DenseAutomaton::width(classes)).saturating_mul(group.total_len());
    (bytes <= MAX_AUTOMATIC_DFA).then_some(bytes)
}

/// The unrolled DFA if it is of a moderate size, or else the automaton with links.
pub(super) fn build_either(group: LiteralGroup<'_>) -> Shared {
    let (links, classes) = (Links::new(Sorted::new(group)), group.byte_classes());
    match automatic_dfa_bytes(group, classes.1) {
        Some(_) => Arc::new(DenseAutomaton::new(links, classes, true)),
        None => Arc::new(links),
    }
}
