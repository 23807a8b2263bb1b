//! The lines of a block.

use crate::simd::{BLOCK, Simd, Vector, prefetch};

/// A way to find the end of a line.
pub(super) trait Newlines: Copy {
    fn first_from(self, block: &[u8], from: usize) -> Option<usize>;
}

/// A call for each line.
#[derive(Clone, Copy)]
pub(super) struct ByMemchr;

impl Newlines for ByMemchr {
    #[inline(always)]
    fn first_from(self, block: &[u8], from: usize) -> Option<usize> {
        Some(from + memchr::memchr(b'\n', &block[from..])?)
    }
}

/// Loads start where the line does, so that lines of one length take the same branches.
impl<V: Vector> Newlines for Simd<V> {
    #[inline(always)]
    fn first_from(self, block: &[u8], mut from: usize) -> Option<usize> {
        /// A mapped file comes from memory, which has to be asked this far ahead.
        const AHEAD: usize = 2048;
        while let Some(bytes) = block.get(from..from + BLOCK) {
            prefetch(bytes.as_ptr().wrapping_add(AHEAD));
            let found = self.load(bytes, 0).equal_bytes(self.splat(b'\n'));
            if found != 0 {
                return Some(from + found.trailing_zeros() as usize);
            }
            from += BLOCK;
        }
        ByMemchr.first_from(block, from)
    }
}

pub(super) struct Lines<'a, N> {
    block: &'a [u8],
    newlines: N,
    /// Whether the block's end also ends a line.
    takes_rest: bool,
    /// Where the next line starts, and the line ends before that.
    pub at: usize,
    pub ended: u64,
}

impl<'a, N: Newlines> Lines<'a, N> {
    #[inline(always)]
    pub(super) fn new(block: &'a [u8], newlines: N, takes_rest: bool) -> Self {
        Self {
            block,
            newlines,
            takes_rest,
            at: 0,
            ended: 0,
        }
    }

    /// The number of the line that was given last, from 1.
    #[inline(always)]
    pub(super) fn number(&self) -> u64 {
        self.ended + u64::from(self.block[..self.at].last() != Some(&b'\n'))
    }

    /// Takes the next line if it is just `mark`, which needs no search.
    #[inline(always)]
    pub(super) fn skip_line_of(&mut self, mark: u8) -> bool {
        let is_next = self.block[self.at..].starts_with(&[mark, b'\n']);
        if is_next {
            (self.at, self.ended) = (self.at + 2, self.ended + 1);
        }
        is_next
    }
}

impl<'a, N: Newlines> Iterator for Lines<'a, N> {
    /// A line without the white space at its ends.
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let (start, end) = (self.at, self.newlines.first_from(self.block, self.at));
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
