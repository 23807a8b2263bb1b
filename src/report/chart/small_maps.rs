//! Maps of a fixed width: several side by side, or one in a journal's column.
//!
//! The cells shrink to fit, and are all equally wide. So a zone is named only if it has room.

use super::axis::{Axis, Tick, labelled};
use super::bars::Bars;
use super::block::Block;
use super::colour::Colour;
use super::figure::{Align, Chart, Figure, JOURNAL_COLUMN, PRINT_LABEL};
use super::font::Font;
use super::legend;
use super::map::Map;
use super::tile::Tile;
use crate::report::Options;

/// About the width at which GitHub shows a README.
const WIDTH: f64 = 880.0;
const MOST_ACROSS: usize = 3;
const TICK: f64 = 3.0;

pub struct SmallMaps {
    pub title: String,
    /// At least one. Each is headed by its title and its caption.
    pub maps: Vec<Map>,
    /// Whether each map has a legend of the zones that it has no room to name, or one legend has all.
    pub legends_apart: bool,
    /// Under the maps.
    pub bars: Vec<Bars>,
    /// What the reader should take away, in larger print than the caption.
    pub remarks: Vec<String>,
    pub caption: Vec<String>,
}

impl SmallMaps {
    pub(super) fn of_one(map: &Map) -> Self {
        let mut map = map.clone();
        Self {
            title: std::mem::take(&mut map.title),
            caption: std::mem::take(&mut map.caption),
            maps: vec![map],
            legends_apart: false,
            bars: Vec::new(),
            remarks: Vec::new(),
        }
    }
}

impl Chart for SmallMaps {
    fn figure(&self, options: &Options) -> Figure {
        let grey = options.greyscale.then(|| Map::in_grey(&self.maps));
        let maps = grey.as_ref().unwrap_or(&self.maps);
        let (width, font) = match (options.column, maps.len()) {
            (true, 1) => (JOURNAL_COLUMN, PRINT_LABEL),
            (true, _) => (2.0 * JOURNAL_COLUMN, PRINT_LABEL),
            _ => (WIDTH, Font::regular(12.0)),
        };
        let mut figure = Figure::new(&self.title, width, options);

        // The y axis is labelled once for each row of maps, unless their rows differ.
        let labels: Vec<_> = maps.iter().map(|map| y_labels(map, font)).collect();
        let shared = labels.iter().all(|it| *it == labels[0]);
        let widest = font.widest(labels.iter().flatten());
        let gutter = (widest + 2.0 * TICK + 1.5 * font.size).ceil();
        // The last label of a traced axis reaches past its end.
        let overhang = f64::from(maps.iter().any(|map| map.grid.is_traced())) * font.size;
        let gap = font.size + 1.5 * overhang + if shared { 0.0 } else { gutter };
        let across = maps.len().div_ceil(maps.len().div_ceil(MOST_ACROSS));
        let span = figure.inside();
        let pitch = (span.end - span.start - gutter - overhang + gap) / across as f64;

        for (maps, labels) in maps.chunks(across).zip(labels.chunks(across)) {
            let panel = |(i, map): (usize, _)| {
                let left = span.start + gutter + i as f64 * pitch;
                let y_labels = (i == 0 || !shared).then(|| (left - gutter, &labels[i][..]));
                MapPanel {
                    map,
                    font,
                    left,
                    right: left + pitch - gap,
                    y_labels,
                    has_legend: self.legends_apart,
                }
            };
            let panels: Vec<MapPanel> = maps.iter().enumerate().map(panel).collect();
            // Each part starts at the same height in all the panels of a row.
            for part in [MapPanel::heading, MapPanel::cells] {
                let (top, mut bottom) = (figure.height, 0f64);
                for panel in &panels {
                    figure.height = top;
                    part(panel, &mut figure);
                    bottom = bottom.max(figure.height);
                }
                figure.height = bottom + 0.3 * font.size;
            }
        }

        let mut keys: Vec<Tile> = Vec::new();
        let names = maps.iter().filter(|_| !self.legends_apart).map(Map::names);
        for own in names.chain(maps.iter().map(Map::all_keys)) {
            // A new key goes before its map's next one, which keeps a scale in order.
            let mut place = keys.len();
            for key in own.into_iter().rev() {
                match keys.iter().position(|known| known.label == key.label) {
                    Some(known) => place = known,
                    None => keys.insert(place, key),
                }
            }
        }
        let span = span.start + gutter..span.end;
        legend::draw(&mut figure, &Vec::from_iter(&keys), span, smaller(font));
        figure.height += 0.3 * font.size;
        self.bars
            .iter()
            .for_each(|bars| bars.draw(&mut figure, font));
        for remark in &self.remarks {
            figure.paragraph(remark, figure.inside(), font, Colour::INK);
        }
        figure.finish(&self.caption)
    }
}

/// For the rows, then the strips.
fn y_labels(map: &Map, font: Font) -> Vec<String> {
    let rows = map.grid.rows.iter().map(|row| &row.label);
    let labels = rows.chain(map.grid.strips.iter().map(|strip| &strip.name));
    labels.map(|it| font.elide(it, 11.0 * font.size)).collect()
}

fn smaller(font: Font) -> Font {
    Font::regular(0.9 * font.size)
}

/// One map's place. Each of its parts is added at the figure's height so far.
struct MapPanel<'a> {
    map: &'a Map,
    font: Font,
    left: f64,
    right: f64,
    /// Where the title of the y axis starts, and the labels.
    y_labels: Option<(f64, &'a [String])>,
    has_legend: bool,
}

impl MapPanel<'_> {
    fn heading(&self, figure: &mut Figure) {
        let (span, bold) = (self.left..self.right, Font::bold(1.1 * self.font.size));
        figure.paragraph(&self.map.title, span.clone(), bold, Colour::INK);
        for line in &self.map.caption {
            figure.paragraph(line, span.clone(), smaller(self.font), Colour::MUTED);
        }
    }

    fn cells(&self, figure: &mut Figure) {
        let (grid, font) = (&self.map.grid, self.font);
        // The label of a traced axis' last row is level with the top of the cells.
        figure.height += f64::from(grid.is_traced()) * 0.4 * font.size;
        let (top, row) = (figure.height, (2.0 * font.size).round());
        let evenly =
            |ticks: &[Tick], length: f64| Axis::new(ticks, length, length / labelled(ticks) as f64);
        let x = evenly(&grid.columns, self.right - self.left);
        let y = evenly(&grid.rows, labelled(&grid.rows) as f64 * row);
        let strip = evenly(&[Tick::new(1, "strip")], row);
        let [edges, places] =
            [&x.edges, &x.ticks].map(|it| Vec::from_iter(it.iter().map(|at| self.left + at)));

        let (rows, strips) = grid.cells.split_at(grid.rows.len());
        let blocks = [(rows, &y)]
            .into_iter()
            .chain(strips.chunks(1).map(|it| (it, &strip)));
        let (mut middles, mut known, mut unnamed) = (Vec::new(), Vec::new(), Vec::new());
        for (tiles, axis) in blocks.filter(|it| !it.0.is_empty()) {
            let bottom = figure.height + axis.length();
            middles.extend(axis.ticks.iter().map(|at| bottom - at));
            let block = Block {
                tiles,
                row_edges: &Vec::from_iter(axis.edges.iter().map(|at| bottom - at)),
                column_edges: &edges,
                compact: true,
                is_traced: grid.is_traced(),
            };
            // A reader looks for a colour's name where it first appears, from the top down.
            known.extend(block.draw(figure));
            for name in tiles.iter().flatten().flatten().filter_map(Tile::zone) {
                if !known.contains(&name) {
                    known.push(name);
                    unnamed.push(name);
                }
            }
            figure.height = bottom + 4.0;
        }
        let bottom = figure.height - 4.0;

        if let Some((x, labels)) = self.y_labels {
            for (label, y) in labels.iter().zip(middles).filter(|it| !it.0.is_empty()) {
                figure.rule((self.left - TICK, y), (self.left, y), 0.75, Colour::INK);
                figure.label(label, (self.left - 2.0 * TICK, y), Align::Right, font);
            }
            // The title is that of the rows; strips have names.
            if !rows.is_empty() {
                let fits = font.width(&grid.y_title) <= bottom - top;
                let title = if fits { &grid.y_title } else { grid.y_symbol };
                let middle = (top + y.length() / 2.0).max(top + font.width(title) / 2.0);
                figure.label(title, (x + font.size / 2.0, middle), Align::Upwards, font);
            }
        }

        figure.x_ticks(&grid.columns, &places, bottom, smaller(font));
        let middle = ((self.left + self.right) / 2.0, bottom + 2.3 * font.size);
        figure.label(&grid.x_title, middle, Align::Centre, font);
        figure.height = bottom + 3.0 * font.size;

        let mut keys = self.map.names();
        keys.retain(|it| self.has_legend && unnamed.contains(&&it.label[..]));
        legend::draw(
            figure,
            &Vec::from_iter(&keys),
            self.left..self.right,
            smaller(font),
        );
    }
}
