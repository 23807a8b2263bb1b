//! `needlemap`: searches files, indexes them, and shows how the algorithms work.

mod args;
#[path = "../common.rs"]
mod common;

use std::io::{self, BufWriter};
use std::process::ExitCode;

use needlemap::command;

use crate::args::Cli;
use crate::common::{ERROR, Fallible, print, say};

fn main() -> ExitCode {
    needlemap::input::map_large_files();
    common::run(dispatch)
}

fn dispatch(cli: Cli) -> Fallible<ExitCode> {
    match cli {
        Cli::Find(args) => {
            let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
            let outcome = args.into_search()?.run(&mut out, &say)?;
            return Ok(ExitCode::from(if outcome.failed {
                ERROR
            } else {
                u8::from(!outcome.found)
            }));
        }
        Cli::Index(args) => {
            let (reading, kind) = (args.input.reading()?, args.kind()?);
            command::build_index(&args.file, &args.output, reading, kind, &say)?;
        }
        Cli::Trace {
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
        Cli::Completions { shell } => print(&common::completions::<Cli>(shell))?,
    }
    Ok(ExitCode::SUCCESS)
}
