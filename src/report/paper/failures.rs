//! Why a contender has no time, in words.

use crate::harness::results::CellKey;
use crate::harness::results::{Record, Status, some_of};
use crate::order::{ascending, grouped};
use crate::report::arrange::across;

/// A sentence for each way in which these rows failed. With a `symbol`, it says in which columns.
pub fn explained(rows: &[&Record], symbol: Option<&str>) -> String {
    let mut text = String::new();
    for (status, words) in [
        (Status::Wrong, "Gave wrong answers"),
        (Status::Crashed, "Crashed"),
        (Status::Timeout, "Ran out of time"),
    ] {
        let failed = rows.iter().filter(|row| row.status == status);
        let failed = grouped(failed.map(|row| (&row.algorithm, across(&CellKey::of(row)))));
        let phrases = Vec::from_iter(failed.into_iter().map(|(name, columns)| match symbol {
            Some(symbol) => format!("{name} ({symbol} = {})", some_of(&ascending(columns))),
            None => format!("{name} (in {} of its cells)", columns.len()),
        }));
        if !phrases.is_empty() {
            text += &format!(" {words}, and so has no time there: {}.", some_of(&phrases));
        }
    }
    text
}
