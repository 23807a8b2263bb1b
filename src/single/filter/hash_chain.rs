//! Hash Chain: read a window backwards, a q-gram at a time, through a filter of linked hashes.
//!
//! Each q-gram of the pattern has a word in a hash table, in which one bit, chosen by the hash of
//! the q-gram just before it, is set. An empty word or a missing bit proves that the bytes read
//! are in no match, and the window moves past them. A window that is linked all the way back is
//! verified.
//!
//! O(m) to build and O(nm) in the worst case. Palmer, Faro and Scafiti (2024).

use crate::search::{DONE, Flow, Matches, Pattern, selective_len};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable, matches_at};

/// About one window in this many should end in a q-gram of the pattern.
const CANDIDATE_ODDS: usize = 64;
/// The table has about this many words for each q-gram, within `TABLE_BITS`.
const WORDS_PER_GRAM: usize = 64;
const TABLE_BITS: (u32, u32) = (10, 14);

type LinkBits = u16;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let m = pattern.len();
    // Lengths that take one or two loads; none so long that the shift collapses.
    match selective_len(pattern, CANDIDATE_ODDS * m).min((3 * m).div_ceil(4)) {
        _ if m == 1 => scalar(HashChain::<1>::new(pattern)),
        ..=2 if m < 32 => scalar(HashChain::<2>::new(pattern)),
        ..=4 if m < 4 => scalar(HashChain::<3>::new(pattern)),
        ..=4 if m < 32 => scalar(HashChain::<4>::new(pattern)),
        ..=6 if m < 16 => scalar(HashChain::<5>::new(pattern)),
        ..=11 => scalar(HashChain::<8>::new(pattern)),
        12 => scalar(HashChain::<12>::new(pattern)),
        _ => scalar(HashChain::<16>::new(pattern)),
    }
}

struct HashChain<const Q: usize> {
    links: Vec<LinkBits>,
    /// Turns a hash into an index.
    shift: u32,
}

impl<const Q: usize> HashChain<Q> {
    fn new(pattern: &[u8]) -> Self {
        let bits = pattern
            .len()
            .saturating_mul(WORDS_PER_GRAM)
            .ilog2()
            .clamp(TABLE_BITS.0, TABLE_BITS.1);
        let mut chain = Self {
            links: vec![0; 1 << bits],
            shift: u64::BITS - bits,
        };
        // The first q-grams have nothing before them and only need a word that is not empty, so
        // they come last and add a bit only if they must.
        for at in (0..=pattern.len() - Q).rev() {
            let hash = chain.hash(&pattern[at..][..Q]);
            if at >= Q {
                chain.links[hash] |= Self::link(chain.hash(&pattern[at - Q..at]));
            } else if chain.links[hash] == 0 {
                chain.links[hash] = 1;
            }
        }
        chain
    }

    #[inline(always)]
    fn hash(&self, gram: &[u8]) -> usize {
        let folded = gram.chunks(8).fold(0u64, |folded, chunk| {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            folded.rotate_left(3) ^ u64::from_le_bytes(word)
        });
        (folded.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline(always)]
    fn link(hash: usize) -> LinkBits {
        1 << (hash as u32 % LinkBits::BITS)
    }
}

impl<const Q: usize> Tables for HashChain<Q> {
    fn heap_bytes(&self) -> usize {
        size_of_val(&self.links[..])
    }
}

impl<const Q: usize> Scalar for HashChain<Q> {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        let row = |gram: &[u8]| {
            let hash = self.hash(gram);
            vec![
                gram.escape_ascii().to_string(),
                hash.to_string(),
                format!("{:016b}", self.links[hash]),
            ]
        };
        vec![TraceTable::new(
            "each q-gram, its hash, and the links to those before it",
            pattern.windows(Q).map(row),
        )]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let before_gram = pattern.len() - Q;
        let grams = &text[before_gram..];
        let mut start = 0;
        while let Some(gram) = grams.get(start..start + Q) {
            hook.window(start);
            hook.read(start + before_gram, Q);
            let (mut links, mut unread) = (self.links[self.hash(gram)], before_gram);
            while links != 0 {
                hook.note(|| format!("links {links:016b}"));
                if unread < Q {
                    if matches_at(pattern, text, start, hook) {
                        out.push(start)?;
                    }
                    unread = 0;
                    break;
                }
                unread -= Q;
                hook.read(start + unread, Q);
                let hash = self.hash(&text[start + unread..][..Q]);
                links = if links & Self::link(hash) == 0 {
                    0
                } else {
                    self.links[hash]
                };
            }
            start += unread + 1;
        }
        DONE
    }
}
