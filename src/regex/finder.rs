//! The public finder for regular expressions, and its builder.

use std::fmt;
use std::sync::{Arc, OnceLock};

use regex_syntax::hir::Hir;

use super::bits::Bits;
use super::compile::compile;
use super::prefilter::Prefilter;
use super::program::Program;
use super::registry::RegexAlgorithm;
use crate::search::{Error, backend_for};
use crate::simd::Isa;

/// Its table then takes at most 10 MB, or 15 MB for a set.
const DEFAULT_DFA_STATES: usize = 10_000;

/// Searches texts for regular expressions, and reports every offset at which a match ends.
///
/// The syntax is that of the `regex` crate, without anchors and word boundaries. Classes are
/// Unicode's unless `(?-u)` says otherwise; texts need not be UTF-8. Clones share their tables.
///
/// ```
/// let finder = needlemap::RegexFinder::new("GA+")?;
/// assert_eq!(finder.ends(b"TGAAC").collect::<Vec<_>>(), [3, 4]);
/// assert!(finder.find_iter(b"TGAAC").all(|found| found.start == 1));
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone)]
pub struct RegexFinder {
    pub(super) program: Arc<Program>,
}

impl RegexFinder {
    /// A finder that runs [`RegexAlgorithm::Dfa`].
    ///
    /// # Errors
    /// If the expression is malformed, uses unsupported syntax or matches the empty string; or if
    /// it is longer than 32 KiB, nests deeper than 200 or needs more than 2²⁰ NFA states.
    pub fn new(expression: &str) -> Result<Self, Error> {
        Self::builder().build(expression)
    }

    /// A builder that can force an algorithm, set its budget, ignore case, or take a set.
    pub fn builder() -> RegexFinderBuilder {
        RegexFinderBuilder::default()
    }

    /// The algorithm that this finder runs.
    pub fn algorithm(&self) -> RegexAlgorithm {
        if self.program.dfa.is_some() {
            RegexAlgorithm::Dfa
        } else {
            RegexAlgorithm::Nfa
        }
    }

    /// The bytes that this finder holds. `dfa` may add an automaton the first time that it has to find
    /// the start of a match.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Program>() + self.program.heap_bytes()
    }

    /// The length of the longest match, if there is one that fits.
    #[cfg(feature = "cli")]
    pub(crate) fn max_len(&self) -> Option<usize> {
        usize::try_from(self.program.max_len)
            .ok()
            .filter(|&len| len < usize::MAX)
    }

    /// How this finder searches, in words that may change from release to release.
    pub fn explain(&self) -> String {
        let Program {
            nfa,
            bits,
            dfa,
            prefilter,
            ..
        } = &*self.program;
        let how = if bits.is_some() {
            "in one machine word"
        } else {
            "as a list"
        };
        let nfa = format!("an NFA of {} states, simulated {how}", nfa.states.len());
        let automaton = match dfa {
            None => format!("nfa: {nfa}"),
            Some(dfa) if dfa.is_complete() => {
                format!("dfa: {} states, since all fit in the budget", dfa.states())
            }
            Some(dfa) => format!("dfa: {} states, and past that budget {nfa}", dfa.states()),
        };
        match prefilter {
            None => format!("{automaton}; it reads every byte"),
            Some(prefilter) => format!(
                "{automaton}; a prefilter skips to the next {}",
                prefilter.describe()
            ),
        }
    }
}

impl fmt::Debug for RegexFinder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RegexFinder").field(&self.explain()).finish()
    }
}

/// Builds a [`RegexFinder`] with other than the default choices.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct RegexFinderBuilder {
    algorithm: RegexAlgorithm,
    dfa_states: Option<usize>,
    ignore_case: bool,
    without_prefilter: bool,
    isa: Option<Isa>,
}

impl RegexFinderBuilder {
    /// Runs this algorithm.
    pub fn algorithm(mut self, algorithm: RegexAlgorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// The DFA's budget of states, 10,000 by default. Its construction also stops after about a
    /// tenth of a second's work.
    pub fn dfa_states(mut self, states: usize) -> Self {
        self.dfa_states = Some(states);
        self
    }

    /// Whether `dfa` skips to the literals that every match holds, as it does by default. The matches
    /// are the same either way. `nfa` never skips.
    pub fn prefilter(mut self, yes: bool) -> Self {
        self.without_prefilter = !yes;
        self
    }

    /// Runs the prefilter on this instruction set instead of the best one.
    pub fn isa(mut self, isa: Isa) -> Self {
        self.isa = Some(isa);
        self
    }

    /// The same as `(?i)` before each expression.
    pub fn case_insensitive(mut self, yes: bool) -> Self {
        self.ignore_case = yes;
        self
    }

    /// Prepares the search for one expression.
    ///
    /// # Errors
    /// As [`RegexFinder::new`]; also if the CPU lacks the instruction set.
    pub fn build(self, expression: &str) -> Result<RegexFinder, Error> {
        self.build_many([expression])
    }

    /// Prepares the search for a set of expressions.
    ///
    /// # Errors
    /// If the set is empty, or as [`build`](Self::build). The limit on states is for the whole set.
    pub fn build_many(
        self,
        expressions: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<RegexFinder, Error> {
        let isa = backend_for(self.isa)?.isa();
        let (nfa, trees) = compile(expressions, self.ignore_case)?;
        let dfa_states = self.dfa_states.unwrap_or(DEFAULT_DFA_STATES);
        let dfa = self.algorithm.constructor()(&nfa, dfa_states);
        let skips = dfa.is_some() && !self.without_prefilter;
        let max_len = |tree: &Hir| tree.properties().maximum_len();
        let fixed_len =
            |tree: &Hir| max_len(tree).filter(|&len| tree.properties().minimum_len() == Some(len));
        let program = Arc::new(Program {
            bits: Bits::new(&nfa),
            dfa,
            nfa,
            prefilter: skips.then(|| Prefilter::new(&trees, isa)).flatten(),
            fixed_lengths: trees.iter().map(fixed_len).collect(),
            max_len: trees
                .iter()
                .map(|tree| max_len(tree).map_or(u64::MAX, |len| len as u64))
                .fold(0, u64::max),
            anchored: OnceLock::new(),
            dfa_states,
        });
        Ok(RegexFinder { program })
    }
}
