//! The `aho-corasick` and `daachorse` crates.

use std::ops::Range;

use aho_corasick::automaton::Automaton;
use aho_corasick::{Input, MatchKind::LeftmostFirst, dfa, nfa, packed};
use daachorse::DoubleArrayAhoCorasick;

use crate::harness::measure::{Contender, MatchOrder, Scanner, Tally};
use crate::harness::results::{Record, Workload};

/// The crate's DFA has no limit of its own short of 8 GiB. This is about that of `ac-dfa`.
const MAX_DFA_PATTERN_BYTES: usize = 1 << 20;

/// Its Teddy takes no larger set.
const MAX_TEDDY_PATTERNS: u64 = 64;

/// The DFA is the crate's fastest automaton until it outgrows the caches, so its contiguous NFA
/// runs too. Both keep their prefilters and are called without dynamic dispatch.
///
/// The crate uses Teddy only for leftmost matches. So it runs in that way too: as the DFA's
/// prefilter, which is what its users get, and alone.
pub(super) fn contenders() -> [Contender; 5] {
    let fits =
        |set: &[&[u8]]| set.iter().map(|it| it.len()).sum::<usize>() <= MAX_DFA_PATTERN_BYTES;
    let dfa = Contender::scanning("aho-corasick", move |set| {
        fits(set).then(|| dfa::DFA::new(set).ok().map(AhoCorasick))?
    });
    let nfa = Contender::scanning("aho-corasick-nfa", |set| {
        nfa::contiguous::NFA::new(set).ok().map(AhoCorasick)
    })
    // The automaton from which the others are made is the quickest to build.
    .one_shot_of_set(|set, text| AhoCorasick(nfa::noncontiguous::NFA::new(set).ok()?).find(text));
    let prefiltered = Contender::scanning("aho-corasick-leftmost", move |set| {
        let build = || dfa::DFA::builder().match_kind(LeftmostFirst).build(set);
        let dfa = fits(set).then(build)?.ok()?;
        Some(Leftmost {
            memory_bytes: dfa.memory_usage(),
            find: move |text: &[u8]| dfa.try_find(&Input::new(text)).expect(UNANCHORED),
        })
    });
    let teddy = Contender::scanning("aho-corasick-teddy", |set| {
        let teddy = packed::Searcher::new(set)?;
        Some(Leftmost {
            memory_bytes: teddy.memory_usage(),
            find: move |text: &[u8]| teddy.find(text),
        })
    });
    let daachorse = Contender::scanning("daachorse", |set| {
        DoubleArrayAhoCorasick::<u32>::new(set).ok()
    });
    let version = option_env!("NEEDLEMAP_AHO_CORASICK_VERSION").unwrap_or("unknown");
    [
        dfa.peer(version),
        nfa.peer(version),
        leftmost(prefiltered).peer(version),
        leftmost(teddy).peer(version),
        daachorse.peer(option_env!("NEEDLEMAP_DAACHORSE_VERSION").unwrap_or("unknown")),
    ]
}

const UNANCHORED: &str = "the automata are built for unanchored searches";

/// Enters a leftmost searcher where Teddy can run, and its answers are those of the workload.
fn leftmost(contender: Contender) -> Contender {
    contender
        .finding(MatchOrder::LeftmostFirst)
        .only_in(|cell: &Record| {
            let misses_none = cell.workload != Workload::Scan || cell.m_max.is_none();
            misses_none && cell.set_size <= Some(MAX_TEDDY_PATTERNS)
        })
}

struct Leftmost<F> {
    find: F,
    memory_bytes: usize,
}

impl<F: Fn(&[u8]) -> Option<aho_corasick::Match> + 'static> Scanner for Leftmost<F> {
    /// Searches again one byte past each start. Of patterns of one length, only one can start there.
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let (mut tally, mut from) = (Tally::default(), 0);
        while let Some(found) = (self.find)(&text[from..]) {
            tally.push_match(found.pattern().as_usize(), from + found.end());
            from += found.start() + 1;
        }
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some((self.find)(text)?.end())
    }

    fn find_span(&mut self, text: &[u8], _: usize) -> Option<Range<usize>> {
        Some((self.find)(text)?.range())
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.memory_bytes)
    }
}

struct AhoCorasick<A>(A);

impl<A: Automaton + 'static> Scanner for AhoCorasick<A> {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        let matches = self.0.try_find_overlapping_iter(Input::new(text));
        for found in matches.expect("the default kind of match allows overlaps") {
            tally.push_match(found.pattern().as_usize(), found.end());
        }
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(self.0.try_find(&Input::new(text)).expect(UNANCHORED)?.end())
    }

    fn find_span(&mut self, text: &[u8], _: usize) -> Option<Range<usize>> {
        Some(
            self.0
                .try_find(&Input::new(text))
                .expect(UNANCHORED)?
                .range(),
        )
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.0.memory_usage())
    }
}

impl Scanner for DoubleArrayAhoCorasick<u32> {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        for found in self.find_overlapping_iter(text) {
            tally.push_match(found.value() as usize, found.end());
        }
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(self.find_iter(text).next()?.end())
    }

    fn find_span(&mut self, text: &[u8], _: usize) -> Option<Range<usize>> {
        self.find_iter(text).next().map(|it| it.start()..it.end())
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.heap_bytes())
    }
}
