//! Who won where: as a map, as a table, and as an overall ranking.

use super::chart::{Colour, Grid, Hatching, Map, Tile};
use super::format;
use super::map_data::MapData;
use super::order::{ascending, grouped, sorted_by};
use super::ratio::{geometric_mean, map_with_scale};
use super::table::Table;
use crate::harness::results::{Metric, Ranking};

/// The winner of a cell.
#[derive(Clone, Copy)]
pub struct Winner<'a> {
    pub name: &'a str,
    /// The best of the contenders that tie with it.
    pub tied_with: Option<&'a str>,
    pub extrapolated: bool,
}

impl<'a> Winner<'a> {
    pub fn of(ranking: &Ranking<'a>) -> Option<Self> {
        let mut leaders = ranking
            .leaders()
            .map(|entry| entry.record.algorithm.as_str());
        Some(Self {
            name: leaders.next()?,
            tied_with: leaders.next(),
            extrapolated: false,
        })
    }
}

/// A map of zones, each named after its winner.
pub fn map(title: String, winners: &Grid<Option<Winner>>, caption: Vec<String>) -> Map {
    let grid = winners.filter_map(|winner| {
        Some(Tile {
            corner: winner.tied_with.map(Colour::of),
            hatching: if winner.extrapolated {
                Hatching::RISING
            } else {
                Hatching::NONE
            },
            ..Tile::new(Colour::of(winner.name), winner.name)
        })
    });
    let names = winners
        .filled()
        .flat_map(|winner| winner.tied_with.into_iter().chain([winner.name]));
    let name = |name| Tile::new(Colour::of(name), name);
    let names = ascending(names).into_iter().map(name).collect();
    let mut keys = Vec::new();
    if winners.filled().any(|winner| winner.tied_with.is_some()) {
        keys.push(Tile::tie_key("tie with the corner's colour"));
    }
    if winners.filled().any(|winner| winner.extrapolated) {
        keys.push(Tile {
            hatching: Hatching::RISING,
            ..Tile::new(Colour::RULE, "extrapolated")
        });
    }
    Map {
        title,
        grid,
        names,
        keys,
        caption,
    }
}

/// A map of how many times the runner-up's cost is the winner's, with the names of both.
pub fn margins(title: String, rankings: &Grid<Option<Ranking>>, caption: Vec<String>) -> Map {
    let grid = rankings.filter_map(|ranking| {
        let [winner, second] = ranking.entries.first_chunk()?;
        let margin = second.cost.value / winner.cost.value;
        Some(Tile {
            details: [winner, second]
                .map(|it| it.record.algorithm.clone())
                .into(),
            corner: ranking.is_tie().then_some(Colour::MUTED),
            ..Tile::new(Colour::of_margin(margin), format::ratio(margin))
        })
    });
    let step = |step| Tile::new(Colour::of_margin(step), format!("{step}×"));
    let scale = [1.0, 1.25, 1.5, 2.0, 3.0].map(step);
    map_with_scale(title, grid, scale.into(), caption)
}

/// The same as a table.
pub fn table(title: String, winners: &Grid<Option<Winner>>) -> Table {
    let names = winners.filter_map(|winner| {
        let tie = if winner.tied_with.is_some() { "*" } else { "" };
        let estimate = if winner.extrapolated { "~" } else { "" };
        Some(format!("{estimate}{}{tie}", winner.name))
    });
    let mut table = Table::of_grid(title, &names);
    if winners.filled().any(|winner| winner.tied_with.is_some()) {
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
