//! Finds the zones of a map and a place inside each for its name.

use std::ops::Range;

use super::figure::Rect;
use super::font::{Font, LEADING};
use super::tile::EQUALS;
use crate::order::sorted_by;

/// Space kept between a label and the border of its zone.
const PADDING: f64 = 5.0;
/// A name may be broken after these.
const BREAKS: [char; 4] = ['-', '_', ' ', '.'];

/// Ways to set a name, in order of preference: the font's size, and how many more lines than one for
/// each contender it may take. Failing those, a name reads upwards in the second list's sizes.
#[derive(Clone, Copy)]
pub struct LabelSizes(&'static [(f64, usize)], &'static [f64]);

impl LabelSizes {
    pub const LARGE: Self = Self(
        &[
            (15.0, 0),
            (13.0, 0),
            (12.0, 0),
            (12.0, 1),
            (11.0, 1),
            (10.0, 1),
            (10.0, 2),
            (9.0, 2),
        ],
        &[12.0, 10.0],
    );
    pub const SMALL: Self = Self(
        &[(13.0, 0), (11.5, 0), (10.0, 0), (11.5, 1), (10.0, 1)],
        &[11.5, 10.0],
    );
    pub const PRINT: Self = Self(&[(9.33, 0), (8.0, 0), (9.33, 1), (8.0, 1)], &[9.33, 8.0]);
}

/// Neighbouring cells of one row.
#[derive(Clone, Debug, PartialEq)]
pub struct CellRun {
    pub row: usize,
    pub columns: Range<usize>,
}

/// The runs of equal names, row by row.
pub fn runs(names: &[Vec<Option<&str>>]) -> Vec<CellRun> {
    let mut runs = Vec::new();
    for (row, cells) in names.iter().enumerate() {
        let mut end = 0;
        for equal in cells.chunk_by(|a, b| a == b) {
            end += equal.len();
            let columns = end - equal.len()..end;
            runs.extend(equal[0].map(|_| CellRun { row, columns }));
        }
    }
    runs
}

/// Groups cells of equal name that share a side. A zone is listed as its runs.
pub fn find(names: &[Vec<Option<&str>>]) -> Vec<Vec<CellRun>> {
    let name = |run: &CellRun| names[run.row][run.columns.start];
    let mut zones: Vec<Vec<CellRun>> = Vec::new();
    for run in runs(names) {
        let touches = |other: &CellRun| {
            other.row + 1 == run.row
                && other.columns.start < run.columns.end
                && run.columns.start < other.columns.end
                && name(other) == name(&run)
        };
        let joined = zones.extract_if(.., |zone| zone.iter().any(touches));
        let mut zone: Vec<CellRun> = joined.flatten().collect();
        zone.push(run);
        zones.push(zone);
    }
    zones
}

/// The rows and columns of every rectangle within the zone, grown upwards from each run.
pub fn rectangles(zone: &[CellRun]) -> Vec<(Range<usize>, Range<usize>)> {
    let mut rectangles = Vec::from_iter(
        zone.iter()
            .map(|it| (it.row..it.row + 1, it.columns.clone())),
    );
    for next in 0.. {
        let Some((rows, columns)) = rectangles.get(next).cloned() else {
            break;
        };
        for CellRun {
            row,
            columns: above,
        } in zone.iter().filter(|it| it.row == rows.end)
        {
            let common = columns.start.max(above.start)..columns.end.min(above.end);
            rectangles.extend((!common.is_empty()).then_some((rows.start..row + 1, common)));
        }
    }
    rectangles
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
}

/// Sets `name` as large as it fits in any of a zone's `rooms`, and in the largest such room. If it fits
/// in none, it is shortened or else left out.
pub fn label(
    name: &str,
    rooms: Vec<Rect>,
    sizes: LabelSizes,
    may_shorten: bool,
) -> Option<ZoneLabel> {
    let rooms = sorted_by(rooms, |it| -it.width() * it.height());
    let parts = Vec::from_iter(name.split_inclusive(EQUALS));
    let level = sizes.0.iter().map(|&(size, more)| (size, more, false));
    let mut ways = level.chain(sizes.1.iter().map(|&size| (size, 0, true)));
    let whole = ways.find_map(|(size, more_lines, upwards)| {
        rooms.iter().find_map(|room| {
            let (width, height) = (room.width() - PADDING, room.height() - PADDING);
            let (font, length) = (Font::regular(size), if upwards { height } else { width });
            let wrap = |part: &&str| font.wrap(part, &BREAKS, length);
            let lines = match font.width(name) <= length {
                true => vec![name.to_owned()],
                false => parts.iter().flat_map(wrap).collect(),
            };
            let label = ZoneLabel::new(lines, font, upwards, room);
            let fits = label.bounds.width() <= width && label.bounds.height() <= height;
            (fits && label.lines.len() <= parts.len() + more_lines).then_some(label)
        })
    });
    whole.or_else(|| {
        let (room, font) = (rooms.first().filter(|_| may_shorten)?, Font::regular(9.0));
        let line = font.elide(name, room.width() - PADDING);
        Some(ZoneLabel::new(vec![line], font, false, room))
    })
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
            let label = label(name, vec![room], LabelSizes::LARGE, true).unwrap();
            assert_eq!(label.lines.concat(), name);
            assert!(label.bounds.width() < room.width() && label.bounds.height() < room.height());
        }
        let long = label(&"W".repeat(300), vec![room], LabelSizes::LARGE, true).unwrap();
        assert!(long.bounds.width() < room.width() && long.lines[0].contains('…'));
    }
}
