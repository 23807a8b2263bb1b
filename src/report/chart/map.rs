//! The map: a grid of coloured cells on two logarithmic axes, with strips below it.

use std::ops::Range;

use super::axis::Axis;
use super::block::{Block, Tile};
use super::colour::Colour;
use super::figure::{AXIS_TITLE, Align, Figure, LABEL, MARGIN, Rect, spread};
use super::font::Font;
use crate::report::grid::Grid;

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
const LEGEND_PITCH: f64 = 22.0;

/// A map to draw. A cell without a tile is a hole.
pub struct Map {
    pub title: String,
    pub grid: Grid<Option<Tile>>,
    /// Small tiles, each explained by its label.
    pub legend: Vec<Tile>,
    pub caption: Vec<String>,
}

impl Map {
    pub fn figure(&self) -> Figure {
        let Grid {
            columns,
            rows,
            strips,
            cells,
            ..
        } = &self.grid;
        let detailed = self.grid.filled().any(|tile| tile.detail.is_some());
        let column = if detailed { DETAILED_COLUMN } else { COLUMN };
        let x = Axis::new(
            columns,
            (columns.len() as f64 * column).max(NARROWEST_PLOT),
            NARROWEST_COLUMN,
        );
        let y = Axis::new(rows, rows.len() as f64 * ROW, LOWEST_ROW);
        let names: Vec<String> = strips
            .iter()
            .map(|strip| LABEL.elide(&strip.name, WIDEST_STRIP_NAME))
            .collect();
        let y_labels = rows
            .iter()
            .map(|row| &row.label)
            .chain(strips.iter().map(|strip| &strip.value_label));
        let left = (MARGIN + 26.0 + widest(y_labels) + 2.0 * TICK).ceil();
        let right = left + x.length();
        let column_edges: Vec<f64> = x.edges.iter().map(|edge| left + edge).collect();

        let mut figure = Figure::new(&self.title, right + LEADER + 4.0 + widest(&names) + MARGIN);
        // However few the rows, the title of the y axis needs its length.
        let plot_height = y.length() + strips.len() as f64 * (LOWEST_ROW + STRIP_GAP);
        let slack = (AXIS_TITLE.width(&self.grid.y_title) - plot_height).max(0.0) / 2.0;
        let top = figure.height + slack;
        let anchor = (MARGIN + 8.0, top + plot_height / 2.0);
        figure.text(
            &self.grid.y_title,
            anchor,
            Align::Upwards,
            AXIS_TITLE,
            Colour::INK,
        );

        let bottom = top + y.length();
        if !rows.is_empty() {
            let mut marks: Vec<(f64, &str)> = (strips.iter().zip(&names))
                .filter_map(|(strip, name)| Some((bottom - y.locate(strip.value?)?, name.as_str())))
                .collect();
            marks.sort_by(|a, b| a.0.total_cmp(&b.0));
            // Lines would run through small print, and two that almost coincide would smear.
            let mut heights: Vec<f64> = marks
                .iter()
                .map(|mark| mark.0)
                .filter(|_| !detailed)
                .collect();
            heights.dedup_by(|lower, upper| *lower - *upper < 4.0);
            let bands = y
                .edges
                .windows(2)
                .map(|band| bottom - band[1]..bottom - band[0])
                .collect();
            Block {
                tiles: &cells[..rows.len()],
                bands,
                column_edges: &column_edges,
            }
            .draw(&mut figure, &heights);
            for (row, tick) in rows.iter().zip(&y.ticks) {
                y_tick(&mut figure, &row.label, left, bottom - tick);
            }
            name_marks(&mut figure, &marks, right, top..bottom);
        }
        figure.height = bottom;

        for (index, (strip, name)) in strips.iter().zip(&names).enumerate() {
            let band = figure.height + STRIP_GAP..figure.height + STRIP_GAP + LOWEST_ROW;
            let middle = band.start + LOWEST_ROW / 2.0;
            figure.height = band.end;
            let tiles = std::slice::from_ref(&cells[rows.len() + index]);
            Block {
                tiles,
                bands: vec![band],
                column_edges: &column_edges,
            }
            .draw(&mut figure, &[]);
            y_tick(&mut figure, &strip.value_label, left, middle);
            figure.label(name, (right + LEADER + 4.0, middle), Align::Left);
        }

        let foot = figure.height;
        for (column, tick) in columns.iter().zip(&x.ticks) {
            figure.rule(
                (left + tick, foot),
                (left + tick, foot + TICK),
                1.0,
                Colour::INK,
            );
            figure.label(&column.label, (left + tick, foot + 17.0), Align::Centre);
        }
        let anchor = ((left + right) / 2.0, foot + 40.0);
        figure.text(
            &self.grid.x_title,
            anchor,
            Align::Centre,
            AXIS_TITLE,
            Colour::INK,
        );
        figure.height = foot + slack.max(58.0);
        self.draw_legend(&mut figure);

        let mut caption = self.caption.clone();
        if x.stretched || y.stretched {
            caption.push("Values too close for a label are moved apart on the axes.".to_owned());
        }
        figure.finish(&caption)
    }

    fn draw_legend(&self, figure: &mut Figure) {
        const SWATCH: f64 = 22.0;
        let holes = self.grid.cells.iter().flatten().any(Option::is_none);
        let hole = holes.then(|| Tile::new(Colour::WHITE, "no result"));
        let mut x = MARGIN;
        for key in self.legend.iter().chain(&hole) {
            let text = LEGEND.elide(&key.label, figure.width - 2.0 * (MARGIN + SWATCH));
            let width = SWATCH + 6.0 + LEGEND.width(&text);
            if x + width > figure.width - MARGIN {
                (x, figure.height) = (MARGIN, figure.height + LEGEND_PITCH);
            }
            let middle = figure.height + LEGEND_PITCH / 2.0;
            let swatch = Rect::around((x + SWATCH / 2.0, middle), SWATCH, 15.0);
            key.paint(figure, swatch);
            figure.outline(swatch, 0.75, Colour::INK);
            figure.text(
                &text,
                (swatch.right + 6.0, middle),
                Align::Left,
                LEGEND,
                Colour::INK,
            );
            x += width + 18.0;
        }
        figure.height += if x > MARGIN { LEGEND_PITCH + 6.0 } else { 0.0 };
    }
}

fn widest<'a>(labels: impl IntoIterator<Item = &'a String>) -> f64 {
    labels
        .into_iter()
        .map(|label| LABEL.width(label))
        .fold(0.0, f64::max)
}

fn y_tick(figure: &mut Figure, label: &str, left: f64, y: f64) {
    figure.rule((left - TICK, y), (left, y), 1.0, Colour::INK);
    figure.label(label, (left - 2.0 * TICK, y), Align::Right);
}

/// Names the dashed lines in the right margin, fanning out those that lie close together.
fn name_marks(figure: &mut Figure, marks: &[(f64, &str)], right: f64, span: Range<f64>) {
    let pitch = LABEL.size * 1.25;
    // Should the names outnumber the room, the strips below still give every one.
    if marks.len() as f64 * pitch > span.end - span.start + pitch {
        return;
    }
    let wanted: Vec<f64> = marks.iter().map(|mark| mark.0).collect();
    for (&(y, name), placed) in marks
        .iter()
        .zip(spread(&wanted, pitch, span.start, span.end))
    {
        let leader = [
            (right, y),
            (right + 6.0, y),
            (right + LEADER - 6.0, placed),
            (right + LEADER, placed),
        ];
        figure.line(&leader, 1.0, Colour::INK);
        figure.label(name, (right + LEADER + 4.0, placed), Align::Left);
    }
}
