//! Running a plan's probes over the text.

use std::mem::MaybeUninit;

use super::plan::{MAX_PROBES, Plan};
use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::searcher::Query;
use crate::single::support::{Budget, Flow, Matches, Pattern, Probes, comparison_cost};

/// The most blocks that are tested without a branch on their outcome.
const MAX_BURST: usize = 64;
/// With survivors closer together than this many windows, mispredicted branches cost more than
/// recording every block does.
const DENSE_GAP: usize = 2048;

/// Where a scan stopped.
pub(super) struct Stop {
    /// The first window that was not searched.
    pub(super) next: usize,
    /// If there were too many false alarms, the pattern position that gave the last one away.
    pub(super) leaking_at: Option<usize>,
}

#[inline]
pub(super) fn scan(
    plan: &mut Plan,
    query: Query<'_>,
    text: &[u8],
    from: usize,
    budget: &mut Budget,
    out: &mut Matches<'_>,
) -> Flow<Stop> {
    let probes = plan.probes();
    let job = Job {
        plan,
        pattern: query.pattern,
        text,
        from,
        budget,
        out,
    };
    let backend = query.backend;
    match (query.pattern.ignores_case(), probes) {
        (false, 1) => backend.run(Scan::<1, false>(job)),
        (false, 2) => backend.run(Scan::<2, false>(job)),
        (false, 3) => backend.run(Scan::<3, false>(job)),
        (false, 4) => backend.run(Scan::<4, false>(job)),
        (false, 5) => backend.run(Scan::<5, false>(job)),
        (false, 6) => backend.run(Scan::<6, false>(job)),
        (false, 7..=8) => backend.run(Scan::<8, false>(job)),
        (false, _) => backend.run(Scan::<MAX_PROBES, false>(job)),
        (true, ..=2) => backend.run(Scan::<2, true>(job)),
        (true, 3) => backend.run(Scan::<3, true>(job)),
        (true, 4) => backend.run(Scan::<4, true>(job)),
        (true, 5..=7) => backend.run(Scan::<7, true>(job)),
        (true, _) => backend.run(Scan::<MAX_PROBES, true>(job)),
    }
}

struct Job<'a, 'm> {
    plan: &'a mut Plan,
    pattern: &'a Pattern,
    text: &'a [u8],
    from: usize,
    budget: &'a mut Budget,
    out: &'a mut Matches<'m>,
}

struct Scan<'a, 'm, const K: usize, const FOLD: bool>(Job<'a, 'm>);

impl<const K: usize, const FOLD: bool> Kernel for Scan<'_, '_, K, FOLD> {
    type Output = Flow<Stop>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<Stop> {
        let Job {
            plan,
            pattern,
            text,
            from,
            budget,
            out,
        } = self.0;
        let (m, windows) = (pattern.len(), pattern.windows_in(text));
        let probes = Probes::<V, K, FOLD>::new(simd, pattern, plan.offsets(), text);
        let exact = plan.probes() == m;

        // The first block is cut short where loads become aligned.
        let mut found = Found::new();
        let head = if windows - from > 2 * BLOCK {
            probes.distance_to_alignment(from)
        } else {
            BLOCK
        };
        found.record(from, probes.survivors(from) & u64::MAX >> (BLOCK - head));
        let (mut at, mut burst) = (from + head, 2);
        loop {
            let blocks = found.take();
            let was_dense = blocks.len() * DENSE_GAP > burst * BLOCK;
            if exact {
                out.push_masks(simd, blocks)?;
            }
            for &(block, mut survivors) in if exact { &[] } else { blocks } {
                while survivors != 0 {
                    let start = block + survivors.trailing_zeros() as usize;
                    survivors &= survivors - 1;
                    let matched = pattern.first_mismatch(simd, text, start, 0);
                    let mut leaking_at = None;
                    if matched == m {
                        out.push(start)?;
                    } else if !plan.leaks.spend(start, 1) {
                        leaking_at = Some(matched);
                    }
                    if !budget.spend(start, 1 + comparison_cost(matched)) || leaking_at.is_some() {
                        return Flow::Continue(Stop {
                            next: start + 1,
                            leaking_at,
                        });
                    }
                }
            }
            if at >= windows {
                return Flow::Continue(Stop {
                    next: windows,
                    leaking_at: None,
                });
            }
            if burst < MAX_BURST || !was_dense {
                let next = probes.skip(at);
                burst = if next - at < DENSE_GAP / 2 {
                    MAX_BURST.min(2 * burst)
                } else {
                    2
                };
                at = next;
            }
            let end = windows.min(at + burst * BLOCK);
            while at + BLOCK <= end {
                found.record(at, probes.survivors(at));
                at += BLOCK;
            }
            if at < end {
                found.record(at, probes.survivors(at));
                at = end;
            }
        }
    }
}

/// The blocks of a burst that have survivors.
struct Found {
    /// Each block's first window and survivors. The first `len` are initialised.
    blocks: [MaybeUninit<(usize, u64)>; MAX_BURST],
    len: usize,
}

impl Found {
    #[inline(always)]
    fn new() -> Self {
        Self {
            blocks: [const { MaybeUninit::uninit() }; MAX_BURST],
            len: 0,
        }
    }

    /// Keeps the block if it has survivors, without a branch on that.
    #[inline(always)]
    fn record(&mut self, first: usize, survivors: u64) {
        self.blocks[self.len].write((first, survivors));
        self.len += usize::from(survivors != 0);
    }

    #[inline(always)]
    fn take(&mut self) -> &[(usize, u64)] {
        let len = std::mem::take(&mut self.len);
        // SAFETY: `len` only grows over entries that were just written.
        unsafe { std::slice::from_raw_parts(self.blocks.as_ptr().cast(), len) }
    }
}
