//! The automaton that finishes a chunk in which a filter has exceeded its budget.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::verify::BYTES_PER_UNIT;
use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher, Shared};

/// An algorithm whose time does not depend on the text, and the work that is allowed to avoid it.
#[derive(Clone, Copy)]
pub(in crate::multi) struct Standby {
    pub(in crate::multi) name: &'static str,
    pub(in crate::multi) build: fn(LiteralGroup<'_>) -> Shared,
    /// The units of verification that a filter has at the start of a chunk.
    pub(in crate::multi) allowance: Allowance,
    /// The units that take as long as building does. It is built once filters have spent so many in vain.
    pub(in crate::multi) price: usize,
    /// The units that a candidate costs if it is rejected at a glance.
    pub(in crate::multi) glance: usize,
}

/// So many units, and so many more for each 8 bytes, up to a limit.
#[derive(Clone, Copy)]
pub(in crate::multi) struct Allowance {
    pub(in crate::multi) base: usize,
    pub(in crate::multi) per_word: usize,
    pub(in crate::multi) most: usize,
}

/// A [`Standby`] for some patterns. It also searches alone, where no filter would pay.
pub(in crate::multi) struct Fallback {
    standby: Standby,
    members: Vec<u32>,
    shortest: usize,
    longest: usize,
    /// Built when first needed: most texts never need it.
    automaton: OnceLock<Shared>,
    /// The units that were spent in vain until then.
    wasted: AtomicUsize,
}

impl Fallback {
    pub(in crate::multi) fn new(standby: Standby, group: LiteralGroup<'_>) -> Self {
        Self {
            standby,
            members: group.members.to_vec(),
            shortest: group.shortest(),
            longest: group.longest(),
            automaton: OnceLock::new(),
            wasted: AtomicUsize::new(0),
        }
    }

    #[inline]
    pub(in crate::multi) fn automaton(&self, patterns: &PatternSet) -> &Shared {
        let members = &self.members[..];
        (self.automaton).get_or_init(|| (self.standby.build)(LiteralGroup { patterns, members }))
    }

    /// The units of verification that a filter has at the start of `chunk`.
    #[inline(always)]
    pub(super) fn allowance(&self, chunk: &Chunk<'_>) -> usize {
        let bytes = chunk.text.len() - chunk.from.saturating_sub(self.longest - 1);
        // Enough to compare the longest pattern twice, as far as that reaches back before the chunk. So a
        // search for each match in turn stays linear.
        let reaching_back = 2 * self.longest.min(chunk.from) / BYTES_PER_UNIT;
        let Allowance {
            base,
            per_word,
            most,
        } = self.standby.allowance;
        reaching_back + most.min(base + per_word.saturating_mul(bytes) / 8)
    }

    /// Whether the automaton takes over from a filter that has spent so many units, and exceeded its budget.
    /// At that rate the rest of its chunk would take `ahead` more.
    pub(super) fn takes_over(&self, units: usize, ahead: usize) -> bool {
        self.automaton.get().is_some()
            || self.wasted.fetch_add(units, Ordering::Relaxed) + units
                >= self.standby.price.saturating_sub(ahead)
    }

    #[inline(always)]
    pub(super) fn glance(&self) -> usize {
        self.standby.glance
    }

    /// Says how the patterns are searched.
    pub(super) fn describe_as(&self, way: &str) -> String {
        let (count, shortest, longest) = (self.members.len(), self.shortest, self.longest);
        let plural = if count == 1 { "" } else { "s" };
        let range = match shortest == longest {
            true => String::new(),
            false => format!("{shortest} to "),
        };
        format!("for {count} pattern{plural} of {range}{longest} bytes, {way}")
    }
}

impl SetSearcher for Fallback {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        self.automaton(chunk.patterns).search(chunk, out)
    }

    #[inline(never)]
    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        self.automaton(patterns).find(patterns, text, from, kind)
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.members[..]) + self.automaton.get().map_or(0, |it| it.memory_bytes())
    }

    fn describe(&self) -> String {
        let name = self.standby.name;
        self.describe_as(&format!("{name}, since too much would pass any filter"))
    }
}
