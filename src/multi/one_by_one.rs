//! A pass of [`Finder`] for each pattern. For a set of one pattern nothing is faster.
//!
//! O(kn) for k patterns.

use std::sync::Arc;

use super::passes::in_passes;
use super::patterns::LiteralGroup;
use super::searcher::{Chunk, Hit, SetSearcher, Shared};
use crate::search::Error;
use crate::simd::Backend;
use crate::single::Finder;

pub(super) fn build(all: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    in_passes(all, 1, &|one| build_for_one(one, backend))
}

pub(super) fn build_for_one(one: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    let pattern = one.members[0];
    let finder = one.finder_for(one.patterns.get(pattern), backend)?;
    Ok(Arc::new(Lone { finder, pattern }))
}

pub(super) struct Lone {
    pub(super) finder: Finder,
    pattern: u32,
}

impl SetSearcher for Lone {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let len = self.finder.pattern().len();
        let first = (chunk.from + 1).saturating_sub(len);
        for start in self.finder.find_iter(&chunk.text[first..]) {
            let end = first + start + len;
            out.push(Hit::new(end, self.pattern));
            if out.len() >= chunk.enough {
                return end;
            }
        }
        chunk.text.len()
    }

    fn heap_bytes(&self) -> usize {
        self.finder.memory_bytes() - size_of::<Finder>()
    }

    fn describe(&self) -> String {
        format!("for one pattern, Finder ({})", self.finder.explain())
    }
}
