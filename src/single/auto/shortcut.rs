//! The top of the ladder: a filter that passes the text faster than `packed` does.
//!
//! For a long pattern that is `sampled`, whatever the text. For any other it depends on the probes
//! that `packed` needs in this text, so a shortcut holds only for as long as that plan does. Costs
//! are nanoseconds to pass 64 windows.
//!
//! In a text that comes from memory, `packed` gives way only if it has to compare many pattern
//! bytes, or if the pattern is so long that `sampled` skips whole cache lines.

use crate::search::{Budget, ByteSet, Flow, Matches, costs};
use crate::single::filter::bit_planes::ChosenPlanes;
use crate::single::filter::packed::ProbePlan;
use crate::single::filter::sample::comes_from_memory;
use crate::single::filter::sampled::{GramSpacing, Sampled};
use crate::single::searcher::Context;

/// From this length on, `sampled` may win on every text.
pub(super) const MIN_LONG_LEN: usize = 64;
/// With a shorter stride `sampled` needs every cache line, so from memory it gains nothing.
const MIN_STRIDE_FROM_MEMORY: usize = 96;
/// With a unit of verification more often than once in this many windows, `sampled` falls behind
/// `packed`. From `cargo bench --bench targets hostile`.
const SAMPLED_WINDOWS_PER_UNIT: usize = 48;
/// For a pattern shorter than this, with so many different bytes, `packed` is nearly as fast as
/// `sampled`, which then falls behind much sooner. From source code, whose q-grams recur.
const CLOSE_LEN: usize = 128;
const CLOSE_LETTERS: u32 = 12;
const CLOSE_WINDOWS_PER_UNIT: usize = 384;

/// Up to this length `packed` can probe every byte, and so need verify nothing.
const MAX_COVERED_LEN: usize = 4;
/// The windows left that repay the choice and the tables.
const MIN_WINDOWS: usize = 8 << 10;
/// The windows in which a saving of one probe adds up to one unit of verification.
const WINDOWS_PER_SAVED_UNIT: f32 = 100.0;

pub(super) struct Shortcut {
    filter: ShortcutFilter,
    /// With a unit of verification more often than once in this many windows, it saves nothing.
    pub(super) windows_per_unit: usize,
    /// The first window for which it does not hold.
    pub(super) end: usize,
}

enum ShortcutFilter {
    Planes(ChosenPlanes),
    Sampled(Sampled),
}

impl Shortcut {
    /// The shortcut for any text, if the pattern is long and not too repetitive.
    pub(super) fn for_pattern(Context { pattern, backend }: Context<'_>) -> Option<Self> {
        let spacing = (pattern.len() >= MIN_LONG_LEN)
            .then(|| GramSpacing::of(pattern))
            .filter(|spacing| spacing.cost() < costs::VectorCosts::of(backend).unbeatable)?;
        let is_close = pattern.len() < CLOSE_LEN
            && ByteSet::from_iter(pattern.iter().copied()).len() >= CLOSE_LETTERS;
        Some(Self {
            filter: ShortcutFilter::Sampled(Sampled::new(pattern, spacing)),
            windows_per_unit: match is_close {
                true => CLOSE_WINDOWS_PER_UNIT,
                false => SAMPLED_WINDOWS_PER_UNIT,
            },
            end: usize::MAX,
        })
    }

    /// The cheapest filter from window `at` on, unless that is `packed` with this plan.
    pub(super) fn for_text(
        context: Context<'_>,
        text: &[u8],
        at: usize,
        plan: &ProbePlan,
    ) -> Option<Box<Self>> {
        let (pattern, end) = (context.pattern, plan.sampled_until(at)?);
        let least_cost = match comes_from_memory(text) {
            true => costs::READING_FROM_MEMORY,
            false => costs::READING,
        };
        if pattern.len() <= MAX_COVERED_LEN
            || plan.cost() <= least_cost
            || pattern.windows_in(text) - at <= MIN_WINDOWS
        {
            return None;
        }
        let spacing = GramSpacing::of(pattern);
        let planes = (context.backend.has_fast_look_up())
            .then(|| ChosenPlanes::from_sample(context, text, at))
            .filter(|planes| planes.cost() < spacing.cost());
        let saving = plan.cost() - planes.as_ref().map_or(spacing.cost(), ChosenPlanes::cost);
        (saving > 0.0).then(|| {
            Box::new(Self {
                filter: match planes {
                    Some(planes) => ShortcutFilter::Planes(planes),
                    None => ShortcutFilter::Sampled(Sampled::new(pattern, spacing)),
                },
                // The costs are too rough to be trusted with a very small or very large saving.
                windows_per_unit: (WINDOWS_PER_SAVED_UNIT / (saving / costs::PROBE).clamp(0.5, 8.0))
                    as usize,
                end,
            })
        })
    }

    /// The table of `sampled`, if that is the filter.
    pub(super) fn sampled(&self) -> Option<&Sampled> {
        match &self.filter {
            ShortcutFilter::Planes(_) => None,
            ShortcutFilter::Sampled(table) => Some(table),
        }
    }

    /// Whether it spares the reading of `text`, where that is what limits the speed.
    pub(super) fn saves_reading(&self, text: &[u8]) -> bool {
        !comes_from_memory(text)
            || (self.sampled()).is_some_and(|table| table.stride() >= MIN_STRIDE_FROM_MEMORY)
    }

    /// Searches from window `from` until the text or the shortcut ends, or the budget is exceeded.
    /// Returns the first window that was not searched.
    pub(super) fn advance(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        budget: &mut Budget,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let text = context.pattern.text_of(text, 0..self.end);
        match &self.filter {
            ShortcutFilter::Planes(planes) => planes.advance(context, text, from, budget, out),
            ShortcutFilter::Sampled(table) => table.advance(context, text, from, budget, out),
        }
    }
}
