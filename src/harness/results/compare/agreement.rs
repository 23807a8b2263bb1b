//! How far two runs draw the same maps.

use super::pairs::CellPair;
use crate::harness::results::contest::Contest;
use crate::harness::results::ranking::{Metric, Ranking};

/// Counts of the cells of one map.
#[derive(Debug, Default)]
pub struct Agreement {
    pub map: &'static str,
    pub cells: usize,
    pub same_winner: usize,
    /// The winners differ, and at least one run shows the two as tied.
    pub tied_winners: usize,
    /// Ties in the old run plus ties in the new. Agreement is cheap if everything is a tie.
    pub ties: usize,
}

impl Agreement {
    /// One for each map on which the runs share a contested cell.
    pub(super) fn of_each_map(pairs: &[CellPair<'_>]) -> Vec<Self> {
        let maps = [Contest::Classic, Contest::Scalar, Contest::Ours].into_iter();
        let agreements = maps.map(|contest| Self::new(contest, pairs));
        agreements.filter(|agreement| agreement.cells > 0).collect()
    }

    fn new(contest: Contest, pairs: &[CellPair<'_>]) -> Self {
        let mut agreement = Self {
            map: contest.name(),
            ..Self::default()
        };
        for &(old, new) in pairs.iter().filter(|it| !it.1.is_refinement()) {
            let [old, new] = [(old, new), (new, old)].map(|(cell, other)| {
                cell.ranking(Metric::Time, |row| {
                    contest.admits(row) && other.get(&row.algorithm).is_some()
                })
            });
            let ([before, _, ..], [after, _, ..]) = (&old.entries[..], &new.entries[..]) else {
                continue;
            };
            let (before, after) = (&before.record.algorithm, &after.record.algorithm);
            let leads = |ranking: &Ranking<'_>, name: &str| {
                ranking
                    .leaders()
                    .any(|entry| entry.record.algorithm == name)
            };
            agreement.cells += 1;
            agreement.ties += usize::from(old.is_tie()) + usize::from(new.is_tie());
            if before == after {
                agreement.same_winner += 1;
            } else if leads(&old, after) || leads(&new, before) {
                agreement.tied_winners += 1;
            }
        }
        agreement
    }
}
