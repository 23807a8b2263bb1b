//! `needlemap find`.
//!
//! [`patterns`] are turned into an [`engine`]. [`files`] are cut into batches. The [`search`] of each, by
//! one thread or by [`workers`], gives a [`printer`] its matches, and the [`collector`] hands the chunks of
//! that to the [`output`] in their order. Or else an index is asked, in [`indexed`]. [`hints`] and
//! [`unmatched`] say why a search may have found nothing.

mod collector;
mod engine;
mod expressions;
mod fields;
mod files;
mod hints;
mod indexed;
mod line;
mod output;
mod patterns;
mod printer;
mod request;
mod search;
mod sorter;
mod spool;
mod strands;
mod streamed;
mod unmatched;
mod workers;

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, Write};

use super::Fallible;
pub use request::{Find, FindOutcome, Patterns, Report, Syntax};

impl Find {
    /// Writes the matches to `out`, and hands notes and the errors of single files to `say`.
    pub fn run(&self, out: &mut dyn Write, say: &dyn Fn(&str)) -> Fallible<FindOutcome> {
        let said = RefCell::new(HashSet::new());
        let say_once = |message: &str| {
            if said.borrow_mut().insert(message.to_owned()) {
                say(message);
            }
        };
        let mut outcome = FindOutcome::default();
        let written = match &self.index {
            Some(path) => indexed::search(self, path, out, &say_once, &mut outcome)?,
            None => files::search(self, out, &say_once, &mut outcome)?,
        };
        match written.and_then(|()| out.flush()) {
            // The reader has seen enough, as `head` does.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(FindOutcome {
                found: true,
                ..outcome
            }),
            Err(error) => Err(format!("cannot write to standard output: {error}").into()),
            Ok(()) => Ok(outcome),
        }
    }
}
