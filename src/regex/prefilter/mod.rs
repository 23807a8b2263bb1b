//! The prefilter: where every match holds a literal, the automaton runs only around those.
//!
//! [`literals`] chooses them, from anywhere in the expression. [`Finder`] or [`MultiFinder`] finds
//! the next one, and [`lead_in`] tells how far before it a match can start. The automaton jumps
//! there and runs until the literal can be part of no further match. It never goes back, so a search
//! stays linear.

mod lead_in;
mod literals;

use std::ops::Range;

use regex_syntax::hir::Hir;

use crate::multi::MultiFinder;
use crate::search::Budget;
use crate::simd::Isa;
use crate::single::Finder;
use lead_in::LeadIn;
use literals::{Required, in_lower_case};

/// Looking for a literal takes as long as the DFA takes for this many bytes.
const SEARCH_COST: usize = 12;
/// The bytes that are skipped earn those searches, and so many can be saved up.
const BUDGET: Budget = Budget::new(1, 1024);
const BUDGET_AFTER_PAUSE: Budget = BUDGET.starting_with(512);
/// The bytes for which the automaton runs alone once the searches have exceeded their budget.
const PAUSE: usize = 16 << 10;
/// The literals that [`Prefilter::describe`] names.
const SHOWN: usize = 4;

pub(super) struct Prefilter {
    search: LiteralFinder,
    longest: usize,
    lead_in: LeadIn,
    /// The most bytes from the start of a literal to the end of its match.
    reach: usize,
    /// Whether each occurrence of a literal is a match.
    is_exact: bool,
    description: String,
}

enum LiteralFinder {
    One(Finder),
    Set(MultiFinder),
}

/// The stretch of text in which the automaton runs before the prefilter is asked again.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    /// Literals from here on have not been looked for. The stretch ends as soon as no match is under
    /// way at or after this offset.
    pub(super) unsearched: usize,
    /// It ends here in any case: no match with an earlier literal is longer.
    pub(super) end: usize,
    /// The budget for searches, and the bytes skipped since it started. Most short texts need none.
    account: Option<(Budget, usize)>,
}

impl Stretch {
    #[inline]
    pub(super) fn make_endless(&mut self) {
        (self.unsearched, self.end) = (usize::MAX, usize::MAX);
    }

    /// Books a search that has let the automaton skip so many bytes. False if searches no longer pay.
    #[inline]
    fn book_search(&mut self, bytes: usize) -> bool {
        let (budget, skipped) = self.account.get_or_insert((BUDGET, 0));
        *skipped += bytes;
        let pays = budget.spend(*skipped, SEARCH_COST);
        if !pays {
            self.account = Some((BUDGET_AFTER_PAUSE, 0));
        }
        pays
    }
}

impl Prefilter {
    /// `None` if some match holds no literal, or there are more than a set can take.
    pub(super) fn new(expressions: &[Hir], isa: Isa) -> Option<Self> {
        let as_written = Required::of_any(expressions);
        let folded = Required::of_any(&Vec::from_iter(expressions.iter().map(in_lower_case)));
        // Capitals are rarer than small letters, so a literal as written wins unless it has variants.
        let ignore_case = folded.as_ref().is_some_and(|folded| {
            as_written
                .as_ref()
                .is_none_or(|it| folded.cost() < it.cost() * 0.9)
        });
        let mut required = if ignore_case { folded } else { as_written }?;
        if ignore_case {
            required.lead_in.ignore_case();
        }
        let search = match &required.literals[..] {
            [literal] => {
                let builder = Finder::builder()
                    .isa(isa)
                    .ascii_case_insensitive(ignore_case);
                LiteralFinder::One(builder.build(literal).ok()?)
            }
            literals => {
                let builder = MultiFinder::builder()
                    .isa(isa)
                    .ascii_case_insensitive(ignore_case);
                LiteralFinder::Set(
                    builder
                        .build(literals)
                        .ok()
                        .inspect(MultiFinder::finish_set_up)?,
                )
            }
        };
        Some(Self {
            search,
            longest: required.literals.iter().map(Vec::len).max()?,
            description: name(&required.literals, ignore_case),
            lead_in: required.lead_in,
            reach: required.reach,
            is_exact: required.is_exact && !ignore_case,
        })
    }

    /// Whether each occurrence of a literal is a match.
    #[inline]
    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The literal that ends first, and of those the longest.
    #[inline(always)]
    pub(super) fn first_literal(&self, text: &[u8]) -> Option<Range<usize>> {
        match &self.search {
            LiteralFinder::One(finder) => {
                finder.find(text).map(|start| start..start + self.longest)
            }
            LiteralFinder::Set(finder) => finder.find(text).map(|found| found.range()),
        }
    }

    /// Moves on to the next stretch, and returns its start. If that is after `at`, where the
    /// automaton stands, the matches under way come to nothing.
    ///
    /// Literals are looked for from `from` on. With `continues`, more text may follow.
    #[inline]
    pub(super) fn advance(
        &self,
        stretch: &mut Stretch,
        text: &[u8],
        [from, at]: [usize; 2],
        continues: bool,
    ) -> usize {
        let Some(found) = self.first_literal(&text[from..]) else {
            stretch.make_endless();
            if !continues {
                return text.len();
            }
            let cut_off = text.len().saturating_sub(self.longest - 1);
            return self.lead_in.earliest_start(text, at, cut_off.max(at));
        };
        // A longer literal may start sooner than the one that ends first.
        let earliest = from + found.end.saturating_sub(self.longest);
        let start = self.lead_in.earliest_start(text, at, at.max(earliest));
        let pause = if stretch.book_search(start - at) {
            0
        } else {
            PAUSE
        };
        self.stretch_past(stretch, from + found.start + pause);
        start
    }

    /// Makes the stretch cover the matches whose literals start at `start` or sooner.
    #[inline]
    pub(super) fn stretch_past(&self, stretch: &mut Stretch, start: usize) {
        (stretch.unsearched, stretch.end) = (start + 1, start.saturating_add(self.reach));
    }

    pub(super) fn describe(&self) -> &str {
        &self.description
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let search = match &self.search {
            LiteralFinder::One(finder) => finder.memory_bytes() - size_of::<Finder>(),
            LiteralFinder::Set(finder) => finder.memory_bytes() - size_of::<MultiFinder>(),
        };
        search + self.lead_in.heap_bytes() + self.description.len()
    }
}

/// The literals, in words.
fn name(literals: &[Vec<u8>], ignore_case: bool) -> String {
    let quoted = literals
        .iter()
        .take(SHOWN)
        .map(|it| match str::from_utf8(it) {
            Ok(text) => format!("{text:?}"),
            Err(_) => format!("\"{}\"", it.escape_ascii()),
        });
    let mut words = Vec::from_iter(quoted).join(" or ");
    if literals.len() > SHOWN {
        words += &format!(" or {} more", literals.len() - SHOWN);
    }
    words + if ignore_case { " in either case" } else { "" }
}
