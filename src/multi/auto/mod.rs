//! The library's choice for a set: the cheapest way for each range of pattern lengths.
//!
//! A filter can look only at as many bytes as its shortest pattern has, so short patterns are split
//! from long ones wherever two passes are expected to cost less than one. Each filter runs on a
//! budget and hands over to Aho-Corasick when that is spent, so a search is linear on any input.

mod merged;

use std::sync::Arc;

use super::filter::fdr::{Fdr, PairLayout};
use super::filter::q_gram::{GramLayout, QGram};
use super::filter::{
    BYTES_PER_UNIT, Fallback, Filtered, GramStatistics, Standby, SuffixTable, teddy,
};
use super::patterns::LiteralGroup;
use super::searcher::Shared;
use super::{aho_corasick, one_by_one};
use crate::search::Error;
use crate::simd::Backend;
use merged::Merged;

/// The lengths at which a set may be split.
const SPLITS: [usize; 8] = [64, 32, 16, 12, 8, 6, 4, 2];
/// Nanoseconds for each text byte that one more pass costs besides its own work.
const PASS_COST: f32 = 0.02;
/// Nanoseconds that a match costs besides, to merge it with those of another pass. Sets with frequent
/// matches then stay whole, as `map multi` shows that they should.
const MERGE_COST: f32 = 10.0;
/// The nanoseconds for each text byte of a DFA of up to so many bytes.
const DFA_COSTS: [(usize, f32); 3] = [(256 << 10, 0.8), (4 << 20, 1.2), (usize::MAX, 2.0)];
/// Nanoseconds for the DFA to report a match.
const DFA_MATCH_COST: f32 = 3.0;

/// Teddy takes a set of up to this many patterns with no further thought, unless all have this many
/// bytes. Nothing else was faster for such sets, and estimating would take longer than building.
const PLAINLY_TEDDY: (usize, usize) = (16, 16);
/// The units of verification that a filter has at the start of a chunk, besides those to compare the
/// longest pattern twice.
const ALLOWANCE: usize = 2048;

#[derive(Clone, Copy)]
enum Strategy {
    Teddy,
    Fdr(PairLayout),
    QGram(GramLayout),
    Dfa,
}

pub(super) fn build(all: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    if all.len() == 1 {
        return one_by_one::build_for_one(all, backend);
    }
    let is_small = all.len() <= PLAINLY_TEDDY.0 && all.shortest() < PLAINLY_TEDDY.1;
    if !is_small || !backend.has_fast_look_up() {
        return Ok(build_by_estimate(all, backend));
    }
    let prefix = teddy::prefix_finder(all, backend)?;
    Ok(teddy::build_with(all, backend, prefix, Some(fallback(all))))
}

fn fallback(group: LiteralGroup<'_>) -> Fallback {
    let standby = Standby {
        name: "ac-dfa-unrolled",
        build: aho_corasick::build_either,
        allowance: ALLOWANCE + 2 * (group.patterns.longest / BYTES_PER_UNIT),
        allowance_per_byte: 0,
    };
    Fallback::new(standby, group)
}

fn build_by_estimate(all: LiteralGroup<'_>, backend: Backend) -> Shared {
    let (statistics, classes) = (GramStatistics::of(all), all.byte_classes().1);
    let at_least = |len| {
        all.members
            .partition_point(|&index| all.patterns.len_of(index) >= len)
    };
    let mut bounds = [&[0], &SPLITS.map(at_least)[..], &[all.len()]].concat();
    bounds.dedup();
    let group = |from: usize, to: usize| LiteralGroup {
        members: &all.members[bounds[from]..bounds[to]],
        ..all
    };

    let split_cost = PASS_COST + MERGE_COST * statistics.match_rate(all);

    // For the patterns up to each bound: their least cost, and their last group's start and strategy.
    let mut best = vec![(0.0, 0, Strategy::Dfa)];
    for to in 1..bounds.len() {
        let options = (0..to).map(|from| {
            let (cost, strategy) =
                cheapest_strategy(group(from, to), &statistics, classes, backend);
            let split = if from > 0 { split_cost } else { 0.0 };
            (best[from].0 + split + cost, from, strategy)
        });
        best.extend(options.min_by(|a: &(f32, _, _), b| a.0.total_cmp(&b.0)));
    }

    let (mut to, mut shorter) = (bounds.len() - 1, None);
    loop {
        let (_, from, strategy) = best[to];
        let mut searcher = build_part(group(from, to), strategy, backend);
        if let Some(shorter) = shorter {
            searcher = Arc::new(Merged {
                longer: searcher,
                split: group(from, to).shortest(),
                shorter,
            });
        }
        if from == 0 {
            return searcher;
        }
        (to, shorter) = (from, Some(searcher));
    }
}

fn build_part(group: LiteralGroup<'_>, strategy: Strategy, backend: Backend) -> Shared {
    let fallback = fallback(group);
    match strategy {
        Strategy::Teddy => teddy::build_with(group, backend, None, Some(fallback)),
        Strategy::Fdr(layout) => Filtered::new(Fdr::new(group, layout), Some(fallback)),
        Strategy::QGram(layout) => {
            Filtered::new(QGram::new(group, layout, backend), Some(fallback))
        }
        Strategy::Dfa => {
            fallback.automaton(group.patterns);
            Arc::new(fallback)
        }
    }
}

/// The expected nanoseconds for each text byte, and how to get them.
fn cheapest_strategy(
    group: LiteralGroup<'_>,
    statistics: &GramStatistics,
    classes: usize,
    backend: Backend,
) -> (f32, Strategy) {
    let verifying = SuffixTable::comparison_cost(group, statistics);
    let (cost, layout) = GramLayout::cheapest(group, statistics);
    let mut best = (cost + verifying, Strategy::QGram(layout));
    if group.len() <= teddy::MAX_PATTERNS && backend.has_fast_look_up() {
        let cost = teddy::cost(group, statistics, backend);
        if cost < best.0 {
            best = (cost, Strategy::Teddy);
        }
    }
    if PairLayout::LEAST_COST + verifying < best.0 {
        let (cost, layout) = PairLayout::cheapest(group, statistics);
        if cost + verifying < best.0 {
            best = (cost + verifying, Strategy::Fdr(layout));
        }
    }
    if let Some(bytes) = aho_corasick::automatic_dfa_bytes(group, classes) {
        let stepping = DFA_COSTS
            .iter()
            .find(|(most, _)| bytes <= *most)
            .map_or(0.0, |it| it.1);
        let cost = stepping + DFA_MATCH_COST * statistics.match_rate(group);
        if cost < best.0 {
            best = (cost, Strategy::Dfa);
        }
    }
    best
}
