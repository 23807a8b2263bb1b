//! The library's choice: the fastest filter for as long as it pays, and KMP when none does.
//!
//! A search moves between three algorithms:
//!
//! 1. `sampled`, while its stride makes it cheaper than comparing probes with every window;
//! 2. `packed` otherwise, and for a while after `sampled` has overdrawn its budget;
//! 3. `kmp-simd` for a stretch after `packed` has overdrawn its own.
//!
//! The budgets let verification cost a constant for each window passed, plus a reserve of O(m).
//! Each overdraft is followed by at least 8m windows without that filter, which pay for the next
//! reserve. So a search takes O(n + m) time on any input.

use super::kmp::simd::KmpSimd;
use super::packed::{self, Plan};
use super::sampled::{Sampled, Shape};
use super::searcher::{Boxed, Query, Searcher, Tables, Vectorised};
use super::support::{Budget, DONE, Flow, Matches, Pattern, comparison_cost};

/// From this length on sampling always wins, and the finder holds its table. Shorter patterns
/// have no set-up; a search builds their small table if the text calls for it.
const ALWAYS_SAMPLED_LEN: usize = 64;
/// Below this length the stride is too short to beat any number of probes.
const MIN_SAMPLED_LEN: usize = 12;
/// The windows left that make building a small table worth it.
const MIN_SAMPLED_WINDOWS: usize = 8 << 10;

/// Windows for each unit of verification at which `sampled` falls behind `packed`.
const SAMPLED_PRICE: usize = 24;
/// Windows for each unit of verification at which `packed` falls behind KMP.
const PACKED_PRICE: usize = 1;
/// Units in hand, besides the cost of verifying two matches.
const RESERVE: usize = 256;
/// The shortest time, in windows, that an overdrawn filter is set aside for.
const MIN_PAUSE: usize = 16 << 10;
/// A pause doubles, at most this often, while the filter fails again at once.
const MAX_DOUBLINGS: u32 = 6;

pub(super) fn build(pattern: &Pattern) -> Boxed {
    match pattern.len() {
        ..ALWAYS_SAMPLED_LEN => Box::new(Short),
        _ => Box::new(Long(Sampled::new(pattern))),
    }
}

/// Has no size, so that boxing it allocates nothing.
struct Short;

struct Long(Sampled);

impl Tables for Short {}

impl Tables for Long {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl Searcher for Short {
    fn search(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        course: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        course
            .state(query.pattern, from)
            .search(None, query, text, from, out)
    }
}

impl Searcher for Long {
    fn search(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        course: &mut Course,
        out: &mut Matches<'_>,
    ) -> Flow {
        course
            .state(query.pattern, from)
            .search(Some(&self.0), query, text, from, out)
    }
}

/// What one search has learnt about its text, kept from batch to batch.
#[derive(Default)]
pub(crate) struct Course(Option<State>);

impl Course {
    pub(super) fn plan(&mut self, pattern: &Pattern, from: usize) -> &mut Plan {
        &mut self.state(pattern, from).plan
    }

    #[inline(always)]
    fn state(&mut self, pattern: &Pattern, from: usize) -> &mut State {
        self.0.get_or_insert_with(|| State {
            plan: Plan::opening(pattern, from),
            packed: Standing::new(PACKED_PRICE, pattern),
            sampled: Standing::new(SAMPLED_PRICE, pattern),
            small_table: None,
            kmp: None,
        })
    }
}

struct State {
    plan: Plan,
    packed: Standing,
    sampled: Standing,
    small_table: Option<Box<Sampled>>,
    kmp: Option<KmpSimd>,
}

impl State {
    #[inline(always)]
    fn search(
        &mut self,
        table: Option<&Sampled>,
        query: Query<'_>,
        text: &[u8],
        mut at: usize,
        out: &mut Matches<'_>,
    ) -> Flow {
        let (pattern, windows) = (query.pattern, query.pattern.windows_in(text));
        while at < windows {
            if at < self.packed.paused_until {
                let kmp = self.kmp.get_or_insert_with(|| KmpSimd::new(pattern));
                out.set_origin(at);
                kmp.dispatch(
                    query,
                    pattern.text_of(text, at..self.packed.paused_until),
                    out,
                )?;
                at = self.packed.paused_until;
                continue;
            }
            let mut end = self.sampled.paused_until;
            if at >= end {
                if table.is_none()
                    && self.small_table.is_none()
                    && self.sampling_pays(pattern, windows - at)
                {
                    self.small_table = Some(Box::new(Sampled::new(pattern)));
                }
                if let Some(table) = table.or(self.small_table.as_deref()) {
                    at = table.advance(query, text, at, &mut self.sampled.budget, out)?;
                    self.sampled.review(pattern, at);
                    continue;
                }
                end = windows;
            }
            let part = pattern.text_of(text, 0..end);
            at = packed::advance(
                &mut self.plan,
                query,
                part,
                at,
                &mut self.packed.budget,
                out,
            )?;
            self.packed.review(pattern, at);
        }
        DONE
    }

    /// Whether sampling a short pattern would beat the probes that this text needs.
    #[inline(always)]
    fn sampling_pays(&self, pattern: &Pattern, windows_left: usize) -> bool {
        if !self.plan.is_informed()
            || pattern.len() < MIN_SAMPLED_LEN
            || windows_left < MIN_SAMPLED_WINDOWS
        {
            return false;
        }
        // In half cycles for a block of 64 windows.
        let shape = Shape::of(pattern);
        let sampling = (3 + shape.words()) * 64 / shape.stride;
        sampling < 3 * self.plan.probes()
    }
}

/// How a filter has been doing.
struct Standing {
    budget: Budget,
    paused_until: usize,
    doublings: u32,
}

impl Standing {
    #[inline(always)]
    fn new(price: usize, pattern: &Pattern) -> Self {
        let budget = Budget::new(price, RESERVE + 2 * comparison_cost(pattern.len()));
        Self {
            budget,
            paused_until: 0,
            doublings: 0,
        }
    }

    /// Sets the filter aside if it has overdrawn its budget by window `at`.
    #[inline(always)]
    fn review(&mut self, pattern: &Pattern, at: usize) {
        if self.budget.settle_overdraft() {
            let pause = MIN_PAUSE.max(pattern.len().saturating_mul(8));
            let failed_at_once = self.paused_until > 0 && at - self.paused_until < pause;
            self.doublings = if failed_at_once {
                MAX_DOUBLINGS.min(self.doublings + 1)
            } else {
                0
            };
            self.paused_until = at.saturating_add(pause.saturating_mul(1 << self.doublings));
        }
    }
}
