//! Curves on logarithmic axes, in panels that share their scales.

use super::axis::Tick;
use super::colour::Colour;
use super::figure::{
    Align, Chart, Figure, JOURNAL_COLUMN, LABEL, PRINT_LABEL, Point, Rect, Shape, spread,
};
use super::font::Font;
use crate::order::sorted_by;
use crate::report::Options;

const PANELS_ACROSS: usize = 2;

/// Of a line that is computed.
const DASHED: &[f64] = &[5.0, 3.5];
/// For print, where a reader may have no colours. Their number shares no factor with that of the markers.
const PATTERNS: [&[f64]; 5] = [
    &[],
    &[4.0, 1.5],
    &[1.0, 1.2],
    &[5.0, 1.2, 1.0, 1.2],
    &[2.2, 2.2],
];

/// The sizes in a chart of curves, in pixels.
struct Sizes {
    /// Of the labels. The distances around a panel grow with it.
    font: Font,
    title_font: Font,
    panel: (f64, f64),
    widest_name: f64,
}

impl Sizes {
    /// Room left of a panel for its tick labels.
    fn gutter(&self) -> f64 {
        (3.8 * self.font.size).round()
    }

    /// Room right of a panel for the sample of each line.
    fn sample(&self) -> f64 {
        (3.8 * self.font.size).floor()
    }

    fn name_pitch(&self) -> f64 {
        1.3 * self.font.size
    }

    /// From one panel to the next.
    fn pitch(&self) -> f64 {
        self.gutter() + self.panel.0 + self.sample() + self.widest_name + 6.0
    }
}

/// One curve. Both coordinates of every point are positive, and x ascends.
#[derive(Clone)]
pub struct Series {
    pub name: String,
    pub colour: Colour,
    pub points: Vec<Point>,
    pub role: Role,
    /// Chooses its marker and its dashes, in place of its position in the panel.
    pub look: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Measured,
    /// Dashed, and without markers.
    Theory,
    /// Thick and unbroken, with its name in bold.
    Highlighted,
}

impl Series {
    pub fn new(name: &str, colour: Colour, points: Vec<Point>) -> Self {
        Self {
            name: name.to_owned(),
            colour,
            points,
            role: Role::Measured,
            look: None,
        }
    }
}

/// Curves that are named together.
pub struct Panel {
    pub title: String,
    pub series: Vec<Series>,
    /// Unnamed grey curves behind them, for comparison.
    pub backdrop: Vec<Vec<Point>>,
}

/// A dashed horizontal line through every panel.
pub struct ReferenceLine {
    pub name: String,
    pub value: f64,
}

/// A chart of curves. It has at least one point.
pub struct Curves {
    pub title: String,
    pub x_title: String,
    pub y_title: String,
    pub x_ticks: Vec<Tick>,
    pub panels: Vec<Panel>,
    pub reference: Option<ReferenceLine>,
    pub caption: Vec<String>,
}

/// The range of a logarithmic axis, in decades.
#[derive(Clone, Copy)]
struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    /// Covers `values` with a little to spare, and at least a factor of four.
    fn covering(values: impl Iterator<Item = f64>) -> Self {
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values
            .map(f64::log10)
            .fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        let spare = ((high - low) * 0.04).max((4f64.log10() - (high - low)) / 2.0);
        Self {
            low: low - spare,
            high: high + spare,
        }
    }

    fn share(self, value: f64) -> f64 {
        (value.log10() - self.low) / (self.high - self.low)
    }

    fn has(self, value: f64) -> bool {
        (0.0..=1.0).contains(&self.share(value))
    }

    /// Round values in the range: 1, 2, 5, 10 and so on, or fewer of them in a wide range.
    fn round_values(self) -> Vec<Tick> {
        let decades = self.high - self.low;
        let digits: &[u8] = if decades < 4.0 { &[1, 2, 5] } else { &[1] };
        let powers =
            (self.low.floor() as i32..=self.high as i32).step_by(1 + decades as usize / 12);
        let ticks = powers.flat_map(|power| {
            digits.iter().map(move |&digit| {
                let value = f64::from(digit) * 10f64.powi(power);
                let label = match power {
                    -3..=4 => format!("{value:.*}", (-power).max(0) as usize),
                    _ => format!("{digit}e{power}"),
                };
                Tick { value, label }
            })
        });
        ticks.filter(|tick| self.has(tick.value)).collect()
    }
}

/// A panel's place in the figure.
struct Frame {
    rect: Rect,
    x: Scale,
    y: Scale,
}

impl Frame {
    fn x(&self, value: f64) -> f64 {
        self.rect.left + self.x.share(value) * self.rect.width()
    }

    fn y(&self, value: f64) -> f64 {
        self.rect.bottom - self.y.share(value) * self.rect.height()
    }

    fn place(&self, points: &[Point]) -> Vec<Point> {
        points
            .iter()
            .map(|&(x, y)| (self.x(x), self.y(y)))
            .collect()
    }
}

impl Chart for Curves {
    fn figure(&self, options: &Options) -> Figure {
        let curves = self.series().map(|series| &series.points);
        let backdrops = self.panels.iter().flat_map(|panel| &panel.backdrop);
        let values = curves.chain(backdrops).flatten().map(|point| point.1);
        let y = Scale::covering(values.chain(self.reference.iter().map(|line| line.value)));
        let x = Scale::covering(self.series().flat_map(|it| &it.points).map(|point| point.0));

        let across = self.panels.len().min(PANELS_ACROSS) as f64;
        let left = options.margin() + if options.column { 10.0 } else { 18.0 };
        let sizes = self.sizes(
            options,
            (across * JOURNAL_COLUMN - left - options.margin()) / across,
        );
        let ((width, height), em) = (sizes.panel, sizes.font.size);
        let whole = (left + across * sizes.pitch() + options.margin()).round();
        let mut figure = Figure::new(&self.title, whole, options);
        let first_top = figure.height;
        for row in self.panels.chunks(PANELS_ACROSS) {
            let top = figure.height
                + if row[0].title.is_empty() {
                    0.0
                } else {
                    2.1 * em
                };
            for (index, panel) in row.iter().enumerate() {
                let left = left + sizes.gutter() + index as f64 * sizes.pitch();
                let rect = Rect {
                    left,
                    top,
                    right: left + width,
                    bottom: top + height,
                };
                let frame = Frame { rect, x, y };
                self.draw_axes(&mut figure, &frame, &sizes);
                self.draw_panel(&mut figure, &frame, &sizes, panel);
            }
            figure.height = top + height + 4.5 * em;
        }
        let anchor = (
            options.margin() + 0.6 * em,
            (first_top + figure.height - 3.5 * em) / 2.0,
        );
        figure.label(&self.y_title, anchor, Align::Upwards, sizes.title_font);
        figure.finish(&self.caption)
    }
}

impl Curves {
    fn series(&self) -> impl Iterator<Item = &Series> {
        self.panels.iter().flat_map(|panel| &panel.series)
    }

    /// In a journal, a panel with its labels and names is `print_pitch` wide.
    fn sizes(&self, options: &Options, print_pitch: f64) -> Sizes {
        let (font, title_font, panel, widest) = match (options.column, self.panels.len()) {
            (true, _) => (Font::regular(8.0), PRINT_LABEL, (0.0, 140.0), 100.0),
            (_, 1) => (Font::regular(11.5), LABEL, (620.0, 380.0), 170.0),
            _ => (Font::regular(11.5), LABEL, (340.0, 250.0), 170.0),
        };
        let names = self.series().map(|series| &series.name);
        let names = names.chain(self.reference.iter().map(|line| &line.name));
        let bold = self.series().any(|it| it.role == Role::Highlighted);
        let widest_name = Font { bold, ..font }.widest(names).min(widest);
        let mut sizes = Sizes {
            font,
            title_font,
            panel,
            widest_name,
        };
        for panel in &self.panels {
            sizes.panel.1 = sizes
                .panel
                .1
                .max((panel.series.len() + 1) as f64 * sizes.name_pitch());
        }
        if options.column {
            sizes.panel.0 = print_pitch - sizes.pitch();
        }
        sizes
    }

    fn draw_axes(&self, figure: &mut Figure, frame: &Frame, sizes: &Sizes) {
        let (
            Rect {
                left,
                right,
                bottom,
                ..
            },
            font,
        ) = (frame.rect, sizes.font);
        for tick in frame.y.round_values() {
            let y = frame.y(tick.value);
            figure.rule((left, y), (right, y), 1.0, Colour::RULE);
            figure.label(&tick.label, (left - font.size / 2.0, y), Align::Right, font);
        }
        let mut ticks = self.x_ticks.clone();
        ticks.retain(|tick| frame.x.has(tick.value));
        let places = Vec::from_iter(ticks.iter().map(|tick| frame.x(tick.value)));
        figure.x_ticks(&ticks, &places, bottom, font);
        let middle = ((left + right) / 2.0, bottom + 2.9 * font.size);
        figure.label(&self.x_title, middle, Align::Centre, sizes.title_font);
        figure.outline(frame.rect, 1.0, Colour::INK);
    }

    fn draw_panel(&self, figure: &mut Figure, frame: &Frame, sizes: &Sizes, panel: &Panel) {
        let (
            Rect {
                left,
                top,
                right,
                bottom,
            },
            font,
        ) = (frame.rect, sizes.font);
        if !panel.title.is_empty() {
            let bold = Font::bold(sizes.title_font.size);
            figure.label(&panel.title, (left, top - bold.size), Align::Left, bold);
        }
        for points in &panel.backdrop {
            figure.line(&frame.place(points), 1.0, Colour::FAINT);
        }
        let curve = |figure: &mut Figure, index: usize, points: &[Point], marked: &[Point]| {
            let (
                Series {
                    role, colour, look, ..
                },
                options,
            ) = (&panel.series[index], &figure.options);
            let index = look.unwrap_or(index);
            let colour = match (options.greyscale, role) {
                (false, _) => *colour,
                (true, Role::Highlighted) => Colour::INK,
                (true, _) => [Colour::INK, Colour([0x80; 3])][index % 2],
            };
            let (pattern, width) = match role {
                Role::Theory => {
                    let colour = colour.for_line().mix(Colour::INK, 0.4);
                    return figure.dashes(points, DASHED, font.size / 8.0, colour);
                }
                Role::Highlighted => (PATTERNS[0], font.size / 3.2),
                _ if options.greyscale || options.column => {
                    (PATTERNS[index % PATTERNS.len()], font.size / 7.0)
                }
                _ => (PATTERNS[0], font.size / 6.5),
            };
            figure.dashes(points, pattern, width, colour.for_line());
            for &point in marked {
                marker(figure, point, 0.3 * font.size, index, colour);
            }
        };

        // Each name stands beside the end of its curve; the reference line has no series.
        let mut names = Vec::new();
        if let Some(line) = &self.reference {
            let y = frame.y(line.value);
            figure.dashes(&[(left, y), (right, y)], DASHED, 1.0, Colour::INK);
            names.push((y, &line.name, None));
        }
        for (index, series) in panel.series.iter().enumerate() {
            let points = frame.place(&series.points);
            curve(figure, index, &points, &points);
            names.extend(points.last().map(|end| (end.1, &series.name, Some(index))));
        }
        let names = sorted_by(names, |name| name.0);
        let wanted: Vec<f64> = names.iter().map(|name| name.0).collect();
        let places = spread(&wanted, sizes.name_pitch(), top + 4.0, bottom - 4.0);
        for (&(_, name, index), y) in names.iter().zip(places) {
            let x = right + sizes.sample();
            let (from, to) = (right + 0.6 * font.size, x - 0.4 * font.size);
            match index {
                Some(index) => curve(
                    figure,
                    index,
                    &[(from, y), (to, y)],
                    &[((from + to) / 2.0, y)],
                ),
                None => figure.dashes(&[(from, y), (to, y)], DASHED, 1.0, Colour::INK),
            }
            let bold = index.is_some_and(|it| panel.series[it].role == Role::Highlighted);
            let font = Font { bold, ..font };
            figure.label(
                &font.elide(name, sizes.widest_name),
                (x, y),
                Align::Left,
                font,
            );
        }
    }
}

/// A shape that differs between the curves of a panel, so that colour is never the only clue.
fn marker(figure: &mut Figure, (x, y): Point, radius: f64, index: usize, colour: Colour) {
    const OUTLINES: [&[Point]; 6] = [
        &[],
        &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
        &[(0.0, -1.35), (1.25, 0.9), (-1.25, 0.9)],
        &[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)],
        &[(0.0, 1.35), (1.25, -0.9), (-1.25, -0.9)],
        &[(1.35, 0.0), (-0.9, 1.25), (-0.9, -1.25)],
    ];
    let hollow = index / OUTLINES.len() % 2 == 1;
    let inside = if hollow { Colour::WHITE } else { colour };
    for (radius, colour) in [(radius, colour.for_line()), (0.65 * radius, inside)] {
        match OUTLINES[index % OUTLINES.len()] {
            [] => figure.shapes.push(Shape::Disc((x, y), radius, colour)),
            outline => {
                let corners: Vec<Point> = outline
                    .iter()
                    .map(|(dx, dy)| (x + dx * radius, y + dy * radius))
                    .collect();
                figure.polygon(&corners, colour);
            }
        }
        if inside == colour {
            break;
        }
    }
}
