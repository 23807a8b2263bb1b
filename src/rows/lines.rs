//! The lines that match: find a match in the rest of the text, and then the ends of its line.

use std::iter::FusedIterator;
use std::ops::Range;

use super::searchers::RowSearcher;
use crate::single::{scan_back_for, scan_for};

/// Each search starts after the end of the last one's match, so the time is linear.
#[inline]
pub(super) fn matching(
    searcher: impl RowSearcher,
    text: &[u8],
) -> impl FusedIterator<Item = Range<usize>> {
    let (mut from, backend) = (0, searcher.backend());
    let next = move || loop {
        let (base, rest) = (from, text.get(from..)?);
        let found = searcher.find(rest)?;
        // No match ends sooner, so the lines before that of its last byte have none.
        let (before, after) = rest.split_at(found.end - 1);
        let start = (scan_back_for(b'\n', before, backend).last()).map_or(0, |it| it + 1);
        let mut end = before.len() + next_newline(after, backend);
        from += end + 1;
        end -= usize::from(end < rest.len() && rest[start..end].ends_with(b"\r"));
        if start <= found.start && found.end <= end || searcher.find(&rest[start..end]).is_some() {
            return Some(base + start..base + end);
        }
    };
    std::iter::from_fn(next).fuse()
}

/// The text's length if it has none.
#[inline(always)]
fn next_newline(text: &[u8], backend: crate::simd::Backend) -> usize {
    let mut passed = 0;
    while passed < text.len() {
        let found = scan_for::<1, false>(b"\n", &text[passed..], backend).moved_by(passed);
        match found.first() {
            Some(at) => return at,
            None => passed = found.end,
        }
    }
    text.len()
}
