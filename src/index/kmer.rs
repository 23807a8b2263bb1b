//! The k-mer table: every window of one length, grouped by its hash.

use super::query::{JoinedIndex, index_type};
use super::text::Records;
use super::{Error, Text, memory};
use crate::simd::prefetch;

/// Windows hashed before their buckets are touched, so that those loads overlap.
const BURST: usize = 32;
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// A hash table for queries of one length: the baseline among the indexes.
///
/// With its text it takes 7 to 9 bytes a character. A query takes O(k) for each occurrence.
#[derive(Clone)]
pub struct KmerTable {
    text: Vec<u8>,
    records: Records,
    k: usize,
    /// Where each bucket begins in `windows`, and where the last ends.
    buckets: Vec<u32>,
    windows: Vec<u32>,
    bits: u32,
}

index_type!(KmerTable);

fn hash_of(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |hash, &byte| {
        hash.wrapping_mul(BASE).wrapping_add(byte.into())
    })
}

impl KmerTable {
    /// Builds the table for queries of `k` bytes, in O(n).
    ///
    /// # Errors
    /// If `k` is 0, or memory runs out.
    pub fn new(text: Text, k: usize) -> Result<Self, Error> {
        if k == 0 {
            return Err(Error::InvalidOption(
                "a k-mer has at least one byte".to_owned(),
            ));
        }
        let (text, records) = text.join();
        let count = (text.len() + 1).saturating_sub(k);
        let bits = count.max(2).ilog2();
        let mut table = Self {
            text,
            records,
            k,
            buckets: Vec::new(),
            windows: Vec::new(),
            bits,
        };
        // A counting sort, in which each bucket's counter ends at the bucket's start.
        let (mut buckets, mut windows) = (
            memory::filled(0, (1 << bits) + 1)?,
            memory::filled(0, count)?,
        );
        table.for_each_window(&mut buckets, |size, _| *size += 1);
        for i in 1..buckets.len() {
            buckets[i] += buckets[i - 1];
        }
        table.for_each_window(&mut buckets, |end, start| {
            *end -= 1;
            windows[*end as usize] = start;
        });
        (table.buckets, table.windows) = (buckets, windows);
        Ok(table)
    }

    fn bucket(&self, hash: u64) -> usize {
        ((hash ^ hash >> 32).wrapping_mul(BASE) >> (u64::BITS - self.bits)) as usize
    }

    /// Visits each window's start with its bucket's entry, by a rolling hash.
    fn for_each_window(&self, buckets: &mut [u32], mut visit: impl FnMut(&mut u32, u32)) {
        let Some(opening) = self.text.get(..self.k - 1) else {
            return;
        };
        let (mut hash, leading_weight) = (hash_of(opening), BASE.wrapping_pow(self.k as u32 - 1));
        let mut burst = Vec::with_capacity(BURST);
        for (start, window) in (0..).zip(self.text.windows(self.k)) {
            hash = hash
                .wrapping_mul(BASE)
                .wrapping_add(window[self.k - 1].into());
            burst.push((self.bucket(hash), start));
            prefetch(&buckets[self.bucket(hash)]);
            hash = hash.wrapping_sub(leading_weight.wrapping_mul(window[0].into()));
            if burst.len() == BURST || start as usize + self.k == self.text.len() {
                burst
                    .drain(..)
                    .for_each(|(bucket, start)| visit(&mut buckets[bucket], start));
            }
        }
    }

    fn matching(&self, query: &[u8]) -> impl Iterator<Item = u32> {
        let bucket = self.bucket(hash_of(query));
        let windows =
            &self.windows[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize];
        windows
            .iter()
            .copied()
            .filter(move |&start| self.text[start as usize..].starts_with(query))
    }
}

impl JoinedIndex for KmerTable {
    fn query_len(&self) -> Option<usize> {
        Some(self.k)
    }

    fn offsets(&self, query: &[u8], limit: usize, out: &mut Vec<u32>) {
        out.extend(self.matching(query).take(limit));
    }

    fn occurrences(&self, query: &[u8]) -> usize {
        self.matching(query).count()
    }

    fn heap_bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.buckets[..]) + size_of_val(&self.windows[..])
    }
}
