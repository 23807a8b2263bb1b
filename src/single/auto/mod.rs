//! The library's choice: the fastest filter for as long as it pays, and KMP when none does.
//!
//! A search moves between three levels:
//!
//! 1. `sampled` for a long pattern; for a short one `bit-planes` or `sampled`, if a look at the
//!    text shows that one of them is cheaper than `packed`;
//! 2. `packed` otherwise, and for a while after the first level has overdrawn its budget;
//! 3. `kmp-simd` for a stretch after `packed` has overdrawn its own.
//!
//! The budgets let verification cost a constant for each window passed, plus a reserve of O(m).
//! Each overdraft is followed by at least 8m windows without that filter, which pay for the next
//! reserve. So a search takes O(n + m) time on any input.

pub(super) mod brief;
mod rival;
mod standing;

use super::kmp::simd::KmpSimd;
use super::packed::{self, Plan};
use super::sampled::{Sampled, Shape};
use super::searcher::{Boxed, Query, Searcher, Tables, Vectorised};
use super::support::{DONE, Flow, Matches, Pattern};
use rival::Rival;
use standing::Standing;

/// From this length on the finder holds a sampling table, if sampling costs less than
/// [`ALWAYS_SAMPLED_COST`]: then it wins on every text of the map. Other patterns have no set-up; a
/// search builds what its text calls for.
const MIN_LONG_LEN: usize = 64;
const ALWAYS_SAMPLED_COST: f32 = 1.8;

/// Windows for each unit of verification at which `sampled` falls behind `packed`.
const SAMPLED_PRICE: usize = 48;
/// Windows for each unit of verification at which `packed` falls behind KMP, by
/// `cargo bench --bench targets hostile`.
const PACKED_PRICE: usize = 4;

pub(super) fn build(pattern: &Pattern) -> Boxed {
    if pattern.len() >= MIN_LONG_LEN {
        let shape = Shape::of(pattern);
        if shape.cost() < ALWAYS_SAMPLED_COST {
            return Box::new(Long(Sampled::new(pattern, shape)));
        }
    }
    Box::new(Short)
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
    fn describe(&self) -> Option<String> {
        let how = "the pattern is too short or too repetitive to always skip text, so packed compares its \
                   rarest bytes; bit-planes or sampled take over where a sample of the text makes them \
                   cheaper, and kmp-simd where verifying costs too much";
        Some(how.to_owned())
    }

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
    fn describe(&self) -> Option<String> {
        Some(format!(
            "the pattern is long, so sampled looks at only one q-gram every {} bytes; packed and then \
             kmp-simd take over where verifying costs too much",
            self.0.stride()
        ))
    }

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
            rival: None,
            rival_chosen_for: (0, 0),
            kmp: None,
        })
    }
}

struct State {
    plan: Plan,
    packed: Standing,
    sampled: Standing,
    rival: Option<Box<Rival>>,
    /// The expiry and the probes of the plan that `rival` was weighed against.
    rival_chosen_for: (usize, usize),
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
            let mut end = windows;
            if let Some(table) = table {
                if at >= self.sampled.paused_until {
                    at = table.advance(query, text, at, &mut self.sampled.budget, out)?;
                    self.sampled.review(pattern, at);
                    continue;
                }
                end = self.sampled.paused_until;
            } else if let Some(expiry) = self.plan.informed_until(at)
                && let Some(rival) = self.rival(query, text, at, expiry)
            {
                if at >= rival.standing.paused_until {
                    at = rival.advance(query, pattern.text_of(text, 0..expiry), at, out)?;
                    continue;
                }
                end = rival.standing.paused_until;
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

    /// The rival of the present plan, which is chosen anew when that plan has changed.
    #[inline(always)]
    fn rival(
        &mut self,
        query: Query<'_>,
        text: &[u8],
        at: usize,
        expiry: usize,
    ) -> Option<&mut Rival> {
        let (pattern, probes) = (query.pattern, self.plan.probes());
        let was_beaten = self.rival.is_some() && self.rival_chosen_for.0 == expiry;
        if !was_beaten && self.rival_chosen_for != (expiry, probes) {
            self.rival = None;
            if Rival::may_exist(
                pattern.len(),
                self.plan.cost(),
                pattern.windows_in(text) - at,
            ) {
                self.rival = Rival::choose(query, text, at, self.plan.cost());
                self.rival_chosen_for = (expiry, probes);
            }
        }
        self.rival.as_deref_mut()
    }
}
