//! A drawing as a list of shapes, in pixels from the top left corner.

use std::ops::Range;

use super::axis::Tick;
use super::colour::Colour;
use super::font::Font;
use crate::report::{Options, escape};

pub type Point = (f64, f64);

/// A journal's column, 3.5 inches or 89 mm, at 96 pixels to the inch.
pub const JOURNAL_COLUMN: f64 = 336.0;
/// Labels in such a column: 7 points.
pub const PRINT_LABEL: Font = Font::regular(9.33);
pub const LABEL: Font = Font::regular(13.0);
pub const AXIS_TITLE: Font = Font::regular(14.0);

impl Options {
    /// Blank space around a figure.
    pub(super) fn margin(&self) -> f64 {
        if self.column { 4.0 } else { 18.0 }
    }
}

/// Something that can be laid out.
pub trait Chart {
    fn figure(&self, options: &Options) -> Figure;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Point, width: f64, height: f64) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        (
            (self.left + self.right) / 2.0,
            (self.top + self.bottom) / 2.0,
        )
    }

    pub fn corners(&self) -> [Point; 4] {
        let Self {
            left,
            top,
            right,
            bottom,
        } = *self;
        [(left, top), (right, top), (right, bottom), (left, bottom)]
    }
}

/// Which part of a text lies on its anchor. Vertically it is always centred.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred and turned to read upwards.
    Upwards,
}

impl Align {
    /// The share of a text that comes before its anchor.
    pub fn lead(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Centre | Self::Upwards => 0.5,
            Self::Right => 1.0,
        }
    }
}

#[derive(Debug)]
pub enum Shape {
    Rect(Rect, Colour),
    Polygon(Vec<Point>, Colour),
    /// With its centre and radius.
    Disc(Point, f64, Colour),
    /// With its width.
    Line(Vec<Point>, f64, Colour),
    Text(Lettering),
}

/// One line of text.
#[derive(Debug)]
pub struct Lettering {
    pub text: String,
    pub anchor: Point,
    pub align: Align,
    pub font: Font,
    pub colour: Colour,
}

/// A finished or growing drawing. Blocks are added downwards: `height` is where the next starts.
#[derive(Debug)]
pub struct Figure {
    pub title: String,
    pub(super) options: Options,
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) shapes: Vec<Shape>,
}

impl Figure {
    /// Starts a figure with its title.
    pub(super) fn new(title: &str, width: f64, options: &Options) -> Self {
        let mut figure = Self {
            title: escape::printable(title),
            options: options.clone(),
            width,
            height: options.margin(),
            shapes: Vec::new(),
        };
        let font = Font::bold(if options.column { 10.67 } else { 17.0 });
        let title = options.title.as_deref().unwrap_or(title);
        figure.paragraph(title, figure.inside(), font, Colour::INK);
        figure.height += if options.column { 6.0 } else { 12.0 };
        figure
    }

    /// Ends the figure with a paragraph for each part of `caption`.
    pub(super) fn finish(mut self, caption: &[String]) -> Self {
        let font = Font::regular(if self.options.column { 8.0 } else { 11.5 });
        let is_retitled = self.options.title.is_some();
        let own_title = is_retitled.then(|| self.title.clone() + ".");
        for paragraph in own_title.iter().chain(caption) {
            self.paragraph(paragraph, self.inside(), font, Colour::MUTED);
        }
        self.height = (self.height + self.options.margin()).ceil();
        self.width = self.width.ceil();
        self
    }

    /// From the left margin to the right one.
    pub(super) fn inside(&self) -> Range<f64> {
        self.options.margin()..self.width - self.options.margin()
    }

    /// Adds text that is wrapped within `span`.
    pub(super) fn paragraph(&mut self, text: &str, span: Range<f64>, font: Font, colour: Colour) {
        let (room, pitch) = (span.end - span.start, font.size * 1.4);
        for line in font.wrap(text, &[' '], room) {
            let anchor = (span.start, self.height + pitch / 2.0);
            self.text(&font.elide(&line, room), anchor, Align::Left, font, colour);
            self.height += pitch;
        }
    }

    pub(super) fn text(
        &mut self,
        text: &str,
        anchor: Point,
        align: Align,
        font: Font,
        colour: Colour,
    ) {
        let text = escape::printable(text);
        self.shapes.push(Shape::Text(Lettering {
            text,
            anchor,
            align,
            font,
            colour,
        }));
    }

    /// Dark text.
    pub(super) fn label(&mut self, text: &str, anchor: Point, align: Align, font: Font) {
        self.text(text, anchor, align, font, Colour::INK);
    }

    pub(super) fn fill(&mut self, rect: Rect, colour: Colour) {
        self.shapes.push(Shape::Rect(rect, colour));
    }

    pub(super) fn polygon(&mut self, points: &[Point], colour: Colour) {
        self.shapes.push(Shape::Polygon(points.to_vec(), colour));
    }

    /// Fills an outline with as few corners as will do: a rectangle, if that is what it is.
    pub(super) fn area(&mut self, outline: &[Point], colour: Colour) {
        let count = outline.len();
        let is_corner = |&i: &usize| {
            let [a, b, c] = [i + count - 1, i, i + 1].map(|i| outline[i % count]);
            !(a.0 == b.0 && b.0 == c.0 || a.1 == b.1 && b.1 == c.1)
        };
        let corners = Vec::from_iter((0..count).filter(is_corner).map(|i| outline[i]));
        match corners[..] {
            [(left, bottom), b, (right, top), d] if [b, d] == [(right, bottom), (left, top)] => {
                self.fill(
                    Rect {
                        left,
                        top,
                        right,
                        bottom,
                    },
                    colour,
                )
            }
            _ => self.polygon(&corners, colour),
        }
    }

    pub(super) fn line(&mut self, points: &[Point], width: f64, colour: Colour) {
        self.shapes
            .push(Shape::Line(points.to_vec(), width, colour));
    }

    /// A horizontal or vertical line with square ends, so that two of them meet in a clean corner.
    pub(super) fn rule(&mut self, from: Point, to: Point, width: f64, colour: Colour) {
        let centre = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
        let (across, down) = ((to.0 - from.0).abs(), (to.1 - from.1).abs());
        self.fill(Rect::around(centre, across + width, down + width), colour);
    }

    pub(super) fn outline(&mut self, rect: Rect, width: f64, colour: Colour) {
        let corners = rect.corners();
        for side in 0..4 {
            self.rule(corners[side], corners[(side + 1) % 4], width, colour);
        }
    }

    /// A line that is drawn and left out in turn for the lengths in `pattern`, each in line widths.
    pub(super) fn dashes(&mut self, points: &[Point], pattern: &[f64], width: f64, colour: Colour) {
        let Some(first) = pattern.first() else {
            return self.line(points, width, colour);
        };
        let (mut step, mut left) = (0, first * width);
        for ends in points.windows(2) {
            let ((x0, y0), (x1, y1)) = (ends[0], ends[1]);
            let (length, mut done) = ((x1 - x0).hypot(y1 - y0), 0.0);
            let at = |along: f64| {
                (
                    x0 + along / length * (x1 - x0),
                    y0 + along / length * (y1 - y0),
                )
            };
            while done < length {
                let end = length.min(done + left);
                if step % 2 == 0 {
                    self.line(&[at(done), at(end)], width, colour);
                }
                (left, done) = (left - (end - done), end);
                if left < 1e-6 {
                    step += 1;
                    left = pattern[step % pattern.len()] * width;
                }
            }
        }
    }

    /// Marks the labelled `ticks` at their ascending `places` below the line `y`, and writes the last
    /// label and as many of the others as there is room for, in `font` or a little smaller.
    pub(super) fn x_ticks(&mut self, ticks: &[Tick], places: &[f64], y: f64, font: Font) {
        let ticks = Vec::from_iter(ticks.iter().zip(places).filter(|it| it.0.is_labelled()));
        let is_clear = |font: Font, (a, b): (usize, usize)| {
            let widths = font.width(&ticks[a].0.label) + font.width(&ticks[b].0.label);
            ticks[b].1 - ticks[a].1 >= widths / 2.0 + 3.0
        };
        let fits = |font, step: usize| {
            ((step..ticks.len()).step_by(step)).all(|i| is_clear(font, (i - step, i)))
        };
        let smaller = Font::regular(0.88 * font.size);
        let font = if !fits(font, 1) && fits(smaller, 1) {
            smaller
        } else {
            font
        };
        let step = (1..).find(|&step| fits(font, step)).unwrap_or(1);
        for (i, &(tick, &x)) in ticks.iter().enumerate() {
            let last = ticks.len() - 1;
            self.rule((x, y), (x, y + 0.35 * font.size), 0.75, Colour::INK);
            if i == last || i % step == 0 && is_clear(font, (i, last)) {
                self.label(&tick.label, (x, y + 1.2 * font.size), Align::Centre, font);
            }
        }
    }
}

/// Moves ascending positions apart until neighbours are `gap` apart, each cluster staying centred on
/// where it was, and all within `low..=high` if there is room.
pub fn spread(wanted: &[f64], gap: f64, low: f64, high: f64) -> Vec<f64> {
    let start_of = |cluster: &[f64]| {
        let length = (cluster.len() - 1) as f64 * gap;
        let mean = cluster.iter().sum::<f64>() / cluster.len() as f64;
        (mean - length / 2.0).min(high - length).max(low)
    };
    let mut placed: Vec<f64> = Vec::new();
    for last in 0..wanted.len() {
        let mut first = last;
        while first > 0 && placed[first - 1] + gap > start_of(&wanted[first..=last]) + 1e-6 {
            first -= 1;
        }
        let start = start_of(&wanted[first..=last]);
        placed.truncate(first);
        placed.extend((0..=last - first).map(|index| start + index as f64 * gap));
    }
    placed
}

#[cfg(test)]
mod tests {
    use super::spread;

    #[test]
    fn only_crowded_labels_move() {
        assert_eq!(
            spread(&[20.0, 50.0, 50.0, 90.0], 10.0, 0.0, 100.0),
            [20.0, 45.0, 55.0, 90.0]
        );
        assert_eq!(
            spread(&[99.0, 100.0, 100.0], 10.0, 0.0, 100.0),
            [80.0, 90.0, 100.0]
        );
    }
}
