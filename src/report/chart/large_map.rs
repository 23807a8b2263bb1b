//! A map at full size: coloured zones or cells on two logarithmic axes.
//!
//! ```text
//!   title
//!    16 ┤ rows    │              A row has a place on the y axis.
//!     4 ┤         │─ DNA         A *mark* shows where a strip would lie among the rows.
//!   3.9 ┤ strip   │  DNA         A *strip* is a row with a name, drawn apart.
//!        2   4   8
//!   legend, caption
//! ```
//!
//! The columns are laid out first, since they decide the figure's width. Its parts are then drawn
//! from the top down.

use super::axis::{Axis, labelled};
use super::block::Block;
use super::colour::Colour;
use super::figure::{AXIS_TITLE, Align, Chart, Figure, LABEL, spread};
use super::font::Font;
use super::grid::Grid;
use super::legend;
use super::map::Map;
use super::small_maps::SmallMaps;
use super::tile::Tile;
use crate::order::sorted_by;
use crate::report::Options;

/// A wider map would not fit a screen, so its cells shrink.
const MOST_COLUMNS: usize = 20;
const COLUMN: f64 = 72.0;
/// Small print is not wrapped, so it needs more.
const DETAILED_COLUMN: f64 = 82.0;
const ROW: f64 = 46.0;
pub(super) const NARROWEST_COLUMN: f64 = 62.0;
pub(super) const LOWEST_ROW: f64 = 40.0;
const NARROWEST_PLOT: f64 = 520.0;
const STRIP_GAP: f64 = 8.0;
const WIDEST_STRIP_NAME: f64 = 190.0;
/// Room to the right of the plot for the lines that lead to the names of marks.
const LEADER: f64 = 24.0;
const TICK: f64 = 5.0;
const LEGEND: Font = Font::regular(12.0);
const QUALIFIER: Font = Font::regular(10.0);

impl Chart for Map {
    fn figure(&self, options: &Options) -> Figure {
        let alone = std::slice::from_ref(self);
        match (
            options.column || labelled(&self.grid.columns) > MOST_COLUMNS,
            options.greyscale,
        ) {
            (true, _) => SmallMaps::of_one(self).figure(options),
            (_, true) => draw(&Self::in_grey(alone)[0], options),
            _ => draw(self, options),
        }
    }
}

fn draw(map: &Map, options: &Options) -> Figure {
    let (layout, margin) = (
        MapLayout::new(&map.grid, options.margin()),
        options.margin(),
    );
    let mut figure = Figure::new(&map.title, layout.width() + margin, options);
    // However few the rows, the title of the y axis needs its length.
    let spare = (AXIS_TITLE.width(&map.grid.y_title) - layout.height()).max(0.0) / 2.0;
    figure.height += spare;
    let middle = (margin + 8.0, figure.height + layout.height() / 2.0);
    figure.label(&map.grid.y_title, middle, Align::Upwards, AXIS_TITLE);

    layout.draw_rows(&mut figure);
    layout.draw_strips(&mut figure);
    layout.draw_x_axis(&mut figure);
    figure.height += spare.max(58.0);
    let (keys, span) = (map.all_keys(), figure.inside());
    legend::draw(
        &mut figure,
        &Vec::from_iter(map.names().iter().chain(&keys)),
        span,
        LEGEND,
    );
    figure.height += 6.0;

    let mut caption = map.caption.clone();
    let note = map.grid.strips_note.filter(|_| !map.grid.strips.is_empty());
    caption.extend(note.map(str::to_owned));
    if layout.x.stretched || layout.y.stretched {
        caption.push(
            "Where values are too close for a logarithmic axis, they are evenly spaced.".to_owned(),
        );
    }
    figure.finish(&caption)
}

/// Where the parts of a map lie. Each `draw_` method starts at the figure's height so far.
struct MapLayout<'a> {
    grid: &'a Grid<Option<Tile>>,
    x: Axis,
    y: Axis,
    left: f64,
    right: f64,
    column_edges: Vec<f64>,
    strip_names: Vec<String>,
}

impl<'a> MapLayout<'a> {
    fn new(grid: &'a Grid<Option<Tile>>, margin: f64) -> Self {
        let detailed = grid.filled().any(|tile| tile.zone().is_none());
        let column = if detailed { DETAILED_COLUMN } else { COLUMN };
        let width = (labelled(&grid.columns) as f64 * column).max(NARROWEST_PLOT);
        let x = Axis::new(&grid.columns, width, NARROWEST_COLUMN);
        let row_labels = grid.rows.iter().map(|row| &row.label);
        let y_labels = row_labels.chain(grid.strips.iter().map(|strip| &strip.value_label));
        let left = (margin + 26.0 + LABEL.widest(y_labels) + 2.0 * TICK).ceil();
        let names = grid.strips.iter().map(|strip| &strip.name);
        Self {
            grid,
            y: Axis::new(&grid.rows, labelled(&grid.rows) as f64 * ROW, LOWEST_ROW),
            left,
            right: left + x.length(),
            column_edges: x.edges.iter().map(|edge| left + edge).collect(),
            strip_names: names.map(|it| LABEL.elide(it, WIDEST_STRIP_NAME)).collect(),
            x,
        }
    }

    /// From the figure's left edge to the end of the longest name.
    fn width(&self) -> f64 {
        let qualifiers = self.grid.strips.iter().filter_map(|strip| strip.qualifier);
        let names = f64::max(
            QUALIFIER.widest(qualifiers),
            LABEL.widest(&self.strip_names),
        );
        self.right + LEADER + 4.0 + names
    }

    /// Of the rows and the strips.
    fn height(&self) -> f64 {
        self.y.length() + self.grid.strips.len() as f64 * (LOWEST_ROW + STRIP_GAP)
    }

    fn draw_rows(&self, figure: &mut Figure) {
        let Grid { rows, strips, .. } = self.grid;
        if rows.is_empty() {
            return;
        }
        let bottom = figure.height + self.y.length();
        let marks = (strips.iter().zip(&self.strip_names))
            .filter_map(|(strip, name)| Some((bottom - self.y.locate(strip.value?)?, &name[..])));
        let marks = sorted_by(marks, |mark| mark.0);
        let row_edges = Vec::from_iter(self.y.edges.iter().map(|edge| bottom - edge));
        self.draw_block(figure, &self.grid.cells[..rows.len()], &row_edges);
        for (row, tick) in rows
            .iter()
            .zip(&self.y.ticks)
            .filter(|it| it.0.is_labelled())
        {
            self.draw_y_tick(figure, &row.label, bottom - tick);
        }
        self.name_marks(figure, &marks, bottom);
        figure.height = bottom;
    }

    /// Names the marks in the right margin, fanning out those that lie close together.
    fn name_marks(&self, figure: &mut Figure, marks: &[(f64, &str)], bottom: f64) {
        let (top, right, pitch) = (figure.height, self.right, LABEL.size * 1.25);
        // Should the names outnumber the room, the strips below still give every one.
        if marks.len() as f64 * pitch > bottom - top + pitch {
            return;
        }
        let wanted: Vec<f64> = marks.iter().map(|mark| mark.0).collect();
        for (&(y, name), placed) in marks.iter().zip(spread(&wanted, pitch, top, bottom)) {
            let leader = [(0.0, y), (6.0, y), (LEADER - 6.0, placed), (LEADER, placed)];
            figure.line(&leader.map(|(x, y)| (right + x, y)), 1.0, Colour::INK);
            figure.label(name, (right + LEADER + 4.0, placed), Align::Left, LABEL);
        }
    }

    fn draw_strips(&self, figure: &mut Figure) {
        let cells = self.grid.cells[self.grid.rows.len()..].chunks(1);
        for ((strip, name), tiles) in self.grid.strips.iter().zip(&self.strip_names).zip(cells) {
            let top = figure.height + STRIP_GAP;
            let middle = top + LOWEST_ROW / 2.0;
            figure.height = top + LOWEST_ROW;
            self.draw_block(figure, tiles, &[top + LOWEST_ROW, top]);
            if strip.value.is_some() {
                self.draw_y_tick(figure, &strip.value_label, middle);
            }
            let (x, mut y) = (self.right + LEADER + 4.0, middle);
            if let Some(qualifier) = strip.qualifier {
                figure.text(
                    qualifier,
                    (x, y - 8.0),
                    Align::Left,
                    QUALIFIER,
                    Colour::MUTED,
                );
                y += 6.0;
            }
            figure.label(name, (x, y), Align::Left, LABEL);
        }
    }

    fn draw_block(&self, figure: &mut Figure, tiles: &[Vec<Option<Tile>>], row_edges: &[f64]) {
        let block = Block {
            tiles,
            row_edges,
            column_edges: &self.column_edges,
            compact: false,
            is_traced: self.grid.is_traced(),
        };
        block.draw(figure);
    }

    fn draw_y_tick(&self, figure: &mut Figure, label: &str, y: f64) {
        figure.rule((self.left - TICK, y), (self.left, y), 1.0, Colour::INK);
        figure.label(label, (self.left - 2.0 * TICK, y), Align::Right, LABEL);
    }

    fn draw_x_axis(&self, figure: &mut Figure) {
        let top = figure.height;
        let places = Vec::from_iter(self.x.ticks.iter().map(|tick| self.left + tick));
        figure.x_ticks(&self.grid.columns, &places, top, LABEL);
        let middle = ((self.left + self.right) / 2.0, top + 40.0);
        figure.label(&self.grid.x_title, middle, Align::Centre, AXIS_TITLE);
    }
}
