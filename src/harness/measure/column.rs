//! The `column` workload: the two ways to find its matching rows with a search for one match.

use std::ops::Range;

use super::contender::Timing;
use super::tally::{Sink, Tally};
use super::task::{Failure, Task};

/// Times `search` on the task's rows, which lie end to end. It gets their bytes and offsets.
#[inline(always)]
pub fn time_column(
    task: &Task<'_>,
    search: impl FnOnce(&[u8], &[i32], &mut Tally),
) -> Result<Timing, Failure> {
    let first = task.parts.first().map(|part| part.start);
    let bounds = first
        .into_iter()
        .chain(task.parts.iter().map(|part| part.end));
    let offsets: Vec<i32> = (bounds.map(i32::try_from).collect::<Result<_, _>>())
        .map_err(|_| Failure::unsupported())?;
    let values = &task.text[..offsets.last().map_or(0, |&it| it as usize)];
    Timing::of(|| {
        let mut tally = Tally::default();
        search(values, &offsets, &mut tally);
        tally
    })
}

/// Pushes the number of each row that matches, by a search of each.
#[inline(always)]
pub fn rows_by_each(
    values: &[u8],
    offsets: &[i32],
    sink: &mut impl Sink,
    mut is_match: impl FnMut(&[u8]) -> bool,
) {
    for (row, bounds) in offsets.windows(2).enumerate() {
        if is_match(&values[bounds[0] as usize..bounds[1] as usize]) {
            sink.push(row);
        }
    }
}

/// The same by a search of all the values, which goes on after the row of each match. `find` gives the match
/// that ends first, or the one that starts first. Its start may be too early.
#[inline(always)]
pub fn rows_by_whole(
    values: &[u8],
    offsets: &[i32],
    sink: &mut impl Sink,
    mut find: impl FnMut(&[u8]) -> Option<Range<usize>>,
) {
    let (mut row, at) = (0, |row: usize| offsets[row] as usize);
    while let Some(found) = offsets.get(row).and_then(|_| find(&values[at(row)..])) {
        let (start, end) = (at(row) + found.start, at(row) + found.end);
        for step in [512, 16, 1] {
            while offsets
                .get(row + step)
                .is_some_and(|&it| it as usize <= start)
            {
                row += step;
            }
        }
        let is_within = end <= at(row + 1);
        while at(row) < end {
            if is_within || find(&values[at(row)..at(row + 1)]).is_some() {
                sink.push(row);
            }
            row += 1;
        }
    }
}
