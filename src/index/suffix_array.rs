//! The suffix array: the starts of all suffixes in dictionary order.
//!
//! The suffixes that begin with a query are neighbours, so two binary searches find them all. For
//! `mississippi` the array is 10 7 4 1 0 9 8 6 3 5 2. Manber and Myers (1993).

use std::cmp::Ordering;
use std::io;
use std::path::Path;

use super::file::{self, Reader, StoredKind, ensure};
use super::query::{JoinedIndex, index_type};
use super::sort::{self, SuffixOrder};
use super::text::Records;
use super::{Error, Text, memory};
use crate::search::common_prefix;
use crate::single::trace::Hook;

/// How a [`SuffixArray`] is searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArraySearch {
    /// Binary search that compares from the first byte each time: O(m log n).
    Plain,
    /// Skips the prefix that the query shares with both bounds: O(m + log n) in practice.
    #[default]
    Mlr,
    /// Manber and Myers' O(m + log n) at worst, by eight more bytes a character of stored LCPs.
    Lcp,
}

impl ArraySearch {
    /// In the order of their numbers in files.
    const ALL: [Self; 3] = [Self::Plain, Self::Mlr, Self::Lcp];
}

/// A suffix array with its text: five bytes a character.
#[derive(Clone)]
pub struct SuffixArray {
    text: Vec<u8>,
    records: Records,
    suffixes: Vec<u32>,
    search: ArraySearch,
    /// For each midpoint of the binary search, its LCP with its lower and with its upper bound.
    bounds_lcp: Vec<[u32; 2]>,
}

index_type!(SuffixArray);

impl SuffixArray {
    /// Sorts the suffixes in O(n), to be searched by [`ArraySearch::Mlr`].
    ///
    /// # Errors
    /// If memory runs out, as for the other methods that allocate.
    pub fn new(text: Text) -> Result<Self, Error> {
        let (text, records) = text.join();
        let suffixes = SuffixOrder::of(&text)?.into_vec()?;
        Ok(Self::from_parts(text, records, suffixes))
    }

    pub(super) fn from_parts(text: Vec<u8>, records: Records, suffixes: Vec<u32>) -> Self {
        Self {
            text,
            records,
            suffixes,
            search: ArraySearch::Mlr,
            bounds_lcp: Vec::new(),
        }
    }

    /// The same array, to be searched in another way.
    pub fn with_search(mut self, search: ArraySearch) -> Result<Self, Error> {
        /// Fills in the midpoints between two bounds, and returns the bounds' own LCP.
        fn fill(lcp: &[u32], table: &mut [[u32; 2]], low: usize, high: usize) -> u32 {
            if low + 1 == high {
                return lcp.get(low).copied().unwrap_or(0);
            }
            let middle = low.midpoint(high);
            table[middle - 1] = [
                fill(lcp, table, low, middle),
                fill(lcp, table, middle, high),
            ];
            table[middle - 1][0].min(table[middle - 1][1])
        }

        (self.search, self.bounds_lcp) = (search, Vec::new());
        if search == ArraySearch::Lcp {
            let lcp = self.lcp()?;
            self.bounds_lcp = memory::filled([0; 2], lcp.len())?;
            fill(&lcp, &mut self.bounds_lcp, 0, lcp.len() + 1);
        }
        Ok(self)
    }

    /// The array. With several records, offsets count one separating byte between each two.
    pub fn suffixes(&self) -> &[u32] {
        &self.suffixes
    }

    /// For each entry, the length of the prefix that its suffix shares with the one before, in O(n).
    pub fn lcp(&self) -> Result<Vec<u32>, Error> {
        sort::lcp(&self.text, &self.suffixes)
    }

    /// Writes a file for [`load`](super::load). An earlier file is replaced whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        file::save(path.as_ref(), StoredKind::SuffixArray, |file| {
            self.records.write(file)?;
            file.numbers(&[self.search as u64])?;
            file.list(&self.text)?;
            file.list(&self.suffixes)
        })
    }

    pub(super) fn read(mut file: Reader, records: Records) -> io::Result<Self> {
        let ([search], text, suffixes) = (file.numbers()?, file.list::<u8>()?, file.list::<u32>()?);
        file.finish()?;
        ensure(search < 3 && text.len() == records.len && suffixes.len() == records.len)?;
        ensure(suffixes.iter().all(|&start| (start as usize) < text.len()))?;
        let array = Self::from_parts(text, records, suffixes);
        array
            .with_search(ArraySearch::ALL[search as usize])
            .map_err(io::Error::other)
    }

    /// The suffixes that begin with `query`.
    fn matching(&self, query: &[u8]) -> &[u32] {
        let first = self.boundary(query, false, &mut ());
        match self.suffixes.get(first) {
            Some(&start) if self.text[start as usize..].starts_with(query) => {
                &self.suffixes[first..self.boundary(query, true, &mut ()).max(first)]
            }
            _ => &[],
        }
    }

    /// How many suffixes come before `query`, counting those that begin with it if `inclusive`.
    pub(crate) fn boundary(&self, query: &[u8], inclusive: bool, hook: &mut impl Hook) -> usize {
        // Ranks count from 1, between two imagined suffixes. `shared` is with each bound.
        let (mut bounds, mut shared) = ([0, self.suffixes.len() + 1], [0, 0]);
        while bounds[0] + 1 < bounds[1] {
            let middle = usize::midpoint(bounds[0], bounds[1]);
            let compare = |known| self.compare(self.suffixes[middle - 1], query, known, inclusive);
            let (side, len) = match self.search {
                ArraySearch::Plain => compare(0),
                ArraySearch::Mlr => compare(shared[0].min(shared[1])),
                ArraySearch::Lcp => {
                    // The bound that is more like the query settles it, unless it parts from the
                    // query and from the midpoint at the same byte.
                    let near = usize::from(shared[1] > shared[0]);
                    let with_middle = self.bounds_lcp[middle - 1][near] as usize;
                    match with_middle.cmp(&shared[near]) {
                        Ordering::Greater => (near, shared[near]),
                        Ordering::Less => (1 - near, with_middle),
                        Ordering::Equal => compare(with_middle),
                    }
                }
            };
            hook.note(|| describe_step(bounds, side, len));
            (bounds[side], shared[side]) = (middle, len);
        }
        bounds[0]
    }

    /// The bound that a suffix replaces, and its LCP with the query, which is at least `known`.
    #[inline(always)]
    fn compare(&self, start: u32, query: &[u8], known: usize, inclusive: bool) -> (usize, usize) {
        let suffix = &self.text[start as usize..];
        let most = suffix.len().min(query.len());
        let known = known.min(most);
        let len = known + common_prefix(&suffix[known..most], &query[known..most]);
        let is_before = if len == query.len() {
            inclusive
        } else {
            suffix.get(len) < query.get(len)
        };
        (usize::from(!is_before), len)
    }
}

/// One step of the binary search, for a trace, in which ranks are rows.
fn describe_step([low, high]: [usize; 2], side: usize, shared: usize) -> String {
    let (middle, way) = (low.midpoint(high), ["down", "up"][side]);
    format!(
        "  between {low:>3} and {high:>3}: row {middle:>3} shares {shared} with the pattern; go {way}"
    )
}

impl JoinedIndex for SuffixArray {
    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>) {
        out.extend(self.matching(query).iter().take(limit));
    }

    fn occurrences(&self, query: &[u8]) -> usize {
        self.matching(query).len()
    }

    fn heap_bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.suffixes[..]) + size_of_val(&self.bounds_lcp[..])
    }
}
