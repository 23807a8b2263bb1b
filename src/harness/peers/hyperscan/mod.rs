//! Hyperscan in block mode. Compiling the literal and allocating scratch space are its set-up.

mod binding;

use crate::harness::measure::{Contender, Matcher, Scanner, Sink, Tally};
use binding::{CompiledSet, MAX_SCAN_LEN};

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
    /// The harness's texts are short enough for one scan.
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
        // Blocks overlap by m - 1 bytes, so that each match lies whole in exactly one.
        for from in (0..text.len()).step_by(MAX_SCAN_LEN - (m - 1)) {
            let block = &text[from..text.len().min(from.saturating_add(MAX_SCAN_LEN))];
            // The start follows from the end; asking Hyperscan for it would slow it down.
            let on_match = |_, end| {
                sink.push(from + end - m);
                false
            };
            self.literals.scan(block, on_match);
        }
    }

    fn find(&mut self, text: &[u8], m: usize) -> Option<usize> {
        Some(self.literals.find(text)? - m)
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(self.literals.memory_bytes())
    }
}
