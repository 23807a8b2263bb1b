//! `str::find` and `str::contains` of Rust's standard library. It takes part where the text and the pattern are UTF-8.

use std::hint::black_box;
use std::ops::Range;

use super::overlapping::restart_after_each;
use crate::harness::measure::{
    Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing, all_matches, first_matches,
    rows_by_each, rows_by_whole, time_column,
};
use crate::harness::results::Workload;

pub(super) fn contender() -> Contender {
    let version = option_env!("NEEDLEMAP_RUSTC").unwrap_or("unknown");
    Contender::with("std-str", |_| Prepared::by(|| Some(StrFind))).peer(version)
}

/// It has no set-up of its own.
struct StrFind;

/// A task's pattern and text. The check for UTF-8 is not timed, since a user has a `str` already.
struct Strings<'t> {
    pattern: &'t str,
    whole: &'t str,
}

impl<'t> Strings<'t> {
    fn of(task: &Task<'t>) -> Result<Self, Failure> {
        Ok(Self {
            pattern: str::from_utf8(task.patterns[0]).map_err(|_| Failure::unsupported())?,
            whole: without_cut_characters(task.text).ok_or_else(Failure::unsupported)?,
        })
    }

    /// The whole characters in a part of the text, and their offset in it.
    #[inline(always)]
    fn characters(&self, part: &[u8]) -> Option<(usize, &'t str)> {
        let whole = self.whole;
        let offset = part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr()) as isize;
        let [start, end] =
            [0, part.len()].map(|it| it.saturating_add_signed(offset).min(whole.len()));
        let start = (start..end).find(|&it| whole.is_char_boundary(it))?;
        let end = (start..=end).rfind(|&it| whole.is_char_boundary(it))?;
        Some((start.wrapping_add_signed(-offset), &whole[start..end]))
    }

    #[inline(always)]
    fn find(&self, part: &[u8]) -> Option<Range<usize>> {
        let (offset, text) = self.characters(part)?;
        let start = offset + text.find(black_box(self.pattern))?;
        Some(start..start + self.pattern.len())
    }

    #[inline(always)]
    fn contains(&self, part: &[u8]) -> bool {
        (self.characters(part)).is_some_and(|it| it.1.contains(black_box(self.pattern)))
    }
}

impl TimedSearcher for StrFind {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let strings = Strings::of(task)?;
        if task.workload == Workload::Column {
            return time_column(task, |values, offsets, tally| {
                rows_by_each(values, offsets, tally, |row| strings.contains(row));
            });
        }
        Timing::of(|| match task.workload.finds_all() {
            false => first_matches(task, |part| Some(strings.find(part)?.end)),
            true => all_matches(task, |part| {
                let mut tally = Tally::default();
                restart_after_each(part, &mut tally, |rest| Some(strings.find(rest)?.start));
                tally
            }),
        })
    }

    fn search_whole_column(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let strings = Strings::of(task)?;
        time_column(task, |values, offsets, tally| {
            rows_by_whole(values, offsets, tally, |rest| strings.find(rest));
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
