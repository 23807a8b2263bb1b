//! Who won where: as a map, as a table, and as an overall ranking.

use super::chart::{Colour, Grid, Hatching, Map, Tile};
use super::format;
use super::map_data::MapData;
use super::ratio::{geometric_mean, map_with_scale, steps_over};
use super::table::Table;
use super::zones;
use crate::harness::results::{Metric, Ranking};
use crate::order::{grouped, sorted_by};

/// Who leads in a cell.
pub struct Winner<'a> {
    /// The fastest, then those that tie with it. Never empty.
    pub leaders: Vec<&'a str>,
    pub extrapolated: bool,
}

impl<'a> Winner<'a> {
    pub fn of(ranking: &Ranking<'a>) -> Option<Self> {
        Self::among(ranking.leaders().map(|entry| entry.name()).collect())
    }

    pub fn among(leaders: Vec<&'a str>) -> Option<Self> {
        let extrapolated = false;
        (!leaders.is_empty()).then_some(Self {
            leaders,
            extrapolated,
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
        if winner.extrapolated {
            tile.hatching = Hatching::RISING;
        }
    }
    let keys = winners
        .filled()
        .any(|winner| winner.extrapolated)
        .then(|| Tile {
            hatching: Hatching::RISING,
            ..Tile::new(Colour::RULE, "extrapolated")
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
        true => " “a = b”: the two cannot be told apart there.",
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
        let estimate = if winner.extrapolated { "~" } else { "" };
        Some(format!("{estimate}{}{tie}", winner.leaders[0]))
    });
    let mut table = Table::of_grid(title, &names);
    if winners.filled().any(Winner::is_tie) {
        table.note += "A star marks a tie. ";
    }
    if winners.filled().any(|winner| winner.extrapolated) {
        table.note += "A tilde marks an extrapolated cell. ";
    }
    table
}

/// Contenders by the geometric mean of their cost over the lowest cost of each cell.
pub fn overall(data: &MapData) -> Table {
    let rankings = data
        .grid
        .filter_map(|cell| Some(cell.ranking(Metric::Time, |_| true)));
    let (mut places, mut cells) = (Vec::new(), 0);
    for Ranking { entries } in rankings.filled() {
        cells += usize::from(!entries.is_empty());
        for (place, entry) in entries.iter().enumerate() {
            let ratio = entry.cost.value / entries[0].cost.value;
            places.push((entry.record.algorithm.as_str(), (place, ratio)));
        }
    }
    let means = grouped(places).into_iter().filter_map(|(name, places)| {
        let mean = geometric_mean(places.iter().map(|&(_, ratio)| ratio))?;
        let wins = places.iter().filter(|(place, _)| *place == 0).count();
        Some((mean, name, places.len(), wins))
    });

    let columns = ["time ÷ best", "cells won", "cells run"];
    let mut table = Table::new(data.title("Overall ranking"), "contender", columns);
    table.note = "Geometric mean over the cells in which a contender ran. Means over different cells are not comparable.".to_owned();
    for (mean, name, ran, wins) in sorted_by(means, |it| it.0) {
        let ran = format!("{ran} of {cells}");
        table.add_row(name, [format::ratio(mean), wins.to_string(), ran]);
    }
    table
}
