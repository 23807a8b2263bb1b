//! The cells of a map: their fills, the borders of their zones, and their lettering.

use std::ops::Range;

use super::colour::Colour;
use super::figure::{Align, Figure, Point, Rect};
use super::font::{Font, LEADING};
use super::mesh::{Corner, Mesh};
use super::tile::{Hatching, Tile};
use super::zone_labels::{self, CellRun, LabelSizes, ZoneLabel};

/// By this much a fill reaches under those that are painted after it, so that no seam shows.
const OVERLAP: f64 = 0.4;

/// A zone of fewer cells keeps its corners, since smoothing would shrink it out of sight.
const FEWEST_SMOOTHED: usize = 3;

/// Rows that are drawn as one framed block. The first row is the lowest.
pub struct Block<'a, 'e> {
    pub tiles: &'a [Vec<Option<Tile>>],
    pub row_edges: &'e [f64],
    pub column_edges: &'e [f64],
    /// Whether the cells are too small for small print, and some zones for their names.
    pub compact: bool,
    /// Whether the cells are so fine that the borders are drawn as curves.
    pub is_traced: bool,
}

/// A side that two cells share.
struct Side<'a> {
    ends: [Corner; 2],
    tiles: [Option<&'a Tile>; 2],
}

impl<'a> Block<'a, '_> {
    fn border(&self) -> f64 {
        if self.compact { 1.0 } else { 1.5 }
    }

    fn rect(&self, rows: Range<usize>, columns: Range<usize>) -> Rect {
        Rect {
            left: self.column_edges[columns.start],
            top: self.row_edges[rows.end],
            right: self.column_edges[columns.end],
            bottom: self.row_edges[rows.start],
        }
    }

    /// The cells that show figures, and belong to no zone.
    fn lone_cells(&self) -> impl Iterator<Item = (Rect, &Tile)> {
        self.tiles.iter().enumerate().flat_map(move |(row, tiles)| {
            tiles.iter().enumerate().filter_map(move |(column, tile)| {
                let tile = tile.as_ref().filter(|it| it.zone().is_none())?;
                Some((self.rect(row..row + 1, column..column + 1), tile))
            })
        })
    }

    /// Draws the block. Returns the names that it has written in their zones.
    pub fn draw(&self, figure: &mut Figure) -> Vec<&'a str> {
        let zone = |tile: Option<&'a Tile>| tile?.zone();
        let row_names =
            |row: &'a Vec<Option<Tile>>| row.iter().map(|it| zone(it.as_ref())).collect();
        let names: Vec<Vec<_>> = self.tiles.iter().map(row_names).collect();
        let (sides, mut mesh) = (self.sides(), Mesh::new(self.column_edges, self.row_edges));
        let zones = zone_labels::find(&names);
        if self.is_traced {
            let borders = sides
                .iter()
                .filter(|it| zone(it.tiles[0]) != zone(it.tiles[1]));
            mesh.smooth(
                &Vec::from_iter(borders.map(|side| side.ends)),
                &corners_of_specks(&zones),
            );
        }

        for run in zone_labels::runs(&names) {
            self.paint_run(figure, &mesh, &run);
        }
        for (cell, tile) in self.lone_cells() {
            tile.paint(figure, cell);
        }
        for side in &sides {
            self.draw_side(figure, side.ends.map(|end| mesh.at(end)), side.tiles);
        }
        let frame = self.rect(0..self.tiles.len(), 0..self.column_edges.len() - 1);
        figure.outline(frame, self.border(), Colour::INK);
        self.write_details(figure);
        Vec::from_iter(
            zones
                .iter()
                .filter_map(|zone| self.name_zone(figure, &mesh, zone)),
        )
    }

    fn sides(&self) -> Vec<Side<'a>> {
        let (tiles, mut sides) = (self.tiles, Vec::new());
        for (row, cells) in tiles.iter().enumerate() {
            for (column, tile) in cells.iter().enumerate() {
                let beside = (cells.get(column + 1), (row, column + 1));
                let above = (tiles.get(row + 1).map(|it| &it[column]), (row + 1, column));
                sides.extend([beside, above].into_iter().filter_map(|(other, from)| {
                    Some(Side {
                        ends: [from, (row + 1, column + 1)],
                        tiles: [tile.as_ref(), other?.as_ref()],
                    })
                }));
            }
        }
        sides
    }

    fn paint_run(&self, figure: &mut Figure, mesh: &Mesh, CellRun { row, columns }: &CellRun) {
        let (row, tiles) = (*row, &self.tiles[*row][columns.clone()]);
        let along = |row| (columns.start..=columns.end).map(move |column| mesh.at((row, column)));
        let upper = along(row + 1).rev().map(|(x, y)| (x, y - OVERLAP));
        let mut outline = Vec::from_iter(along(row).chain(upper));
        outline[tiles.len()..tiles.len() + 2]
            .iter_mut()
            .for_each(|it| it.0 += OVERLAP);
        if let Some(tile) = &tiles[0] {
            figure.area(&outline, tile.fill);
        }
        for (column, tile) in columns.clone().zip(tiles.iter().flatten()) {
            let corners = [(0, 0), (0, 1), (1, 1), (1, 0)];
            tile.hatch(
                figure,
                corners.map(|(up, on)| mesh.at((row + up, column + on))),
            );
        }
    }

    /// A gap between cells that stand alone, and a dark line where the winner changes.
    fn draw_side(&self, figure: &mut Figure, [from, to]: [Point; 2], tiles: [Option<&Tile>; 2]) {
        let colour = match tiles {
            _ if tiles
                .iter()
                .all(|it| it.is_none_or(|it| it.zone().is_none())) =>
            {
                Colour::WHITE
            }
            [Some(a), Some(b)] if a.winners.iter().any(|it| b.winners.contains(it)) => return,
            _ => Colour::INK,
        };
        match self.is_traced {
            true => figure.line(&[from, to], self.border(), colour),
            false => figure.rule(from, to, self.border(), colour),
        }
    }

    /// Writes the zone's name, if it has room.
    fn name_zone(&self, figure: &mut Figure, mesh: &Mesh, zone: &[CellRun]) -> Option<&'a str> {
        let tile = self.tiles[zone[0].row][zone[0].columns.start].as_ref()?;
        let rooms = zone_labels::rectangles(zone)
            .into_iter()
            .map(|(rows, columns)| {
                let column =
                    |column| (rows.start..=rows.end).map(move |row| mesh.at((row, column)).0);
                let row = |row| (columns.start..=columns.end).map(move |it| mesh.at((row, it)).1);
                Rect {
                    left: column(columns.start).fold(f64::MIN, f64::max),
                    top: row(rows.end).fold(f64::MIN, f64::max),
                    right: column(columns.end).fold(f64::MAX, f64::min),
                    bottom: row(rows.start).fold(f64::MAX, f64::min),
                }
            });
        let sizes = match (self.compact, figure.options.column) {
            (false, _) => LabelSizes::LARGE,
            (true, false) => LabelSizes::SMALL,
            (true, true) => LabelSizes::PRINT,
        };
        let may_shorten = !self.compact && !self.is_traced;
        let label = zone_labels::label(&tile.label, rooms.collect(), sizes, may_shorten)?;
        let mut tiles = self.tiles.iter().flatten().flatten();
        if figure.options.greyscale || tiles.any(|it| it.hatching != Hatching::NONE) {
            // A name is hard to read over hatching.
            let (width, height) = (label.bounds.width() + 3.0, label.bounds.height() + 1.0);
            figure.fill(
                Rect::around(label.bounds.centre(), width, height),
                tile.fill,
            );
        }
        write_label(figure, &label, tile.fill.ink());
        Some(&tile.label)
    }

    fn write_details(&self, figure: &mut Figure) {
        for (cell, tile) in self.lone_cells() {
            let (x, y) = cell.centre();
            let mut write = |text: &str, font, y| {
                figure.text(text, (x, y), Align::Centre, font, tile.fill.ink());
            };
            // The largest size up to `most` at which a text fits the width.
            let fitting = |text: &str, room: f64, most: f64| {
                (0.99 * room / Font::regular(1.0).width(text)).min(most)
            };
            if self.compact {
                let number = tile.label.trim_end_matches('×');
                let size = fitting(number, cell.width() - 3.0, 10.0);
                if size >= 6.0 {
                    write(number, Font::regular(size), y);
                }
                continue;
            }
            let (room, font) = (cell.width() - 5.0, Font::regular(14.0));
            let top = y - 1.0 - 5.0 * tile.details.len() as f64;
            write(&font.elide(&tile.label, room), font, top);
            for (line, detail) in tile.details.iter().enumerate() {
                let font = Font::regular(fitting(detail, room, 9.5).max(7.5));
                write(
                    &font.elide(detail, room),
                    font,
                    top + 14.0 + 10.0 * line as f64,
                );
            }
        }
    }
}

fn corners_of_specks(zones: &[Vec<CellRun>]) -> Vec<Corner> {
    let is_speck = |zone: &&Vec<CellRun>| {
        zone.iter().map(|run| run.columns.len()).sum::<usize>() < FEWEST_SMOOTHED
    };
    let mut corners = Vec::new();
    for CellRun { row, columns } in zones.iter().filter(is_speck).flatten() {
        for column in columns.start..=columns.end {
            corners.extend([(*row, column), (row + 1, column)]);
        }
    }
    corners
}

fn write_label(figure: &mut Figure, label: &ZoneLabel, colour: Colour) {
    let (bounds, (x, y)) = (label.bounds, label.bounds.centre());
    for (index, line) in label.lines.iter().enumerate() {
        let offset = (index as f64 + 0.5) * label.font.size * LEADING;
        let (anchor, align) = match label.upwards {
            true => ((bounds.left + offset, y), Align::Upwards),
            false => ((x, bounds.top + offset), Align::Centre),
        };
        figure.text(line, anchor, align, label.font, colour);
    }
}
