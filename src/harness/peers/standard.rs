//! `str::find` of Rust's standard library. It takes part where the text and the pattern are UTF-8.

use std::hint::black_box;

use super::overlapping::restart_after_each;
use crate::harness::measure::{
    Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing, all_matches, first_matches,
};

pub(super) fn contender() -> Contender {
    let version = option_env!("NEEDLEMAP_RUSTC").unwrap_or("unknown");
    Contender::with("std-str", |_| Prepared::by(|| Some(StrFind))).peer(version)
}

/// It has no set-up of its own.
struct StrFind;

impl TimedSearcher for StrFind {
    /// The check for UTF-8 is not timed, since a user has a `str` already.
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let pattern = str::from_utf8(task.patterns[0]).map_err(|_| Failure::unsupported())?;
        let whole = without_cut_characters(task.text).ok_or_else(Failure::unsupported)?;
        let find = |part: &[u8]| {
            let offset = part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr()) as isize;
            let [start, end] =
                [0, part.len()].map(|it| it.saturating_add_signed(offset).min(whole.len()));
            let start = (start..end).find(|&it| whole.is_char_boundary(it))?;
            let end = (start..=end).rfind(|&it| whole.is_char_boundary(it))?;
            Some((start + whole[start..end].find(black_box(pattern))?).wrapping_add_signed(-offset))
        };
        Timing::of(|| match task.workload.finds_all() {
            false => first_matches(task, |part| Some(find(part)? + pattern.len())),
            true => all_matches(task, |part| {
                let mut tally = Tally::default();
                restart_after_each(part, &mut tally, find);
                tally
            }),
        })
    }

    fn memory_bytes(&self) -> Option<usize> {
        None
    }
}

/// A text may have been cut out of a longer one in the middle of a character. `None` if the rest is not UTF-8.
fn without_cut_characters(text: &[u8]) -> Option<&str> {
    let is_continuation = |byte: &&u8| (0x80..0xc0).contains(*byte);
    let text = &text[text.iter().take(3).take_while(is_continuation).count()..];
    match str::from_utf8(text) {
        Err(error) if error.error_len().is_none() => {
            str::from_utf8(&text[..error.valid_up_to()]).ok()
        }
        checked => checked.ok(),
    }
}
