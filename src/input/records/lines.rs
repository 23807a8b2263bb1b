//! The lines of a block, found by the library's own vector search.

use std::sync::LazyLock;

use crate::{FindIter, Finder};

static NEWLINE: LazyLock<Finder> = LazyLock::new(|| Finder::new("\n").expect("it is not empty"));

pub(super) struct Lines<'a> {
    block: &'a [u8],
    ends: FindIter<'static, 'a>,
    /// Whether the block's end also ends a line.
    takes_rest: bool,
    /// Where the next line starts, and the line ends before that.
    pub at: usize,
    pub ended: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(block: &'a [u8], takes_rest: bool) -> Self {
        Self {
            block,
            ends: NEWLINE.find_iter(block),
            takes_rest,
            at: 0,
            ended: 0,
        }
    }

    /// The number of the line that was given last, from 1.
    pub(super) fn number(&self) -> u64 {
        self.ended + u64::from(self.block[..self.at].last() != Some(&b'\n'))
    }
}

impl<'a> Iterator for Lines<'a> {
    /// A line without the white space at its ends.
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let (start, end) = (self.at, self.ends.next());
        match end {
            Some(end) => (self.at, self.ended) = (end + 1, self.ended + 1),
            None if self.takes_rest && start < self.block.len() => self.at = self.block.len(),
            None => return None,
        }
        let line = &self.block[start..end.unwrap_or(self.at)];
        Some(match line {
            [b'!'..=u8::MAX, .., b'!'..=u8::MAX] => line,
            _ => line.trim_ascii(),
        })
    }
}

/// Files that were joined may each have brought their byte-order mark.
#[inline(always)]
pub(super) fn without_mark(line: &[u8]) -> &[u8] {
    match line {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest,
        _ => line,
    }
}
