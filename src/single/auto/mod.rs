//! `auto`: run the fastest filter for as long as it filters well, and KMP when none does.
//!
//! Filters are fast on ordinary texts, but each has inputs on which nearly every window is a
//! candidate. So they stand on a ladder:
//!
//! 1. a [`shortcut`], if there is one: `sampled` or `bit-planes`;
//! 2. `packed`;
//! 3. `kmp-simd`, which is linear by itself.
//!
//! The highest [`rung`] that is not paused searches, until a pause above it ends. A filter that
//! exceeds its budget for verification is paused.
//!
//! A budget allows a constant amount of work for each window passed, plus O(m) at its start. A pause
//! lasts at least 8m windows, which pay for the next start. So a search takes O(n + m) time on any
//! input.
//!
//! Most searches never come this far: `fixed-probes` settles short texts and near matches with
//! choices that were made when the finder was built. `find` always begins with it, and an iterator
//! does in a text under 256 KiB. For a pattern of one or two bytes the ladder has nothing better to
//! offer, so `fixed-probes` goes on.

mod rung;
mod shortcut;

use std::sync::OnceLock;

use super::classic::kmp::simd::KmpSimd;
use super::filter::packed::{self, ProbePlan};
use super::filter::sampled::Sampled;
use super::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables, Vectorised};
use crate::search::{DONE, Flow, Matches, Pattern};
use rung::Rung;
use shortcut::{MIN_LONG_LEN, Shortcut};

/// With a unit of verification more often than once in this many windows, `packed` falls behind KMP.
/// From `cargo bench --bench targets hostile`.
const PACKED_WINDOWS_PER_UNIT: usize = 4;

pub(super) fn build(pattern: &Pattern) -> SharedSearcher {
    match pattern.len() {
        ..MIN_LONG_LEN => without_tables(),
        _ => SharedSearcher::new(Auto(OnceLock::new())),
    }
}

/// A short pattern has no shortcut of its own, so one searcher serves them all.
#[inline]
pub(super) fn without_tables() -> SharedSearcher {
    static SHORT: Auto = Auto(OnceLock::new());
    SharedSearcher::Static(&SHORT)
}

/// Holds the pattern's own shortcut. It takes as long to build as a page of text takes to search, so
/// that waits for the first text that needs it.
struct Auto(OnceLock<Option<Shortcut>>);

impl Auto {
    fn shortcut(&self, context: Context<'_>) -> Option<&Shortcut> {
        (self.0.get_or_init(|| Shortcut::for_pattern(context))).as_ref()
    }

    fn built_table(&self) -> Option<&Sampled> {
        self.0.get()?.as_ref()?.sampled()
    }
}

impl Tables for Auto {
    fn heap_bytes(&self) -> usize {
        self.built_table().map_or(0, Sampled::heap_bytes)
    }
}

impl SingleSearcher for Auto {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let pattern = context.pattern;
        let own_shortcut = self.shortcut(context).filter(|it| it.saves_reading(text));
        SearchState::resume(
            state,
            || Ladder::new(pattern, from),
            |ladder| {
                let (mut at, windows) = (from, pattern.windows_in(text));
                while at < windows {
                    at = ladder.advance(own_shortcut, context, text, at, out)?;
                }
                DONE
            },
        )
    }

    fn finish_set_up(&self, context: Context<'_>) {
        self.shortcut(context);
    }

    fn describe(&self) -> Option<String> {
        Some(match self.built_table() {
            Some(table) => format!(
                "the pattern is long, so sampled looks at only one q-gram every {} bytes; packed and \
                 then kmp-simd take over where verifying costs too much",
                table.stride()
            ),
            None => "the pattern is too short or too repetitive to always skip text, so packed \
                     compares its rarest bytes; bit-planes or sampled take over where a sample of the \
                     text makes them cheaper, and kmp-simd where verifying costs too much"
                .to_owned(),
        })
    }
}

/// The filters of one search. All but `packed` are made when they are first needed.
struct Ladder {
    /// For a pattern that has no shortcut of its own.
    found_shortcut: Option<Box<Shortcut>>,
    shortcut_rung: Option<Rung>,
    plan: ProbePlan,
    packed_rung: Rung,
    kmp: Option<KmpSimd>,
}

impl Ladder {
    #[inline(always)]
    fn new(pattern: &Pattern, from: usize) -> Self {
        Self {
            found_shortcut: None,
            shortcut_rung: None,
            plan: ProbePlan::initial(pattern, from),
            packed_rung: Rung::new(PACKED_WINDOWS_PER_UNIT, pattern),
            kmp: None,
        }
    }

    /// Runs the highest filter that is not paused at window `at`. Returns the first window that it
    /// did not search.
    fn advance(
        &mut self,
        own_shortcut: Option<&Shortcut>,
        context: Context<'_>,
        text: &[u8],
        at: usize,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        let pattern = context.pattern;
        // Where the first pause ends among the rungs that were passed over.
        let mut end = usize::MAX;

        let shortcut = own_shortcut.or(self.found_shortcut.as_deref().filter(|it| at < it.end));
        if let Some(shortcut) = shortcut {
            let new_rung = || Rung::new(shortcut.windows_per_unit, pattern);
            let rung = self.shortcut_rung.get_or_insert_with(new_rung);
            if at >= rung.paused_until() {
                return rung.run(pattern, |budget| {
                    shortcut.advance(context, text, at, budget, out)
                });
            }
            end = rung.paused_until();
        }

        if at >= self.packed_rung.paused_until() {
            let part = pattern.text_of(text, 0..end);
            let next = self.packed_rung.run(pattern, |budget| {
                packed::advance(&mut self.plan, context, part, at, budget, out)
            })?;
            // `packed` stops whenever it changes its plan, and the new one may be dear enough to beat.
            if shortcut.is_none() {
                self.found_shortcut = Shortcut::for_text(context, text, next, &self.plan);
                self.shortcut_rung = None;
            }
            return Flow::Continue(next);
        }
        end = end.min(self.packed_rung.paused_until());

        let kmp = self.kmp.get_or_insert_with(|| KmpSimd::new(pattern));
        out.set_origin(at);
        kmp.dispatch(context, pattern.text_of(text, at..end), out)?;
        Flow::Continue(end)
    }
}
