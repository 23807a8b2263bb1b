//! Ratios as bars to the left and right of 1, on a logarithmic scale.

use super::colour::Colour;
use super::figure::{Align, Figure, Rect};
use super::font::Font;

#[derive(Clone)]
pub struct Bars {
    pub title: String,
    pub bars: Vec<Bar>,
}

#[derive(Clone)]
pub struct Bar {
    pub name: String,
    pub ratio: f64,
    /// The ratio in figures, and what else is said of it.
    pub figure: String,
    pub remark: String,
}

impl Bars {
    /// Adds them below what the figure has.
    pub(super) fn draw(&self, figure: &mut Figure, font: Font) {
        figure.height += font.size;
        figure.paragraph(
            &self.title,
            figure.inside(),
            Font::bold(1.1 * font.size),
            Colour::INK,
        );
        let (span, pitch, gap) = (figure.inside(), 1.4 * font.size, 0.6 * font.size);
        let width = |text: fn(&Bar) -> &String| font.widest(self.bars.iter().map(text));
        let names = width(|it| &it.name).min(14.0 * font.size);
        let figures = span.start + names + gap + width(|it| &it.figure);
        let left = figures + width(|it| &it.remark) + 4.0 * gap;
        let right = span.end;
        let logs = || self.bars.iter().map(|bar| bar.ratio.ln());
        // The scale spans at least a factor of two, so that noise does not look like a change.
        let low = logs().fold(0.0, f64::min);
        let range = (logs().fold(0.0, f64::max) - low).max(2f64.ln());
        let x = |log: f64| left + (log - low) / range * (right - left);

        let top = figure.height;
        for Bar {
            name,
            ratio,
            figure: number,
            remark,
        } in &self.bars
        {
            let (y, ends) = (figure.height + pitch / 2.0, [x(0.0), x(ratio.ln())]);
            let colour = if *ratio < 1.0 {
                Colour::ORANGE
            } else {
                Colour::BLUE
            };
            let bar = Rect::around(
                (ends[0].midpoint(ends[1]), y),
                (ends[1] - ends[0]).abs(),
                0.6 * pitch,
            );
            figure.fill(
                bar,
                if figure.options.greyscale {
                    colour.grey()
                } else {
                    colour
                },
            );
            figure.label(
                &font.elide(name, names),
                (span.start + names, y),
                Align::Right,
                font,
            );
            figure.label(number, (figures, y), Align::Right, font);
            figure.text(
                remark,
                (figures + 2.0 * gap, y),
                Align::Left,
                font,
                Colour::MUTED,
            );
            figure.height += pitch;
        }
        figure.rule((x(0.0), top), (x(0.0), figure.height), 1.0, Colour::INK);
        figure.height += gap;
    }
}
