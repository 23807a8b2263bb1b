//! Finding where the longest match starts, once an [`EndSearch`] has found its end.
//!
//! There are three ways, and the first that applies is taken:
//!
//! 1. If all matches of the expression have one length, subtract it.
//! 2. Try one start after another with an anchored DFA, from the last place where no match was under
//!    way. That can take quadratic time, so it has a budget.
//! 3. Simulate the NFA with the start of each thread. That is slow, but reads no byte twice.

use super::dfa::{Dfa, IDLE, MATCH, UNBUILT};
use super::program::Program;
use super::scan::EndSearch;
use super::threads::Threads;
use crate::search::Match;

/// The steps of the anchored DFA that are allowed for each byte of the text: about as many as take
/// the time of one step of the simulation.
const STEPS_PER_BYTE: u64 = 16;

/// A search for matches with their starts.
#[derive(Default)]
pub(super) struct Starts {
    scan: EndSearch,
    /// No match that is still to come starts before this offset.
    earliest: u64,
    /// How far the anchored DFA has read from `earliest`, and its last transition.
    attempt: Option<(usize, u32)>,
    steps: u64,
    threads: Option<Box<Threads>>,
    /// The next byte that `threads` has to read.
    followed: u64,
}

impl Starts {
    pub(super) fn of_stream() -> Self {
        Self {
            scan: EndSearch::of_stream(),
            ..Self::default()
        }
    }

    /// `text` starts at offset `base`.
    #[inline]
    pub(super) fn next(&mut self, program: &Program, text: &[u8], base: u64) -> Option<Match<u64>> {
        let mut found = self.threads.as_mut().and_then(|it| it.accepted.pop());
        if found.is_none() {
            self.scan.next_end(program, text)?;
            found = self.longest(program, text, base);
        }
        found.map(|(start, pattern)| Match {
            end: base + self.scan.at as u64,
            start,
            pattern: pattern as usize,
        })
    }

    /// Notes the starts of the matches under way, before the bytes of `text` are dropped.
    pub(super) fn end_piece(&mut self, program: &Program, text: &[u8], base: u64) {
        self.narrow_down(program, base);
        self.simulate(program, text, base).accepted.clear();
        self.attempt = None;
        self.scan.end_piece(program);
    }

    /// The start and the expression of the first match that ends where the scan stands. Any others
    /// are left in `threads`.
    fn longest(&mut self, program: &Program, text: &[u8], base: u64) -> Option<(u64, u32)> {
        self.narrow_down(program, base);
        if let Some(expression) = self.scan.sole_expression(program) {
            if let Some(len) = program.fixed_lengths[expression as usize] {
                return Some((base + self.scan.at as u64 - len as u64, expression));
            }
            if self.earliest >= base
                && let Some(start) = self.try_starts(program.anchored(), text, base)
            {
                return Some((base + start as u64, expression));
            }
        }
        let accepted = &mut self.simulate(program, text, base).accepted;
        accepted.sort_unstable_by(|a, b| b.cmp(a));
        accepted.pop()
    }

    fn narrow_down(&mut self, program: &Program, base: u64) {
        self.rule_out_before((base + self.scan.at as u64).saturating_sub(program.max_len));
        if self.scan.idle_at > 0 {
            self.rule_out_before(base + self.scan.idle_at as u64);
        }
    }

    fn rule_out_before(&mut self, offset: u64) {
        if offset > self.earliest {
            (self.earliest, self.attempt) = (offset, None);
        }
    }

    /// The first start from which `dfa` matches up to the scan's end. `None` if the DFA's states or
    /// the budget do not suffice.
    fn try_starts(&mut self, dfa: &Dfa, text: &[u8], base: u64) -> Option<usize> {
        let end = self.scan.at;
        let allowed = STEPS_PER_BYTE * (base + end as u64);
        for start in (self.earliest - base) as usize..end {
            if self.steps > allowed {
                break;
            }
            let is_earliest = base + start as u64 == self.earliest;
            let resumed = self.attempt.filter(|_| is_earliest);
            let (from, mut transition) = resumed.unwrap_or((start, dfa.start()));
            let mut at = from;
            while at < end && transition != UNBUILT && transition & !MATCH != IDLE {
                transition = dfa.transition(transition & !MATCH, text[at]);
                at += 1;
            }
            self.steps += (1 + at - from) as u64;
            if is_earliest {
                self.attempt = Some((at, transition));
            }
            match transition {
                UNBUILT => break,
                MATCH.. if at == end => return Some(start),
                IDLE | MATCH if is_earliest => self.rule_out_before(self.earliest + 1),
                _ => {}
            }
        }
        None
    }

    /// Brings the simulation to where the scan stands.
    fn simulate(&mut self, program: &Program, text: &[u8], base: u64) -> &mut Threads {
        let threads = self
            .threads
            .get_or_insert_with(|| Threads::new(&program.nfa).into());
        if self.earliest > self.followed {
            threads.reset(&[]);
            self.followed = self.earliest;
        }
        for &byte in &text[(self.followed - base) as usize..self.scan.at] {
            threads.step(&program.nfa, byte, self.followed);
            self.followed += 1;
        }
        threads
    }
}
