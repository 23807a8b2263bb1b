//! Sharing the patterns among methods, so that the expected time is least.
//!
//! Each method that is used costs a pass over the text, and each pattern goes to the one that is
//! cheapest for it. So a few short or vague patterns get a pass of their own, and do not slow the rest.
//!
//! Which methods to use is the *facility location* problem. Local search solves it well:
//! add, drop or exchange one method for as long as that lowers the total.

use super::methods::{Method, Methods};
use crate::multi::patterns::LiteralGroup;

/// The methods are chosen for a sample of the patterns, with about this many positions.
const SAMPLED_POSITIONS: usize = 4096;

/// Each method that is used, with its patterns, longest first.
pub(super) fn share_out(methods: &Methods<'_>, all: LiteralGroup<'_>) -> Vec<(Method, Vec<u32>)> {
    let sample = (all.members.iter()).step_by(all.total_len().div_ceil(SAMPLED_POSITIONS));
    let weight = all.len() as f32 / sample.len() as f32;
    let price = |&method: &Method| Price {
        fixed: method.fixed_cost(),
        each: Vec::from_iter(sample.clone().map(|&it| weight * methods.cost(method, it))),
    };
    let chosen = cheapest_choice(&Vec::from_iter(methods.all.iter().map(price)));

    // A pattern unlike the sample may still need a general method, and then pays for its pass.
    let open = |(i, &method): (usize, &Method)| {
        let is_chosen = chosen.contains(&i);
        (is_chosen || !method.is_tailored()).then_some((method, is_chosen, Vec::new()))
    };
    let mut shares = Vec::from_iter(methods.all.iter().enumerate().filter_map(open));
    for &pattern in all.members {
        let costs = shares.iter().map(|&(method, is_paid, _)| {
            methods.cost(method, pattern) + if is_paid { 0.0 } else { method.fixed_cost() }
        });
        let cheapest = costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let (_, is_paid, members) = &mut shares[cheapest.map_or(0, |it| it.0)];
        *is_paid = true;
        members.push(pattern);
    }
    shares.retain(|(.., members)| !members.is_empty());
    Vec::from_iter(
        shares
            .into_iter()
            .map(|(method, _, members)| (method, members)),
    )
}

/// What a method costs for its pass, and for each pattern of the sample.
struct Price {
    fixed: f32,
    each: Vec<f32>,
}

/// The indices of the methods to use. The first method takes any pattern.
fn cheapest_choice(prices: &[Price]) -> Vec<usize> {
    let total = |chosen: &[usize]| {
        let fixed: f32 = chosen.iter().map(|&i| prices[i].fixed).sum();
        let least = |pattern: usize| {
            let costs = chosen.iter().map(|&i| prices[i].each[pattern]);
            costs.fold(f32::INFINITY, f32::min)
        };
        (0..prices[0].each.len()).fold(fixed, |total, pattern| total + least(pattern))
    };
    let mut best = (total(&[0]), vec![0]);
    loop {
        let chosen = best.1.clone();
        for_each_neighbour(&chosen, prices.len(), |choice| {
            let cost = total(choice);
            if cost < best.0 {
                best = (cost, choice.to_vec());
            }
        });
        if best.1 == chosen {
            return chosen;
        }
    }
}

/// Visits the choices that differ by dropping one method, adding one, or both.
fn for_each_neighbour(chosen: &[usize], methods: usize, mut visit: impl FnMut(&[usize])) {
    for dropped in 0..=chosen.len() {
        let mut choice = chosen.to_vec();
        if dropped < chosen.len() {
            choice.remove(dropped);
            visit(&choice);
        }
        for added in (0..methods).filter(|it| !chosen.contains(it)) {
            choice.push(added);
            visit(&choice);
            choice.pop();
        }
    }
}

#[test]
fn a_short_pattern_gets_the_cheapest_pass_that_takes_it() {
    let choice_with = |fixed_cost_of_a_second_pass| {
        // Two long patterns, and a short one that the fastest method cannot take.
        let prices = [
            (4.0, [3.0, 3.0, 1.0]),
            (1.0, [0.0, 0.0, f32::INFINITY]),
            (fixed_cost_of_a_second_pass, [9.0, 9.0, 0.0]),
        ];
        cheapest_choice(&prices.map(|(fixed, each)| Price {
            fixed,
            each: each.into(),
        }))
    };
    assert_eq!(choice_with(2.0), [1, 2]);
    assert_eq!(choice_with(6.0), [0, 1]);
}
