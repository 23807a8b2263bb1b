//! The filter that beats packed search for a short pattern in this text, if there is one.

use super::back_off::BackOff;
use crate::search::{Flow, Matches};
use crate::single::filter::bit_planes::ChosenPlanes;
use crate::single::filter::sample::comes_from_memory;
use crate::single::filter::sampled::{GramSpacing, Sampled};
use crate::single::searcher::Context;

/// No filter passes a block for less than this many probes: the text cannot be read much faster.
const MIN_COST: f32 = 2.2;
/// The same for a text that comes from memory, which `packed` keeps the busiest. From `map --size
/// 256MiB`.
const MIN_COST_FROM_MEMORY: f32 = 5.0;
/// The windows left that repay the choice and the tables.
const MIN_WINDOWS: usize = 8 << 10;
/// The windows in which a saving of one probe adds up to one unit of verification.
const WINDOWS_PER_UNIT: f32 = 100.0;

pub(super) struct Alternative {
    filter: CheaperFilter,
    pub(super) back_off: BackOff,
}

enum CheaperFilter {
    Planes(ChosenPlanes),
    Sampled(Sampled),
}

impl Alternative {
    /// Whether [`choose`](Self::choose) is worth its time.
    #[inline(always)]
    pub(super) fn may_exist(m: usize, packed_cost: f32, text: &[u8], at: usize) -> bool {
        let least = if comes_from_memory(text) {
            MIN_COST_FROM_MEMORY
        } else {
            MIN_COST
        };
        m > 4 && packed_cost > least && text.len() - at >= m + MIN_WINDOWS
    }

    /// The cheapest filter from window `at` on, unless that is packed search at `packed_cost`.
    pub(super) fn choose(
        context: Context<'_>,
        text: &[u8],
        at: usize,
        packed_cost: f32,
    ) -> Option<Box<Self>> {
        let pattern = context.pattern;
        let sampling = GramSpacing::of(pattern);
        let planes = (context.backend.has_fast_look_up())
            .then(|| ChosenPlanes::from_sample(context, text, at))
            .filter(|planes| planes.cost() < sampling.cost());
        let saving = packed_cost - planes.as_ref().map_or(sampling.cost(), ChosenPlanes::cost);
        (saving > 0.0).then(|| {
            Box::new(Self {
                filter: planes.map_or_else(
                    || CheaperFilter::Sampled(Sampled::new(pattern, sampling)),
                    CheaperFilter::Planes,
                ),
                back_off: BackOff::new(
                    (WINDOWS_PER_UNIT / saving.clamp(0.5, 8.0)) as usize,
                    pattern,
                ),
            })
        })
    }

    /// Searches from window `from` until the text ends or the filter is paused. Returns the
    /// first window that was not searched.
    pub(super) fn advance(
        &mut self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let budget = &mut self.back_off.budget;
        let next = match &self.filter {
            CheaperFilter::Planes(planes) => planes.advance(context, text, from, budget, out)?,
            CheaperFilter::Sampled(table) => table.advance(context, text, from, budget, out)?,
        };
        self.back_off.pause_if_exceeded(context.pattern, next);
        Flow::Continue(next)
    }
}
