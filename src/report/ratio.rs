//! Speed ratios between contenders of one cell, their means, and their map.

use super::chart::{Colour, Grid, Hatching, Map, Tile};
use super::format;
pub(super) use crate::harness::results::geometric_mean;
use crate::harness::results::{Cell, Metric, Record};
use crate::order::ascending;

/// How fast one contender was against the fastest of some others.
#[derive(Clone, Copy)]
pub struct Ratio<'a> {
    /// Above 1 if the contender was faster.
    pub value: f64,
    pub rival: &'a Record,
    /// Whether the two confidence intervals overlap.
    pub tie: bool,
}

impl<'a> Ratio<'a> {
    /// `name` against the fastest row of `cell` that `rivals` accepts, if both have a time.
    pub fn of(cell: &Cell<'a>, name: &str, rivals: impl Fn(&Record) -> bool) -> Option<Self> {
        let time = cell.get(name)?.time()?;
        let others = |record: &Record| record.algorithm != name && rivals(record);
        let best = cell.ranking(Metric::Time, others).winner()?;
        Some(Self {
            value: best.cost.value / time.value,
            rival: best.record,
            tie: time.overlaps(best.cost),
        })
    }
}

/// A map with the ratio and the rival written in each cell.
pub fn map(title: String, ratios: &Grid<Option<Ratio>>, caption: Vec<String>) -> Map {
    let tile = |value: f64, label: String| Tile {
        grey_hatching: if value < 1.0 {
            Hatching::RISING
        } else {
            Hatching::NONE
        },
        ..Tile::new(Colour::of_ratio(value), label)
    };
    let grid = ratios.filter_map(|ratio| {
        // A small cell has room for four characters.
        let label = match ratio.value {
            0.01..0.1 => format!("{:.2}×", ratio.value),
            value => format::ratio(value),
        };
        Some(Tile {
            details: vec![ratio.rival.algorithm.clone()],
            is_tie: ratio.tie,
            ..tile(ratio.value, label)
        })
    });
    let steps = [0.5, 0.8, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
    let steps = steps_over(&steps, ratios.filled().map(|ratio| ratio.value));
    let scale = steps.iter().map(|&step| tile(step, format!("{step}×")));
    map_with_scale(title, grid, scale.collect(), caption)
}

/// Those of a scale's ascending `steps` that are the nearest to one of the `values`, or lie between such.
pub fn steps_over(steps: &[f64], values: impl Iterator<Item = f64>) -> &[f64] {
    let nearest = |value: f64| {
        steps
            .windows(2)
            .filter(|it| it[0] * it[1] < value * value)
            .count()
    };
    match ascending(values.map(nearest))[..] {
        [] => &[],
        [only] => &steps[only..=only],
        [first, .., last] => &steps[first..=last],
    }
}

/// A map of figures, whose legend is their scale and, if need be, the mark of a tie.
pub fn map_with_scale(
    title: String,
    grid: Grid<Option<Tile>>,
    mut keys: Vec<Tile>,
    caption: Vec<String>,
) -> Map {
    let has_ties = grid.filled().any(|tile| tile.is_tie);
    keys.extend(has_ties.then(|| Tile {
        is_tie: true,
        ..Tile::new(Colour::RULE, "tie: the intervals overlap")
    }));
    Map {
        title,
        grid: grid.trimmed(),
        keys,
        caption,
    }
}
