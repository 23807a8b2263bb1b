//! The library's choice for a set: the cheapest way for each range of pattern lengths.
//!
//! A filter can look only at as many bytes as its shortest pattern has, so short patterns are split
//! from long ones wherever two passes are expected to cost less than one. Each filter runs on a
//! budget and hands over to Aho-Corasick when that is spent, so a search is linear on any input.

mod guarded;
mod merged;

use super::aho_corasick;
use super::filter::q_gram::{QGram, Shape};
use super::filter::teddy::{self, Teddy};
use super::filter::{Diversity, Filtered};
use super::patterns::Group;
use super::searcher::Boxed;
use crate::Error;
use crate::simd::Backend;
use guarded::Guarded;
use merged::Merged;

/// The lengths at which a set may be split.
const SPLITS: [usize; 8] = [64, 32, 16, 12, 8, 6, 4, 2];
/// Nanoseconds for each text byte that one more pass costs besides its own work.
const PASS_COST: f32 = 0.02;
/// The nanoseconds for each text byte of a DFA of up to so many bytes.
const DFA_COSTS: [(usize, f32); 3] = [(256 << 10, 0.8), (4 << 20, 1.2), (usize::MAX, 2.0)];
/// Nanoseconds for the DFA to report a match.
const DFA_MATCH_COST: f32 = 3.0;

enum Way {
    Teddy(Teddy),
    QGram(Shape),
    Dfa,
}

pub(super) fn build(all: Group<'_>, backend: Backend) -> Result<Boxed, Error> {
    let (diversity, classes) = (Diversity::of(all), all.byte_classes().1);
    let at_least = |len| {
        all.members
            .partition_point(|&index| all.patterns.len_of(index) >= len)
    };
    let mut bounds = [&[0], &SPLITS.map(at_least)[..], &[all.len()]].concat();
    bounds.dedup();
    let group = |from: usize, to: usize| Group {
        members: &all.members[bounds[from]..bounds[to]],
        ..all
    };
    let price = |from, to| cheapest_way(group(from, to), &diversity, classes, backend);

    // For the patterns up to each bound: their least cost, and the bound where their last group starts.
    let mut best = vec![(0.0, 0)];
    for to in 1..bounds.len() {
        let options = (0..to).map(|from| (best[from].0 + PASS_COST + price(from, to).0, from));
        best.extend(options.min_by(|a: &(f32, _), b| a.0.total_cmp(&b.0)));
    }

    let (mut to, mut shorter) = (bounds.len() - 1, None);
    loop {
        let from = best[to].1;
        let group = group(from, to);
        let filter = match price(from, to).1 {
            Way::Teddy(teddy) => Some(("teddy", Filtered::new(teddy, group))),
            Way::QGram(shape) => Some(("q-gram", Filtered::new(QGram::new(group, shape), group))),
            Way::Dfa => None,
        };
        let mut searcher: Boxed = Box::new(Guarded::new(group, filter));
        if let Some(shorter) = shorter {
            searcher = Box::new(Merged {
                longer: searcher,
                shorter,
            });
        }
        if from == 0 {
            return Ok(searcher);
        }
        (to, shorter) = (from, Some(searcher));
    }
}

/// The expected nanoseconds for each text byte, and how to get them.
fn cheapest_way(
    group: Group<'_>,
    diversity: &Diversity,
    classes: usize,
    backend: Backend,
) -> (f32, Way) {
    let verifying = Filtered::verification_cost(group, diversity);
    let (cost, shape) = Shape::cheapest(group, diversity);
    let mut best = (cost + verifying, Way::QGram(shape));
    if group.len() <= teddy::MAX_PATTERNS && backend.has_fast_look_up() {
        let (cost, teddy) = Teddy::cheapest(group, diversity);
        if cost + verifying < best.0 {
            best = (cost + verifying, Way::Teddy(teddy));
        }
    }
    if let Some(bytes) = aho_corasick::automatic_dfa_bytes(group, classes) {
        let matches: f32 = group.iter().map(|it| diversity.collision(it.len())).sum();
        let stepping = DFA_COSTS
            .iter()
            .find(|(most, _)| bytes <= *most)
            .map_or(0.0, |it| it.1);
        let cost = stepping + DFA_MATCH_COST * matches;
        if cost < best.0 {
            best = (cost, Way::Dfa);
        }
    }
    best
}
