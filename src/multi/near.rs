//! The search near a text's start, reached with as few calls as can be.

use std::sync::Arc;

use super::filter::Fallback;
use super::filter::teddy::SmallTeddy;
use super::patterns::PatternSet;
use super::searcher::{FirstHit, SetSearcher, Shared, downcast};
use super::skip::Skipping;

pub(super) struct Near {
    skipping: Option<Arc<Skipping>>,
    searcher: NearSearcher,
}

enum NearSearcher {
    /// On a short text a dynamic call would take a fifth of its time.
    Small(Arc<SmallTeddy>),
    Other(Shared),
}

impl Near {
    pub(super) fn of(searcher: &Shared, patterns: &PatternSet) -> Self {
        let skipping = downcast::<Skipping>(searcher);
        let inner = skipping.as_ref().map_or(searcher, |it| &it.inner);
        let searcher = match (downcast(inner), downcast::<Fallback>(inner)) {
            (Some(small), _) => NearSearcher::Small(small),
            (_, Some(alone)) => NearSearcher::Other(alone.automaton(patterns).clone()),
            _ => NearSearcher::Other(inner.clone()),
        };
        Self { skipping, searcher }
    }

    #[inline(always)]
    pub(super) fn find(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        match &self.skipping {
            Some(skipping) if skipping.has_lead() => self.skip_and_find(skipping, patterns, text),
            _ => self.searcher.find(patterns, text),
        }
    }

    #[inline(never)]
    fn skip_and_find(&self, skipping: &Skipping, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        match skipping.first_start(text) {
            Some(start) => self.searcher.find(patterns, &text[start..]).moved_by(start),
            None => FirstHit::none_up_to(text.len()),
        }
    }
}

impl NearSearcher {
    #[inline(always)]
    fn find(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        match self {
            Self::Small(small) => small.find_near(patterns, text),
            Self::Other(_) if text.len() < patterns.shortest => FirstHit::none_up_to(text.len()),
            Self::Other(other) => other.find_near(patterns, text),
        }
    }
}
