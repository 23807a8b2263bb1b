//! The NFA and its simulation, for `needlemap trace`.

use super::compile::compile;
use super::nfa::State;
use super::threads::Threads;
use crate::search::{ByteSet, Error};
use crate::single::trace::{TraceTable, byte_line, list_matches, printable};

/// A longer table could not be followed.
const MAX_STATES: usize = 256;

/// Every state with its edges, and then the states that wait after each byte of `text`.
pub(crate) fn trace(expression: &str, text: &[u8]) -> Result<String, Error> {
    let (nfa, _) = compile([expression], false)?;
    let count = nfa.states.len();
    if count > MAX_STATES {
        let cause = format!(
            "its NFA has {count} states, and a trace shows at most {MAX_STATES}; \
             (?-u) before it keeps classes to ASCII"
        );
        return Err(Error::Regex { index: 0, cause });
    }
    // An expression is compiled from its end, and is shown from its start.
    let number = |state: u32| count - 1 - state as usize;
    let list = |states: &mut dyn Iterator<Item = u32>| {
        let mut numbers = Vec::from_iter(states.map(number));
        numbers.sort_unstable();
        let numbers = Vec::from_iter(numbers.iter().map(usize::to_string));
        format!("{{{}}}", numbers.join(","))
    };
    let row = |(i, state): (usize, &State)| {
        let (reads, next) = match *state {
            State::Byte(bytes, next) => (class(bytes), list(&mut [next].into_iter())),
            State::Split(one, other) => ("nothing".to_owned(), list(&mut [one, other].into_iter())),
            State::Accept(_) => ("accepts".to_owned(), String::new()),
        };
        vec![i.to_string(), reads, next]
    };
    let heading = ["state", "reads", "goes to"].map(String::from).into();
    let rows = nfa.states.iter().rev().enumerate().map(row);
    let first = list(&mut nfa.first.iter().copied());
    let mut lines = vec![
        TraceTable::new("Thompson's NFA", [heading].into_iter().chain(rows)).render(),
        format!("A match may start at any byte, in {first}. After each byte, these wait too:\n"),
        format!("text  {}", printable(text)),
    ];
    let (mut threads, mut starts) = (Threads::new(&nfa), Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        threads.step(&nfa, byte, at as u64);
        let mut notes = vec![list(&mut threads.waiting())];
        for &(start, _) in &threads.accepted {
            notes.push(format!("MATCH from {start} to {}", at + 1));
            starts.push(start as usize);
        }
        lines.push(byte_line(text, at, &notes));
    }
    starts.sort_unstable();
    starts.dedup();
    let matches = list_matches(starts.into_iter());
    Ok(format!("{}\n\n{matches}\n", lines.join("\n")))
}

/// The bytes as a class in an expression, such as `[a-cx]`.
fn class(bytes: ByteSet) -> String {
    let bytes = Vec::from_iter(bytes.bytes());
    let runs = bytes.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("{}-{}", first.escape_ascii(), last.escape_ascii()),
        _ => run.escape_ascii().to_string(),
    });
    format!("[{}]", String::from_iter(runs))
}
