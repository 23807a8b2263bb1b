//! The five exact matchers of rust-bio, through their iterators over overlapping matches.

use std::mem::MaybeUninit;

use bio::pattern_matching::{
    bndm::BNDM, bom::BOM, horspool::Horspool, kmp::KMP, shift_and::ShiftAnd,
};

use crate::harness::measure::{Contender, Matcher, Sink};
use crate::harness::results::Record;

/// Its bit-parallel matchers panic on a longer pattern.
const MAX_BIT_PARALLEL_LEN: usize = 63;

pub(super) fn contenders() -> [Contender; 5] {
    let fits = |pattern: &[u8]| pattern.len() <= MAX_BIT_PARALLEL_LEN;
    let is_short = |cell: &Record| cell.m <= MAX_BIT_PARALLEL_LEN as u64;
    let version = option_env!("NEEDLEMAP_BIO_VERSION").unwrap_or("unknown");
    // SAFETY: these two constructors keep the pattern only in the matcher, whose searches only read it.
    let (horspool, kmp) = unsafe {
        (
            |p: &[u8]| Some(Owning::new(p, Horspool::new)),
            |p: &[u8]| Some(Owning::new(p, KMP::new)),
        )
    };
    [
        Contender::new("bio-shift-and", move |p| fits(p).then(|| ShiftAnd::new(p)))
            .supporting(is_short),
        Contender::new("bio-bndm", move |p| fits(p).then(|| BNDM::new(p))).supporting(is_short),
        Contender::new("bio-bom", |p| Some(BOM::new(p))),
        Contender::new("bio-horspool", horspool)
            .one_shot(|p, text| Horspool::new(p).find_all(text).next()),
        Contender::new("bio-kmp", kmp).one_shot(|p, text| KMP::new(p).find_all(text).next()),
    ]
    .map(|contender| contender.peer(version))
}

macro_rules! matchers {
    ($($matcher:ty),*) => {$(
        impl Matcher for $matcher {
            fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
                self.find_all(text).for_each(|start| sink.push(start));
            }

            fn find(&mut self, text: &[u8], _m: usize) -> Option<usize> {
                self.find_all(text).next()
            }
        }
    )*};
}
matchers!(ShiftAnd, BNDM, BOM, Horspool<'_>, KMP<'_>);

/// A matcher that borrows its pattern, together with that pattern.
struct Owning<M> {
    /// Always initialised. As a plain field, its reference would have to outlive any function that
    /// takes the whole by value, even one that drops it.
    matcher: MaybeUninit<M>,
    _pattern: Vec<u8>,
}

impl<M> Owning<M> {
    /// # Safety
    ///
    /// `build` must keep the reference nowhere but in what it returns, and that must not pass it on.
    unsafe fn new(pattern: &[u8], build: fn(&'static [u8]) -> M) -> Self {
        let pattern = pattern.to_vec();
        // SAFETY: the vector's buffer neither moves nor changes while `matcher` lives, and the
        // caller promises that nothing else has the reference.
        let borrowed = unsafe { std::slice::from_raw_parts(pattern.as_ptr(), pattern.len()) };
        Self {
            matcher: MaybeUninit::new(build(borrowed)),
            _pattern: pattern,
        }
    }

    fn matcher(&mut self) -> &mut M {
        // SAFETY: `new` has initialised it.
        unsafe { self.matcher.assume_init_mut() }
    }
}

impl<M> Drop for Owning<M> {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and never used again.
        unsafe { self.matcher.assume_init_drop() }
    }
}

impl<M: Matcher> Matcher for Owning<M> {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        self.matcher().search(text, sink);
    }

    fn find(&mut self, text: &[u8], m: usize) -> Option<usize> {
        self.matcher().find(text, m)
    }
}
