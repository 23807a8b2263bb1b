//! A contest's map at a finer step than its grid, as `map --fine` measures it and the report draws it.
//!
//! A *pass* puts a node half way between each two neighbours: in turn between pattern lengths, and
//! between alphabet sizes. If the winner on one side is measurably slower on the other, a border may
//! lie between them, and the node is a *gap* until it is measured. A node that is not measured is taken
//! to be like one of its neighbours.

use super::contest::Contest;
use super::ranking::{Cell, Metric};
use crate::corpus::Corpus;
use crate::order::{ascending, distinct};

/// Two in each direction. They leave a step of 19% in the default grid, over which the times of two
/// rivals part by about as much as their intervals are wide.
pub(crate) const PASSES: u64 = 4;
/// A contender within this factor of a neighbour's winner may win in between.
const CLOSE: f64 = 1.3;

#[derive(Clone, Default)]
pub(crate) struct LatticeNode<'a> {
    /// The fastest, then those that cannot be told from it. None where there is no result.
    pub leaders: Vec<&'a str>,
    close: Vec<&'a str>,
}

/// The nodes of one text, one for each length.
#[derive(Clone)]
pub(crate) struct LatticeRow<'a> {
    pub corpus: String,
    /// For random text.
    pub alphabet: Option<u64>,
    pub nodes: Vec<LatticeNode<'a>>,
}

pub(crate) struct Gap<'a> {
    pub corpus: String,
    pub m: u64,
    pub contenders: Vec<&'a str>,
}

pub(crate) struct Lattice<'a> {
    pub lengths: Vec<u64>,
    /// The random texts come first, by ascending alphabet.
    pub rows: Vec<LatticeRow<'a>>,
    /// Those of the last pass.
    pub gaps: Vec<Gap<'a>>,
    /// Whether no pass has left a gap in random text.
    pub is_traced: bool,
    cells: Vec<&'a Cell<'a>>,
    contest: Contest,
}

impl<'a> Lattice<'a> {
    /// After so many passes. `cells` are for one pattern, in one workload and texts of one size.
    pub fn new(cells: &[&'a Cell<'a>], contest: Contest, passes: u64) -> Self {
        let grid = || cells.iter().filter(|cell| !cell.is_refinement());
        let mut lattice = Self {
            lengths: ascending(grid().map(|cell| cell.key.m)),
            rows: Vec::new(),
            gaps: Vec::new(),
            is_traced: true,
            cells: cells.to_vec(),
            contest,
        };
        for corpus in distinct(grid().map(|cell| cell.key.corpus)) {
            lattice.add_row(corpus);
        }
        for pass in 0..passes {
            lattice.gaps.clear();
            match pass % 2 {
                0 => lattice.halve_lengths(pass),
                _ => lattice.halve_alphabets(pass),
            }
            let is_in_random_text = |gap: &Gap| matches!(gap.corpus.parse(), Ok(Corpus::Random(_)));
            lattice.is_traced &= !lattice.gaps.iter().any(is_in_random_text);
        }
        lattice
    }

    fn add_row(&mut self, corpus: &str) {
        let alphabet = match corpus.parse() {
            Ok(Corpus::Random(sigma)) => Some(sigma as u64),
            _ => None,
        };
        let node = |&m: &u64| self.cell(corpus, m).map(|it| self.node(it));
        let row = LatticeRow {
            corpus: corpus.to_owned(),
            alphabet,
            nodes: Vec::from_iter(self.lengths.iter().map(node).map(Option::unwrap_or_default)),
        };
        let order = |row: &LatticeRow| row.alphabet.unwrap_or(u64::MAX);
        let place = self.rows.partition_point(|it| order(it) <= order(&row));
        self.rows.insert(place, row);
    }

    fn halve_lengths(&mut self, pass: u64) {
        let mut rows = std::mem::take(&mut self.rows);
        for i in (1..self.lengths.len()).rev() {
            let Some(m) = half_way(self.lengths[i - 1], self.lengths[i]) else {
                continue;
            };
            self.lengths.insert(i, m);
            for LatticeRow { corpus, nodes, .. } in &mut rows {
                nodes.insert(i, self.between([&nodes[i - 1], &nodes[i]], corpus, m, pass));
            }
        }
        self.rows = rows;
    }

    fn halve_alphabets(&mut self, pass: u64) {
        let (mut rows, lengths) = (std::mem::take(&mut self.rows), self.lengths.clone());
        for i in (1..rows.len()).rev() {
            let (below, above) = (&rows[i - 1], &rows[i]);
            let alphabets = below.alphabet.zip(above.alphabet);
            let Some(sigma) = alphabets.and_then(|(low, high)| half_way(low, high)) else {
                continue;
            };
            let corpus = Corpus::Random(sigma as usize).to_string();
            let pairs = below.nodes.iter().zip(&above.nodes).zip(&lengths);
            let nodes = pairs.map(|((a, b), &m)| self.between([a, b], &corpus, m, pass));
            let nodes = nodes.collect();
            let alphabet = Some(sigma);
            rows.insert(
                i,
                LatticeRow {
                    corpus,
                    alphabet,
                    nodes,
                },
            );
        }
        self.rows = rows;
    }

    fn between(
        &mut self,
        ends: [&LatticeNode<'a>; 2],
        corpus: &str,
        m: u64,
        pass: u64,
    ) -> LatticeNode<'a> {
        let [a, b] = ends;
        if a.leaders.is_empty() || b.leaders.is_empty() {
            return LatticeNode::default();
        }
        // A cell that was measured for another contest may lack those who matter in this one.
        let has_leaders = |cell: &&Cell| {
            (a.leaders.iter().chain(&b.leaders)).all(|name| cell.get(name).is_some())
        };
        if let Some(cell) = self.cell(corpus, m).filter(has_leaders) {
            return self.node(cell);
        }
        let mut close = a.close.clone();
        close.extend(b.close.iter().filter(|name| !a.close.contains(name)));
        if !(a.leaders.contains(&b.leaders[0]) && b.leaders.contains(&a.leaders[0])) {
            let (corpus, contenders) = (corpus.to_owned(), close.clone());
            self.gaps.push(Gap {
                corpus,
                m,
                contenders,
            });
        }
        // Each side in turn, which leaves any change near the middle.
        let leaders = ends[pass as usize / 2 % 2].leaders.clone();
        LatticeNode { leaders, close }
    }

    fn cell(&self, corpus: &str, m: u64) -> Option<&'a Cell<'a>> {
        let mut cells = self.cells.iter().copied();
        cells.find(|cell| (cell.key.m, cell.key.corpus) == (m, corpus))
    }

    fn node(&self, cell: &Cell<'a>) -> LatticeNode<'a> {
        let ranking = cell.ranking(Metric::Time, |row| self.contest.admits(row));
        LatticeNode {
            leaders: ranking.leaders().map(|it| it.name()).collect(),
            close: ranking.near_lead(CLOSE).collect(),
        }
    }
}

/// The middle on a logarithmic axis, if there is a whole number between the two.
fn half_way(low: u64, high: u64) -> Option<u64> {
    let middle = (low as f64 * high as f64).sqrt().round() as u64;
    (high - low > 1).then(|| middle.clamp(low + 1, high - 1))
}
