//! Backward search and the walk to a sample, for many queries side by side.
//!
//! Each step of one query needs a cache line that the step before chose. So the queries take turns,
//! and each asks for its next line before the others have their steps.

use std::ops::Range;

use super::FmIndex;
use super::blocks::Blocks;
use super::layout::{BlockLayout, DnaLayout};
use crate::simd::{Backend, Kernel, Simd, Vector, prefetch};

/// Queries or walks under way at once: enough steps to outlast a load from memory.
const LANES: usize = 64;
/// The look-up table takes at most one byte for this many rows.
const ROWS_PER_TABLE_BYTE: usize = 100;

/// The rows of every k-mer of common bytes, which saves a query its first k steps.
#[derive(Clone)]
pub(super) struct LookupTable {
    k: usize,
    /// By the string's codes as digits, its last byte's first.
    ranges: Vec<[u32; 2]>,
}

impl LookupTable {
    pub(super) fn new(blocks: &Blocks) -> Self {
        let (view, codes) = (blocks.view(blocks.layout), blocks.alphabet.len());
        let (mut k, mut ranges) = (0, vec![[0, blocks.rows]]);
        while size_of_val(&ranges[..]) * codes <= blocks.rows as usize / ROWS_PER_TABLE_BYTE {
            let extended =
                |i: usize| ranges[i / codes].map(|row| view.step_by_code(i % codes, row));
            ranges = (0..ranges.len() * codes).map(extended).collect();
            k += 1;
        }
        Self { k, ranges }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.ranges[..])
    }
}

impl FmIndex {
    /// The rows that begin with each query.
    pub(super) fn ranges(&self, queries: &[&[u8]]) -> Vec<Range<u32>> {
        // A kernel uses no vectors here. It is compiled with the CPU's bit-counting instructions.
        match self.blocks.layout {
            DnaLayout::DIMENSIONS => Backend::best().run(BackwardSearch(self, DnaLayout, queries)),
            layout => Backend::best().run(BackwardSearch(self, layout, queries)),
        }
    }

    /// Calls `found` with the tag and the suffix's start of each `(tag, row)`, in any order.
    pub(super) fn locate(
        &self,
        rows: &mut dyn Iterator<Item = (u32, u32)>,
        found: &mut dyn FnMut(u32, u32),
    ) {
        match self.blocks.layout {
            DnaLayout::DIMENSIONS => Backend::best().run(Locate(self, DnaLayout, rows, found)),
            layout => Backend::best().run(Locate(self, layout, rows, found)),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Lane<'q> {
    /// The bytes that are still to be matched.
    rest: &'q [u8],
    rows: [u32; 2],
    query: usize,
}

struct BackwardSearch<'a, S>(&'a FmIndex, S, &'a [&'a [u8]]);

impl<S: BlockLayout> Kernel for BackwardSearch<'_, S> {
    type Output = Vec<Range<u32>>;

    #[inline(always)]
    fn run<V: Vector>(self, _: Simd<V>) -> Self::Output {
        let Self(FmIndex { blocks, lookup, .. }, layout, queries) = self;
        let (view, mut ranges) = (blocks.view(layout), vec![0..0; queries.len()]);
        let mut lanes = [Lane::default(); LANES];
        for (first, batch) in (0..).step_by(LANES).zip(queries.chunks(LANES)) {
            for ((query, &bytes), lane) in (first..).zip(batch).zip(&mut lanes) {
                if let Some(later) = queries.get(query + LANES) {
                    prefetch(later.as_ptr());
                    prefetch(later.as_ptr_range().end);
                }
                *lane = Lane {
                    rest: bytes,
                    rows: [0, blocks.rows],
                    query,
                };
                let (rest, last) = bytes.split_at(bytes.len().saturating_sub(lookup.k));
                let digit = |number: usize, &byte| Some(number << layout.bits() | view.code(byte)?);
                if last.len() == lookup.k
                    && let Some(number) = last.iter().rev().try_fold(0, digit)
                {
                    (lane.rest, lane.rows) = (rest, lookup.ranges[number]);
                }
            }
            let mut active = batch.len();
            while active > 0 {
                let mut i = 0;
                while i < active {
                    let lane = &mut lanes[i % LANES];
                    let [low, high] = lane.rows;
                    let Some((&byte, rest)) = lane.rest.split_last().filter(|_| low < high) else {
                        ranges[lane.query] = low..high;
                        active -= 1;
                        lanes[i % LANES] = lanes[active % LANES];
                        continue;
                    };
                    lane.rest = rest;
                    // Most steps are taken by a range of one row, which needs only one count.
                    if high - low == 1
                        && let Some(code) = view.code(byte)
                        && let Some(there) = view.common_code_at(low)
                    {
                        let row = view.step_by_code(code, low);
                        lane.rows = [row, row + u32::from(code == there)];
                    } else {
                        lane.rows = [
                            view.backward_step(byte, low),
                            view.backward_step(byte, high),
                        ];
                        view.prefetch(lane.rows[1]);
                    }
                    view.prefetch(lane.rows[0]);
                    i += 1;
                }
            }
        }
        ranges
    }
}

#[derive(Clone, Copy, Default)]
struct Walk {
    tag: u32,
    row: u32,
    steps: u32,
}

struct Locate<'a, S>(
    &'a FmIndex,
    S,
    &'a mut dyn Iterator<Item = (u32, u32)>,
    &'a mut dyn FnMut(u32, u32),
);

impl<S: BlockLayout> Kernel for Locate<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, _: Simd<V>) {
        let Self(index, layout, rows, found) = self;
        let (view, samples) = (index.blocks.view(layout), &index.samples);
        let (mut walks, mut active) = ([Walk::default(); LANES], 0);
        // The walks that may have arrived: their lane, and the row that they were on.
        let mut arrivals = [(0, 0); LANES];
        loop {
            for (tag, row) in rows.take(LANES - active) {
                view.prefetch(row);
                walks[active] = Walk { tag, row, steps: 0 };
                active += 1;
            }
            if active == 0 {
                return;
            }
            // All take a step, with no branch on whether they needed it.
            let mut count = 0;
            for (lane, walk) in walks[..active].iter_mut().enumerate() {
                arrivals[count % LANES] = (lane, walk.row);
                walk.steps += 1;
                count += usize::from(view.may_be_sampled(walk.row) | (walk.steps > samples.rate));
                walk.row = view.lf(walk.row);
                view.prefetch(walk.row);
            }
            arrivals[..count]
                .iter()
                .for_each(|&(_, row)| samples.prefetch(row));
            for &(lane, row) in arrivals[..count].iter().rev() {
                let Walk { tag, steps, .. } = walks[lane];
                match samples.start(row) {
                    Some(start) => found(tag, start.saturating_add(steps - 1)),
                    None if steps <= samples.rate => continue,
                    // Only a file with a forged checksum has a walk this long.
                    None => {}
                }
                active -= 1;
                walks[lane] = walks[active];
            }
        }
    }
}
