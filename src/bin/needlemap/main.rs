//! `needlemap`: searches files, indexes them, and shows how the algorithms work.

mod args;
#[path = "../common.rs"]
mod common;

use std::io::{self, BufWriter};
use std::process::ExitCode;

use needlemap::command;

use crate::args::Action;
use crate::common::{ERROR, Fallible, print, say};

fn main() -> ExitCode {
    needlemap::input::map_large_files();
    common::run(dispatch)
}

fn dispatch(cli: Action) -> Fallible<ExitCode> {
    match cli {
        Action::Find(args) => {
            let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
            let outcome = args.into_search()?.run(&mut out, &say)?;
            return Ok(ExitCode::from(if outcome.failed {
                ERROR
            } else {
                u8::from(!outcome.found)
            }));
        }
        Action::Index(args) => {
            let (reading, rates) = (args.input.reading()?, args.rates()?);
            command::build_index(&args.file, &args.output, reading, args.kind, rates, &say)?;
        }
        Action::Trace {
            algorithm,
            pattern,
            text,
        } => {
            print(&command::trace(
                &algorithm,
                pattern.as_encoded_bytes(),
                text.as_encoded_bytes(),
            )?)?;
        }
        Action::Completions { shell } => print(&common::completions::<Action>(shell))?,
    }
    Ok(ExitCode::SUCCESS)
}
