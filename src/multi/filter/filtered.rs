//! What a filter implements, and how it becomes a searcher.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::fallback::Fallback;
use super::verify::{Findings, Halt, SetFlow, Wanted};
use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::PatternSet;
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher, first_chunk};
use crate::search::Budget;

/// A fallback has finished a chunk with a smaller allowance before a filter has started.
const MIN_ALLOWANCE: usize = 48;
/// Past this work on false positives, a search near the text's start leaves them to the full one.
const NEAR_BUDGET: Budget = Budget::new(1, 32);
/// That can skip text, so here a false positive counts for more.
const NEAR_GLANCE: usize = 5;

pub(in crate::multi) trait Filter:
    Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    const NAME: &str;

    /// Hands a [`Verifier`](super::Verifier) every end in the chunk that it cannot rule out.
    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow;

    /// [`SetSearcher::find_near`], for a filter that has a quicker start than [`propose`](Self::propose).
    #[inline(always)]
    fn find_near(&self, _: &PatternSet, _text: &[u8]) -> Option<FirstHit> {
        None
    }

    fn heap_bytes(&self) -> usize;

    fn describe(&self) -> String;
}

/// The match that ends first among those that `propose` finds, or how far it came.
#[inline(always)]
pub(super) fn find_on_near_budget(
    patterns: &PatternSet,
    lead: &[u8],
    propose: impl FnOnce(&mut Findings<'_>) -> SetFlow,
) -> FirstHit {
    let (chunk, mut best) = (
        Chunk::new(patterns, lead, 0),
        FirstHit::none_up_to(lead.len()),
    );
    let wanted = Wanted::First(MatchKind::All, &mut best);
    match propose(&mut Findings::new(chunk, wanted, NEAR_BUDGET, NEAR_GLANCE)) {
        SetFlow::Break(Halt::OverBudget(done)) => FirstHit::none_up_to(done),
        _ => best,
    }
}

/// A filter as a searcher. With a fallback it runs on a budget, and leaves the rest of a chunk to the
/// fallback when that is spent.
pub(in crate::multi) struct Filtered<F> {
    filter: F,
    fallback: Option<Fallback>,
}

impl<F: Filter> Filtered<F> {
    pub(in crate::multi) fn new(filter: F, fallback: Option<Fallback>) -> Arc<Self> {
        Arc::new(Self { filter, fallback })
    }

    #[inline(always)]
    fn run<'a>(&self, mut chunk: Chunk<'a>, mut wanted: Wanted<'a>) -> SetFlow {
        loop {
            let (units, budget) = match self.fallback.as_ref().map(|it| it.allowance(&chunk)) {
                None => (0, Budget::UNLIMITED),
                Some(..MIN_ALLOWANCE) => return SetFlow::Break(Halt::OverBudget(chunk.from)),
                // What it earns is good for the whole chunk, since a fallback may take long to build.
                Some(units) => (
                    units,
                    Budget::new(1, units + chunk.text.len()).starting_with(units),
                ),
            };
            let glance = self.fallback.as_ref().map_or(0, Fallback::glance);
            let mut findings = Findings::new(chunk, wanted, budget, glance);
            let flow = self.filter.propose(&mut findings);
            let SetFlow::Break(Halt::OverBudget(done)) = flow else {
                return flow;
            };
            wanted = findings.up_to(done);
            // It has spent its allowance, and a unit for each byte.
            let (spent, passed) = (units + done - chunk.from, (done - chunk.from).max(1));
            let ahead = spent.saturating_mul((chunk.text.len() - done) / passed);
            if self.fallback().takes_over(spent, ahead) {
                return flow;
            }
            chunk.from = done;
        }
    }

    fn fallback(&self) -> &Fallback {
        let fallback = self.fallback.as_ref();
        fallback.expect("only a filter with a fallback has a budget")
    }
}

impl<F: Filter> SetSearcher for Filtered<F> {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        match self.run(chunk, Wanted::All(out)) {
            SetFlow::Continue(()) => chunk.text.len(),
            SetFlow::Break(Halt::Enough(done)) => done,
            SetFlow::Break(Halt::OverBudget(from)) => {
                self.fallback().search(Chunk { from, ..chunk }, out)
            }
        }
    }

    #[inline(always)]
    fn find_near(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        match self.filter.find_near(patterns, text) {
            Some(first) => first,
            None => find_on_near_budget(patterns, first_chunk(text), |it| self.filter.propose(it)),
        }
    }

    #[inline(always)]
    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        let mut best = FirstHit::none_up_to(text.len());
        let wanted = Wanted::First(kind, &mut best);
        let flow = self.run(Chunk::new(patterns, text, from), wanted);
        let SetFlow::Break(Halt::OverBudget(done)) = flow else {
            return best;
        };
        let mut rest = self.fallback().find(patterns, text, done, kind);
        rest.improve(best, kind, patterns);
        rest
    }

    fn heap_bytes(&self) -> usize {
        self.filter.heap_bytes() + self.fallback.as_ref().map_or(0, Fallback::heap_bytes)
    }

    fn describe(&self) -> String {
        let (name, details) = (F::NAME, self.filter.describe());
        match &self.fallback {
            Some(it) => it.describe_as(&format!("{name} ({details}), the cheapest by estimate")),
            None => details,
        }
    }
}
