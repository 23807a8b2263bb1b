//! The library's choice for a set: the cheapest way for each range of pattern lengths.
//!
//! A filter can look only at as many bytes as its shortest pattern has, so short patterns are split
//! from long ones wherever two passes are expected to cost less than one. Each filter runs on a
//! budget and hands over to Aho-Corasick when that is spent, so a search is linear on any input.

mod deferred;
mod merged;

use std::sync::Arc;

use super::filter::fdr::{Fdr, PairLayout};
use super::filter::q_gram::{GramLayout, QGram};
use super::filter::{Allowance, Fallback, Filtered, GramStatistics, Standby, SuffixTable, teddy};
use super::patterns::LiteralGroup;
use super::searcher::Shared;
use super::{aho_corasick, bytes, one_by_one, skip};
use crate::search::{Error, costs};
use crate::simd::Backend;
pub(super) use deferred::Deferred;
use merged::Merged;

/// The lengths at which a set may be split.
const SPLITS: [usize; 8] = [64, 32, 16, 12, 8, 6, 4, 2];

/// Teddy takes a set of up to this many patterns with no further thought, unless all have this many
/// bytes. Nothing else was faster for such sets, and estimating would take longer than building.
const PLAINLY_TEDDY: (usize, usize) = (16, 16);
/// Until its study, a set of up to so many patterns gets Teddy as published.
const QUICK_TEDDY: usize = 63;
/// The bytes of text that pay for the study: where that is quick or a quick filter is poor, and
/// otherwise. From `cargo bench --bench targets cliffs`.
const PRICES: (usize, usize) = (32 << 10, 256 << 10);
/// A filter may waste about a quarter of the time that the automaton would take.
const ALLOWANCE: Allowance = Allowance {
    base: 48,
    per_word: 1,
    most: 2048,
};
/// The units of verification that take as long as building the automaton does: so many, and so many
/// more for each byte of the patterns.
const AUTOMATON_PRICE: (usize, usize) = (1024, 16);
/// For patterns of so many bytes, the automaton beats a filter that passes every other end.
const SMALL_AUTOMATON: usize = 8 << 10;

/// From `cargo bench --bench targets columns`.
const LARGE_DFA: usize = 4 << 20;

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
    if all.longest() == 1 {
        return Ok(bytes::build(all, backend));
    }
    let fallback = Some(fallback(all));
    let quick = match all.len() <= QUICK_TEDDY && backend.has_fast_look_up() {
        true => teddy::published::build_with(all, backend, fallback),
        false => Filtered::new(QGram::new(all, GramLayout::plain(all), backend), fallback),
    };
    let price = match is_plainly_teddy(all, backend) || all.has_few_letters() {
        true => PRICES.0,
        false => PRICES.1,
    };
    Ok(Arc::new(Deferred::new(quick, price, backend)))
}

fn is_plainly_teddy(all: LiteralGroup<'_>, backend: Backend) -> bool {
    all.len() <= PLAINLY_TEDDY.0 && all.shortest() < PLAINLY_TEDDY.1 && backend.has_fast_look_up()
}

fn study(all: LiteralGroup<'_>, backend: Backend) -> Shared {
    let (searcher, cost) = match is_plainly_teddy(all, backend) {
        true => (build_part(all, Strategy::Teddy, backend), teddy::USUAL_COST),
        false => build_by_estimate(all, backend),
    };
    skip::before(searcher, cost, all, backend)
}

fn fallback(group: LiteralGroup<'_>) -> Fallback {
    let standby = Standby {
        name: "ac-dfa-unrolled",
        build: aho_corasick::build_either,
        allowance: ALLOWANCE,
        price: AUTOMATON_PRICE.0 + AUTOMATON_PRICE.1 * group.total_len(),
        glance: if group.total_len() <= SMALL_AUTOMATON {
            2
        } else {
            0
        },
    };
    Fallback::new(standby, group)
}

/// Also gives the nanoseconds that are expected for each text byte.
fn build_by_estimate(all: LiteralGroup<'_>, backend: Backend) -> (Shared, f32) {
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

    // One more pass reads the text again, and each match must be merged. So sets with frequent matches
    // stay whole.
    let split_cost =
        costs::READING_A_BYTE + (costs::GLANCE + costs::COMPARISON) * statistics.match_rate(all);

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
            return (searcher, best[bounds.len() - 1].0);
        }
        (to, shorter) = (from, Some(searcher));
    }
}

fn build_part(group: LiteralGroup<'_>, strategy: Strategy, backend: Backend) -> Shared {
    let fallback = fallback(group);
    match strategy {
        Strategy::Teddy => teddy::build_with(group, backend, Some(fallback)),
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
        // Most steps go to the few states near the root. But only a real text gives so large a table,
        // and it goes deep.
        let factor = costs::cache_factor(bytes.max(256 << 10));
        let stepping = costs::DFA_STEP
            * if bytes > LARGE_DFA {
                factor
            } else {
                factor.sqrt()
            };
        let cost = stepping + costs::GLANCE * statistics.match_rate(group);
        if cost < best.0 {
            best = (cost, Strategy::Dfa);
        }
    }
    best
}
