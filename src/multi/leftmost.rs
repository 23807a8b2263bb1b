//! From the match that ends first to the leftmost one, without a look at the others.
//!
//! A match that beats the one that ends first contains it. And it contains no match that ends sooner,
//! or that one would have been found. So each pattern is the *rival* of just one other: the first to end
//! inside it. Most patterns have no rival or a few, which are compared with the text. Where there are
//! many, an automaton reads on for as long as one of them may still match.

use std::sync::OnceLock;

use super::aho_corasick::LeftmostAutomaton;
use super::filter::GramStatistics;
use super::match_kind::MatchKind;
use super::patterns::{LiteralGroup, PatternSet};
use super::searcher::FirstHit;
use crate::search::common_prefix;

/// With more rivals than this only the first is compared, since the automaton is faster.
const MOST_COMPARED: usize = 5;
/// With so many matches expected at each byte, the automaton alone searches the first so many bytes.
const DENSE: f32 = 0.25;
const DENSE_LEAD: usize = 32;

pub(super) struct Rivals {
    /// The patterns that can be the first to end, ascending.
    pub(super) openers: Vec<u32>,
    /// For each byte, the first pattern that is that byte alone, if any.
    by_byte: Box<[Option<u32>; 256]>,
    /// Where each pattern's rivals start in `rivals`, and where the last ones end.
    bounds: Vec<u32>,
    /// The preferred first.
    rivals: Vec<Rival>,
    automaton: OnceLock<LeftmostAutomaton>,
    is_dense: bool,
}

#[derive(Clone, Copy, Default)]
struct Rival {
    pattern: u32,
    /// Its bytes before the other pattern.
    lead: u32,
}

impl Rivals {
    /// `earliest` gives the match that ends first in a text.
    pub(super) fn new(
        patterns: &PatternSet,
        kind: MatchKind,
        earliest: &dyn Fn(&[u8]) -> FirstHit,
    ) -> Self {
        let mut members = patterns.longest_first();
        let order = match kind {
            MatchKind::LeftmostFirst => Vec::from_iter(0..patterns.count() as u32),
            _ => members.clone(),
        };
        // For each rival: whose it is, its lead, and its place in that order.
        let (mut keys, mut is_opener) = (Vec::new(), vec![true; patterns.count()]);
        for (place, &pattern) in order.iter().enumerate() {
            let whole = patterns.match_at(patterns.len_of(pattern), pattern);
            let inside = (whole.end > patterns.shortest).then(|| earliest(patterns.get(pattern)));
            let Some(inside) = inside.and_then(|it| it.to_match(patterns)) else {
                continue;
            };
            is_opener[pattern as usize] = inside == whole;
            if kind.prefers(whole, inside) {
                keys.push(
                    (inside.pattern as u128) << 64
                        | u128::from(!(inside.start as u32)) << 32
                        | place as u128,
                );
            }
        }
        keys.sort_unstable();
        let mut bounds = vec![0; patterns.count() + 1];
        keys.iter()
            .for_each(|key| bounds[(key >> 64) as usize + 1] += 1);
        (1..bounds.len()).for_each(|i| bounds[i] += bounds[i - 1]);
        let rival = |&key: &u128| Rival {
            pattern: order[key as u32 as usize],
            lead: !((key >> 32) as u32),
        };
        let mut by_byte = Box::new([None; 256]);
        for pattern in (0..patterns.count() as u32).rev() {
            if let [byte] = *patterns.get(pattern) {
                patterns
                    .cases(byte)
                    .into_iter()
                    .for_each(|it| by_byte[usize::from(it)] = Some(pattern));
            }
        }
        members.retain(|&it| is_opener[it as usize]);
        let openers = LiteralGroup {
            patterns,
            members: &members,
        };
        Self {
            by_byte,
            openers: (0..)
                .zip(is_opener)
                .filter(|it| it.1)
                .map(|it| it.0)
                .collect(),
            bounds,
            rivals: keys.iter().map(rival).collect(),
            automaton: OnceLock::new(),
            is_dense: openers.len() > MOST_COMPARED
                && GramStatistics::of(openers).match_rate(openers) >= DENSE,
        }
    }

    #[inline(always)]
    fn automaton(&self, patterns: &PatternSet, kind: MatchKind) -> &LeftmostAutomaton {
        self.automaton.get_or_init(|| {
            let members = &patterns.longest_first();
            LeftmostAutomaton::new(LiteralGroup { patterns, members }, kind)
        })
    }

    /// The outcome for a dense set, if the automaton comes to one near the text's start.
    #[inline(always)]
    pub(super) fn find_if_dense(
        &self,
        (patterns, kind): (&PatternSet, MatchKind),
        text: &[u8],
        read: &mut usize,
    ) -> Option<FirstHit> {
        let automaton = self.is_dense.then(|| self.automaton(patterns, kind))?;
        Some(automaton.find(patterns, text, 0..DENSE_LEAD, read)).filter(|it| it.settles(text))
    }

    /// Where such patterns match at nearly every byte, a look at the first one spares a search.
    #[inline(always)]
    pub(super) fn pattern_of(&self, byte: u8) -> Option<u32> {
        self.by_byte[usize::from(byte)]
    }

    #[inline(always)]
    pub(super) fn are_none_for(&self, pattern: u32) -> bool {
        self.bounds[pattern as usize] == self.bounds[pattern as usize + 1]
    }

    /// The leftmost match, given that `pattern` is the first to end in the text, at `end`. `read` becomes
    /// the end of the bytes that were read.
    #[inline(never)]
    pub(super) fn settle(
        &self,
        (patterns, kind): (&PatternSet, MatchKind),
        text: &[u8],
        (end, pattern): (usize, u32),
        read: &mut usize,
    ) -> FirstHit {
        let [from, to] = [0, 1].map(|i| self.bounds[pattern as usize + i] as usize);
        let (rivals, start) = (&self.rivals[from..to], end - patterns.len_of(pattern));
        let are_many = rivals.len() > MOST_COMPARED;
        for rival in &rivals[..if are_many { 1 } else { rivals.len() }] {
            let (bytes, start) = (
                patterns.get(rival.pattern),
                start.wrapping_sub(rival.lead as usize),
            );
            let Some(window) = text.get(start..).and_then(|it| it.get(..bytes.len())) else {
                continue;
            };
            let agreed = match patterns.ignore_case {
                true => (bytes.iter().zip(window))
                    .take_while(|(a, b)| a.eq_ignore_ascii_case(b))
                    .count(),
                false => common_prefix(bytes, window),
            };
            *read = (start + agreed).max(*read);
            if agreed == bytes.len() {
                return FirstHit::found(start + agreed, rival.pattern);
            }
        }
        if !are_many {
            return FirstHit::found(end, pattern);
        }
        let (range, compared) = (start.saturating_sub(rivals[0].lead as usize)..end, *read);
        let best = self
            .automaton(patterns, kind)
            .find(patterns, text, range, read);
        *read = compared.max(*read);
        best
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let automaton = self
            .automaton
            .get()
            .map_or(0, LeftmostAutomaton::heap_bytes);
        size_of_val(&*self.by_byte)
            + size_of::<u32>() * (self.bounds.len() + self.openers.len())
            + size_of_val(&self.rivals[..])
            + automaton
    }
}
