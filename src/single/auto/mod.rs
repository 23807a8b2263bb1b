//! `auto`: run the fastest filter for as long as it filters well, and KMP when none does.
//!
//! Filters are fast on ordinary texts, but each has inputs on which nearly every window is a
//! candidate. So each gets a budget for verification. A filter that exceeds its budget is paused
//! ([`back_off`]), and the next one in this list searches meanwhile:
//!
//! 1. a filter that reads less than `packed` does. For a long pattern that is `sampled`. For a short
//!    one a sample of the text may show that there is an [`alternative`];
//! 2. `packed`;
//! 3. `kmp-simd`, which needs no budget.
//!
//! Most searches never come this far: [`first_match`] settles short texts and near matches with
//! choices that were made when the finder was built.
//!
//! A budget allows a constant amount of work for each window passed, plus O(m) at its start. A pause
//! lasts at least 8m windows, which pay for the next start. So a search takes O(n + m) time on any
//! input.

mod alternative;
mod back_off;
pub(super) mod first_match;
pub(super) mod fixed_probes;
pub(super) mod probe_scan;

use std::sync::OnceLock;

use super::classic::kmp::simd::KmpSimd;
use super::filter::packed::{self, ProbePlan};
use super::filter::sample::comes_from_memory;
use super::filter::sampled::{GramSpacing, Sampled};
use super::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables, Vectorised};
use crate::search::{DONE, Flow, Matches, Pattern};
use alternative::Alternative;
use back_off::BackOff;

/// A pattern of this length is always sampled, if sampling it costs less than
/// [`ALWAYS_SAMPLED_COST`]: `sampled` then wins on every text of the map.
const MIN_LONG_LEN: usize = 64;
const ALWAYS_SAMPLED_COST: f32 = 1.8;
/// With a shorter stride `sampled` needs every cache line, so from memory it gains nothing.
const MIN_STRIDE_FROM_MEMORY: usize = 96;
/// With a unit of verification more often than once in this many windows, `sampled` falls behind
/// `packed`, and `packed` behind KMP. From `cargo bench --bench targets hostile`.
const SAMPLED_WINDOWS_PER_UNIT: usize = 48;
const PACKED_WINDOWS_PER_UNIT: usize = 4;
/// For a pattern shorter than this, with so many different bytes, `packed` is nearly as fast as
/// `sampled`, which then falls behind much sooner. From source code, whose q-grams recur.
const CLOSE_CONTEST: (usize, usize) = (128, 12);
const CLOSE_WINDOWS_PER_UNIT: usize = 384;

pub(super) fn build(pattern: &Pattern) -> SharedSearcher {
    match pattern.len() {
        ..MIN_LONG_LEN => WITHOUT_TABLES,
        _ => SharedSearcher::new(Long(OnceLock::new())),
    }
}

pub(super) const WITHOUT_TABLES: SharedSearcher = SharedSearcher::Static(&Short);

/// A short pattern has no tables: each search builds what its text calls for.
struct Short;

/// A long pattern has a table for `sampled`, unless it is too repetitive. It takes as long to build as
/// a page of text takes to search, so that waits for the first text that needs it.
struct Long(OnceLock<Option<Sampled>>);

impl Long {
    fn table(&self, pattern: &Pattern) -> Option<&Sampled> {
        let build = || {
            let sampling = GramSpacing::of(pattern);
            (sampling.cost() < ALWAYS_SAMPLED_COST).then(|| Sampled::new(pattern, sampling))
        };
        self.0.get_or_init(build).as_ref()
    }

    fn built_table(&self) -> Option<&Sampled> {
        self.0.get()?.as_ref()
    }
}

impl Tables for Short {}

impl Tables for Long {
    fn heap_bytes(&self) -> usize {
        self.built_table().map_or(0, Sampled::heap_bytes)
    }
}

impl SingleSearcher for Short {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        search(None, context, text, from, state, out)
    }

    fn describe(&self) -> Option<String> {
        let how = "the pattern is too short or too repetitive to always skip text, so packed compares its \
                   rarest bytes; bit-planes or sampled take over where a sample of the text makes them \
                   cheaper, and kmp-simd where verifying costs too much";
        Some(how.to_owned())
    }
}

impl SingleSearcher for Long {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let saves_reading =
            |table: &&Sampled| !comes_from_memory(text) || table.stride() >= MIN_STRIDE_FROM_MEMORY;
        search(
            self.table(context.pattern).filter(saves_reading),
            context,
            text,
            from,
            state,
            out,
        )
    }

    fn finish_set_up(&self, pattern: &Pattern) {
        self.table(pattern);
    }

    fn describe(&self) -> Option<String> {
        let Some(table) = self.built_table() else {
            return Short.describe();
        };
        Some(format!(
            "the pattern is long, so sampled looks at only one q-gram every {} bytes; packed and then \
             kmp-simd take over where verifying costs too much",
            table.stride()
        ))
    }
}

/// Searches the windows from `at` on. Each turn of the loop runs the first filter that is not paused.
fn search(
    sampled: Option<&Sampled>,
    context: Context<'_>,
    text: &[u8],
    mut at: usize,
    state: Option<&mut SearchState>,
    out: &mut Matches<'_>,
) -> Flow {
    let (pattern, from, windows) = (context.pattern, at, context.pattern.windows_in(text));
    SearchState::resume(
        state,
        || Filters::new(pattern, from),
        |filters| {
            while at < windows {
                at = if filters.packed.is_paused(at) {
                    filters.run_kmp(context, text, at, out)?
                } else if let Some(sampled) = sampled {
                    filters.run_sampled(sampled, context, text, at, out)?
                } else {
                    filters.run_alternative(context, text, at, out)?
                };
            }
            DONE
        },
    )
}

/// The filters of one search. Each `run_` method searches from window `at` for as long as its filter
/// should, and returns the first window that it did not search.
struct Filters {
    sampled: BackOff,
    alternative: Option<Box<Alternative>>,
    /// The plan that `alternative` was weighed against: when it expires, and its number of probes.
    weighed_against: (usize, usize),
    /// The probes of `packed`.
    plan: ProbePlan,
    packed: BackOff,
    kmp: Option<KmpSimd>,
}

impl Filters {
    #[inline(always)]
    fn new(pattern: &Pattern, from: usize) -> Self {
        let is_close = (MIN_LONG_LEN..CLOSE_CONTEST.0).contains(&pattern.len())
            && distinct_bytes(pattern) >= CLOSE_CONTEST.1;
        let windows_per_unit = match is_close {
            true => CLOSE_WINDOWS_PER_UNIT,
            false => SAMPLED_WINDOWS_PER_UNIT,
        };
        Self {
            sampled: BackOff::new(windows_per_unit, pattern),
            alternative: None,
            weighed_against: (0, 0),
            plan: ProbePlan::initial(pattern, from),
            packed: BackOff::new(PACKED_WINDOWS_PER_UNIT, pattern),
            kmp: None,
        }
    }

    fn run_sampled(
        &mut self,
        table: &Sampled,
        context: Context<'_>,
        text: &[u8],
        at: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        if self.sampled.is_paused(at) {
            return self.run_packed(context, text, at, self.sampled.paused_until, out);
        }
        let next = table.advance(context, text, at, &mut self.sampled.budget, out)?;
        self.sampled.pause_if_exceeded(context.pattern, next);
        Flow::Continue(next)
    }

    /// An alternative runs until the plan that it beat expires. Without one, `packed` runs.
    fn run_alternative(
        &mut self,
        context: Context<'_>,
        text: &[u8],
        at: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let mut end = usize::MAX;
        if let Some(expiry) = self.plan.sampled_until(at) {
            self.weigh_alternatives(context, text, at, expiry);
            if let Some(alternative) = &mut self.alternative {
                if !alternative.back_off.is_paused(at) {
                    return alternative.advance(
                        context,
                        context.pattern.text_of(text, 0..expiry),
                        at,
                        out,
                    );
                }
                end = alternative.back_off.paused_until;
            }
        }
        self.run_packed(context, text, at, end, out)
    }

    /// Chooses anew when the plan is a new one, or has had to add probes and is not yet beaten.
    fn weigh_alternatives(&mut self, context: Context<'_>, text: &[u8], at: usize, expiry: usize) {
        let plan = (expiry, self.plan.probes());
        let is_beaten = self.alternative.is_some() && self.weighed_against.0 == expiry;
        if !is_beaten && self.weighed_against != plan {
            self.alternative = None;

            if Alternative::may_exist(context.pattern.len(), self.plan.cost(), text, at) {
                self.alternative = Alternative::choose(context, text, at, self.plan.cost());
                self.weighed_against = plan;
            }
        }
    }

    /// Stops before window `end` at the latest.
    fn run_packed(
        &mut self,
        context: Context<'_>,
        text: &[u8],
        at: usize,
        end: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let part = context.pattern.text_of(text, 0..end);
        let next = packed::advance(
            &mut self.plan,
            context,
            part,
            at,
            &mut self.packed.budget,
            out,
        )?;
        self.packed.pause_if_exceeded(context.pattern, next);
        Flow::Continue(next)
    }

    fn run_kmp(
        &mut self,
        context: Context<'_>,
        text: &[u8],
        at: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let (pattern, end) = (context.pattern, self.packed.paused_until);
        let kmp = self.kmp.get_or_insert_with(|| KmpSimd::new(pattern));
        out.set_origin(at);
        kmp.dispatch(context, pattern.text_of(text, at..end), out)?;
        Flow::Continue(end)
    }
}

/// Bytes that differ only in their top two bits count as one.
fn distinct_bytes(pattern: &[u8]) -> usize {
    let seen = pattern
        .iter()
        .fold(0u64, |seen, byte| seen | 1 << (byte % 64));
    seen.count_ones() as usize
}
