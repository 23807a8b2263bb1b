//! The symbols that have no code, as runs in the BWT: the end of the text, separators, and the `N`s
//! of a genome. Suffixes inside a run of `N` are neighbours, so such runs stay few.

use std::ops::Range;

/// The symbol before the whole text. The others are bytes.
pub(super) const END: u32 = 256;

#[derive(Clone, Copy)]
pub(super) struct RareRun {
    pub(super) start: u32,
    pub(super) len: u32,
    pub(super) symbol: u32,
}

impl RareRun {
    pub(super) fn rows(self) -> Range<u32> {
        self.start..self.start + self.len
    }
}

/// Some runs, each with the number of their rows that come before it.
#[derive(Clone, Default)]
struct RankedRuns(Vec<(RareRun, u32)>);

impl RankedRuns {
    fn push(&mut self, run: RareRun) {
        let before = self.0.last().map_or(0, |(run, before)| before + run.len);
        self.0.push((run, before));
    }

    /// The last run that starts at or before `row`.
    fn up_to(&self, row: u32) -> Option<(RareRun, u32)> {
        self.0[..self.0.partition_point(|(run, _)| run.start <= row)]
            .last()
            .copied()
    }

    fn rank(&self, row: u32) -> u32 {
        self.up_to(row)
            .map_or(0, |(run, before)| before + run.len.min(row - run.start))
    }
}

#[derive(Clone)]
pub(super) struct Rare {
    all: RankedRuns,
    by_symbol: Vec<(u32, RankedRuns)>,
}

impl Rare {
    /// The runs ascend and do not overlap.
    pub(super) fn new(runs: &[RareRun]) -> Self {
        let mut rare = Self {
            all: RankedRuns::default(),
            by_symbol: Vec::new(),
        };
        for &run in runs {
            rare.all.push(run);
            match rare
                .by_symbol
                .iter_mut()
                .find(|(symbol, _)| *symbol == run.symbol)
            {
                Some((_, runs)) => runs.push(run),
                None => rare
                    .by_symbol
                    .push((run.symbol, RankedRuns(vec![(run, 0)]))),
            }
        }
        rare
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = RareRun> {
        self.all.0.iter().map(|(run, _)| *run)
    }

    pub(super) fn symbol_at(&self, row: u32) -> Option<u32> {
        let (run, _) = self.all.up_to(row)?;
        run.rows().contains(&row).then_some(run.symbol)
    }

    /// The rows before `row` that have this symbol.
    pub(super) fn rank(&self, symbol: u32, row: u32) -> u32 {
        self.by_symbol
            .iter()
            .find(|it| it.0 == symbol)
            .map_or(0, |(_, runs)| runs.rank(row))
    }

    /// How many of these rows have a rare symbol.
    pub(super) fn within(&self, rows: Range<u32>) -> u32 {
        self.all.rank(rows.end) - self.all.rank(rows.start)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        2 * size_of_val(&self.all.0[..]) + size_of_val(&self.by_symbol[..])
    }
}
