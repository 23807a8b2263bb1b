//! Hyperscan in block mode. Compiling the literal and allocating scratch space are its set-up.

mod binding;

use crate::harness::measure::{Contender, Matcher, Scanner, Sink, Tally};
use binding::CompiledSet;

pub(super) fn contender() -> Contender {
    let prepare = |pattern: &[u8]| {
        Some(Hyperscan {
            literals: CompiledSet::compile(&[pattern])?,
            m: pattern.len(),
        })
    };
    Contender::new("hyperscan", prepare).peer(binding::version())
}

pub(super) fn set_contender() -> Contender {
    Contender::scanning("hyperscan", CompiledSet::compile).peer(binding::version())
}

impl Scanner for CompiledSet {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        self.scan(text, |pattern, end| {
            tally.push_match(pattern, end);
            false
        });
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        let mut first = None;
        self.scan(text, |_, end| {
            first = Some(end);
            true
        });
        first
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(CompiledSet::memory_bytes(self))
    }
}

struct Hyperscan {
    literals: CompiledSet,
    m: usize,
}

impl Matcher for Hyperscan {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        let m = self.m;
        // The start follows from the end; asking Hyperscan for it would slow it down.
        self.literals.scan(text, |_, end| {
            sink.push(end - m);
            false
        });
    }

    fn find(&mut self, text: &[u8], m: usize) -> Option<usize> {
        Some(self.literals.find(text)? - m)
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.literals.memory_bytes())
    }
}
