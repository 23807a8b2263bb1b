//! `map`: measures string-matching algorithms and draws which one wins where.

mod args;
mod check;
#[path = "../common.rs"]
mod common;
mod grid;
mod interrupt;
mod paper;
mod progress;
mod values;
mod verdicts;

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{
    Comparison, Problem, Runs, advise, compile_plugin, export, list, run_experiment,
};
use needlemap::harness::{Contender, Event, Metric, Record, Results};
use needlemap::report;

use crate::args::{Command, MapCommandLine, MeasureFlags};
use crate::common::{Fallible, print, say};
use crate::interrupt::ResumeHint;
use crate::progress::{Progress, warn};

/// For the check that a new plug-in loads.
const LOAD_TIMEOUT: Duration = Duration::from_secs(10);

fn main() -> ExitCode {
    common::run(dispatch)
}

fn dispatch(cli: MapCommandLine) -> Fallible<ExitCode> {
    match cli.command {
        None => return measure(&cli.measure, &Problem::Single),
        Some(Command::Multi {
            measure: args,
            sets,
        }) => return measure(&args, &sets.problem(&args.grid)),
        Some(Command::Mismatch {
            measure: args,
            mismatches,
        }) => return measure(&args, &mismatches.problem()),
        Some(Command::Index {
            measure: args,
            queries,
        }) => return measure(&args, &queries.problem()),
        Some(Command::Check(flags)) => return check::check(&flags),
        Some(Command::Versus(flags)) => return verdicts::versus(&flags),
        Some(Command::Completions { shell }) => {
            print(&common::completions::<MapCommandLine>(shell))?
        }
        Some(Command::BuildPlugin {
            source,
            output,
            scalar,
            flags,
        }) => {
            let name = source.file_stem().unwrap_or_default().to_string_lossy();
            let library = output.unwrap_or_else(|| format!("{name}.so").into());
            compile_plugin(&source, &library, scalar, &flags)?;
            Contender::plugin(&name, &library, LOAD_TIMEOUT)?;
            say(&format!(
                "wrote {0}; measure it with --plugin {name}={0}",
                library.display()
            ));
        }
        Some(Command::List) => print(&list())?,
        Some(Command::Plot {
            csvs,
            output,
            drawing,
            paper,
        }) => {
            let results = Results::read_merged(&csvs, warn)?;
            csvs.iter().for_each(|csv| warn_of_later_run(csv));
            let mut options = drawing.options();
            options.metric = output.metric;
            if paper.paper {
                warn_of_names(&results.records);
                paper.write(&results, &output.out, &options)?;
            } else {
                draw(&results, &output.out.join("plots"), &options)?;
            }
        }
        Some(Command::Diff { csvs, out, drawing }) => {
            let (runs, plots) = (Runs::read(&csvs)?, out.join("plots"));
            warn_of_names(runs.all.iter().flat_map(|run| &run.results.records));
            let (files, tables) = report::draw_diff(&runs, &plots, &drawing.options())?;
            say(&format!(
                "wrote {} files in {}",
                files.len(),
                plots.display()
            ));
            print(&tables)?;
        }
        Some(Command::Compare {
            old,
            new,
            algos,
            verdict,
        }) => {
            let (old, new) = (Results::read(old)?, Results::read(new)?);
            return verdict.announce(&Comparison::of(&algos, &old, &new, verdict.threshold)?);
        }
        Some(Command::Export { csvs, format }) => {
            let results = Results::read_merged(&csvs, warn)?;
            print(&export(&results, format)?)?;
            if let Some(failed) = failed_contenders(&results, &[]) {
                warn(&format!(
                    "the rows in which these failed are left out: {failed}"
                ));
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn measure(args: &MeasureFlags, problem: &Problem) -> Fallible<ExitCode> {
    let mut options = args.grid.options(problem)?;
    (options.fine, options.resume) = (args.fine, args.resume);
    options.out.clone_from(&args.output.out);
    if !matches!(problem, Problem::Single)
        && (args.grid.contenders.has_plugins() || args.output.metric == Metric::Reads)
    {
        return Err(
            "plug-ins and --metric reads are for single patterns only, without mismatches".into(),
        );
    }
    let experiment = &mut *problem.experiment(options.quick);
    let mut plugins = args.grid.contenders.load_plugins()?;
    let own = std::mem::take(&mut plugins.contenders);
    let (mut progress, mut resume_hint) = (Progress::new(), None);
    let outcome = run_experiment(experiment, &options, own, &mut |event| {
        // From the first finished cell on, there is something to resume.
        if let Event::Cell { done: 1.., .. } = event {
            resume_hint.get_or_insert_with(ResumeHint::install);
        }
        progress.show(event)
    })?;
    drop((progress, resume_hint));
    let records = &outcome.results.records;
    say(&format!("wrote {}", outcome.csv.display()));

    let unmarked = records
        .iter()
        .filter(|row| row.include_setup && !options.include_setup);
    let unmarked = Vec::from_iter(BTreeSet::from_iter(unmarked.map(|row| &row.algorithm[..])));
    if !unmarked.is_empty() {
        warn(&format!(
            "set-up counts as search time only for {}: call needlemap_setup_done() where it ends, or count everyone's with --include-setup",
            unmarked.join(", ")
        ));
    }
    match &outcome.plots {
        None => say("the earlier results and plots are left as they were"),
        Some(_) if records.iter().all(|record| record.search_ns.is_none()) => {
            say("no row has a time, so there is nothing to draw")
        }
        Some(_) if args.no_plots => {
            print(&report::winners_table(&outcome.results, args.output.metric))?
        }
        Some(plots) => {
            let mut options = report::Options::default();
            options.metric = args.output.metric;
            draw(&outcome.results, plots, &options)?
        }
    }
    let is_own_text = |corpus: &Corpus| matches!(corpus, Corpus::File(_));
    if options.pattern_file.is_some() || options.corpora.iter().any(is_own_text) {
        print(&advise(experiment, &options, &outcome.results))?;
    }
    if args.grid.workload.is_empty() && matches!(problem, Problem::Single | Problem::Multi(_)) {
        say(
            "this run timed every match in a long text; --workload all also maps absent patterns, lines and short searches",
        );
    }
    let failed = failed_contenders(&outcome.results, &plugins.unusable);
    if let Some(failed) = &failed {
        say(&format!(
            "the run failed because of {failed}; the other results are stored"
        ));
    }
    if args.grid.contenders.has_plugins() {
        let csv = outcome.csv.display();
        say(&format!(
            "`map plot {csv} --paper` makes the tables and figures for a paper"
        ));
    }
    Ok(u8::from(failed.is_some()).into())
}

/// A run with failures may have been set aside, so that `csv` is not the latest.
fn warn_of_later_run(csv: &Path) {
    let (later, written) = (csv.with_extension("failed.csv"), |it: &Path| {
        it.metadata()?.modified()
    });
    if let (Ok(ours), Ok(theirs)) = (written(csv), written(&later))
        && theirs > ours
    {
        warn(&format!(
            "a later run, in which a contender failed, is in {}",
            later.display()
        ));
    }
}

fn failed_contenders(results: &Results, unusable: &[String]) -> Option<String> {
    let rows = results.records.iter().filter(|row| row.status.is_failure());
    let failed = rows.map(|row| format!("{} ({})", row.algorithm, row.status));
    let unusable = unusable.iter().map(|name| format!("{name} (left out)"));
    let failed = BTreeSet::from_iter(failed.chain(unusable));
    (!failed.is_empty()).then(|| Vec::from_iter(failed).join(", "))
}

fn warn_of_names<'a>(rows: impl IntoIterator<Item = &'a Record>) {
    report::name_warnings(&Vec::from_iter(rows))
        .iter()
        .for_each(|it| warn(it));
}

fn draw(results: &Results, plots: &Path, options: &report::Options) -> Fallible<()> {
    warn_of_names(&results.records);
    let files = report::draw_with(results, plots, options)?;
    say(&format!(
        "wrote {} files in {}",
        files.len(),
        plots.display()
    ));
    print(&report::winners_table_with(results, options)?)
}
