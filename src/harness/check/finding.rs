//! What a check has found, as the user reads it.

use std::fmt;

use super::input::Input;
use super::isolation::Fault;
use crate::harness::results::{ExperimentKind, Status, join};

/// A run of one byte at least this long is written as a product.
const LONG_RUN: usize = 12;
/// A longer string loses its middle.
const MOST_CHARS: usize = 1200;

/// An input on which a matcher fails. It prints with the expected and the given answer.
pub struct Finding(Option<Box<(Input, Fault)>>);

impl Finding {
    pub(super) fn new(input: Input, fault: Fault) -> Self {
        Self(Some(Box::new((input, fault))))
    }

    /// A check that has tried nothing must not pass.
    pub(super) fn all_declined() -> Self {
        Self(None)
    }

    /// How it failed. `Unsupported` means that it declined every pattern, and there is no input.
    pub fn status(&self) -> Status {
        (self.0.as_ref()).map_or(Status::Unsupported, |it| it.1.failure.status)
    }

    /// The pattern.
    pub fn pattern(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |it| &it.0.patterns[0])
    }

    /// The text.
    pub fn text(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |it| &it.0.text)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((input, fault)) = self.0.as_deref() else {
            return f.write_str("unsupported: it declined every pattern, so nothing was checked");
        };
        writeln!(f, "{}", fault.failure.status)?;
        for pattern in &input.patterns {
            writeln!(f, "  pattern   {}", written_out(pattern))?;
        }
        if input.kind == ExperimentKind::Mismatch {
            writeln!(f, "  k         {}", input.k)?;
        }
        writeln!(f, "  text      {}", written_out(&input.text))?;
        writeln!(f, "  expected  {}", fault.expected)?;
        write!(f, "  given     {}", fault.failure.cause)
    }
}

/// The same as `Display`, which is then what `unwrap` prints in a test.
impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Finding {}

fn written_out(bytes: &[u8]) -> String {
    let runs = Vec::from_iter(bytes.chunk_by(u8::eq));
    let terms = runs.chunk_by(|a, b| a.len() < LONG_RUN && b.len() < LONG_RUN);
    let term = |runs: &[&[u8]]| match runs[0] {
        run if run.len() >= LONG_RUN => format!("\"{}\" * {}", run[0].escape_ascii(), run.len()),
        _ => format!("\"{}\"", runs.concat().escape_ascii()),
    };
    let mut text = join(terms.map(term), " + ");
    if text.len() > MOST_CHARS {
        text.replace_range(MOST_CHARS / 2..text.len() - MOST_CHARS / 2, " … ");
    }
    match bytes.len() {
        0 => "\"\"".to_owned(),
        1..LONG_RUN => text,
        len => format!("{text} ({len} bytes)"),
    }
}

#[test]
fn long_runs_are_counted_and_other_bytes_escaped() {
    let bytes = [&b"x\0\xff\""[..], &[b'a'; 65], b"b"].concat();
    let written = r#""x\x00\xff\"" + "a" * 65 + "b" (70 bytes)"#;
    assert_eq!(written_out(&bytes), written);
}
