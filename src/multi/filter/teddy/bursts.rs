//! Searching a long text in bursts: list the candidates of a stretch with no branch on the outcome,
//! and then verify them together.

use std::mem::MaybeUninit;

use super::adaptive::AdaptiveLevel;
use super::probes::RankedProbes;
use crate::multi::filter::verify::{Findings, SetFlow, Verifier};
use crate::search::Matches;
use crate::simd::{BLOCK, Kernel, MainBackend, Simd, Vector, prefetch};

/// Blocks that share the loading of a table. With more, AVX2 runs out of registers.
const BLOCKS: usize = 4;
pub(super) const GROUP: usize = BLOCKS * BLOCK;
/// The most ends that are listed at once: a bit of a word for each block.
const BURST: usize = 64 * BLOCK;
/// Bursts start short, so that a near match is found soon, and double.
const FIRST_BURST: usize = 1024;
type Slots = [MaybeUninit<u32>; BURST + 1 + Matches::SLACK];
/// Bytes by which a long text is asked for ahead of the search.
const PREFETCH_DISTANCE: usize = 2048;

/// Proposes the ends after `at`, for as long as whole groups are left. Gives the end that it has come to.
#[inline(always)]
pub(super) fn propose(
    backend: MainBackend,
    probes: &RankedProbes,
    mut at: usize,
    verifier: &dyn Verifier,
    findings: &mut Findings<'_>,
) -> SetFlow<usize> {
    let (text, mut level) = (findings.chunk.text, AdaptiveLevel::new(probes));
    let (mut slots, mut burst) = ([MaybeUninit::uninit(); _], FIRST_BURST);
    while let groups @ 1.. = burst.min(text.len() - at) / GROUP {
        let ends = backend.run(ListEnds {
            probes,
            level: level.index(),
            text,
            at,
            groups,
            slots: &mut slots,
        });
        let len = groups * GROUP;
        if level.abandons(ends.len(), len) {
            continue;
        }
        let false_positives = match ends.len() {
            0 => 0,
            count => {
                findings.book_burst((count, at + len), |it| verifier.verify_listed(ends, it))?
            }
        };
        level.learn(ends.len(), false_positives, len);
        (at, burst) = (at + len, BURST.min(2 * burst));
    }
    SetFlow::Continue(at)
}

/// Lists the candidates among the `groups * GROUP` ends after `at`.
struct ListEnds<'a, 's> {
    probes: &'a RankedProbes,
    level: usize,
    text: &'a [u8],
    at: usize,
    groups: usize,
    slots: &'s mut Slots,
}

impl<'s> Kernel for ListEnds<'_, 's> {
    type Output = &'s [u32];

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> &'s [u32] {
        let Self {
            probes,
            level,
            text,
            at,
            groups,
            slots,
        } = self;
        assert!(BLOCK <= at && groups <= text[at..].len().min(BURST) / GROUP);
        let level = probes.level(level);
        // Where a result is stored must not depend on an earlier one: later loads would wait for it.
        let (mut passed, mut occupied) =
            ([MaybeUninit::<[V; BLOCKS]>::uninit(); BURST / GROUP], 0u32);
        for (group, passed) in passed[..groups].iter_mut().enumerate() {
            let start = at + group * GROUP;
            for i in 0..BLOCKS {
                prefetch(
                    text.as_ptr()
                        .wrapping_add(start + PREFETCH_DISTANCE + i * BLOCK),
                );
            }
            // SAFETY: the level is one of these probes'. A distance is less than a block, and the first
            // and last block were checked.
            let [a, b, c, d] = *passed.write(unsafe {
                probes.passing(
                    simd,
                    level,
                    #[inline(always)]
                    |i, probe| simd.load_unchecked(text, start - probe.back + i * BLOCK),
                )
            });
            occupied |= u32::from(a.or(b).or(c.or(d)).zero_bytes() != !0) << group;
        }
        let (mut masks, mut blocks) = ([MaybeUninit::uninit(); BURST / BLOCK], 0u64);
        while occupied != 0 {
            let group = occupied.trailing_zeros() as usize % passed.len();
            // SAFETY: only groups that were written have a bit.
            for (i, buckets) in unsafe { passed[group].assume_init_ref() }
                .iter()
                .enumerate()
            {
                let mask = *masks[BLOCKS * group + i].write(!buckets.zero_bytes());
                blocks |= u64::from(mask != 0) << (BLOCKS * group + i);
            }
            occupied &= occupied - 1;
        }
        let mut ends = Matches::new(slots, 0);
        while blocks != 0 {
            let block = blocks.trailing_zeros() as usize;
            // SAFETY: only masks that were written have a bit.
            let mask = unsafe { masks[block].assume_init() };
            let _never_full = ends.push_mask(simd, at + block * BLOCK + 1, mask);
            blocks &= blocks - 1;
        }
        ends.into_offsets()
    }
}
