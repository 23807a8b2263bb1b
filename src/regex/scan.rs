//! Finding the next end of a match: in the DFA where that is built, and in the NFA elsewhere.

use super::dfa::{Dfa, IDLE, MATCH, UNBUILT};
use super::prefilter::Stretch;
use super::program::Program;
use super::threads::Threads;

/// A search in progress.
#[derive(Default)]
pub(super) struct EndSearch {
    /// The next byte to read.
    pub(super) at: usize,
    /// The latest place that was noticed before which no match still to be reported starts, or 0.
    pub(super) idle_at: usize,
    /// The DFA's state, unless the NFA has taken over. It hands back when it falls idle.
    state: u32,
    /// The state and the byte with which the DFA found the last end. `None` if the NFA found it.
    last_step: Option<(u32, u8)>,
    in_nfa: bool,
    word: u64,
    threads: Option<Box<Threads>>,
    stretch: Stretch,
    /// Whether the text comes in pieces.
    is_stream: bool,
}

impl EndSearch {
    pub(super) fn of_stream() -> Self {
        Self {
            is_stream: true,
            ..Self::default()
        }
    }

    /// Reads on to the next end.
    #[inline(always)]
    pub(super) fn next_end(&mut self, program: &Program, text: &[u8]) -> Option<usize> {
        while self.at < text.len() {
            let is_idle = self.state == IDLE && !self.in_nfa;
            if is_idle {
                self.idle_at = self.at;
            }
            if self.at >= self.stretch.end || is_idle && self.at >= self.stretch.unsearched {
                self.skip(program, text, is_idle);
                continue;
            }
            let stretch = &text[..self.stretch.end.min(text.len())];
            let matched = match &program.dfa {
                Some(dfa) if !self.in_nfa => self.run_dfa(program, dfa, stretch),
                _ => self.run_nfa(program, stretch),
            };
            if matched {
                return Some(self.at);
            }
        }
        None
    }

    /// Prepares for the next piece of a stream, once this one has no more ends.
    pub(super) fn end_piece(&mut self, program: &Program) {
        (self.at, self.idle_at) = (0, 0);
        if let Some(prefilter) = &program.prefilter {
            // A match under way may have passed its literal, or be in the middle of it.
            self.stretch = Stretch::default();
            prefilter.stretch_past(&mut self.stretch, 0);
        }
    }

    /// The expression that matches at the last end, if the DFA knows it to be the only one.
    pub(super) fn sole_expression(&self, program: &Program) -> Option<u32> {
        let dfa = program.dfa.as_ref()?;
        if program.nfa.expressions == 1 {
            return Some(0);
        }
        let (state, byte) = self.last_step?;
        dfa.completed(state, byte)
    }

    /// Goes to the next stretch of text in which there can be a match.
    #[inline]
    fn skip(&mut self, program: &Program, text: &[u8], is_idle: bool) {
        let Some(prefilter) = &program.prefilter else {
            self.stretch.make_endless();
            return;
        };
        let from = if is_idle {
            self.at
        } else {
            self.stretch.unsearched
        };
        let start = prefilter.advance(&mut self.stretch, text, [from, self.at], self.is_stream);
        if start > self.at {
            (self.at, self.idle_at) = (start, start);
            (self.state, self.in_nfa) = (IDLE, false);
        }
    }

    #[inline]
    fn run_dfa(&mut self, program: &Program, dfa: &Dfa, text: &[u8]) -> bool {
        let (mut at, mut state, mut idle_at) = (self.at, self.state, self.idle_at);
        let (mut next, unsearched) = (state, self.stretch.unsearched);
        while let Some(&byte) = text.get(at) {
            next = dfa.transition(state, byte);
            if next >= MATCH {
                break;
            }
            (at, state) = (at + 1, next);
            idle_at = std::hint::select_unpredictable(state == IDLE, at, idle_at);
            if idle_at >= unsearched {
                break;
            }
        }
        (self.at, self.state, self.idle_at) = (at, state, idle_at);
        match next {
            ..MATCH => false,
            UNBUILT => {
                self.hand_to_nfa(program, dfa.subset(state));
                false
            }
            _ => {
                self.last_step = Some((state, text[at]));
                (self.at, self.state) = (at + 1, next & !MATCH);
                true
            }
        }
    }

    #[cold]
    fn hand_to_nfa(&mut self, program: &Program, waiting: &[u32]) {
        (self.in_nfa, self.state) = (true, IDLE);
        match &program.bits {
            Some(bits) => self.word = bits.word_of(waiting.iter().copied()),
            None => self
                .threads
                .get_or_insert_with(|| Threads::new(&program.nfa).into())
                .reset(waiting),
        }
    }

    fn run_nfa(&mut self, program: &Program, text: &[u8]) -> bool {
        let hand_back = program.dfa.is_some();
        if let Some(bits) = &program.bits {
            let mut word = self.word;
            let matched = self.simulate(text, hand_back, |byte| {
                (bits.step(&mut word, byte), word == 0)
            });
            self.word = word;
            return matched;
        }
        let mut threads = self
            .threads
            .take()
            .unwrap_or_else(|| Threads::new(&program.nfa).into());
        let matched = self.simulate(text, hand_back, |byte| {
            threads.step(&program.nfa, byte, 0);
            (!threads.accepted.is_empty(), threads.waiting().len() == 0)
        });
        self.threads = Some(threads);
        matched
    }

    /// `step` reads a byte, and tells whether a match ends and whether none is under way.
    #[inline(always)]
    fn simulate(
        &mut self,
        text: &[u8],
        hand_back: bool,
        mut step: impl FnMut(u8) -> (bool, bool),
    ) -> bool {
        let (mut at, mut idle_at, mut matched, mut is_idle) = (self.at, self.idle_at, false, false);
        while !(matched || is_idle && hand_back)
            && let Some(&byte) = text.get(at)
        {
            idle_at = std::hint::select_unpredictable(is_idle, at, idle_at);
            (matched, is_idle) = step(byte);
            at += 1;
        }
        (self.idle_at, self.last_step) = (idle_at, None);
        (self.at, self.in_nfa) = (at, !is_idle);
        matched
    }
}
