//! The command lines of both binaries, an argument on each line. Nothing is carried out.
#![no_main]
#![allow(dead_code, reason = "only the binaries read the parsed values")]

#[path = "../../src/bin/map/check.rs"]
mod check;
#[path = "../../src/bin/common.rs"]
mod common;
#[path = "../../src/bin/map/grid.rs"]
mod grid;
#[path = "../../src/bin/map/args.rs"]
mod map;
#[path = "../../src/bin/map/progress.rs"]
mod progress;
#[path = "../../src/bin/needlemap/args.rs"]
mod search;
#[path = "../../src/bin/map/values.rs"]
mod values;
#[path = "../../src/bin/map/verdicts.rs"]
mod verdicts;

use clap::Parser;
use needlemap::harness::internals::Problem;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let args = || ["program"].into_iter().chain(text.lines());
    match search::Cli::try_parse_from(args()) {
        Ok(search::Cli::Find(find)) => drop(find.into_search()),
        Ok(search::Cli::Index(index)) => drop((index.kind(), index.input.reading())),
        Ok(search::Cli::Trace {
            algorithm,
            pattern,
            text,
        }) => {
            let [pattern, text] = [&pattern, &text].map(|it| it.as_encoded_bytes());
            drop(needlemap::command::trace(&algorithm, pattern, text));
        }
        _ => {}
    }
    let Ok(cli) = map::MapCommandLine::try_parse_from(args()) else {
        return;
    };
    let (problem, measure) = match cli.command {
        Some(map::Command::Multi { measure, sets }) => (sets.problem(&measure.grid), measure),
        Some(map::Command::Index { measure, queries }) => (queries.problem(), measure),
        _ => (Problem::Single, cli.measure),
    };
    drop(measure.grid.options(&problem));
});
