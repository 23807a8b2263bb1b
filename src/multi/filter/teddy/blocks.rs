//! Searching block by block, up to the next candidate. It takes no set-up, and so suits short texts
//! and near matches.

use super::probes::{HEAD, Level, RankedProbes, SHAPES};
use crate::multi::filter::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::search::short_word;
use crate::simd::{BLOCK, Backend, DirectKernel, Resolved, Simd, Vector};

/// The probes, and the kernel for their [level for short texts](RankedProbes::short).
pub(super) struct BlockSearch {
    probes: RankedProbes,
    next_block: Resolved<RankedProbes, usize, BlockCandidates>,
}

impl BlockSearch {
    pub(super) fn new(group: LiteralGroup<'_>, backend: Backend) -> Self {
        let probes = RankedProbes::new(group, backend);
        let Level { low, high } = probes.short();
        macro_rules! by_shape {
            ($($i:literal)*) => {
                match SHAPES.iter().position(|&shape| shape == (low, high)) {
                    $(Some($i) => backend.resolve::<NextBlock<{ SHAPES[$i].0 }, { SHAPES[$i].1 }>, NextBlock<0, 0>>(),)*
                    _ => backend.resolve::<NextBlock<0, 0>, NextBlock<0, 0>>(),
                }
            };
        }
        let next_block = by_shape!(0 1 2 3 4);
        Self { probes, next_block }
    }

    pub(super) fn probes(&self) -> &RankedProbes {
        &self.probes
    }

    /// The first candidates after the end `at`.
    #[inline(always)]
    pub(super) fn next(&self, text: &[u8], at: usize) -> BlockCandidates {
        self.next_block.run(&self.probes, text, at)
    }

    /// Proposes the candidates of `block`, and then the later ones up to the end `to`.
    #[inline(always)]
    pub(super) fn propose(
        &self,
        mut block: BlockCandidates,
        to: usize,
        verifier: &(impl Verifier + ?Sized),
        findings: &mut Findings<'_>,
    ) -> SetFlow {
        let text = &findings.chunk.text[..to];
        loop {
            while let Some(end) = block.first() {
                findings.book_one(end, verifier)?;
                block.mask &= block.mask - 1;
            }
            if block.end >= to {
                return SetFlow::Continue(());
            }
            block = self.next(text, block.end);
        }
    }
}

/// The end to which a search has come, and the candidates among the last 64.
#[derive(Clone, Copy)]
pub(super) struct BlockCandidates {
    pub(super) end: usize,
    /// The top bit stands for `end`.
    mask: u64,
}

impl BlockCandidates {
    #[inline(always)]
    fn new(end: usize, mask: u64) -> Self {
        Self { end, mask }
    }

    #[inline(always)]
    pub(super) fn none_up_to(end: usize) -> Self {
        Self::new(end, 0)
    }

    #[inline(always)]
    pub(super) fn first(self) -> Option<usize> {
        (self.mask != 0).then(|| self.end + self.mask.trailing_zeros() as usize + 1 - BLOCK)
    }
}

/// With `LOW` and `HIGH` both 0, it loops over any level.
struct NextBlock<const LOW: u8, const HIGH: u8>;

impl<const LOW: u8, const HIGH: u8> DirectKernel for NextBlock<LOW, HIGH> {
    type Tables = RankedProbes;
    type Start = usize;
    type Output = BlockCandidates;

    #[inline(always)]
    fn run<V: Vector>(
        simd: Simd<V>,
        probes: &RankedProbes,
        text: &[u8],
        mut at: usize,
    ) -> BlockCandidates {
        let (len, reach) = (text.len(), probes.reach());
        let level = match LOW {
            0 => probes.short(),
            _ => Level {
                low: LOW,
                high: HIGH,
            },
        };
        assert!(level == probes.short());
        macro_rules! passing {
            (|$probe:pat_param| $load:expr) => {
                // SAFETY: the level is one of these probes', and each use below says why it may load.
                unsafe { probes.passing::<V, 1>(simd, level, #[inline(always)] |_, $probe| $load)[0] }
            };
        }
        // A whole block would start before the text, but a short pattern may end here.
        if probes.shortest <= reach && at < reach.min(len) {
            let head = match text.first_chunk() {
                Some(head) => simd.table(head),
                None => {
                    let (low, high) = text.split_at(len.min(8));
                    let bytes = u128::from(short_word(low)) | u128::from(short_word(high)) << 64;
                    simd.table(&bytes.to_le_bytes())
                }
            };
            let buckets = passing!(|probe| head.look_up(simd.table(&probe.delay)));
            let (to, first) = (len.min(HEAD), at.max(probes.shortest - 1));
            let mask = (u64::from(!buckets.zero_bytes() as u16) & !0 << first) << (BLOCK - to);
            if mask != 0 {
                return BlockCandidates::new(to, mask);
            }
            at = to;
        }
        at = at.max(reach);
        if at >= len {
            return BlockCandidates::none_up_to(len);
        }
        if len < reach + BLOCK {
            let count = len - at;
            // `back <= reach <= at`, and so `count` is from 1 to `BLOCK - 1`.
            let buckets = passing!(|probe| simd.load_short(text, [at - probe.back], count)[0]);
            return BlockCandidates::new(
                len,
                simd.short_mask(!buckets.zero_bytes(), count) << (BLOCK - count),
            );
        }
        loop {
            // The last block overlaps the one before.
            let start = at.min(len - BLOCK);
            // `back <= reach <= start` and `start + BLOCK <= len`.
            let buckets = passing!(|probe| simd.load_unchecked(text, start - probe.back));
            if buckets.zero_bytes() != !0 {
                let mask = !buckets.zero_bytes() & !0 << (at - start);
                return BlockCandidates::new(start + BLOCK, mask);
            }
            at += BLOCK;
            if at >= len {
                return BlockCandidates::none_up_to(len);
            }
        }
    }
}
