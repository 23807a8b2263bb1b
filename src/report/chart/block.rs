//! The cells of a map: their fills, the borders of their zones, and their lettering.

use std::ops::Range;

use super::colour::Colour;
use super::figure::{Align, Figure, Rect};
use super::font::{Font, LEADING};
use super::tile::Tile;
use super::zones::{self, ZoneLabel};

/// Rows that are drawn as one framed block, with the top and bottom of each.
pub struct Block<'a> {
    pub tiles: &'a [Vec<Option<Tile>>],
    pub bands: Vec<Range<f64>>,
    pub column_edges: &'a [f64],
    /// Whether the cells are too small for small print, and some zones for their names.
    pub compact: bool,
}

impl Block<'_> {
    fn border(&self) -> f64 {
        if self.compact { 1.0 } else { 1.5 }
    }

    fn rect(&self, row: usize, columns: Range<usize>) -> Rect {
        let Range {
            start: top,
            end: bottom,
        } = self.bands[row];
        Rect {
            left: self.column_edges[columns.start],
            top,
            right: self.column_edges[columns.end],
            bottom,
        }
    }

    fn cells(&self) -> impl Iterator<Item = (Rect, &Tile)> {
        self.tiles.iter().enumerate().flat_map(move |(row, tiles)| {
            let tiles = tiles.iter().enumerate();
            tiles.filter_map(move |(column, tile)| {
                Some((self.rect(row, column..column + 1), tile.as_ref()?))
            })
        })
    }

    /// Draws the block, crossed by a dashed line at each height in `marks`.
    pub fn draw(&self, figure: &mut Figure, marks: &[f64]) {
        let names: Vec<Vec<Option<&str>>> = self
            .tiles
            .iter()
            .map(|row| row.iter().map(|tile| tile.as_ref()?.zone()).collect())
            .collect();
        let labels = self.zone_labels(&names, marks, figure.options.column);
        for (cell, tile) in self.cells() {
            tile.paint(figure, cell);
        }
        if figure.options.greyscale {
            // A name is hard to read over hatching.
            for (ZoneLabel { bounds, .. }, fill) in &labels {
                let (width, height) = (bounds.width() + 2.0, bounds.height() + 1.0);
                figure.fill(Rect::around(bounds.centre(), width, height), *fill);
            }
        }
        for (cell, tile) in self.cells() {
            tile.paint_corner(figure, cell);
        }
        self.draw_borders(figure, &names);
        for (label, fill) in &labels {
            write_label(figure, label, fill.ink());
        }
        self.write_details(figure);

        let row = self.rect(0, 0..self.column_edges.len() - 1);
        for &y in marks {
            let crossed: Vec<_> = self.cells().filter(|(cell, _)| cell.spans_y(y)).collect();
            figure.dashes((row.left, y), row.right, |x| {
                let near = |(label, _): &(ZoneLabel, _)| {
                    let text = label.bounds;
                    text.spans_y(y) && (text.left - 6.0..text.right + 6.0).contains(&x)
                };
                let under = crossed
                    .iter()
                    .find(|(cell, _)| (cell.left..cell.right).contains(&x));
                let fill = under.map_or(Colour::WHITE, |(_, tile)| tile.fill);
                (!labels.iter().any(near)).then(|| fill.mix(fill.ink(), 0.7))
            });
        }
        figure.outline(
            Rect {
                top: self.bands[self.bands.len() - 1].start,
                ..row
            },
            self.border(),
            Colour::INK,
        );
    }

    /// A faint line between cells, so that a tie's corner has a cell to belong to, and over those
    /// a dark one wherever a zone ends.
    fn draw_borders(&self, figure: &mut Figure, names: &[Vec<Option<&str>>]) {
        let mut borders = Vec::new();
        for (row, cells) in names.iter().enumerate() {
            for (column, name) in cells.iter().enumerate() {
                let Rect {
                    left,
                    top,
                    right,
                    bottom,
                } = self.rect(row, column..column + 1);
                let fill = self.tiles[row][column]
                    .as_ref()
                    .map_or(Colour::WHITE, |tile| tile.fill);
                let beside = (cells.get(column + 1), (right, bottom));
                let above = (names.get(row + 1).map(|above| &above[column]), (left, top));
                for (neighbour, from) in [beside, above] {
                    match neighbour {
                        Some(other) if other != name => borders.push((from, (right, top))),
                        Some(None) => figure.rule(from, (right, top), self.border(), Colour::WHITE),
                        // It would blur the hatching.
                        Some(_) if figure.options.greyscale => {}
                        Some(_) => {
                            figure.rule(from, (right, top), 1.0, fill.mix(Colour::WHITE, 0.22))
                        }
                        None => {}
                    }
                }
            }
        }
        for (from, to) in borders {
            figure.rule(from, to, self.border(), Colour::INK);
        }
    }

    /// The name of each zone that has room for it, with the zone's fill.
    fn zone_labels(
        &self,
        names: &[Vec<Option<&str>>],
        marks: &[f64],
        for_print: bool,
    ) -> Vec<(ZoneLabel, Colour)> {
        let name = |zone: Vec<zones::CellRun>| {
            let tile = self.tiles[zone[0].row][zone[0].columns.start].as_ref()?;
            let runs = zone.into_iter().map(|run| self.rect(run.row, run.columns));
            let areas: Vec<Rect> = runs.collect();
            let label = match self.compact {
                true => zones::small_label(&tile.label, &areas, for_print)?,
                false => zones::label(&tile.label, &areas, marks)?,
            };
            Some((label, tile.fill))
        };
        zones::find(names).into_iter().filter_map(name).collect()
    }

    /// Writes the cells that stand alone.
    fn write_details(&self, figure: &mut Figure) {
        for (cell, tile) in self.cells().filter(|(_, tile)| tile.zone().is_none()) {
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

#[test]
fn the_background_of_a_name_hides_no_tie() {
    use super::figure::Shape;

    let tile = Tile::tie_key("horspool");
    let block = Block {
        tiles: &[vec![Some(tile.clone()); 3]],
        bands: Vec::from_iter(Some(0.0..20.0)),
        column_edges: &[0.0, 25.0, 50.0, 75.0],
        compact: true,
    };
    let mut figure = Figure::new("", 75.0, &crate::report::Options::default());
    figure.options.greyscale = true;
    block.draw(&mut figure, &[]);
    // What is drawn at a point where the name and the first cell's corner meet, from the bottom up.
    let (x, y) = (24.0, 4.0);
    let layers = figure.shapes.iter().filter_map(|shape| match shape {
        Shape::Rect(it, fill) if it.spans_y(y) && (it.left..it.right).contains(&x) => Some(*fill),
        Shape::Polygon(points, fill) if points.contains(&(25.0, 0.0)) => Some(*fill),
        _ => None,
    });
    assert_eq!(
        Vec::from_iter(layers),
        [tile.fill, tile.fill, Colour::MUTED]
    );
}
