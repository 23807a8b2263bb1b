//! What one cell of a map shows, in colour and in greyscale.

use super::colour::Colour;
use super::figure::{Figure, Point, Rect};

/// The side of the triangle that marks a tie, unless the cell is small.
const CORNER: f64 = 11.0;
/// A zone's name lists at most this many contenders.
const MOST_NAMED: usize = 4;
/// Between the contenders in the name of a zone that they share.
pub(super) const EQUALS: &str = " = ";

/// A pattern of lines, each given by the `(a, b)` of its equations `a·x + b·y = constant`.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    fn paint(self, figure: &mut Figure, cell: [Point; 4], colour: Colour) {
        let pitch = if figure.options.column { 6.0 } else { 9.0 };
        for &(a, b) in self.0 {
            let levels = cell.map(|(x, y)| (a * x + b * y) / pitch);
            let [least, greatest] =
                [f64::min, f64::max].map(|it| levels.into_iter().fold(levels[0], it));
            for level in (least.floor() as i32 + 1..=greatest.floor() as i32).map(f64::from) {
                let crossing = |from: usize| {
                    let (to, (x, y)) = ((from + 1) % 4, cell[from]);
                    let share = (level - levels[from]) / (levels[to] - levels[from]);
                    ((levels[from] < level) != (levels[to] < level))
                        .then(|| (x + share * (cell[to].0 - x), y + share * (cell[to].1 - y)))
                };
                figure.line(
                    &Vec::from_iter((0..4).filter_map(crossing)),
                    pitch / 10.0,
                    colour,
                );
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
    /// The contenders of its zone. No border is drawn between two zones that share one.
    pub winners: Vec<String>,
    /// Whether a triangle in its corner marks a tie. Only for a cell that stands alone.
    pub is_tie: bool,
    pub hatching: Hatching,
    /// In greyscale, this says what the hue would have said.
    pub grey_hatching: Hatching,
}

impl Tile {
    pub fn new(fill: Colour, label: impl Into<String>) -> Self {
        Self {
            fill,
            label: label.into(),
            details: Vec::new(),
            winners: Vec::new(),
            is_tie: false,
            hatching: Hatching::NONE,
            grey_hatching: Hatching::NONE,
        }
    }

    /// A cell of the zone of these contenders, in the mean of their colours.
    pub fn of_zone(winners: &[&str]) -> Self {
        let blend = |mean: Colour, (count, name): (u32, &&str)| {
            mean.mix(Colour::of(name), 1.0 / f64::from(count))
        };
        let label = match winners.len() {
            ..=MOST_NAMED => winners.join(EQUALS),
            count => format!("{}{EQUALS}{} more", winners[..2].join(EQUALS), count - 2),
        };
        Self {
            winners: winners.iter().map(|&name| name.to_owned()).collect(),
            ..Self::new((1..).zip(winners).fold(Colour::WHITE, blend), label)
        }
    }

    /// The zone that this cell is a part of.
    pub(super) fn zone(&self) -> Option<&str> {
        self.details.is_empty().then_some(&self.label)
    }

    /// Each of `zones` gets a grey and a hatching of its own. Other tiles keep their brightness.
    pub(super) fn in_grey(&self, zones: &[&str]) -> Self {
        const GREYS: [u8; 4] = [0xC4, 0xF6, 0x58, 0x9C];
        // Rising lines are left for marking single cells.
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
        tile
    }

    /// All of a cell that is a rectangle.
    pub(super) fn paint(&self, figure: &mut Figure, cell: Rect) {
        figure.fill(cell, self.fill);
        self.hatch(figure, cell.corners());
        if self.is_tie {
            let (x, y, side) = (
                cell.right,
                cell.top,
                CORNER.min(0.24 * cell.width().min(cell.height())).max(5.0),
            );
            figure.polygon(&[(x - side, y), (x, y), (x, y + side)], self.fill.ink());
        }
    }

    pub(super) fn hatch(&self, figure: &mut Figure, cell: [Point; 4]) {
        let shade = |amount| self.fill.mix(self.fill.ink(), amount);
        self.hatching.paint(figure, cell, shade(0.25));
        if figure.options.greyscale {
            let amount = if self.details.is_empty() { 0.5 } else { 0.25 };
            self.grey_hatching.paint(figure, cell, shade(amount));
        }
    }
}
