//! The legend of a map.

use std::ops::Range;

use super::colour::Colour;
use super::figure::{Align, Figure, Rect};
use super::font::Font;
use super::tile::Tile;

/// Adds rows of small tiles within `span`, each explained by its label.
pub fn draw(figure: &mut Figure, keys: &[&Tile], span: Range<f64>, font: Font) {
    // The distances are those for a font of 12 pixels, scaled.
    let [swatch_width, swatch_height, pitch, gap] =
        [22.0, 15.0, 22.0, 6.0].map(|it| it * font.size / 12.0);
    let mut x = span.start;
    for key in keys {
        let text = font.elide(&key.label, span.end - span.start - swatch_width - gap);
        let width = swatch_width + gap + font.width(&text);
        if x + width > span.end {
            (x, figure.height) = (span.start, figure.height + pitch);
        }
        let middle = figure.height + pitch / 2.0;
        let swatch = Rect::around(
            (x + swatch_width / 2.0, middle),
            swatch_width,
            swatch_height,
        );
        key.paint(figure, swatch);
        figure.outline(swatch, 0.75, Colour::INK);
        figure.label(&text, (swatch.right + gap, middle), Align::Left, font);
        x += width + 2.5 * gap;
    }
    figure.height += if keys.is_empty() { 0.0 } else { pitch };
}
