//! Contenders that prepare their patterns and then scan a text, as opposed to indexing it.

use std::hint::black_box;
use std::ops::Range;
use std::rc::Rc;

use super::column::{rows_by_each, rows_by_whole, time_column};
use super::contender::{Contender, Prepared, TimedSearcher, Timing};
use super::matcher::Matcher;
use super::tally::Tally;
use super::task::{Failure, Task};
use super::workloads::{all_matches, first_matches};
use crate::harness::results::{Mode, Workload};

/// A searcher that has been prepared for one pattern or for a set.
pub(crate) trait Scanner: 'static {
    /// Delivers every match.
    fn find_all(&mut self, text: &[u8]) -> Tally;

    /// The end of the first match, by the contender's [`MatchOrder`](super::task::MatchOrder).
    fn find(&mut self, text: &[u8]) -> Option<usize>;

    /// That match, or the `longest` pattern's length before its end.
    #[inline(always)]
    fn find_span(&mut self, text: &[u8], longest: usize) -> Option<Range<usize>> {
        self.find(text).map(|end| end.saturating_sub(longest)..end)
    }

    /// See [`Matcher::matching_rows`].
    fn matching_rows(&mut self, values: &[u8], offsets: &[i32], tally: &mut Tally) {
        rows_by_each(values, offsets, tally, |row| self.find(row).is_some());
    }

    /// Only the count of the result matters.
    fn count(&mut self, text: &[u8]) -> Tally {
        self.find_all(text)
    }

    /// See [`TimedSearcher::positions`].
    fn positions(&mut self, _text: &[u8]) -> Option<Vec<usize>> {
        None
    }

    fn memory_bytes(&self) -> Option<usize>;
}

impl<S: Scanner> TimedSearcher for S {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        if task.workload == Workload::Column {
            return time_column(task, |values, offsets, tally| {
                self.matching_rows(values, offsets, tally)
            });
        } else if !task.workload.finds_all() {
            return Timing::of(|| first_matches(task, |text| self.find(text)));
        }
        Timing::of(|| {
            all_matches(task, |text| match task.mode {
                Mode::Positions => self.find_all(text),
                Mode::Count => self.count(text),
            })
        })
    }

    fn search_whole_column(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let longest = task.patterns.iter().map(|it| it.len()).max().unwrap_or(0);
        time_column(task, |values, offsets, tally| {
            rows_by_whole(values, offsets, tally, |text| self.find_span(text, longest));
        })
    }

    fn positions(&mut self, text: &[u8]) -> Option<Vec<usize>> {
        Scanner::positions(self, text)
    }

    fn memory_bytes(&self) -> Option<usize> {
        Scanner::memory_bytes(self)
    }
}

impl Contender {
    /// Enters the matchers that `prepare` makes, one for each pattern. Its time is the set-up time.
    /// It returns `None` for a pattern that it does not support, and is never given an empty one.
    pub fn new<M: Matcher + 'static>(
        name: impl Into<String>,
        prepare: impl Fn(&[u8]) -> Option<M> + 'static,
    ) -> Self {
        Self::scanning(&name.into(), move |patterns| {
            let (matcher, m) = (prepare(patterns[0])?, patterns[0].len());
            Some(OnePattern { matcher, m })
        })
    }

    /// Gives the `one-shot` workload a function of a pattern and a text, which returns the start of
    /// the first match. Without one, a matcher is prepared for each record.
    #[must_use]
    pub fn one_shot(self, find: impl Fn(&[u8], &[u8]) -> Option<usize> + 'static) -> Self {
        self.one_shot_of_set(move |patterns, text| {
            Some(find(patterns[0], text)? + patterns[0].len())
        })
    }

    /// As [`new`](Self::new), for any scanner, which `prepare` makes from a task's patterns.
    pub(crate) fn scanning<S: Scanner>(
        name: &str,
        prepare: impl Fn(&[&[u8]]) -> Option<S> + 'static,
    ) -> Self {
        let prepare = Rc::new(prepare);
        let each_time = prepare.clone();
        Self::with(name, move |task| Prepared::by(|| prepare(task.patterns)))
            .one_shot_of_set(move |patterns, text| each_time(patterns)?.find(text))
    }

    /// As [`one_shot`](Self::one_shot), but `find` takes all patterns and returns the match's end.
    pub(crate) fn one_shot_of_set(
        mut self,
        find: impl Fn(&[&[u8]], &[u8]) -> Option<usize> + 'static,
    ) -> Self {
        self.one_shot = Some(Rc::new(move |task| {
            // Hidden from the compiler, which would move the set-up out of the loop.
            first_matches(task, |text| find(black_box(task.patterns), text))
        }));
        self
    }
}

struct OnePattern<M> {
    matcher: M,
    m: usize,
}

impl<M: Matcher + 'static> Scanner for OnePattern<M> {
    /// A function of its own, so that the sink and the matcher's loop have the registers to
    /// themselves.
    #[inline(never)]
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        self.matcher.search(text, &mut tally);
        // Rebuilt, or the tally would live in the caller's memory and be stored at every match.
        Tally::default().followed_by(tally)
    }

    #[inline]
    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(self.matcher.find(text, self.m)? + self.m)
    }

    fn matching_rows(&mut self, values: &[u8], offsets: &[i32], tally: &mut Tally) {
        self.matcher.matching_rows(values, offsets, self.m, tally);
    }

    fn count(&mut self, text: &[u8]) -> Tally {
        Tally::counted(self.matcher.count(text))
    }

    fn positions(&mut self, text: &[u8]) -> Option<Vec<usize>> {
        let mut positions = Vec::new();
        self.matcher.search(text, &mut positions);
        Some(positions)
    }

    fn memory_bytes(&self) -> Option<usize> {
        self.matcher.memory_bytes()
    }
}
