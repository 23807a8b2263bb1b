//! The searcher that looks near a text's start, reached with as few calls as can be.

use std::sync::Arc;

use super::filter::teddy::SmallTeddy;
use super::patterns::PatternSet;
use super::searcher::{FirstHit, SetSearcher, Shared, downcast};

#[derive(Clone)]
pub(super) enum Near {
    /// On a short text a dynamic call would take a fifth of its time.
    Small(Arc<SmallTeddy>),
    Other(Shared),
}

impl Near {
    pub(super) fn of(mut searcher: &Shared) -> Self {
        while let Some(inner) = searcher.leaves_near_to() {
            searcher = inner;
        }
        downcast(searcher).map_or_else(|| Self::Other(searcher.clone()), Self::Small)
    }

    #[inline(always)]
    pub(super) fn find(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        match self {
            Self::Small(small) => small.find_near(patterns, text),
            Self::Other(_) if text.len() < patterns.shortest => FirstHit::none_up_to(text.len()),
            Self::Other(other) => other.find_near(patterns, text),
        }
    }
}
