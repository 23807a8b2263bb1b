//! The prefix automaton of Shift-And and Shift-Or with its state transposed over the text.
//!
//! The scalar algorithms compute one column of a table for each text byte: which prefixes end
//! here? The vector ones compute it by rows, 64 text bytes at a time: where does the prefix of
//! `j + 1` bytes end? Row `j` is row `j - 1` moved on by one byte, kept where the text equals
//! `pattern[j]`. The top rows are computed for every block; deeper ones only while they are live.
//!
//! Both algorithms read the whole text, and get the same number of top rows: as many as the pattern
//! suggests, and more if the deep rows are reached too often.

use std::hint::black_box;
use std::marker::PhantomData;
use std::mem;

use super::top_rows::{Compared, LookedUp, TopRows, Variant};
use crate::search::{Budget, DONE, Flow, Matches, Pattern, selective_len};
use crate::simd::{BLOCK, Kernel, Simd, Tier, Vector};
use crate::single::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables};

/// The top rows should let about one text position in this many reach the deep ones.
const TOP_ROW_ODDS: usize = 2048;
/// Where more than one in 1024 does so in vain, 32 times over, the next number of top rows is faster.
/// Words recur far more often than their letters' frequencies suggest.
const BUDGET: Budget = Budget::new(1024, 32);

/// The search with as many top rows as suit the pattern.
pub(crate) fn build_transposed<T: Variant>(pattern: &Pattern) -> SharedSearcher {
    let rows = selective_len(pattern, TOP_ROW_ODDS).min(pattern.len());
    SharedSearcher::new(Transposed::<T>(rows, PhantomData))
}

/// Holds the least number of top rows to start with.
struct Transposed<T>(usize, PhantomData<fn() -> T>);

impl<T: Variant> Tables for Transposed<T> {}

impl<T: Variant> SingleSearcher for Transposed<T> {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        mut from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let (pattern, mut rows) = (context.pattern, self.0);
        loop {
            out.set_origin(from);
            let search = RowSearch {
                pattern,
                text: &text[from..],
                out,
            };
            let stop = match (context.backend.tier(), rows) {
                (Tier::Main(backend), 1) => backend.run(search.with::<Compared<T, 1>>(BUDGET)),
                (Tier::Main(backend), 2) => backend.run(search.with::<Compared<T, 2>>(BUDGET)),
                (Tier::Main(backend), 3) => backend.run(search.with::<Compared<T, 3>>(BUDGET)),
                (Tier::Main(backend), 4) => backend.run(search.with::<Compared<T, 4>>(BUDGET)),
                (Tier::Main(backend), ..=8) => backend.run(search.with::<LookedUp<T, 1>>(BUDGET)),
                (Tier::Main(backend), _) => {
                    backend.run(search.with::<LookedUp<T, 2>>(Budget::UNLIMITED))
                }
                (Tier::Baseline(backend), _) if pattern.len() < 4 => {
                    backend.run(search.with::<Compared<T, 1>>(Budget::UNLIMITED))
                }
                (Tier::Baseline(backend), _) => {
                    backend.run(search.with::<Compared<T, 4>>(Budget::UNLIMITED))
                }
            }?;
            let Some(stop) = stop else {
                return DONE;
            };
            (from, rows) = (from + stop.windows, stop.rows + 1);
        }
    }
}

/// A scan that gave up, having decided so many windows with so many top rows.
struct TooFewRows {
    windows: usize,
    rows: usize,
}

struct RowSearch<'a, 'm> {
    pattern: &'a Pattern,
    text: &'a [u8],
    out: &'a mut Matches<'m>,
}

impl<'a, 'm> RowSearch<'a, 'm> {
    fn with<T: TopRows>(self, budget: Budget) -> RowScan<'a, 'm, T> {
        RowScan(self, budget, PhantomData)
    }
}

struct RowScan<'a, 'm, T>(RowSearch<'a, 'm>, Budget, PhantomData<T>);

impl<T: TopRows> Kernel for RowScan<'_, '_, T> {
    type Output = Flow<Option<TooFewRows>>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Self::Output {
        let Self(RowSearch { pattern, text, out }, mut budget, _) = self;
        let mut parked = Parked(T::start(simd));
        let parked = &mut black_box(&mut parked).0;
        let masks = T::masks(simd, pattern);
        // The text is padded at both ends to whole aligned blocks, and offsets here count the padding.
        // Matches that reach into it are dropped.
        let lead = text.as_ptr().addr() % BLOCK;
        let (first_end, end) = (lead + pattern.len() - 1, lead + text.len());
        // Then the pattern is short and may match often, so the inner loop reports by itself.
        let all_rows_are_top = V::SPECIALISED && T::ROWS <= 4 && T::ROWS == pattern.len();
        let mut deep = DeepRows::default();
        let mut at = 0;
        while at < end {
            let (block, mut row);
            if at >= lead && at + BLOCK <= end {
                let (idle, mut top) = (deep.entering.is_empty(), *parked);
                loop {
                    // SAFETY: the block lies within the text, as checked above and below.
                    let block = unsafe { simd.load_unchecked(text, at - lead) };
                    row = T::step(simd, &mut top, &masks, block);
                    if at + 2 * BLOCK > end || !idle {
                        break;
                    }
                    if row != 0 {
                        if !all_rows_are_top || at < first_end {
                            break;
                        }
                        out.push_mask(simd, at - first_end, row)?;
                    }
                    at += BLOCK;
                }
                *parked = top;
                block = simd.load(text, at - lead);
            } else {
                let (from, to) = (at.max(lead), end.min(at + BLOCK));
                let mut padded = [0; BLOCK];
                padded[from - at..to - at].copy_from_slice(&text[from - lead..to - lead]);
                block = simd.load(&padded, 0);
                row = T::step(simd, parked, &masks, block);
            }
            let reached_deep_rows = row != 0;
            if T::ROWS < pattern.len() {
                row = deep.step(simd, pattern, block, T::ROWS, row);
            }
            row &= u64::MAX >> (at + BLOCK).saturating_sub(end);
            if at >= first_end {
                out.push_mask(simd, at - first_end, row)?;
            } else if first_end - at < BLOCK {
                out.push_mask(simd, 0, row >> (first_end - at))?;
            }
            at += BLOCK;
            if reached_deep_rows
                && row == 0
                && T::ROWS < pattern.len()
                && at < end
                && !budget.spend(at, 1)
            {
                return Flow::Continue(Some(TooFewRows {
                    windows: at.saturating_sub(first_end),
                    rows: T::ROWS,
                }));
            }
        }
        Flow::Continue(None)
    }
}

/// The top rows outside the inner loop. If they stayed in registers across calls, the compiler would
/// spill them inside it, to a stack that it has not aligned: in one process of four, at a third of
/// the speed.
#[repr(align(64))]
struct Parked<Rows>(Rows);

/// The state below the top rows, kept sparse.
#[derive(Default)]
struct DeepRows {
    /// The lengths of the prefixes that ended with the previous block, ascending.
    entering: Vec<usize>,
    leaving: Vec<usize>,
}

impl DeepRows {
    /// From the row for the prefix of `len` bytes, computes the row for the whole pattern.
    #[inline(always)]
    fn step<V: Vector>(
        &mut self,
        simd: Simd<V>,
        pattern: &[u8],
        block: V,
        mut len: usize,
        mut row: u64,
    ) -> u64 {
        let mut entering = self.entering.iter().copied().peekable();
        while len < pattern.len() {
            if row >> 63 == 1 {
                self.leaving.push(len);
            }
            if row << 1 == 0 {
                let Some(&next) = entering.peek() else {
                    row = 0;
                    break;
                };
                len = next;
            }
            let carry = u64::from(entering.next_if_eq(&len).is_some());
            row = (row << 1 | carry) & block.equal_bytes(simd.splat(pattern[len]));
            len += 1;
        }
        mem::swap(&mut self.entering, &mut self.leaving);
        self.leaving.clear();
        row
    }
}
