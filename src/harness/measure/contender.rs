//! An algorithm under its name, and the interface through which it is timed.

use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::clock::timed;
use super::rounds::Sample;
use super::stats::{TYPICAL, quantile};
use super::tally::Tally;
use super::task::{Failure, MatchOrder, Task};
use crate::Isa;
use crate::harness::results::{NATIVE_ISA, PluginInfo, Record, SCALAR_ISA, Status, Workload};

/// What a contender has prepared: tables for its patterns, or an index of its text.
pub(crate) trait TimedSearcher {
    /// Carries out the task. The caller checks the answer.
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure>;

    /// Carries out a task of the `column` workload by a search of all the rows as one text.
    fn search_whole_column(&mut self, _: &Task<'_>) -> Result<Timing, Failure> {
        Err(Failure::unsupported())
    }

    /// The start of every match of a single pattern, if it can give them.
    fn positions(&mut self, _text: &[u8]) -> Option<Vec<usize>> {
        None
    }

    fn memory_bytes(&self) -> Option<usize>;
}

/// The outcome of one task.
pub(crate) struct Timing {
    /// The set-up, if it was part of the search and could be told apart.
    pub build_ns: Option<f64>,
    pub search_ns: f64,
    pub found: Tally,
}

impl Timing {
    #[inline(always)]
    pub fn of(search: impl FnOnce() -> Tally) -> Result<Self, Failure> {
        let (search_ns, found) = timed(search);
        Ok(Self {
            build_ns: None,
            search_ns,
            found,
        })
    }
}

/// A searcher, and the time that it took to prepare.
pub(crate) struct Prepared {
    pub build_ns: Option<f64>,
    pub searcher: Box<dyn TimedSearcher>,
    /// Takes the searcher's place in the `one-shot` workload.
    one_shot: Option<Rc<OneShot>>,
    over_whole_column: bool,
}

impl Prepared {
    pub fn new(searcher: Box<dyn TimedSearcher>, build_ns: Option<f64>) -> Self {
        Self {
            build_ns,
            searcher,
            one_shot: None,
            over_whole_column: false,
        }
    }

    /// Times `prepare` alone, without moving its result to the heap.
    pub fn by<S: TimedSearcher + 'static>(prepare: impl FnOnce() -> Option<S>) -> Option<Self> {
        let (ns, searcher) = timed(prepare);
        Some(Self::new(Box::new(searcher?), Some(ns)))
    }

    pub fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        catch_panic(&mut || match &self.one_shot {
            Some(search) if task.workload == Workload::OneShot => {
                Timing::of(|| search(black_box(task)))
            }
            _ if self.over_whole_column => self.searcher.search_whole_column(black_box(task)),
            _ => self.searcher.search(black_box(task)),
        })
    }

    /// Times the task, and holds the answer against `expected`.
    pub fn time(&mut self, task: &Task<'_>, expected: Tally) -> Result<Sample, Failure> {
        let timing = self.search(task)?;
        timing.found.check(expected, task.mode)?;
        Ok(Sample {
            build_ns: timing.build_ns.or(self.build_ns),
            search_ns: timing.search_ns,
        })
    }

    pub fn positions(&mut self, text: &[u8]) -> Result<Option<Vec<usize>>, Failure> {
        catch_panic(&mut || Ok(self.searcher.positions(text)))
    }
}

type Prepare = dyn Fn(&Task<'_>) -> Option<Prepared>;
type OneShot = dyn Fn(&Task<'_>) -> Tally;
type CellFilter = Rc<dyn Fn(&Record) -> bool>;

/// An algorithm under the name that it has in results and plots.
pub struct Contender {
    name: String,
    /// The value of the `isa` column.
    pub(crate) isa: &'static str,
    /// The library's version, if it is a peer.
    pub(crate) peer_version: Option<String>,
    /// The registry's entry, if this is one of our algorithms for single patterns.
    pub(crate) algorithm: Option<crate::Algorithm>,
    /// Whether it cannot give positions.
    pub(crate) only_counts: bool,
    pub(crate) plugin: Option<PluginInfo>,
    pub(crate) match_kind: MatchOrder,
    pub(super) one_shot: Option<Rc<OneShot>>,
    has_row: CellFilter,
    supports: CellFilter,
    prepare: Rc<Prepare>,
}

impl Contender {
    /// `prepare` returns `None` for a task that it does not support.
    pub(crate) fn with(
        name: &str,
        prepare: impl Fn(&Task<'_>) -> Option<Prepared> + 'static,
    ) -> Self {
        Self {
            name: name.to_owned(),
            isa: SCALAR_ISA,
            peer_version: None,
            algorithm: None,
            only_counts: false,
            plugin: None,
            match_kind: MatchOrder::EarliestEnd,
            one_shot: None,
            has_row: Rc::new(|_| true),
            supports: Rc::new(|_| true),
            prepare: Rc::new(prepare),
        }
    }

    /// Names the instruction set of one of ours, which has none if it is scalar.
    pub(crate) fn on(self, isa: Option<Isa>) -> Self {
        let isa = isa.map_or(SCALAR_ISA, Isa::name);
        Self { isa, ..self }
    }

    /// Leaves it out of the cells that `filter` rejects.
    pub(crate) fn only_in(self, filter: impl Fn(&Record) -> bool + 'static) -> Self {
        Self {
            has_row: Rc::new(filter),
            ..self
        }
    }

    /// Marks it `unsupported`, without trying it, in the cells that `filter` rejects.
    pub(crate) fn supporting(self, filter: impl Fn(&Record) -> bool + 'static) -> Self {
        Self {
            supports: Rc::new(filter),
            ..self
        }
    }

    /// Says which match of a set it takes for the first, if not the one that ends first.
    pub(crate) fn finding(self, match_kind: MatchOrder) -> Self {
        Self { match_kind, ..self }
    }

    /// A peer's other usage in the `column` workload, under a name of its own.
    pub(crate) fn over_whole_column(&self) -> Option<Self> {
        let (prepare, has_row) = (self.prepare.clone(), self.has_row.clone());
        let other = Self::with(&format!("{}-whole", self.name), move |task| {
            Some(Prepared {
                over_whole_column: true,
                ..prepare(task)?
            })
        });
        Some(Self {
            supports: self.supports.clone(),
            ..(other.peer(self.peer_version.clone()?))
                .only_in(move |cell| cell.workload == Workload::Column && has_row(cell))
        })
    }

    /// Says that the matcher uses vector instructions, which keeps it off the scalar map.
    #[must_use]
    pub fn vectorised(mut self) -> Self {
        self.isa = NATIVE_ISA;
        self
    }

    /// Makes this a peer: a library that `auto` is held against, and that is on no map of winners.
    #[must_use]
    pub fn peer(mut self, version: impl Into<String>) -> Self {
        self.peer_version = Some(version.into());
        self.vectorised()
    }

    /// The name in results and plots.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its blank row in `cell`, if it has one.
    pub(crate) fn row(&self, cell: &Record) -> Option<Record> {
        let mut row = (self.has_row)(cell).then(|| Record {
            algorithm: self.name.clone(),
            peer: self.peer_version.is_some(),
            isa: self.isa.to_owned(),
            status: if (self.supports)(cell) {
                Status::Ok
            } else {
                Status::Unsupported
            },
            ..cell.clone()
        })?;
        row.revision = row.current_revision();
        Some(row)
    }

    pub(crate) fn prepare(&self, task: &Task<'_>) -> Result<Prepared, Failure> {
        let prepared = catch_panic(&mut || Ok((self.prepare)(black_box(task))))?;
        Ok(Prepared {
            one_shot: self.one_shot.clone(),
            ..prepared.ok_or_else(Failure::unsupported)?
        })
    }

    /// For a set-up that may be too slow to repeat in every round. A short one is timed a few times.
    pub(crate) fn prepare_to_keep(&self, task: &Task<'_>) -> Result<Prepared, Failure> {
        const MOST_TIMES: usize = 5;
        const ENOUGH_NS: f64 = 20e6;
        let mut times = Vec::new();
        loop {
            let mut prepared = self.prepare(task)?;
            times.push(prepared.build_ns.unwrap_or_default());
            if times.len() == MOST_TIMES || times.iter().sum::<f64>() > ENOUGH_NS {
                prepared.build_ns = prepared.build_ns.and(Some(quantile(times, TYPICAL)));
                return Ok(prepared);
            }
        }
    }
}

fn catch_panic<T>(work: &mut dyn FnMut() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::new(Status::Crashed, "panicked")))
}
