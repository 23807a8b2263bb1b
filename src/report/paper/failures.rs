//! Why a contender has no time, in words.

use crate::harness::results::{CellKey, Record, Status, some_of};
use crate::order::{ascending, grouped};
use crate::report::arrange::across;

/// Sentences on who of these rows failed, and how. With a `symbol`, they say in which columns.
pub fn explained(rows: &[&Record], symbol: Option<&str>) -> String {
    let mut text = String::new();
    for (status, words) in [
        (Status::Wrong, "gave wrong answers"),
        (Status::Crashed, "crashed"),
        (Status::Timeout, "ran out of time"),
    ] {
        let failed = rows.iter().filter(|row| row.status == status);
        let failed = grouped(failed.map(|row| (&row.algorithm, across(&CellKey::of(row)))));
        let places = failed.into_iter().map(|(name, columns)| match symbol {
            Some(symbol) => (
                format!("at {symbol} = {}", some_of(&ascending(columns))),
                name,
            ),
            None => (
                format!(
                    "in {} of the combinations of text and length",
                    columns.len()
                ),
                name,
            ),
        });
        for (place, names) in grouped(places) {
            text += &format!(" {} {words} {place}.", some_of(&names));
        }
    }
    text
}
