//! Finds the cells that two runs share.

use std::collections::HashMap;

use crate::harness::results::ranking::{Cell, CellKey};
use crate::harness::results::record::Record;

/// A cell of the old run, and the same cell of the new.
pub(super) type CellPair<'a> = (&'a Cell<'a>, &'a Cell<'a>);

/// Pairs equal cells, or failing that, those that differ only in the size of the text.
pub(super) fn pair_cells<'a>(old: &'a [Cell<'a>], new: &'a [Cell<'a>]) -> Vec<CellPair<'a>> {
    let pair_by = |key: fn(&Cell<'a>) -> CellKey<'a>| -> Vec<CellPair<'a>> {
        let old: HashMap<_, _> = old.iter().map(|cell| (key(cell), cell)).collect();
        new.iter()
            .filter_map(|cell| Some((*old.get(&key(cell))?, cell)))
            .collect()
    };
    let equal = pair_by(|cell| cell.key);
    if equal.is_empty() {
        pair_by(|cell| CellKey {
            text_bytes: 0,
            ..cell.key
        })
    } else {
        equal
    }
}

/// New time ÷ old time for each byte of text.
pub(super) fn raw_ratio(old: &Record, new: &Record) -> Option<f64> {
    Some(old.gb_per_s()? / new.gb_per_s()?)
}
