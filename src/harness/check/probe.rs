//! Asks a contender one question about one input, and puts the answers in words.

use std::slice;

use super::input::Input;
use crate::harness::measure::{Contender, Failure, MatchOrder, Prepared, Tally, Task, reference};
use crate::harness::results::{ExperimentKind, Mode, Record, Status, Workload, join};

/// More positions than this are not listed, nor collected.
const MOST_LISTED: usize = 8;
const MOST_COLLECTED: u64 = 1 << 20;

/// A way to call a matcher. Each may run code of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Positions,
    Count,
    First,
    OneShot,
}

impl Question {
    pub(super) fn all(kind: ExperimentKind, contender: &Contender) -> &'static [Self] {
        match kind {
            _ if contender.only_counts => &[Self::Count],
            ExperimentKind::Mismatch | ExperimentKind::Index => &[Self::Positions, Self::Count],
            _ => &[Self::Positions, Self::Count, Self::First, Self::OneShot],
        }
    }

    /// The one that is timed in this row.
    pub fn of(row: &Record) -> Self {
        match (row.workload, row.mode) {
            (Workload::OneShot, _) => Self::OneShot,
            (workload, _) if !workload.finds_all() => Self::First,
            (_, Mode::Count) => Self::Count,
            (_, Mode::Positions) => Self::Positions,
        }
    }

    fn workload(self) -> Workload {
        match self {
            Self::Positions | Self::Count => Workload::Scan,
            Self::First => Workload::Records,
            Self::OneShot => Workload::OneShot,
        }
    }

    /// Gives `work` the task that asks this about `input`, and its right answer.
    fn with_task<T>(
        self,
        input: &Input,
        match_kind: MatchOrder,
        work: impl FnOnce(&Task<'_>, Tally) -> T,
    ) -> T {
        // Whoever reads beyond the text finds the rest of a match that its end cuts short by a byte.
        let (pattern, n) = (&input.patterns[0], input.text.len());
        let surrounded = [&pattern[..1], &input.text, &pattern[pattern.len() - 1..]].concat();
        let (patterns, whole) = (
            Vec::from_iter(input.patterns.iter().map(Vec::as_slice)),
            0..n,
        );
        let task = Task {
            workload: self.workload(),
            patterns: &patterns,
            k: input.k,
            text: &surrounded[1..=n],
            text_id: Task::new_text_id(),
            parts: slice::from_ref(&whole),
            mode: match self {
                Self::Count => Mode::Count,
                _ => Mode::Positions,
            },
            match_kind,
        };
        let reference = match input.kind {
            ExperimentKind::Single => reference::for_pattern,
            ExperimentKind::Mismatch => reference::for_mismatches,
            ExperimentKind::Multi | ExperimentKind::Index => reference::for_set,
        };
        work(&task, reference(&task))
    }

    /// Fails as `unsupported` if the contender declines the input. A wrong answer is the failure's cause.
    pub(super) fn ask(self, contender: &Contender, input: &Input) -> Result<(), Failure> {
        let row = contender.row(&input.cell(self.workload()));
        row.filter(|row| row.status == Status::Ok)
            .ok_or_else(Failure::unsupported)?;
        self.with_task(input, contender.match_kind, |task, right| {
            let mut prepared = contender.prepare(task)?;
            // A searcher must keep nothing from one search to the next. A plug-in has only one call.
            let searches = if self == Self::OneShot || contender.only_counts {
                1
            } else {
                2
            };
            for search in 0..searches {
                let found = prepared.search(task)?.found;
                if found.check(right, task.mode).is_err() {
                    let when = if search > 0 {
                        ", in a second search"
                    } else {
                        ""
                    };
                    let given = self.given(input, found, right, &mut prepared)?;
                    return Err(Failure::new(Status::Wrong, given + when));
                }
            }
            Ok(())
        })
    }

    /// The right answer in words.
    pub(super) fn expected(self, contender: &Contender, input: &Input) -> String {
        match (self, input.kind) {
            (Self::Positions, ExperimentKind::Single) => listed(&starts(input)),
            _ => self.with_task(input, contender.match_kind, |_, it| self.words(input, it)),
        }
    }

    fn given(
        self,
        input: &Input,
        found: Tally,
        right: Tally,
        prepared: &mut Prepared,
    ) -> Result<String, Failure> {
        let is_listed = self == Self::Positions && input.kind == ExperimentKind::Single;
        if is_listed
            && found.count <= MOST_COLLECTED
            && let Some(positions) = prepared.positions(&input.text)?
            && let Some(difference) =
                reference::first_difference(&positions, &input.patterns[0], &input.text)
        {
            return Ok(match positions.len() > MOST_LISTED {
                true => format!("{}; it {difference}", listed(&positions)),
                false => listed(&positions),
            });
        }
        let only_places_differ = self == Self::Positions && found.count == right.count;
        Ok(self.words(input, found)
            + if only_places_differ {
                ", but other ones"
            } else {
                ""
            })
    }

    fn words(self, input: &Input, answer: Tally) -> String {
        let m = input.patterns[0].len() as u64;
        let call = if self == Self::First {
            "`find`"
        } else {
            "one-shot"
        };
        match (self, answer.only()) {
            (Self::Positions, _) => matches(answer.count as usize),
            (Self::Count, _) => format!("a count of {}", answer.count),
            (_, None) => format!("no first match ({call})"),
            (_, Some(end)) if input.kind == ExperimentKind::Multi => {
                format!("a first match that ends at {end} ({call})")
            }
            (_, Some(end)) => format!("a first match at {} ({call})", end.wrapping_sub(m)),
        }
    }
}

fn starts(input: &Input) -> Vec<usize> {
    let pattern = &input.patterns[0];
    let windows = input.text.windows(pattern.len()).enumerate();
    windows
        .filter(|it| it.1 == pattern)
        .map(|it| it.0)
        .collect()
}

fn matches(count: usize) -> String {
    match count {
        0 => "no match".to_owned(),
        1 => "1 match".to_owned(),
        _ => format!("{count} matches"),
    }
}

fn listed(positions: &[usize]) -> String {
    let first = join(positions.iter().take(MOST_LISTED), ", ");
    match positions.len() {
        0 => matches(0),
        count @ ..=MOST_LISTED => format!("{}, at {first}", matches(count)),
        count => format!("{}, at {first}, …", matches(count)),
    }
}
