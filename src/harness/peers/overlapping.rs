//! All matches from a library that finds only the first.

use crate::harness::measure::{Contender, Matcher, Sink};

/// Gets every overlapping match from a function that finds only the first, by calling it again
/// one byte past each.
#[inline(always)]
pub(super) fn restart_after_each(
    text: &[u8],
    sink: &mut impl Sink,
    find: impl Fn(&[u8]) -> Option<usize>,
) {
    let mut from = 0;
    while let Some(offset) = find(&text[from..]) {
        sink.push(from + offset);
        from += offset + 1;
    }
}

/// Enters a function of a pattern and a text, which gives the first match and has no set-up.
#[cfg_attr(not(unix), allow(dead_code))]
pub(super) fn without_set_up(
    name: &str,
    find: impl Fn(&[u8], &[u8]) -> Option<usize> + Copy + 'static,
) -> Contender {
    let prepare = move |pattern: &[u8]| Some(Unprepared(pattern.to_vec(), find));
    Contender::new(name, prepare).one_shot(find)
}

struct Unprepared<F>(Vec<u8>, F);

impl<F: Fn(&[u8], &[u8]) -> Option<usize>> Matcher for Unprepared<F> {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        restart_after_each(text, sink, |rest| self.1(&self.0, rest));
    }

    fn find(&mut self, text: &[u8], _m: usize) -> Option<usize> {
        self.1(&self.0, text)
    }

    fn memory_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + self.0.len())
    }
}
