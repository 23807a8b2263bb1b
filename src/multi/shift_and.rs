//! Shift-And for a set: the patterns lie end to end in one long state.
//!
//! Every step starts a new prefix of each pattern. A byte's mask has a bit for each position that
//! accepts it, so a position may accept any set of bytes at no cost.
//!
//! O(n⌈M/w⌉) for M positions in all. Baeza-Yates and Gonnet (1992).

use std::sync::Arc;

use super::patterns::LiteralGroup;
use super::searcher::{Chunk, Hit, SetSearcher, Shared};
use crate::search::Error;
use crate::simd::Backend;

/// The masks then take 32 MiB.
pub(crate) const MAX_POSITIONS: usize = 1 << 20;

pub(super) fn build(group: LiteralGroup<'_>, _: Backend) -> Result<Shared, Error> {
    check_size(group.total_len())?;
    Ok(automaton(group))
}

/// For patterns whose size was checked.
pub(super) fn automaton(group: LiteralGroup<'_>) -> Shared {
    Arc::new(SetShiftAnd::new(group))
}

pub(super) fn check_size(positions: usize) -> Result<(), Error> {
    if positions > MAX_POSITIONS {
        let limit = format!("shift-and takes {MAX_POSITIONS} positions in all, not {positions}");
        return Err(Error::SetTooLarge { limit });
    }
    Ok(())
}

struct SetShiftAnd {
    /// A state's worth of words for each byte.
    masks: Vec<u64>,
    /// The first and the last position of each pattern.
    firsts: Vec<u64>,
    lasts: Vec<u64>,
    /// The pattern of each position.
    owners: Vec<u32>,
    longest: usize,
}

impl SetShiftAnd {
    fn new(group: LiteralGroup<'_>) -> Self {
        let positions = group.total_len();
        let words = positions.div_ceil(64);
        let mut tables = Self {
            masks: vec![0; 256 * words],
            firsts: vec![0; words],
            lasts: vec![0; words],
            owners: Vec::with_capacity(positions),
            longest: group.longest(),
        };
        for &index in group.members {
            let len = group.patterns.len_of(index);
            for at in 0..len {
                let (word, bit) = (tables.owners.len() / 64, 1 << (tables.owners.len() % 64));
                for byte in group.patterns.accepted(index, at).bytes() {
                    tables.masks[usize::from(byte) * words + word] |= bit;
                }
                tables.firsts[word] |= if at == 0 { bit } else { 0 };
                tables.lasts[word] |= if at == len - 1 { bit } else { 0 };
                tables.owners.push(index);
            }
        }
        tables
    }

    /// Generic so that a state of one or two words stays in registers.
    #[inline(always)]
    fn run(&self, mut state: impl AsMut<[u64]>, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let state = state.as_mut();
        let words = state.len();
        let (firsts, lasts) = (&self.firsts[..words], &self.lasts[..words]);
        let masks = &self.masks[..256 * words];
        let start = chunk.from - chunk.warm_up(chunk.from, self.longest).len();
        for (end, &byte) in (start + 1..).zip(&chunk.text[start..]) {
            let mask = &masks[usize::from(byte) * words..][..words];
            let (mut before, mut matched) = (0, 0);
            for i in 0..words {
                let shifted = state[i] << 1 | before >> 63;
                before = state[i];
                state[i] = (shifted | firsts[i]) & mask[i];
                matched |= state[i] & lasts[i];
            }
            if matched != 0 && end > chunk.from {
                for i in 0..words {
                    self.report(i, state[i] & lasts[i], end, out);
                }
                if out.len() >= chunk.enough {
                    return end;
                }
            }
        }
        chunk.text.len()
    }

    #[inline(always)]
    fn report(&self, word: usize, mut bits: u64, end: usize, out: &mut Vec<Hit>) {
        while bits != 0 {
            let pattern = self.owners[64 * word + bits.trailing_zeros() as usize];
            out.push(Hit::new(end, pattern));
            bits &= bits - 1;
        }
    }
}

impl SetSearcher for SetShiftAnd {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        match self.firsts.len() {
            1 => self.run([0; 1], chunk, out),
            2 => self.run([0; 2], chunk, out),
            words => self.run(vec![0; words], chunk, out),
        }
    }

    fn heap_bytes(&self) -> usize {
        8 * (self.masks.len() + 2 * self.firsts.len()) + size_of_val(&self.owners[..])
    }
}
