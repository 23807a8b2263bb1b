//! Putting off the study of a set until a text pays for it.
//!
//! Choosing and building the best filters takes as long as searching many kilobytes. So the first bytes
//! that a finder and its clones see go to a filter that is quick to build.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::multi::match_kind::MatchKind;
use crate::multi::near::Near;
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher, Shared};
use crate::simd::Backend;

/// What a call counts for besides its bytes.
const BYTES_PER_CALL: usize = 64;
/// A search for the first match is paid for in parts. A part is this much longer than all before it.
const FIRST_PART: usize = 1024;

pub(in crate::multi) struct Deferred {
    quick: Shared,
    /// The bytes of text after which the set is studied.
    price: usize,
    searched: AtomicUsize,
    backend: Backend,
    studied: OnceLock<(Shared, Near)>,
}

impl Deferred {
    pub(super) fn new(quick: Shared, price: usize, backend: Backend) -> Self {
        Self {
            quick,
            price,
            searched: AtomicUsize::new(0),
            backend,
            studied: OnceLock::new(),
        }
    }

    /// For a searcher that has nothing to put off.
    pub(in crate::multi) fn ready(
        searcher: &Shared,
        patterns: &PatternSet,
        backend: Backend,
    ) -> Self {
        Self {
            studied: (searcher.clone(), Near::of(searcher, patterns)).into(),
            ..Self::new(searcher.clone(), 0, backend)
        }
    }

    #[inline(always)]
    pub(in crate::multi) fn near(&self) -> Option<&Near> {
        Some(&self.studied.get()?.1)
    }

    #[inline(always)]
    fn studied(&self) -> Option<&Shared> {
        Some(&self.studied.get()?.0)
    }

    /// The searcher for so many more bytes.
    #[cold]
    fn pay(&self, patterns: &PatternSet, bytes: usize) -> &Shared {
        let bytes = bytes + BYTES_PER_CALL;
        self.prepare_for(
            patterns,
            self.searched.fetch_add(bytes, Ordering::Relaxed) + bytes,
        );
        self.studied().unwrap_or(&self.quick)
    }
}

impl SetSearcher for Deferred {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let pay = || self.pay(chunk.patterns, chunk.text.len() - chunk.from);
        self.studied().unwrap_or_else(pay).search(chunk, out)
    }

    fn find(
        &self,
        patterns: &PatternSet,
        mut text: &[u8],
        from: usize,
        kind: MatchKind,
    ) -> FirstHit {
        let searcher = self.studied().unwrap_or_else(|| {
            if kind.stops_at_first() {
                text = &text[..text.len().min(2 * from + FIRST_PART.max(patterns.longest))];
            }
            self.pay(patterns, text.len() - from)
        });
        searcher.find(patterns, text, from, kind)
    }

    fn prepare_for(&self, patterns: &PatternSet, bytes: usize) {
        if bytes >= self.price {
            self.studied.get_or_init(|| {
                let members = &patterns.longest_first();
                let studied = super::study(LiteralGroup { patterns, members }, self.backend);
                (studied.clone(), Near::of(&studied, patterns))
            });
        }
    }

    fn heap_bytes(&self) -> usize {
        self.quick.memory_bytes() + self.studied().map_or(0, |it| it.memory_bytes())
    }

    fn describe(&self) -> String {
        self.studied().unwrap_or(&self.quick).describe()
    }
}
