//! A user's choice of the contenders to draw.

use super::error::Error;
use crate::harness::results::{Contest, Record, Results};
use crate::order::{ascending, distinct};

/// The groups that a user can name.
const GROUPS: [Contest; 5] = [
    Contest::Textbook,
    Contest::Classic,
    Contest::Scalar,
    Contest::Simd,
    Contest::Peers,
];

/// The rows of the contenders and groups in `names`, each of which must have some.
pub fn select(results: &Results, names: &[String]) -> Result<Results, Error> {
    let stands_for = |name: &str, record: &Record| {
        let group = GROUPS.into_iter().find(|group| group.name() == name);
        record.algorithm == name || group.is_some_and(|group| group.admits(record))
    };
    let rows = || results.records.iter();
    if let Some(name) = names
        .iter()
        .find(|name| !rows().any(|row| stands_for(name, row)))
    {
        let groups = GROUPS
            .into_iter()
            .filter(|it| rows().any(|row| it.admits(row)));
        let contenders = ascending(rows().map(|row| row.algorithm.as_str()));
        return Err(Error::NoSuchContender {
            name: name.clone(),
            known: distinct(groups.map(|it| it.name()).chain(contenders)).join(", "),
        });
    }
    Ok(results.filtered(|row| names.iter().any(|name| stands_for(name, row))))
}
