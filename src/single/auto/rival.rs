//! The filter that beats packed search for a short pattern in this text, if there is one.

use super::standing::Standing;
use crate::single::bit_planes::Planes;
use crate::single::sampled::{Sampled, Shape};
use crate::single::searcher::Query;
use crate::single::support::{Flow, Matches};

/// No filter passes a block for less than this many probes: the text cannot be read much faster.
const MIN_COST: f32 = 2.2;
/// The windows left that repay the choice and the tables.
const MIN_WINDOWS: usize = 8 << 10;
/// The windows in which a saving of one probe adds up to one unit of verification.
const WINDOWS_PER_UNIT: f32 = 100.0;

pub(super) struct Rival {
    filter: Filter,
    pub(super) standing: Standing,
}

enum Filter {
    Planes(Planes),
    Sampled(Sampled),
}

impl Rival {
    /// Whether [`choose`](Self::choose) is worth its time.
    #[inline(always)]
    pub(super) fn may_exist(m: usize, packed_cost: f32, windows_left: usize) -> bool {
        m > 4 && packed_cost > MIN_COST && windows_left >= MIN_WINDOWS
    }

    /// The cheapest filter from window `at` on, unless that is packed search at `packed_cost`.
    pub(super) fn choose(
        query: Query<'_>,
        text: &[u8],
        at: usize,
        packed_cost: f32,
    ) -> Option<Box<Self>> {
        let pattern = query.pattern;
        let shape = Shape::of(pattern);
        let sampling = shape.cost();
        let planes = (query.backend.has_fast_look_up())
            .then(|| Planes::from_sample(query, text, at))
            .filter(|planes| planes.cost() < sampling);
        let saving = packed_cost - planes.as_ref().map_or(sampling, Planes::cost);
        (saving > 0.0).then(|| {
            Box::new(Self {
                filter: planes.map_or_else(
                    || Filter::Sampled(Sampled::new(pattern, shape)),
                    Filter::Planes,
                ),
                standing: Standing::new(
                    (WINDOWS_PER_UNIT / saving.clamp(0.5, 8.0)) as usize,
                    pattern,
                ),
            })
        })
    }

    /// Searches from window `from` until the text ends or the filter is set aside. Returns the
    /// first window that was not searched.
    pub(super) fn advance(
        &mut self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let budget = &mut self.standing.budget;
        let next = match &self.filter {
            Filter::Planes(planes) => planes.advance(query, text, from, budget, out)?,
            Filter::Sampled(table) => table.advance(query, text, from, budget, out)?,
        };
        self.standing.review(query.pattern, next);
        Flow::Continue(next)
    }
}
