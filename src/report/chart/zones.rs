//! Finds the zones of a map and a place inside each for its name.

use std::ops::Range;

use super::figure::Rect;
use super::font::{Font, LEADING};
use crate::report::order::sorted_by;

/// Space kept between a label and the border of its zone.
const PADDING: f64 = 4.0;
/// A name may be broken after these.
const BREAKS: [char; 5] = ['-', '_', ' ', '.', '/'];

/// Font sizes and the most lines allowed at each, in order of preference.
const STYLES: [(f64, usize); 8] = [
    (15.0, 1),
    (13.0, 1),
    (12.0, 1),
    (12.0, 2),
    (11.0, 2),
    (10.0, 2),
    (10.0, 3),
    (9.0, 3),
];

/// Neighbouring cells of one row.
#[derive(Clone, Debug, PartialEq)]
pub struct CellRun {
    pub row: usize,
    pub columns: Range<usize>,
}

/// Groups cells of equal name that share a side. A zone is listed as its runs.
pub fn find(names: &[Vec<Option<&str>>]) -> Vec<Vec<CellRun>> {
    let mut zones: Vec<Vec<CellRun>> = Vec::new();
    for (row, cells) in names.iter().enumerate() {
        let mut start = 0;
        for equal in cells.chunk_by(|a, b| a == b) {
            let run = CellRun {
                row,
                columns: start..start + equal.len(),
            };
            start = run.columns.end;
            if equal[0].is_none() {
                continue;
            }
            let touches = |other: &CellRun| {
                other.row + 1 == row
                    && other.columns.start < run.columns.end
                    && run.columns.start < other.columns.end
                    && names[other.row][other.columns.start] == equal[0]
            };
            let joined = zones.extract_if(.., |zone| zone.iter().any(touches));
            let mut zone: Vec<CellRun> = joined.flatten().collect();
            zone.push(run);
            zones.push(zone);
        }
    }
    zones
}

/// A name broken into lines, and the box that they fill.
#[derive(Debug)]
pub struct ZoneLabel {
    pub lines: Vec<String>,
    pub font: Font,
    pub upwards: bool,
    pub bounds: Rect,
}

impl ZoneLabel {
    /// In the middle of `area`.
    fn new(lines: Vec<String>, font: Font, upwards: bool, area: &Rect) -> Self {
        let mut size = [
            font.widest(&lines),
            lines.len() as f64 * font.size * LEADING,
        ];
        if upwards {
            size.reverse();
        }
        Self {
            lines,
            font,
            upwards,
            bounds: Rect::around(area.centre(), size[0], size[1]),
        }
    }

    /// Whether it has at most `most_lines`, and this width and height.
    fn fits(&self, most_lines: usize, width: f64, height: f64) -> bool {
        let Self { lines, bounds, .. } = self;
        lines.len() <= most_lines && bounds.width() <= width && bounds.height() <= height
    }
}

/// Sets `name` in the one of `areas` where it reads best: as large as possible, then clear of the
/// horizontal lines at `avoid`, then near the middle of the zone.
pub fn label(name: &str, areas: &[Rect], avoid: &[f64]) -> Option<ZoneLabel> {
    let area: f64 = areas.iter().map(Rect::width).sum();
    let middle = areas
        .iter()
        .map(|room| room.centre().1 * room.width())
        .sum::<f64>()
        / area;
    let candidates = areas.iter().map(|room| {
        let (style, label) = fit(name, room);
        let crossed = avoid.iter().any(|&y| label.bounds.spans_y(y));
        let off_centre = (room.centre().1 - middle).abs() - room.width() / 8.0;
        ((style, crossed, off_centre as i64), label)
    });
    candidates
        .min_by_key(|(cost, _)| *cost)
        .map(|(_, label)| label)
}

/// Sets `name` in a zone of small cells, where it may span rows or read upwards, if it fits at all.
pub fn small_label(name: &str, areas: &[Rect], for_print: bool) -> Option<ZoneLabel> {
    // Every rectangle within the zone, grown upwards from each run.
    let mut rectangles = areas.to_vec();
    for next in 0.. {
        let Some(&lower) = rectangles.get(next) else {
            break;
        };
        let above = areas
            .iter()
            .filter(|it| (it.bottom - lower.top).abs() < 0.01);
        let grown = above.map(|upper| Rect {
            left: lower.left.max(upper.left),
            right: lower.right.min(upper.right),
            top: upper.top,
            ..lower
        });
        rectangles.extend(grown.filter(|it| it.width() > 0.0));
    }
    let rectangles = sorted_by(rectangles, |it| -it.width() * it.height());
    let sizes: &[f64] = if for_print {
        &[9.33, 8.0]
    } else {
        &[13.0, 11.5, 10.0]
    };
    let ways = [(false, 1), (false, 2), (true, 1)].into_iter();
    let mut styles = ways.flat_map(|way| sizes.iter().map(move |&size| (way, Font::regular(size))));
    styles.find_map(|((upwards, most_lines), font)| {
        rectangles.iter().find_map(|area| {
            let (width, height) = (area.width() - PADDING, area.height() - PADDING);
            let lines = font.wrap(name, &BREAKS, if upwards { height } else { width });
            let label = ZoneLabel::new(lines, font, upwards, area);
            label.fits(most_lines, width, height).then_some(label)
        })
    })
}

/// The first of [`STYLES`] that fits, with its index. Failing all, the name is shortened.
fn fit(name: &str, room: &Rect) -> (usize, ZoneLabel) {
    let (width, height) = (room.width() - 2.0 * PADDING, room.height() - PADDING);
    let set = |font, lines| ZoneLabel::new(lines, font, false, room);
    for (index, (size, most_lines)) in STYLES.into_iter().enumerate() {
        let font = Font::regular(size);
        let label = set(font, font.wrap(name, &BREAKS, width));
        if label.fits(most_lines, width, height) {
            return (index, label);
        }
    }
    let font = Font::regular(STYLES[STYLES.len() - 1].0);
    (STYLES.len(), set(font, vec![font.elide(name, width)]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_join_by_sides_and_not_by_corners() {
        let zones = |rows: &[&str]| {
            let cells = |row| {
                str::split(row, ' ')
                    .map(|name| (name != ".").then_some(name))
                    .collect()
            };
            find(&rows.iter().copied().map(cells).collect::<Vec<_>>()).len()
        };
        assert_eq!(zones(&["a b a", "a a a"]), 2);
        assert_eq!(zones(&["a b", "b a"]), 4);
        assert_eq!(zones(&["a . a"]), 2);
    }

    #[test]
    fn every_registered_name_fits_the_smallest_cell_whole() {
        let room = Rect::around(
            (0.0, 0.0),
            super::super::large_map::NARROWEST_COLUMN,
            super::super::large_map::LOWEST_ROW,
        );
        for name in crate::Algorithm::all().map(|algorithm| algorithm.name()) {
            let label = label(name, &[room], &[]).unwrap();
            assert_eq!(label.lines.concat(), name);
            assert!(label.bounds.width() < room.width() && label.bounds.height() < room.height());
        }
        let long = label(&"W".repeat(300), &[room], &[]).unwrap();
        assert!(long.bounds.width() < room.width() && long.lines[0].contains('…'));
    }
}
