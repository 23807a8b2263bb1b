//! Who is in a paper, and who was measured besides.

use std::collections::HashMap;

use super::families::Folded;
use crate::harness::results::{Cell, CellKey, Metric, some_of};
use crate::order::distinct;

pub struct Cast<'a> {
    pub folded: &'a Folded<'a>,
    pub highlight: Option<&'a str>,
    /// With the contenders that were not chosen, too.
    whole_cells: HashMap<CellKey<'a>, Cell<'a>>,
}

impl<'a> Cast<'a> {
    pub fn new(folded: &'a Folded<'a>, highlight: Option<&'a str>) -> Self {
        let whole_cells = folded
            .results
            .cells()
            .into_iter()
            .map(|it| (it.key, it))
            .collect();
        Self {
            folded,
            highlight,
            whole_cells,
        }
    }

    /// A sentence on those that were not chosen and clearly beat the winners of these cells, or nothing.
    pub fn outsiders(&self, cells: &[&Cell]) -> String {
        let outsider = |cell: &&Cell| {
            let winner = |cell: &Cell| {
                let winner = cell.ranking(Metric::Time, |_| true).winner()?;
                Some((winner.name().to_owned(), winner.cost))
            };
            let (shown, best) = (winner(cell)?, winner(self.whole_cells.get(&cell.key)?)?);
            (best.1.high < shown.1.low).then_some(best.0)
        };
        match Vec::from_iter(cells.iter().filter_map(outsider)) {
            none if none.is_empty() => String::new(),
            names => format!(
                " Not shown, but faster in {} of the {} cells: {}.",
                names.len(),
                cells.len(),
                some_of(&distinct(&names))
            ),
        }
    }
}
