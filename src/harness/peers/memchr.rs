//! The `memchr` crate, with its searcher built once in the set-up.

use memchr::memchr_iter;
use memchr::memmem::{self, Finder};

use super::overlapping::restart_after_each;
use crate::harness::measure::{Contender, Matcher, Sink, Tally};

pub(super) fn contender() -> Contender {
    let prepare = |pattern: &[u8]| Some(MemmemFinder(Finder::new(pattern).into_owned()));
    let version = option_env!("NEEDLEMAP_MEMCHR_VERSION").unwrap_or("unknown");
    Contender::new("memchr", prepare)
        .one_shot(|pattern, text| memmem::find(text, pattern))
        .peer(version)
}

struct MemmemFinder(Finder<'static>);

impl Matcher for MemmemFinder {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        match *self.0.needle() {
            [byte] => memchr_iter(byte, text).for_each(|start| sink.push(start)),
            // `find_iter` would skip overlapping matches.
            _ => restart_after_each(text, sink, |rest| self.0.find(rest)),
        }
    }

    #[inline]
    fn find(&mut self, text: &[u8], _m: usize) -> Option<usize> {
        self.0.find(text)
    }

    fn count(&mut self, text: &[u8]) -> usize {
        match *self.0.needle() {
            [byte] => memchr_iter(byte, text).count(),
            _ => {
                let mut tally = Tally::default();
                self.search(text, &mut tally);
                tally.count as usize
            }
        }
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + self.0.needle().len())
    }
}
