//! The corners of a map's cells, which can be moved so that the borders between zones run smoothly.
//!
//! Each corner on a border is drawn towards its neighbours on that border, but never so far that it
//! passes the middle of a cell. So every measured point stays in its zone. After Gibson's constrained
//! elastic surface nets (1998).

use super::figure::Point;

/// The share of a cell's side by which a corner may move into it.
const LEEWAY: f64 = 0.4;
/// Enough to straighten steps that are four cells long.
const ROUNDS: usize = 16;

/// A corner's row and column. Cell `(r, c)` lies between the corners `(r, c)` and `(r + 1, c + 1)`.
pub type Corner = (usize, usize);

pub struct Mesh<'a> {
    xs: &'a [f64],
    ys: &'a [f64],
    corners: Vec<Vec<Point>>,
}

impl<'a> Mesh<'a> {
    pub fn new(xs: &'a [f64], ys: &'a [f64]) -> Self {
        let row = |&y: &f64| xs.iter().map(|&x| (x, y)).collect();
        let corners = ys.iter().map(row).collect();
        Self { xs, ys, corners }
    }

    pub fn at(&self, (row, column): Corner) -> Point {
        self.corners[row][column]
    }

    /// `borders` are the sides of cells along which zones meet. The `fixed` corners do not move.
    pub fn smooth(&mut self, borders: &[[Corner; 2]], fixed: &[Corner]) {
        for _ in 0..ROUNDS {
            let mut pulls = vec![vec![(0.0, 0.0, 0.0); self.xs.len()]; self.ys.len()];
            for &[a, b] in borders {
                for ((row, column), (x, y)) in [(a, self.at(b)), (b, self.at(a))] {
                    let sum = &mut pulls[row][column];
                    *sum = (sum.0 + x, sum.1 + y, sum.2 + 1.0);
                }
            }
            for &(row, column) in fixed {
                pulls[row][column].2 = 0.0;
            }
            for (row, pulls) in pulls.iter().enumerate() {
                for (column, &(x, y, count)) in pulls.iter().enumerate().filter(|it| it.1.2 > 0.0) {
                    let corner = &mut self.corners[row][column];
                    *corner = (
                        within_leeway(corner.0.midpoint(x / count), self.xs, column),
                        within_leeway(corner.1.midpoint(y / count), self.ys, row),
                    );
                }
            }
        }
    }
}

/// The first and the last edge are the frame, which does not move.
fn within_leeway(wanted: f64, edges: &[f64], i: usize) -> f64 {
    if i == 0 || i + 1 == edges.len() {
        return edges[i];
    }
    let [a, b] = [i - 1, i + 1].map(|other| edges[i] + LEEWAY * (edges[other] - edges[i]));
    wanted.clamp(a.min(b), a.max(b))
}

#[test]
fn steps_become_a_slope_and_an_island_keeps_its_middle() {
    let edges = [0.0, 10.0, 20.0, 30.0, 40.0];
    let smoothed = |path: &[Corner]| {
        let mut mesh = Mesh::new(&edges, &edges);
        mesh.smooth(
            &Vec::from_iter(path.windows(2).map(|it| [it[0], it[1]])),
            &[],
        );
        Vec::from_iter(path.iter().map(|&corner| mesh.at(corner)))
    };
    let steps = smoothed(&[(0, 1), (1, 1), (1, 2), (2, 2), (2, 3), (3, 3), (3, 4)]);
    let off_diagonal = steps[2..5]
        .iter()
        .map(|(x, y)| (x - y - steps[3].0 + steps[3].1).abs());
    assert!(off_diagonal.fold(0.0, f64::max) < 3.0, "{steps:?}");
    let island = smoothed(&[(1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]);
    assert_eq!([island[0], island[2]], [(14.0, 14.0), (16.0, 16.0)]);
}
