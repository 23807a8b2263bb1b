//! What an algorithm implements, and how the finder calls it.

use std::any::Any;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::trace::{Hook, Recorder, TraceTable};
use crate::search::{Flow, Matches, Pattern};
use crate::simd::{Backend, Kernel, Simd, Vector};

/// An algorithm's tables for one pattern.
pub(crate) trait Tables: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    /// The memory that the tables own beyond their own size.
    fn heap_bytes(&self) -> usize {
        0
    }
}

/// An algorithm in plain Rust, whose work can be counted.
pub(crate) trait Scalar: Tables {
    /// What a trace shows before the steps.
    fn tables(&self, _pattern: &[u8]) -> Vec<TraceTable> {
        Vec::new()
    }

    /// Pushes every match in ascending order. The text is at least as long as the pattern.
    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow;
}

/// An algorithm written over the vector trait.
pub(crate) trait Vectorised: Tables + Sized {
    /// As [`Scalar::search`]. Must be `#[inline(always)]`; see [`Kernel::run`].
    fn search<V: Vector>(
        &self,
        simd: Simd<V>,
        pattern: &Pattern,
        text: &[u8],
        out: &mut Matches<'_>,
    ) -> Flow;

    /// Searches on the context's instruction set.
    fn dispatch(&self, context: Context<'_>, text: &[u8], out: &mut Matches<'_>) -> Flow {
        struct VectorisedSearch<'a, 'm, A>(&'a A, &'a Pattern, &'a [u8], &'a mut Matches<'m>);

        impl<A: Vectorised> Kernel for VectorisedSearch<'_, '_, A> {
            type Output = Flow;

            #[inline(always)]
            fn run<V: Vector>(self, simd: Simd<V>) -> Flow {
                self.0.search(simd, self.1, self.2, self.3)
            }
        }

        context
            .backend
            .run(VectorisedSearch(self, context.pattern, text, out))
    }
}

/// What a finder knows besides its algorithm's tables.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) pattern: &'a Pattern,
    pub(crate) backend: Backend,
}

/// Any algorithm, as the finder sees it. Only those that learn from the text implement it
/// directly; the others go through [`scalar`] or [`vectorised`].
pub(crate) trait SingleSearcher: Tables {
    /// Pushes the matches from window `from` on, which exists. `state` holds what earlier
    /// batches of the same search have learnt; a search in one batch has none.
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        state: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow;

    /// Builds any table that would otherwise wait for the first search.
    fn finish_set_up(&self, _: Context<'_>) {}

    /// The algorithm with its hook, if it is a scalar one.
    fn recordable(&self) -> Option<&dyn Recordable> {
        None
    }

    /// How it searches, in words, where that is not all in the algorithm's summary.
    fn describe(&self) -> Option<String> {
        None
    }
}

/// A [`Scalar`] algorithm whose type is not known.
pub(crate) trait Recordable {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable>;

    /// Searches a text of any length.
    fn record(&self, pattern: &[u8], text: &[u8], out: &mut Matches<'_>, recorder: &mut Recorder);
}

impl<A: Scalar> Recordable for A {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        Scalar::tables(self, pattern)
    }

    fn record(&self, pattern: &[u8], text: &[u8], out: &mut Matches<'_>, recorder: &mut Recorder) {
        if pattern.len() <= text.len() {
            let _never_full = self.search(pattern, text, out, recorder);
        }
    }
}

/// A searcher that the clones of a finder share.
#[derive(Clone)]
pub(crate) enum SharedSearcher {
    /// One without tables, which needs no allocation.
    Static(&'static dyn SingleSearcher),
    Counted(Arc<dyn SingleSearcher>),
}

impl SharedSearcher {
    pub(crate) fn new<S: SingleSearcher>(searcher: S) -> Self {
        match size_of::<S>() {
            0 => Self::Static(Box::leak(Box::new(searcher))),
            _ => Self::Counted(Arc::new(searcher)),
        }
    }

    /// The bytes that it holds for its pattern.
    pub(crate) fn memory_bytes(&self) -> usize {
        match self {
            Self::Static(_) => 0,
            Self::Counted(searcher) => size_of_val(&**searcher) + searcher.heap_bytes(),
        }
    }
}

impl Deref for SharedSearcher {
    type Target = dyn SingleSearcher;

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Static(searcher) => *searcher,
            Self::Counted(searcher) => &**searcher,
        }
    }
}

/// Builds an algorithm's tables for a pattern.
pub(crate) type SingleConstructor = fn(&Pattern) -> SharedSearcher;

/// What one search has learnt about its text, kept from batch to batch. Its type is the searcher's
/// own business.
#[derive(Default)]
pub(crate) struct SearchState(Option<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>);

impl SearchState {
    /// Runs `search` on the kept state, which `start` makes the first time. With nowhere to keep it,
    /// it lives on the stack.
    #[inline(always)]
    pub(crate) fn resume<T: Any + Send + Sync + UnwindSafe + RefUnwindSafe>(
        kept: Option<&mut Self>,
        start: impl FnOnce() -> T,
        search: impl FnOnce(&mut T) -> Flow,
    ) -> Flow {
        let mut local;
        search(match kept {
            None => {
                local = start();
                &mut local
            }
            Some(Self(kept)) => {
                let state: &mut dyn Any = &mut **kept.get_or_insert_with(|| Box::new(start()));
                state.downcast_mut().expect("a search keeps its searcher")
            }
        })
    }
}

pub(crate) fn scalar(algorithm: impl Scalar) -> SharedSearcher {
    SharedSearcher::new(Adapter::<_, false>(algorithm))
}

pub(crate) fn vectorised(algorithm: impl Vectorised) -> SharedSearcher {
    SharedSearcher::new(Adapter::<_, true>(algorithm))
}

struct Adapter<A, const VECTORISED: bool>(A);

impl<A: Tables, const VECTORISED: bool> Tables for Adapter<A, VECTORISED> {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl<A: Scalar> SingleSearcher for Adapter<A, false> {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        out.set_origin(from);
        self.0.search(context.pattern, &text[from..], out, &mut ())
    }

    fn recordable(&self) -> Option<&dyn Recordable> {
        Some(&self.0)
    }
}

impl<A: Vectorised> SingleSearcher for Adapter<A, true> {
    fn search(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        out.set_origin(from);
        self.0.dispatch(context, &text[from..], out)
    }
}
