//! Who won where: as a map, as a table, and as an overall ranking.

use super::chart::{Colour, Grid, Hatching, Map, Tile};
use super::format;
use super::map_data::MapData;
use super::ratio::{geometric_mean, map_with_scale, steps_over};
use super::table::Table;
use super::zones;
use crate::harness::results::{Cell, Metric, Ranking};
use crate::order::{grouped, sorted_by};

/// Who leads in a cell.
pub struct Winner<'a> {
    /// The fastest, then those that tie with it. Never empty.
    pub leaders: Vec<&'a str>,
    /// What is special about this cell, which is then hatched.
    pub mark: Option<&'static str>,
}

impl<'a> Winner<'a> {
    pub fn of(ranking: &Ranking<'a>) -> Option<Self> {
        Self::among(ranking.leaders().map(|entry| entry.name()).collect())
    }

    pub fn among(leaders: Vec<&'a str>) -> Option<Self> {
        (!leaders.is_empty()).then_some(Self {
            leaders,
            mark: None,
        })
    }

    fn is_tie(&self) -> bool {
        self.leaders.len() > 1
    }
}

/// A map of [`zones`], each named after its winners.
pub fn map(title: String, winners: &Grid<Option<Winner>>, caption: Vec<String>) -> Map {
    let zones = zones::of(&winners.filter_map(|winner| Some(winner.leaders.clone())));
    let mut grid = zones.filter_map(|names| Some(Tile::of_zone(names)));
    for (tile, winner) in grid
        .cells
        .iter_mut()
        .flatten()
        .flatten()
        .zip(winners.filled())
    {
        if winner.mark.is_some() {
            tile.hatching = Hatching::RISING;
        }
    }
    let keys = winners
        .filled()
        .find_map(|winner| winner.mark)
        .map(|mark| Tile {
            hatching: Hatching::RISING,
            ..Tile::new(Colour::RULE, mark)
        });
    Map {
        title,
        grid: grid.trimmed(),
        keys: Vec::from_iter(keys),
        caption,
    }
}

/// Sentences on what the names in these maps' zones mean.
pub fn names_explained<'a>(maps: impl IntoIterator<Item = &'a Map>) -> String {
    let mut tiles = maps.into_iter().flat_map(|map| map.grid.filled());
    let shared = match tiles.any(|tile| tile.winners.len() > 1) {
        true => " Those joined by “=” cannot be told apart there.",
        false => "",
    };
    format!(
        "Each zone is named after a contender that wins, or ties with the winner, in all of it.{shared}"
    )
}

/// A map of how many times the runner-up's cost is the winner's, with the names of both.
pub fn margins(title: String, rankings: &Grid<Option<Ranking>>, caption: Vec<String>) -> Map {
    let margin = |ranking: &Ranking| {
        let [winner, second] = ranking.entries.first_chunk()?;
        Some(second.cost.value / winner.cost.value)
    };
    let grid = rankings.filter_map(|ranking| {
        let ([winner, second], margin) = (ranking.entries.first_chunk()?, margin(ranking)?);
        Some(Tile {
            details: [winner, second]
                .map(|it| it.record.algorithm.clone())
                .into(),
            is_tie: ranking.is_tie(),
            ..Tile::new(Colour::of_margin(margin), format::ratio(margin))
        })
    });
    let step = |&step: &f64| Tile::new(Colour::of_margin(step), format!("{step}×"));
    let steps = steps_over(
        &[1.0, 1.25, 1.5, 2.0, 3.0],
        rankings.filled().filter_map(margin),
    );
    map_with_scale(title, grid, steps.iter().map(step).collect(), caption)
}

/// The same as a table.
pub fn table(title: String, winners: &Grid<Option<Winner>>) -> Table {
    let names = winners.filter_map(|winner| {
        let tie = if winner.is_tie() { "*" } else { "" };
        let estimate = if winner.mark.is_some() { "~" } else { "" };
        Some(format!("{estimate}{}{tie}", winner.leaders[0]))
    });
    let mut table = Table::of_grid(title, &names);
    if winners.filled().any(Winner::is_tie) {
        table.note += "A star marks a tie. ";
    }
    if let Some(mark) = winners.filled().find_map(|winner| winner.mark) {
        table.note += &format!("A tilde means: {mark}. ");
    }
    table
}

/// How a contender did over some cells.
pub struct Standing<'a> {
    pub name: &'a str,
    /// The geometric mean of its time over the lowest of each cell in which it has one.
    pub mean: f64,
    pub cells: usize,
    pub wins: usize,
}

/// Those that have a time in all of the timed `cells`, then those that have one in some. Each list
/// starts with the fastest.
pub fn standings<'a>(cells: &[&Cell<'a>]) -> [Vec<Standing<'a>>; 2] {
    let (mut places, mut timed) = (Vec::new(), 0);
    for Ranking { entries } in cells
        .iter()
        .map(|cell| cell.ranking(Metric::Time, |_| true))
    {
        timed += usize::from(!entries.is_empty());
        for (place, entry) in entries.iter().enumerate() {
            places.push((
                entry.name(),
                (place, entry.cost.value / entries[0].cost.value),
            ));
        }
    }
    let all = grouped(places).into_iter().filter_map(|(name, places)| {
        Some(Standing {
            name,
            mean: geometric_mean(places.iter().map(|&(_, ratio)| ratio))?,
            cells: places.len(),
            wins: places.iter().filter(|(place, _)| *place == 0).count(),
        })
    });
    let all = sorted_by(all, |it| it.mean).into_iter();
    <(_, _)>::into(all.partition(|it| it.cells == timed))
}

/// The tables of the [`standings`] that have any rows.
pub fn overall(data: &MapData) -> Vec<Table> {
    let cells = Vec::from_iter(data.grid.filled());
    let timed = cells
        .iter()
        .filter(|cell| cell.records.iter().any(|row| row.time().is_some()))
        .count();
    let headings = [
        ("Overall ranking", "Geometric mean over the cells."),
        (
            "Not ranked",
            "These declined or failed in some cells. Each mean covers only the cells in which the contender ran, so it cannot be compared with the others.",
        ),
    ];
    let table = |((title, note), standings): ((&str, &str), Vec<Standing>)| {
        let mut table = Table::new(
            data.title(title),
            "contender",
            ["time ÷ best", "cells won", "cells run"],
        );
        table.note = note.to_owned();
        for Standing {
            name,
            mean,
            cells,
            wins,
        } in standings
        {
            table.add_row(
                name,
                [
                    format::ratio(mean),
                    wins.to_string(),
                    format!("{cells} of {timed}"),
                ],
            );
        }
        Some(table).filter(|it| !it.rows.is_empty())
    };
    headings
        .into_iter()
        .zip(standings(&cells))
        .filter_map(table)
        .collect()
}
