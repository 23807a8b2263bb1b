//! `map`: measures string-matching algorithms and draws which one wins where.

mod args;
mod list;
mod progress;

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use needlemap::harness::internals::Comparison;
use needlemap::harness::{self, Contender, Metric, Results};
use needlemap::report;

use crate::args::{Cli, Command, Measure};
use crate::progress::Progress;

/// The exit code when the command itself could not be carried out.
const ERROR: u8 = 2;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => dispatch(cli),
        Err(error) if error.use_stderr() => Err(one_line(&error).into()),
        Err(help) => help.exit(),
    };
    outcome.unwrap_or_else(|error| {
        say(&format!("error: {error}"));
        ExitCode::from(ERROR)
    })
}

fn dispatch(cli: Cli) -> Fallible<ExitCode> {
    match cli.command {
        None => return measure(&cli.measure),
        Some(Command::List) => print(&list::text())?,
        Some(Command::Plot { csvs, output }) => {
            let results = Results::read_merged(&csvs, warn)?;
            draw(&results, &output.out.join("plots"), output.metric)?;
        }
        Some(Command::Compare {
            old,
            new,
            threshold,
            format,
        }) => {
            let comparison =
                Comparison::new(&Results::read(old)?, &Results::read(new)?, threshold)?;
            comparison
                .warnings()
                .iter()
                .for_each(|warning| warn(warning));
            print(&comparison.print(format))?;
            return Ok(ExitCode::from(u8::from(comparison.is_regression())));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn measure(args: &Measure) -> Fallible<ExitCode> {
    let options = args.options()?;
    let plugins = args
        .plugins
        .iter()
        .map(|(name, library)| Contender::plugin(name, library, args.plugin_timeout));
    let plugins = plugins.collect::<Result<_, _>>()?;
    let mut progress = Progress::new();
    let outcome = harness::run(&options, plugins, move |event| progress.show(event))?;
    let records = &outcome.results.records;
    say(&format!("wrote {}", outcome.csv.display()));

    if !options.include_setup && records.iter().any(|record| record.include_setup) {
        warn(
            "the time of a plug-in that does not mark the end of its set-up includes it; --include-setup compares like with like",
        );
    }
    match &outcome.plots {
        None => say("the earlier results and plots are left as they were"),
        Some(_) if records.iter().all(|record| record.search_ns.is_none()) => {
            say("no row has a time, so there is nothing to draw")
        }
        Some(plots) => draw(&outcome.results, plots, args.output.metric)?,
    }
    let mut failed: Vec<_> = outcome
        .failures()
        .map(|row| format!("{} ({})", row.algorithm, row.status))
        .collect();
    failed.sort();
    failed.dedup();
    if failed.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    say(&format!("the run failed because of {}", failed.join(", ")));
    Ok(ExitCode::FAILURE)
}

fn draw(results: &Results, plots: &Path, metric: Metric) -> Fallible<()> {
    let files = report::draw(results, plots, metric)?;
    say(&format!(
        "wrote {} files in {}",
        files.len(),
        plots.display()
    ));
    print(&report::winners_table(results, metric))
}

/// Clap's complaint and its tip, without the usage.
fn one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    let line = lines.join(" ").replace(" tip:", ";");
    format!("{} (see --help)", line.trim_start_matches("error: "))
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
fn print(text: &str) -> Fallible<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error, whatever the names in it hold.
fn say(message: &str) {
    // There is nowhere to report that standard error is closed.
    let _ = writeln!(
        io::stderr(),
        "map: {}",
        message.replace(char::is_control, " ")
    );
}

fn warn(warning: &str) {
    say(&format!("warning: {warning}"));
}
