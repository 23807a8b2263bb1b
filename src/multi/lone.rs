//! A set of one pattern, which [`Finder`] searches.

use super::searcher::{Chunk, Hit, SetSearcher};
use crate::single::Finder;

impl SetSearcher for Finder {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let len = chunk.patterns.longest;
        let first = (chunk.from + 1).saturating_sub(len);
        for start in self.find_iter(&chunk.text[first..]) {
            let end = first + start + len;
            out.push(Hit::new(end, 0));
            if out.len() >= chunk.enough {
                return end;
            }
        }
        chunk.text.len()
    }

    fn heap_bytes(&self) -> usize {
        self.memory_bytes() - size_of::<Self>()
    }

    fn describe(&self) -> String {
        format!("for one pattern, Finder ({})", self.explain())
    }
}
