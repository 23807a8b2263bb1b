//! A search of a column in progress.
//!
//! It finds a batch of matches in the values, whatever rows they lie in, and keeps those that lie within
//! one. Matches may overlap, so one that spans two rows hides no other. A row that has matched is not
//! searched on in the next batch.
//!
//! That finds matches which a search for each row would never see. So where they are many, it searches for
//! one match at a time for a while, and goes on from the next row.

use std::iter::FusedIterator;

use super::block::{ROWS, mark_matches};
use super::offsets::{Offset, check, row_reaching};
use super::searchers::RowSearcher;
use crate::search::Error;
use crate::simd::{Kernel, Simd, Vector};

/// A column of fewer bytes does not repay the start of a batch.
const MIN_BATCHED_BYTES: usize = 1024;
/// In rows of so many bytes on average, starting a search for each costs next to nothing. A batch could
/// only find matches that are not needed.
const LONG_ROW: usize = 1024;
/// Passing over so many bytes of a row that has matched saves as much as passing over a match does.
const BYTES_PER_MATCH: usize = 128;
/// A batch that did not pay is followed by so many single searches for each of its matches. That also keeps
/// the time linear.
const SEARCHES_PER_MATCH: usize = 8;
/// Single searches pause after so many matches, so that the iterator stays lazy.
const STINT: usize = 256;

/// Some rows of a block: its first row, and a bit for each.
#[derive(Clone, Copy, Default)]
struct Marked {
    first: usize,
    rows: u64,
}

pub(super) struct RowCursor<'a, S, O> {
    searcher: S,
    values: &'a [u8],
    offsets: &'a [O],
    /// The first row that is undecided. It has no match that ends at `done` or sooner.
    row: usize,
    done: usize,
    single_searches_left: usize,
    /// Rows that match. Those before `taken` were handed out, but for the `current` ones.
    found: Vec<Marked>,
    taken: usize,
    current: Marked,
}

impl<'a, S: RowSearcher, O: Offset> RowCursor<'a, S, O> {
    pub(super) fn new(searcher: S, values: &'a [u8], offsets: &'a [O]) -> Result<Self, Error> {
        let values = check(values, offsets, searcher.backend())?;
        let done = offsets.first().map_or(0, |it| it.index());
        Ok(Self {
            single_searches_left: match values.len() - done {
                ..MIN_BATCHED_BYTES => usize::MAX,
                bytes if bytes / LONG_ROW >= offsets.len().saturating_sub(1) => usize::MAX,
                _ => 0,
            },
            searcher,
            values,
            offsets,
            row: 0,
            done,
            found: Vec::new(),
            taken: 0,
            current: Marked::default(),
        })
    }

    pub(super) fn mark(mut self, bits: &mut [u8]) -> Result<usize, Error> {
        let (rows, bytes) = (self.offsets.len().saturating_sub(1), bits.len());
        if bytes < rows.div_ceil(8) {
            return Err(Error::BitmapTooShort { rows, bytes });
        }
        bits[..rows / 8].fill(0);
        if rows % 8 > 0 {
            bits[rows / 8] &= !0 << (rows % 8);
        }
        let mut count = 0;
        while self.search_on() {
            for Marked { first, rows } in &self.found {
                count += rows.count_ones() as usize;
                match bits[first / 8..].first_chunk_mut() {
                    Some(word) => *word = (u64::from_le_bytes(*word) | rows).to_le_bytes(),
                    None => (bits[first / 8..].iter_mut().zip(rows.to_le_bytes()))
                        .for_each(|(byte, new)| *byte |= new),
                }
            }
        }
        Ok(count)
    }

    /// Replaces the rows that were found with the next ones. False if there are no more.
    #[inline(never)]
    fn search_on(&mut self) -> bool {
        self.found.clear();
        self.taken = 0;
        while self.found.is_empty() && self.done < self.values.len() {
            match self.single_searches_left {
                0 => self.search_batch(),
                _ => self.search_singly(),
            }
        }
        !self.found.is_empty()
    }

    /// Rows that match often follow each other, so the row after one is searched by itself. That search need
    /// not wait for the last one's outcome.
    fn search_singly(&mut self) {
        let (values, offsets, mut row) = (self.values, self.offsets, self.row);
        let (searches, mut marked) = (self.single_searches_left.min(STINT), Marked::default());
        for _ in 0..searches {
            let Some(&[start, end]) = offsets[row..].first_chunk() else {
                break;
            };
            if self
                .searcher
                .find(&values[start.index()..end.index()])
                .is_none()
            {
                let Some(found) = self.searcher.find(&values[end.index()..]) else {
                    row = offsets.len() - 1;
                    break;
                };
                row = row_reaching::<O, 1>(offsets, row + 1, end.index() + found.end);
                if end.index() + found.start < offsets[row].index() {
                    continue;
                }
            }
            if row >= marked.first + ROWS {
                self.found.extend(Some(marked).filter(|it| it.rows != 0));
                marked = Marked {
                    first: row - row % ROWS,
                    rows: 0,
                };
            }
            marked.rows |= 1 << (row % ROWS);
            row += 1;
        }
        self.found.extend(Some(marked).filter(|it| it.rows != 0));
        self.single_searches_left -= searches;
        (self.row, self.done) = (row, offsets[row].index());
    }

    fn search_batch(&mut self) {
        let (offsets, first, from) = (self.offsets, self.row, self.done);
        let (matches, done) = self.searcher.next_batch(self.values, from);
        let matched = self.searcher.backend().run(TraceBatch(self, matches));
        let after_last = self
            .found
            .last()
            .map_or(first, |it| it.first + it.rows.ilog2() as usize + 1);
        self.row = row_reaching::<O, 1>(offsets, after_last, done);
        self.done = done.max(offsets[self.row].index());

        let half_a_row = (self.done - from) / (self.row - first).max(1) / 2;
        if matches + matched * (half_a_row / BYTES_PER_MATCH) > S::DENSE * matched {
            self.single_searches_left = SEARCHES_PER_MATCH.saturating_mul(matches);
            self.searcher.restart();
        }
    }
}

/// Notes the rows of so many matches of a batch, and gives their number.
struct TraceBatch<'c, 'a, S, O>(&'c mut RowCursor<'a, S, O>, usize);

impl<S: RowSearcher, O: Offset> Kernel for TraceBatch<'_, '_, S, O> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> usize {
        let Self(cursor, matches) = self;
        let (offsets, searcher) = (cursor.offsets, &cursor.searcher);
        let mut matches = (0..matches).map(|i| searcher.found(i)).peekable();
        let (mut first, mut matched) = (cursor.row - cursor.row % ROWS, 0);
        while let Some(found) = matches.peek() {
            first = row_reaching::<O, ROWS>(offsets, first, found.end);
            let bounds = &offsets[first..offsets.len().min(first + ROWS + 1)];
            let end = bounds[bounds.len() - 1].index();
            let rows = mark_matches(
                simd,
                bounds,
                std::iter::from_fn(|| matches.next_if(|it| it.end <= end)),
            );
            if rows != 0 {
                cursor.found.push(Marked { first, rows });
            }
            (first, matched) = (first + ROWS, matched + rows.count_ones() as usize);
        }
        matched
    }
}

impl<S: RowSearcher, O: Offset> Iterator for RowCursor<'_, S, O> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.current.rows == 0 {
            if self.taken == self.found.len() {
                self.search_on();
            }
            self.current = *self.found.get(self.taken)?;
            self.taken += 1;
        }
        let Marked { first, rows } = self.current;
        self.current.rows &= rows - 1;
        Some(first + rows.trailing_zeros() as usize)
    }
}

impl<S: RowSearcher, O: Offset> FusedIterator for RowCursor<'_, S, O> {}
