//! The loops of the workloads.
//!
//! Contenders and the reference go through the same loops, each with its own `find_all`, or its own
//! `find`, which gives the end of the first match in a text.

use std::ops::Range;

use super::tally::{Sink, Tally};
use super::task::Task;
use crate::harness::results::Workload;

#[inline(always)]
pub fn all_matches(task: &Task<'_>, mut find_all: impl FnMut(&[u8]) -> Tally) -> Tally {
    let texts = task.parts.iter().map(|part| &task.text[part.clone()]);
    texts.fold(Tally::default(), |all, text| {
        all.followed_by(find_all(text))
    })
}

pub fn first_matches(task: &Task<'_>, find: impl FnMut(&[u8]) -> Option<usize>) -> Tally {
    let mut tally = Tally::default();
    for_each_search(task, find, |searched, is_match| {
        if is_match {
            tally.push(searched.end);
        }
    });
    tally
}

/// Calls `on_search` with the stretch that each search had to read, and whether it ends in a match.
#[inline(always)]
pub(super) fn for_each_search(
    task: &Task<'_>,
    mut find: impl FnMut(&[u8]) -> Option<usize>,
    mut on_search: impl FnMut(Range<usize>, bool),
) {
    let restarts = task.workload == Workload::Restart;
    for part in task.parts {
        let mut from = part.start;
        loop {
            // An end of 0 is a wrong answer, and must not keep the loop in place.
            let Some(end @ 1..) = find(&task.text[from..part.end]) else {
                on_search(from..part.end, false);
                break;
            };
            on_search(from..from + end, true);
            from += end;
            if !restarts || from > part.end {
                break;
            }
        }
    }
}
