//! The list of algorithms for regular expressions.

use super::dfa::Dfa;
use super::nfa::Nfa;
use crate::search::{Entry, registry};

/// How a regular expression is run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RegexAlgorithm {
    /// `dfa`: the subset construction within a budget of states. Where that was spent the NFA
    /// takes over, until no match is under way. If every match holds a literal, a prefilter skips the
    /// text that has none.
    #[default]
    Dfa,
    /// `nfa`: simulation in O(nm), bit-parallel if at most 64 states read a byte. It has no prefilter,
    /// and reads every byte.
    Nfa,
}

/// Builds the DFA, if the algorithm has one, within a budget of states.
type DfaConstructor = fn(&Nfa, usize) -> Option<Dfa>;

registry! {
    enum RegexAlgorithm => DfaConstructor;
    Dfa: Entry::scalar("dfa", "the subset construction, within a budget of states") => |nfa, states| Some(Dfa::new(nfa, states)),
    Nfa: Entry::scalar("nfa", "simulates Thompson's automaton") => |_, _| None,
}
