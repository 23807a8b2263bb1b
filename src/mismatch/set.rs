//! Many patterns with mismatches at once, for `needlemap find`.

use super::auto::Costs;
use super::finder::MismatchFinder;
use super::pattern::MismatchPattern;
use super::pigeonhole::{Pigeonhole, pieces};
use super::registry::MismatchAlgorithm;
use super::searcher::MismatchSearcher;
use crate::multi::MAX_CLASS_POSITIONS;
use crate::search::{ByteSet, Error, Match};
use crate::simd::Backend;

/// The nanoseconds for each text byte of one pass for many short pieces, besides its candidates.
const PASS_COST: f32 = 1.0;

/// Patterns whose pieces are rare share a pass of the pigeonhole filter. The rest are searched for one
/// by one. Each pattern comes with its index in the set.
#[derive(Default)]
pub(crate) struct MismatchSet {
    shared: Vec<(Pigeonhole, Vec<MismatchPattern>, Vec<usize>)>,
    separate: Vec<(MismatchFinder, usize)>,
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
    pub(crate) fn new(members: Vec<Member>, algorithm: MismatchAlgorithm) -> Result<Self, Error> {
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

        let (mut set, mut group, mut positions) = (Self::default(), (Vec::new(), Vec::new()), 0);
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
    pub(crate) fn find_all(&self, text: &[u8]) -> Vec<(Match, usize)> {
        let (mut all, mut hits) = (Vec::new(), Vec::new());
        for (filter, patterns, indices) in &self.shared {
            filter.search_all(patterns, text, &mut hits);
            all.extend(hits.drain(..).map(|hit| {
                let (start, member) = (hit.start, hit.pattern as usize);
                let (end, pattern) = (start + patterns[member].len(), indices[member]);
                (
                    Match {
                        end,
                        start,
                        pattern,
                    },
                    hit.mismatches as usize,
                )
            }));
        }
        for &(ref finder, pattern) in &self.separate {
            let found = finder.find_iter(text);
            all.extend(found.map(|it| {
                (
                    Match {
                        end: it.end(),
                        start: it.start(),
                        pattern,
                    },
                    it.mismatches(),
                )
            }));
        }
        all.sort_unstable();
        all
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
