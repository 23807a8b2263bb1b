//! Tries a contender on inputs that are made to break matchers. Nothing is timed.

mod finding;
mod input;
mod inputs;
mod isolation;
mod probe;
mod shrink;

use std::borrow::Cow;
use std::time::Duration;

pub use self::finding::Finding;
use self::input::Input;
use self::isolation::{Fault, first_fault};
pub(super) use self::probe::Question;
use super::measure::{Contender, Failure};
use super::results::{ExperimentKind, Record, Status};
use crate::input::quoted;

/// The default of `--timeout`.
const TIMEOUT: Duration = Duration::from_secs(10);

/// Tries a matcher on some ten thousand inputs that are made to break it, as `map check` does. If it
/// gives a wrong answer, panics, crashes or hangs for 10 seconds, the [`Finding`] has a small input
/// on which it does.
///
/// On Unix the matcher runs in a forked process, which has none of the caller's other threads. So a
/// matcher that needs threads must start them itself. Elsewhere it runs in the caller's process,
/// and a hang is not caught.
///
/// ```
/// use needlemap::harness::{self, Contender, Matcher, Sink};
///
/// struct Hasty(Vec<u8>);
///
/// impl Matcher for Hasty {
///     fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
///         // The fault: it stops one window early.
///         for start in 0..text.len().saturating_sub(self.0.len()) {
///             if text[start..].starts_with(&self.0) {
///                 sink.push(start);
///             }
///         }
///     }
/// }
///
/// let hasty = Contender::new("hasty", |pattern| Some(Hasty(pattern.to_vec())));
/// let finding = harness::check(&hasty).unwrap_err();
/// assert_eq!((finding.pattern(), finding.text()), (&b"a"[..], &b"a"[..]));
/// ```
pub fn check(contender: &Contender) -> Result<(), Finding> {
    let suite = Suite::new(ExperimentKind::Single, TIMEOUT);
    suite.check(contender).map(drop)
}

/// The inputs of the full check, for the contenders of one experiment.
pub(super) struct Suite {
    kind: ExperimentKind,
    inputs: Vec<Input>,
    timeout: Duration,
}

impl Suite {
    pub fn new(kind: ExperimentKind, timeout: Duration) -> Self {
        Self {
            kind,
            inputs: inputs::all(kind),
            timeout,
        }
    }

    /// The number of inputs that the contender took, if it was right on all of them.
    pub fn check(&self, contender: &Contender) -> Result<usize, Finding> {
        let questions = Question::all(self.kind, contender);
        let nth = |i: usize| Some((Cow::Borrowed(&self.inputs[i]), questions));
        let run = |inputs| first_fault(contender, inputs, &nth, self.timeout);
        let (i, mut fault) = match run(0..self.inputs.len()) {
            Ok(0) => return Err(Finding::all_declined()),
            Ok(taken) => return Ok(taken),
            Err(failed) => failed,
        };
        let input = self.inputs[i].clone();
        let has_hung = fault.failure.status == Status::Timeout;
        if has_hung && inputs::may_be_slow(&input) {
            return Ok(i);
        }
        if !has_hung && run(i..i + 1).is_ok() {
            fault.failure.cause += ", but only after other searches in the same process";
            return Err(Finding::new(input, fault));
        }
        let (input, fault) = shrink::shrink(contender, questions, (input, fault), self.timeout);
        Err(Finding::new(input, fault))
    }
}

/// Tries a few inputs of these `letters` for each of the `cells`, and gives those in which the
/// contender fails.
pub(super) fn quickly<'a>(
    contender: &Contender,
    cells: &[&'a Record],
    letters: &[u8],
) -> Vec<(&'a Record, Failure)> {
    let questions = Vec::from_iter(cells.iter().map(|cell| match contender.only_counts {
        true => [Question::Count],
        false => [Question::of(cell)],
    }));
    let nth = |i: usize| {
        let input = inputs::quick(cells[i / inputs::QUICK], letters, i % inputs::QUICK);
        // A run never gives a plug-in a text that is shorter than the pattern.
        let is_fair = !contender.only_counts || input.text.len() >= input.patterns[0].len();
        is_fair.then(|| (Cow::Owned(input), &questions[i / inputs::QUICK][..]))
    };
    let (mut failures, mut from, end) = (Vec::new(), 0, cells.len() * inputs::QUICK);
    while let Err((i, fault)) = first_fault(contender, from..end, &nth, TIMEOUT) {
        let Fault { failure, expected } = fault;
        // One that hangs on an ordinary input may only miss its threads. Its rounds will tell.
        if failure.status == Status::Timeout && i % inputs::QUICK == 0 {
            break;
        }
        let (input, _) = nth(i).expect("it has been tried");
        let (pattern, text) = (quoted(&input.patterns[0]), quoted(&input.text));
        let cause = format!(
            "in a check before the run, searching {text} for {pattern} should give {expected}; the outcome: {}. `map check` on this contender alone finds a smaller input",
            failure.cause
        );
        let cell = i / inputs::QUICK;
        failures.push((cells[cell], Failure::new(failure.status, cause)));
        from = (cell + 1) * inputs::QUICK;
    }
    failures
}
