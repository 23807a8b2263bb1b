//! What a contender's answers are held against.
//!
//! Every timed search is checked by its tally. Where that says too little, two untimed checks add
//! to it: one names the first wrong position, and one covers the text that a sample leaves out.

use std::collections::HashMap;
use std::ops::Range;
use std::slice;

use super::contender::{Contender, Prepared};
use super::reference::first_difference;
use super::sampling::Portion;
use super::setting::{Case, Setting, borrow};
use super::tally::Tally;
use super::task::{Failure, MatchOrder, Task};
use crate::harness::results::{Status, Workload};

/// Bytes on each side of a pattern's first match in which positions are compared one by one.
const EXCERPT_MARGIN: usize = 8 << 10;
/// A `restart` that needs a sparser sample than this can take minutes over the whole text.
const SPARSEST_CHECKED_IN_FULL: usize = 16;

/// The cases of a cell and their right answers, each found once for all contenders.
pub(super) struct AnswerKey {
    pub cases: Vec<Case>,
    reference: fn(&Task<'_>) -> Tally,
    /// By the `n` of the portion, and the kind of match.
    known: HashMap<(usize, MatchOrder), Vec<Tally>>,
}

impl AnswerKey {
    pub fn new(cases: Vec<Case>, reference: fn(&Task<'_>) -> Tally) -> Self {
        Self {
            cases,
            reference,
            known: HashMap::new(),
        }
    }

    /// The answer of each case.
    pub fn answers(
        &mut self,
        setting: &Setting<'_>,
        portion: &Portion,
        kind: MatchOrder,
    ) -> &[Tally] {
        let key = (portion.n, kind);
        if !self.known.contains_key(&key) {
            let answers = self.search(setting, &portion.parts, kind);
            self.known.insert(key, answers);
        }
        &self.known[&key]
    }

    /// The matches in the first text, summed over the cases.
    pub fn matches(&mut self, setting: &Setting<'_>, whole: &Portion) -> u64 {
        let (text, kind) = (setting.text, MatchOrder::LeftmostFirst);
        let count = |answers: &[Tally]| answers.iter().map(|answer| answer.count).sum();
        match text.text_count() {
            1 => count(self.answers(setting, whole, kind)),
            _ => count(&self.search(setting, text.first_parts(setting.workload), kind)),
        }
    }

    fn search(
        &self,
        setting: &Setting<'_>,
        parts: &[Range<usize>],
        kind: MatchOrder,
    ) -> Vec<Tally> {
        let answer = |case| {
            (self.reference)(&Task {
                match_kind: kind,
                ..setting.task(&borrow(case), parts, 0)
            })
        };
        self.cases.iter().map(answer).collect()
    }

    /// What is left of the `answer` to a scan for one pattern, if it starts `skip` bytes later.
    pub fn after_skipping(&self, skip: usize, task: &Task<'_>, answer: Tally) -> Tally {
        let head = 0..skip + task.patterns[0].len() - 1;
        let skipped = (self.reference)(&Task {
            parts: slice::from_ref(&head),
            ..*task
        });
        answer.after(skipped).counted_from(skip)
    }

    /// Checks the first case on the `whole` workload, if the rounds will see only a `sample` of it.
    pub fn check_beyond(
        &mut self,
        sample: &Portion,
        whole: &Portion,
        setting: &Setting<'_>,
        contender: &Contender,
    ) -> Result<(), Failure> {
        let has_records = setting.workload.has_records();
        if sample.n == 1 || !has_records && sample.n > SPARSEST_CHECKED_IN_FULL {
            return Ok(());
        }
        let answer = self.answers(setting, whole, setting.match_kind(contender))[0];
        let patterns = borrow(&self.cases[0]);
        let mut task = setting.task(&patterns, &whole.parts, 0);
        task.mode = setting.mode_of(contender);
        if has_records {
            // One searcher will do for all of them.
            task.workload = Workload::Records;
        }
        contender.prepare(&task)?.time(&task, answer).map(drop)
    }
}

/// Compares a single pattern's positions one by one, near its first match.
pub(super) fn check_excerpt(
    prepared: &mut Prepared,
    pattern: &[u8],
    text: &[u8],
) -> Result<(), Failure> {
    let first = memchr::memmem::find(text, pattern).unwrap_or(0);
    let excerpt = first.saturating_sub(EXCERPT_MARGIN)
        ..text.len().min(first + pattern.len() + EXCERPT_MARGIN);
    let text = &text[excerpt.clone()];
    let positions = prepared.positions(text)?;
    match positions.and_then(|found| first_difference(&found, pattern, text)) {
        None => Ok(()),
        Some(difference) => {
            let failure = Failure::new(Status::Wrong, format!("it {difference}"));
            Err(failure.searching(pattern, &format!("text[{excerpt:?}]")))
        }
    }
}
