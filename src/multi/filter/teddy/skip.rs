//! Passing over text that lacks something which every match needs.
//!
//! One byte is picked from each pattern. Where a text has none of them, as a text in another script
//! has not, one test of each byte is enough, and the search runs at the speed of memory. A prefix that
//! all patterns share serves as well, and Teddy's probes, which count from the end, can miss it.

use super::blocks::{BlockCandidates, BlockSearch};
use crate::multi::filter::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::search::{Budget, COMMONNESS};
use crate::simd::{BLOCK, Backend, Kernel, MainBackend, Simd, Vector, prefetch};
use crate::single::Finder;

/// A skip pays if it passes this many bytes on average. The savings outlast a few short ones, but the
/// first skip must pass something.
const PAYING_SKIP: usize = 1024;
const BUDGET: Budget = Budget::new(1, 8 * PAYING_SKIP).starting_with(PAYING_SKIP - 1);
/// The byte is picked from so many last ones.
const REACH: usize = BLOCK;
/// Blocks to a test.
const BLOCKS: usize = 4;
/// Bytes by which the text is asked for ahead of the search.
const PREFETCH_DISTANCE: usize = 2048;
/// Where a skip stops, so many bytes hold what stopped it and the end of the match.
const LANDING: usize = BLOCKS * BLOCK + 2 * REACH;

/// The ways to skip, each of which is tried until it no longer pays.
pub(super) struct Skips {
    needed: [Needed; 2],
    prefix: Option<Box<Finder>>,
}

impl Skips {
    pub(super) fn new(
        group: LiteralGroup<'_>,
        backend: Backend,
        prefix: Option<Box<Finder>>,
    ) -> Self {
        let rank = |&byte: &u8| {
            u16::from(COMMONNESS[usize::from(group.patterns.fold(byte))]) << 8 | u16::from(byte)
        };
        let rarest = |bytes: &[u8]| bytes.iter().map(rank).min().unwrap_or(0) as u8;
        // The first byte tells the script of a UTF-8 character.
        let first = |bytes: &[u8]| bytes[0];
        let needed = [
            Needed::new(group, backend, &rarest),
            Needed::new(group, backend, &first),
        ];
        Self { needed, prefix }
    }

    #[inline(always)]
    pub(super) fn prefix(&self) -> Option<&Finder> {
        self.prefix.as_deref()
    }

    /// Proposes the ends after `at` for as long as a skip pays. Gives the end that it has come to.
    #[inline(always)]
    pub(super) fn propose(
        &self,
        backend: MainBackend,
        blocks: &BlockSearch,
        mut at: usize,
        verifier: &dyn Verifier,
        findings: &mut Findings<'_>,
    ) -> SetFlow<usize> {
        let (text, longest) = (findings.chunk.text, findings.chunk.patterns.longest);
        let mut while_it_pays = |skip: &dyn Fn(usize) -> usize| {
            let (mut budget, mut skipped) = (BUDGET, 0);
            while at < text.len() {
                let stop = skip(at);
                (skipped, at) = (skipped + stop - at, stop);
                if !budget.spend(skipped, PAYING_SKIP) {
                    break;
                }
                at = text.len().min(stop + LANDING);
                blocks.propose(BlockCandidates::none_up_to(stop), at, verifier, findings)?;
            }
            SetFlow::Continue(())
        };
        for needed in &self.needed {
            while_it_pays(&|at| backend.run(Skip { needed, text, at }))?;
        }
        if let Some(prefix) = &self.prefix {
            while_it_pays(&|at| {
                let from = (at + 1).saturating_sub(longest);
                (prefix.find(&text[from..])).map_or(text.len(), |start| at.max(from + start))
            })?;
        }
        SetFlow::Continue(at)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.prefix.as_ref().map_or(0, |it| it.memory_bytes())
    }
}

/// A superset of the picked bytes: those that agree in their `significant` bits with the entry that
/// their low bits select.
struct Needed {
    entries: [u8; BLOCK],
    significant: u8,
}

impl Needed {
    fn new(group: LiteralGroup<'_>, backend: Backend, pick: &dyn Fn(&[u8]) -> u8) -> Self {
        // An unused entry differs from every byte that selects it.
        let (mut entries, mut significant) = (std::array::from_fn(|i| !(i as u8)), !0);
        for pattern in group.iter() {
            for byte in group
                .patterns
                .cases(pick(&pattern[pattern.len().saturating_sub(REACH)..]))
            {
                let entry = &mut entries[usize::from(byte) % (1 << backend.index_bits())];
                if (*entry ^ byte) & 1 == 0 {
                    significant &= !(*entry ^ byte);
                }
                *entry = byte;
            }
        }
        Self {
            entries,
            significant,
        }
    }
}

/// Gives an end, `at` or later, such that no match ends after `at` and up to it.
struct Skip<'a> {
    needed: &'a Needed,
    text: &'a [u8],
    at: usize,
}

impl Kernel for Skip<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> usize {
        let Self { needed, text, at } = self;
        let from = at.saturating_sub(REACH);
        let mut start = from.saturating_sub((text.as_ptr().addr() + from) % BLOCK);
        while let Some(bytes) = text.get(start..start + BLOCKS * BLOCK) {
            let mut differences = simd.splat(!0);
            for i in 0..BLOCKS {
                prefetch(bytes.as_ptr().wrapping_add(PREFETCH_DISTANCE + i * BLOCK));
                let block = simd.load(bytes, i * BLOCK);
                let difference = block.xor(block.look_up_low_bits(&needed.entries));
                differences =
                    differences.zero_where_either(difference.and(simd.splat(needed.significant)));
            }
            if differences.has_zero_byte() {
                break;
            }
            start += BLOCKS * BLOCK;
        }
        start.max(at)
    }
}
