//! What a map shows. `large_map` lays out one, and `small_maps` several side by side.

use super::colour::Colour;
use super::grid::Grid;
use super::tile::{Hatching, Tile};
use crate::order::{distinct, grouped};

/// A map to draw. A cell without a tile is a hole.
#[derive(Clone)]
pub struct Map {
    pub title: String,
    pub grid: Grid<Option<Tile>>,
    /// The legend besides the zones' names: a scale, and what the marks mean.
    pub keys: Vec<Tile>,
    pub caption: Vec<String>,
}

impl Map {
    /// A key for each zone that is on the map.
    pub(super) fn names(&self) -> Vec<Tile> {
        let tiles = self
            .grid
            .filled()
            .filter_map(|tile| Some((tile.zone()?, tile)));
        let key = |(_, tiles): (_, Vec<&Tile>)| Tile {
            hatching: Hatching::NONE,
            ..tiles[0].clone()
        };
        grouped(tiles).into_iter().map(key).collect()
    }

    /// The keys, with one for holes if there are any.
    pub(super) fn all_keys(&self) -> Vec<Tile> {
        let holes = self.grid.cells.iter().flatten().any(Option::is_none);
        let hole = holes.then(|| Tile::new(Colour::WHITE, "no result"));
        self.keys.iter().cloned().chain(hole).collect()
    }

    /// The maps in greyscale. A name has the same look in all of them.
    pub(super) fn in_grey(maps: &[Self]) -> Vec<Self> {
        let tiles = maps.iter().flat_map(|map| map.grid.filled());
        let zones = distinct(tiles.filter_map(Tile::zone));
        let convert = |map: &Self| Self {
            grid: map.grid.filter_map(|tile| Some(tile.in_grey(&zones))),
            keys: map.keys.iter().map(|key| key.in_grey(&[])).collect(),
            title: map.title.clone(),
            caption: map.caption.clone(),
        };
        maps.iter().map(convert).collect()
    }
}
