//! What one cell of a map shows, in colour and in greyscale.

use super::colour::Colour;
use super::figure::{Figure, Rect};

/// The side of the triangle that marks a tie, unless the cell is small.
const CORNER: f64 = 11.0;

/// A pattern of lines, each given by the `(a, b)` of its equations `a·x + b·y = constant`.
#[derive(Clone, Copy, Debug)]
pub struct Hatching(&'static [(f64, f64)]);

impl Hatching {
    pub const NONE: Self = Self(&[]);
    pub const RISING: Self = Self(&[(1.0, 1.0)]);
    const FALLING: Self = Self(&[(1.0, -1.0)]);
    const LEVEL: Self = Self(&[(0.0, 1.5)]);
    const UPRIGHT: Self = Self(&[(1.5, 0.0)]);
    const CROSSED: Self = Self(&[(1.0, 1.0), (1.0, -1.0)]);
    const SQUARED: Self = Self(&[(0.0, 1.5), (1.5, 0.0)]);

    /// The lines keep to the figure and not to the cell, so they run on through a zone.
    fn paint(self, figure: &mut Figure, cell: Rect, colour: Colour) {
        let pitch = if figure.options.column { 6.0 } else { 9.0 };
        let Rect {
            left,
            top,
            right,
            bottom,
        } = cell;
        for &(a, b) in self.0 {
            let least = a * left + (b * top).min(b * bottom);
            let greatest = a * right + (b * top).max(b * bottom);
            for step in (least / pitch).floor() as i32 + 1..(greatest / pitch).ceil() as i32 {
                let constant = f64::from(step) * pitch;
                let end = |x: f64, y: f64| match (a, b) {
                    (_, 0.0) => (constant / a, y),
                    (0.0, _) => (x, constant / b),
                    _ => {
                        let y = ((constant - a * x) / b).clamp(top, bottom);
                        ((constant - b * y) / a, y)
                    }
                };
                figure.line(&[end(left, top), end(right, bottom)], pitch / 10.0, colour);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tile {
    pub fill: Colour,
    pub label: String,
    /// Lines of small print under the label. Cells without any merge into zones when their labels
    /// are equal.
    pub details: Vec<String>,
    /// The colour of a triangle in the corner, which marks a tie.
    pub corner: Option<Colour>,
    pub hatching: Hatching,
    /// In greyscale, this says what the hue would have said.
    pub grey_hatching: Hatching,
}

impl Tile {
    /// A cell of the zone `label`.
    pub fn new(fill: Colour, label: impl Into<String>) -> Self {
        Self {
            fill,
            label: label.into(),
            details: Vec::new(),
            corner: None,
            hatching: Hatching::NONE,
            grey_hatching: Hatching::NONE,
        }
    }

    /// The key to the corners of ties.
    pub fn tie_key(label: &str) -> Self {
        Self {
            corner: Some(Colour::MUTED),
            ..Self::new(Colour::RULE, label)
        }
    }

    /// The zone that this cell is a part of.
    pub(super) fn zone(&self) -> Option<&str> {
        self.details.is_empty().then_some(&self.label)
    }

    /// Each of `zones` gets a grey and a hatching of its own. Other tiles keep their brightness.
    pub(super) fn in_grey(&self, zones: &[&str]) -> Self {
        const GREYS: [u8; 4] = [0xC4, 0xF6, 0x58, 0x9C];
        // Rising lines are left to mark extrapolated cells.
        const HATCHINGS: [Hatching; 6] = [
            Hatching::NONE,
            Hatching::FALLING,
            Hatching::UPRIGHT,
            Hatching::CROSSED,
            Hatching::LEVEL,
            Hatching::SQUARED,
        ];
        let mut tile = self.clone();
        tile.fill = self.fill.grey();
        if let Some(i) = zones.iter().position(|zone| *zone == self.label) {
            // The two lists would come round together after twelve.
            tile.fill = Colour([GREYS[(i + i / 12) % GREYS.len()]; 3]);
            tile.grey_hatching = HATCHINGS[i % HATCHINGS.len()];
        }
        tile.corner = self.corner.map(|_| tile.fill.ink());
        tile
    }

    /// All but the corner, which may have to lie over what is drawn in between.
    pub(super) fn paint(&self, figure: &mut Figure, cell: Rect) {
        figure.fill(cell, self.fill);
        let shade = |amount| self.fill.mix(self.fill.ink(), amount);
        self.hatching.paint(figure, cell, shade(0.25));
        if figure.options.greyscale {
            let amount = if self.details.is_empty() { 0.5 } else { 0.25 };
            self.grey_hatching.paint(figure, cell, shade(amount));
        }
    }

    pub(super) fn paint_corner(&self, figure: &mut Figure, cell: Rect) {
        if let Some(colour) = self.corner {
            let (x, y, side) = (
                cell.right,
                cell.top,
                CORNER.min(cell.width() * 0.24).max(5.0),
            );
            let corners = [(x - side, y), (x, y), (x, y + side), (x - side, y)];
            figure.polygon(&corners[..3], colour);
            figure.line(&corners, 0.75, Colour::INK);
        }
    }
}
