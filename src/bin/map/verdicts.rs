//! `map versus`, and the verdict that it shares with `map compare`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use needlemap::harness::internals::{Comparison, Markup, Problem};

use crate::common::{Fallible, print};
use crate::grid::{GridFlags, IndexFlags, MismatchFlags, SetFlags};
use crate::progress::warn;
use crate::values::percent;

#[derive(Args)]
pub struct VerdictFlags {
    /// The slowdown that counts as a regression
    #[arg(long, value_name = "PERCENT", default_value = "10", value_parser = percent, allow_negative_numbers = true)]
    pub threshold: f64,
    /// How the verdicts are printed
    #[arg(long, value_enum, default_value = "text")]
    format: Markup,
    /// Also exit 1 if a verdict is `inconclusive`
    #[arg(long)]
    strict: bool,
}

impl VerdictFlags {
    pub fn announce(&self, comparison: &Comparison) -> Fallible<ExitCode> {
        comparison.warnings().iter().for_each(|it| warn(it));
        print(&comparison.print(self.format))?;
        let is_in_doubt = self.strict && comparison.inconclusive().next().is_some();
        Ok(u8::from(comparison.is_regression() || is_in_doubt).into())
    }
}

#[derive(Args)]
pub struct VersusFlags {
    /// A build of `map`, a program built on the harness, or a plug-in
    old: PathBuf,
    /// Another of the same kind
    new: PathBuf,
    /// What is timed [default: the one whose flags are given, or single]
    #[arg(long, value_enum)]
    experiment: Option<ExperimentName>,
    #[command(flatten)]
    verdict: VerdictFlags,
    #[command(flatten, next_help_heading = "The grid")]
    grid: GridFlags,
    #[command(flatten)]
    sets: SetFlags,
    #[command(flatten)]
    mismatches: MismatchFlags,
    #[command(flatten)]
    queries: IndexFlags,
    /// Arguments for both programs
    #[arg(last = true, value_name = "ARG", help_heading = None)]
    arguments: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ExperimentName {
    Single,
    Multi,
    Mismatch,
    Index,
}

impl VersusFlags {
    fn problem(&self) -> Fallible<Problem> {
        use ExperimentName::{Index, Mismatch, Multi, Single};
        let implied = [
            self.experiment,
            self.sets.are_given().then_some(Multi),
            (!self.mismatches.mismatches.is_empty()).then_some(Mismatch),
            (!self.queries.queries.is_empty()).then_some(Index),
        ];
        let mut implied = implied.into_iter().flatten();
        let experiment = implied.next().unwrap_or(Single);
        if implied.any(|other| other != experiment) {
            return Err("these flags belong to different experiments: --sets, --set-kinds and --mixed to multi, --mismatches to mismatch, and --queries to index".into());
        }
        Ok(match experiment {
            Single => Problem::Single,
            Multi => self.sets.problem(&self.grid),
            Mismatch => self.mismatches.problem(),
            Index => self.queries.problem(),
        })
    }
}

#[cfg(not(unix))]
pub fn versus(flags: &VersusFlags) -> Fallible<ExitCode> {
    flags.problem()?;
    Err("`map versus` works only on Unix; store a run of each side and use `map compare`".into())
}

#[cfg(unix)]
pub fn versus(flags: &VersusFlags) -> Fallible<ExitCode> {
    use needlemap::harness::internals::{Program, Versus};

    let (problem, contenders) = (flags.problem()?, &flags.grid.contenders);
    let program = |path| Program::new(path, &flags.arguments, contenders.timeout);
    let versus = Versus::new(program(&flags.old)?, program(&flags.new)?)?;
    let options = match problem {
        Problem::Single => flags.grid.changed(versus.default_options()?)?,
        _ => flags.grid.options(&problem)?,
    };
    let plugins = contenders.load_plugins()?;
    let mut progress = crate::progress::Progress::new();
    let comparison = versus.run(
        (problem, options),
        &plugins.libraries,
        flags.verdict.threshold,
        &mut |event| progress.show(event),
    )?;
    drop(progress);
    flags.verdict.announce(&comparison)
}
