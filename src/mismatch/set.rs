//! Many patterns with mismatches at once, for `needlemap find`.

use std::ops::RangeInclusive;

use super::auto::Costs;
use super::finder::MismatchFinder;
use super::pattern::MismatchPattern;
use super::pigeonhole::{Pigeonhole, pieces};
use super::registry::MismatchAlgorithm;
use super::searcher::MismatchSearcher;
use crate::multi::MAX_CLASS_POSITIONS;
use crate::search::{ByteSet, Error, Match, collect_at_most, in_stretches};
use crate::simd::Backend;

/// The nanoseconds for each text byte of one pass for many short pieces, besides its candidates.
const PASS_COST: f32 = 1.0;

/// Patterns whose pieces are rare share a pass of the pigeonhole filter. The rest are searched for one
/// by one. Each pattern comes with its index in the set.
#[derive(Default)]
pub(crate) struct MismatchSet {
    shared: Vec<(Pigeonhole, Vec<MismatchPattern>, Vec<usize>)>,
    separate: Vec<(MismatchFinder, usize)>,
    /// For each pattern, how many of its first and of its last positions allow no mismatch.
    exact_ends: Vec<[usize; 2]>,
    longest: usize,
}

/// A pattern of a [`MismatchSet`].
pub(crate) struct Member(MismatchPattern);

impl Member {
    pub(crate) fn literal(bytes: &[u8], ignore_case: bool, k: usize) -> Result<Self, Error> {
        MismatchPattern::literal(bytes, ignore_case, k).map(Self)
    }

    pub(crate) fn with_classes(
        classes: &[ByteSet],
        ignore_case: bool,
        k: usize,
    ) -> Result<Self, Error> {
        MismatchPattern::with_classes(classes, ignore_case, k).map(Self)
    }
}

impl MismatchSet {
    pub(crate) fn new(
        members: Vec<Member>,
        exact_ends: Vec<[usize; 2]>,
        algorithm: MismatchAlgorithm,
    ) -> Result<Self, Error> {
        let backend = Backend::best();
        let saving = |member: &Member| match algorithm {
            MismatchAlgorithm::PIGEONHOLE => f32::INFINITY,
            MismatchAlgorithm::AUTO => {
                let costs = Costs::of(&member.0, backend);
                (costs.counting - costs.verifying).max(0.0)
            }
            _ => 0.0,
        };
        let savings: Vec<_> = members.iter().map(saving).collect();
        let pays = savings.iter().sum::<f32>() > PASS_COST;

        let mut set = Self {
            exact_ends,
            longest: members.iter().map(|it| it.0.len()).max().unwrap_or(0),
            ..Self::default()
        };
        let (mut group, mut positions) = ((Vec::new(), Vec::new()), 0);
        for (index, (Member(pattern), saving)) in members.into_iter().zip(savings).enumerate() {
            let len: usize = pieces(&pattern).map(|piece| piece.len()).sum();
            if !(pays && saving > 0.0) || len > MAX_CLASS_POSITIONS {
                set.separate.push((
                    MismatchFinder::builder()
                        .algorithm(algorithm)
                        .finish(pattern)?,
                    index,
                ));
                continue;
            }
            // A group stays within the limits of any set.
            if positions + len > MAX_CLASS_POSITIONS {
                set.share(std::mem::take(&mut group), backend)?;
                positions = 0;
            }
            positions += len;
            group.0.push(pattern);
            group.1.push(index);
        }
        if !group.0.is_empty() {
            set.share(group, backend)?;
        }
        Ok(set)
    }

    fn share(
        &mut self,
        (patterns, indices): (Vec<MismatchPattern>, Vec<usize>),
        backend: Backend,
    ) -> Result<(), Error> {
        self.shared
            .push((Pigeonhole::new(&patterns, backend)?, patterns, indices));
        Ok(())
    }

    /// Every match with its number of mismatches, in the order of [`Match`].
    pub(crate) fn find_iter(&self, text: &[u8]) -> impl Iterator<Item = (Match, usize)> {
        /// Short, for a caller that wants only the first match of a read.
        const FIRST_LEN: usize = 64;
        let collect = |ends, found: &mut _, most| self.collect(text, ends, found, most);
        in_stretches(1..=text.len(), FIRST_LEN, self.exact_ends.len(), collect)
    }

    fn collect(
        &self,
        text: &[u8],
        ends: RangeInclusive<usize>,
        found: &mut Vec<(Match, usize)>,
        most: usize,
    ) -> bool {
        let (text, least_end) = (&text[..*ends.end()], *ends.start());
        let allowed = |pattern: &MismatchPattern, index: usize, start: usize, mismatches: usize| {
            let (m, [first, last]) = (pattern.len(), self.exact_ends[index]);
            let mut exact = (0..first.min(m)).chain(m.saturating_sub(last)..m);
            let found = Match {
                end: start + m,
                start,
                pattern: index,
            };
            exact
                .all(|at| pattern.accepts(at, text[start + at]))
                .then_some((found, mismatches))
        };
        let shared = |(filter, patterns, indices): &(Pigeonhole, Vec<_>, Vec<usize>)| {
            let (base, mut hits) = (least_end.saturating_sub(self.longest), Vec::new());
            let is_whole =
                filter.search_all(patterns, &text[base..], least_end - base, &mut hits, most);
            let matches = hits.iter().filter_map(|hit| {
                let member = hit.pattern as usize;
                allowed(
                    &patterns[member],
                    indices[member],
                    base + hit.start,
                    hit.mismatches as usize,
                )
            });
            is_whole && collect_at_most(matches, found, most)
        };
        let separate = self.separate.iter().flat_map(|(finder, index)| {
            let base = least_end.saturating_sub(finder.pattern.len());
            let hits = finder.find_iter(&text[base..]);
            hits.filter_map(move |it| {
                allowed(&finder.pattern, *index, base + it.start(), it.mismatches())
            })
        });
        self.shared.iter().all(shared) && collect_at_most(separate, found, most)
    }

    pub(crate) fn explain(&self) -> String {
        let shared = self.shared.iter().flat_map(|it| it.0.describe());
        let separate = self.separate.first().map(|it| {
            format!(
                "{} searched for one by one, the first by {}",
                self.separate.len(),
                it.0.explain()
            )
        });
        Vec::from_iter(shared.chain(separate)).join("; ")
    }
}
