//! Takes a contender through a list of inputs where a crash or a hang can do no harm.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Duration;

use super::input::Input;
use super::probe::Question;
use crate::harness::measure::{Contender, Failure};
use crate::harness::results::Status;

/// The input of this number and the questions about it, unless it is left out. It is made when it is
/// needed, since all of them might not fit in memory.
pub(super) type Nth<'a> = dyn Fn(usize) -> Option<(Cow<'a, Input>, &'a [Question])> + 'a;

/// How a contender failed. The failure's cause is what it gave.
pub(super) struct Fault {
    pub failure: Failure,
    pub expected: String,
}

/// The number of the `inputs` that the contender took, or the first on which it failed. Each may take
/// as long as `timeout`.
pub(super) fn first_fault<'a>(
    contender: &Contender,
    inputs: Range<usize>,
    nth: &Nth<'a>,
    timeout: Duration,
) -> Result<usize, (usize, Fault)> {
    // Whether it took the input, or which question it failed.
    let mut try_input = |i: usize| {
        let Some((input, questions)) = nth(i) else {
            return Ok(false);
        };
        let mut is_taken = false;
        for (asked, question) in questions.iter().enumerate() {
            match question.ask(contender, &input) {
                Ok(()) => is_taken = true,
                Err(failure) if failure.status == Status::Unsupported => {}
                Err(failure) => return Err((asked, failure)),
            }
        }
        Ok(is_taken)
    };
    isolated(inputs, &mut try_input, timeout).map_err(|(i, (asked, failure))| {
        let expected =
            nth(i).map(|(input, questions)| questions[asked].expected(contender, &input));
        let expected = expected.unwrap_or_default();
        (i, Fault { failure, expected })
    })
}

type Attempt<'a> = dyn FnMut(usize) -> Result<bool, (usize, Failure)> + 'a;
type Ending = Result<usize, (usize, (usize, Failure))>;

fn in_this_process(mut inputs: Range<usize>, attempt: &mut Attempt<'_>) -> Ending {
    inputs.try_fold(0, |taken, i| {
        Ok(taken + usize::from(attempt(i).map_err(|it| (i, it))?))
    })
}

#[cfg(not(unix))]
fn isolated(inputs: Range<usize>, attempt: &mut Attempt<'_>, _: Duration) -> Ending {
    in_this_process(inputs, attempt)
}

/// The child sends a byte for each input: whether it was taken, or that a failure follows.
#[cfg(unix)]
fn isolated(inputs: Range<usize>, attempt: &mut Attempt<'_>, timeout: Duration) -> Ending {
    use std::io::{BufReader, Read, Write};

    use crate::harness::measure::net_ns;
    use crate::harness::process::{Child, message};

    const FAILED: u8 = 2;
    if inputs.is_empty() {
        return Ok(0);
    }
    // Its first call takes a lock, which another thread must not hold at the fork.
    net_ns(0);
    let mut report = |socket: &mut std::os::unix::net::UnixStream| {
        for outcome in inputs.clone().map(&mut *attempt) {
            let sent = match &outcome {
                Ok(is_taken) => socket.write_all(&[u8::from(*is_taken)]),
                Err(it) => (socket.write_all(&[FAILED])).and_then(|()| message::send(socket, it)),
            };
            if sent.is_err() || outcome.is_err() {
                return;
            }
        }
    };
    // SAFETY: our own code uses only the socket, and locks only to allocate. A matcher that does more
    // can hang or fail in the child, which is then a finding.
    let Ok(child) = (unsafe { Child::spawn(timeout, &mut report) }) else {
        return in_this_process(inputs, attempt);
    };
    let (mut child, mut taken) = (BufReader::new(child), 0);
    for i in inputs {
        let mut byte = [0];
        let failed = match child.read_exact(&mut byte) {
            Ok(()) if byte[0] == FAILED => message::receive(&mut child),
            Ok(()) => {
                taken += usize::from(byte[0]);
                continue;
            }
            Err(error) => Err(error),
        };
        let failed = failed.unwrap_or_else(|it| (0, child.get_mut().post_mortem(&it, timeout)));
        return Err((i, failed));
    }
    Ok(taken)
}
