//! Turns each cell's leaders into a few zones.
//!
//! A cell's *leaders* are its fastest contender and those whose intervals overlap that one's. Which of
//! them comes first is chance, so colouring by the first gives a patchwork. A cell gets a zone whose
//! contenders all lead in it, and so never the colour of one that is measurably slower there:
//!
//! 1. Where the same contenders tie over an area, that is one zone, named after them all.
//! 2. A cell with a clear winner is in that winner's zone.
//! 3. Any other tie joins a neighbouring zone of one of its leaders, the faster the better.
//! 4. The ties that are left make as few zones as they can, under a name that the map has if one fits.

use std::collections::{HashMap, HashSet};

use super::chart::{Grid, Tick};
use crate::order::{ascending, distinct, sorted_by};

type Names<'a> = Vec<&'a str>;
/// A cell's row and column.
type Place = (usize, usize);

/// For each cell, the contenders of its zone in alphabetical order.
pub fn of<'a>(leaders: &Grid<Option<Names<'a>>>) -> Grid<Option<Names<'a>>> {
    let measured =
        |ticks: &[Tick]| Vec::from_iter((0..ticks.len()).filter(|&i| ticks[i].is_labelled()));
    let (rows, strips) = leaders.cells.split_at(leaders.rows.len());
    let (mut zones, columns) = (leaders.clone(), measured(&leaders.columns));
    zones.cells = Zoning::run(rows, &measured(&leaders.rows), &columns);
    zones.cells.extend(
        strips
            .chunks(1)
            .flat_map(|strip| Zoning::run(strip, &[0], &columns)),
    );
    zones
}

/// The zones of a block of rows, as far as they are settled.
struct Zoning<'a, 'b> {
    leaders: &'b [Vec<Option<Names<'a>>>],
    zones: Vec<Vec<Option<Names<'a>>>>,
}

impl<'a, 'b> Zoning<'a, 'b> {
    /// `rows` and `columns` are those of the measured grid, which may have finer ones between them.
    fn run(
        leaders: &'b [Vec<Option<Names<'a>>>],
        rows: &[usize],
        columns: &[usize],
    ) -> Vec<Vec<Option<Names<'a>>>> {
        let zones = leaders.iter().map(|row| vec![None; row.len()]).collect();
        let mut zoning = Self { leaders, zones };

        let mut seeds = Vec::new();
        for area in smallest_areas(rows, columns) {
            let tied = zoning.leading_throughout(&area);
            for (i, &one) in tied.iter().enumerate() {
                seeds.extend(
                    tied[..i]
                        .iter()
                        .map(|&other| (area.clone(), vec![other, one])),
                );
            }
        }
        zoning.claim(seeds, &[]);

        for place in zoning.open_places() {
            if let &[winner] = zoning.leaders_at(place) {
                zoning.zones[place.0][place.1] = Some(vec![winner]);
            }
        }
        let most_leaders = leaders.iter().flatten().flatten().map(Vec::len).max();
        for considered in 1..=most_leaders.unwrap_or(0) {
            while zoning.join_neighbours(considered) {}
        }

        let open = zoning.open_places().into_iter();
        let seeds = open.flat_map(|at| {
            zoning
                .leaders_at(at)
                .iter()
                .map(move |&it| (vec![at], vec![it]))
        });
        let known = distinct(zoning.zones.iter().flatten().flatten().cloned());
        zoning.claim(seeds.collect(), &known);
        zoning.zones
    }

    fn leaders_at(&self, (row, column): Place) -> &'b [&'a str] {
        self.leaders[row][column].as_deref().unwrap_or_default()
    }

    fn is_open(&self, place: Place) -> bool {
        self.zones[place.0][place.1].is_none() && !self.leaders_at(place).is_empty()
    }

    fn open_places(&self) -> Vec<Place> {
        let row = |row: usize| (0..self.leaders[row].len()).map(move |column| (row, column));
        Vec::from_iter(
            (0..self.leaders.len())
                .flat_map(row)
                .filter(|&it| self.is_open(it)),
        )
    }

    fn neighbours(&self, (row, column): Place) -> impl Iterator<Item = Place> + use<> {
        let (rows, columns) = (self.leaders.len(), self.leaders[row].len());
        let (below, before) = (row.wrapping_sub(1), column.wrapping_sub(1));
        let around = [
            (row, before),
            (below, column),
            (row, column + 1),
            (row + 1, column),
        ];
        around
            .into_iter()
            .filter(move |it| it.0 < rows && it.1 < columns)
    }

    fn all_lead(&self, names: &[&str], place: Place) -> bool {
        names
            .iter()
            .all(|name| self.leaders_at(place).contains(name))
    }

    /// In alphabetical order.
    fn leading_throughout(&self, places: &[Place]) -> Names<'a> {
        let mut names = self.leaders_at(places[0]).to_vec();
        names.retain(|&name| places.iter().all(|&place| self.all_lead(&[name], place)));
        ascending(names)
    }

    /// The open cells that can be reached from `start` through cells in which all of `names` lead.
    fn region(&self, start: Place, names: &[&str]) -> Vec<Place> {
        let (mut region, mut seen, mut next) = (vec![start], HashSet::from([start]), 0);
        while let Some(&place) = region.get(next) {
            let belongs =
                |&it: &Place| self.is_open(it) && self.all_lead(names, it) && seen.insert(it);
            region.extend(self.neighbours(place).filter(belongs));
            next += 1;
        }
        region
    }

    /// Grows a zone from each seed whose cells are still open, those with the widest regions first. It
    /// takes the first of the `known` names that is true of it, or else that of all who lead in it.
    fn claim(&mut self, seeds: Vec<(Vec<Place>, Names<'a>)>, known: &[Names<'a>]) {
        let mut sizes = HashMap::new();
        for (places, names) in &seeds {
            if !sizes.contains_key(&(places[0], names)) {
                let region = self.region(places[0], names);
                sizes.extend(region.iter().map(|&place| ((place, names), region.len())));
            }
        }
        let width = |(places, names): &&(Vec<Place>, Names<'a>)| sizes[&(places[0], names)] as f64;
        for (places, names) in sorted_by(&seeds, |seed| -width(seed)) {
            if places.iter().all(|&place| self.is_open(place)) {
                let region = self.region(places[0], names);
                let all = self.leading_throughout(&region);
                let is_true = |it: &&Names| it.iter().all(|name| all.contains(name));
                let names = known.iter().find(is_true).unwrap_or(&all);
                for (row, column) in region {
                    self.zones[row][column] = Some(names.clone());
                }
            }
        }
    }

    /// Lets each open cell join a neighbouring zone of one of its first so many leaders. False if none did.
    fn join_neighbours(&mut self, considered: usize) -> bool {
        let zone_for = |place: Place| {
            let beside = self
                .neighbours(place)
                .filter_map(|(row, column)| self.zones[row][column].as_ref());
            let possible = Vec::from_iter(beside.filter(|zone| self.all_lead(zone, place)));
            let mut leaders = self.leaders_at(place).iter().take(considered);
            let zone =
                leaders.find_map(|leader| possible.iter().find(|zone| zone.contains(leader)))?;
            Some((place, zone.to_vec()))
        };
        let joining = Vec::from_iter(self.open_places().into_iter().filter_map(zone_for));
        for ((row, column), zone) in &joining {
            self.zones[*row][*column] = Some(zone.clone());
        }
        !joining.is_empty()
    }
}

/// The least that counts as an area: two by three measured cells, or four in a map of one row or column.
/// Fewer ties are only where one zone gives way to the next.
fn smallest_areas(rows: &[usize], columns: &[usize]) -> Vec<Vec<Place>> {
    let shapes: &[_] = match rows.len().min(columns.len()) {
        1 => &[(1, 4), (4, 1)],
        _ => &[(2, 3), (3, 2)],
    };
    let mut areas = Vec::new();
    for &(height, width) in shapes {
        for rows in rows.windows(height) {
            for columns in columns.windows(width) {
                let row = |row| (columns[0]..=columns[width - 1]).map(move |column| (row, column));
                areas.push((rows[0]..=rows[height - 1]).flat_map(row).collect());
            }
        }
    }
    areas
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word has a cell's leaders, a letter for each and the fastest first.
    fn zones(rows: &[&'static str]) -> Vec<String> {
        let cell = |word: &'static str| {
            Some(Vec::from_iter(word.split_inclusive(|_| true))).filter(|_| word != ".")
        };
        let leaders = Vec::from_iter(
            rows.iter()
                .map(|row| Vec::from_iter(row.split(' ').map(cell))),
        );
        let [rows, columns] =
            [leaders.len(), leaders[0].len()].map(|count| Vec::from_iter(0..count));
        let word = |zone: &Option<Names>| zone.as_ref().map_or(".".to_owned(), |it| it.concat());
        let zones = Zoning::run(&leaders, &rows, &columns);
        Vec::from_iter(
            zones
                .iter()
                .map(|row| Vec::from_iter(row.iter().map(word)).join(" ")),
        )
    }

    #[test]
    fn ties_over_an_area_are_one_zone() {
        assert_eq!(
            zones(&["k hb bh hb", "k bhk hb hb", "k h bh k"]),
            ["k bh bh bh", "k bh bh bh", "k h bh k"]
        );
        assert_eq!(zones(&["a ab ba ab ab b"]), ["a ab ab ab ab b"]);
        assert_eq!(zones(&["ba . c"]), ["ab . c"]);
        assert_eq!(zones(&["ba c a"]), ["a c a"]);
    }

    #[test]
    fn a_line_of_ties_goes_to_the_faster_neighbour_and_makes_no_island() {
        assert_eq!(
            zones(&["a ab b", "a ba b", "a ab b"]),
            ["a a b", "a b b", "a a b"]
        );
        assert_eq!(zones(&["a a a", "a ka a"]), ["a a a", "a a a"]);
        assert_eq!(zones(&["a a a", "a k a"]), ["a a a", "a k a"]);
    }

    #[test]
    fn no_cell_is_named_after_a_contender_that_does_not_lead_in_it() {
        const CELLS: [&str; 9] = ["a", "b", "ab", "ba", "bc", "cab", "ac", "abc", "."];
        let mut random = crate::corpus::Random::stream(1, 0);
        for _ in 0..200 {
            let mut row = || {
                &*[(); 5]
                    .map(|()| CELLS[random.index(CELLS.len())])
                    .join(" ")
                    .leak()
            };
            let rows = [(); 4].map(|()| row());
            let (zones, rows) = (zones(&rows).join(" "), rows.join(" "));
            for (zone, leaders) in zones.split(' ').zip(rows.split(' ')) {
                assert!(
                    !zone.is_empty() && zone.chars().all(|it| leaders.contains(it)),
                    "{rows}: {zones}"
                );
            }
        }
    }
}
