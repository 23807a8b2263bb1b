//! `map check`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use needlemap::harness::Options;
use needlemap::harness::internals::{Checked, check_all};

use crate::common::{Fallible, print, say};
use crate::grid::ContenderFlags;

#[derive(Args)]
pub struct CheckFlags {
    /// A plug-in, or a program built on the harness, whose own matchers are then checked
    /// [default: this program]
    #[arg(conflicts_with_all = ["plugins", "plugin_dirs"])]
    program: Option<PathBuf>,
    #[command(flatten)]
    contenders: ContenderFlags,
    /// Arguments for the program
    #[arg(last = true, value_name = "ARG", requires = "program")]
    arguments: Vec<OsString>,
}

pub fn check(flags: &CheckFlags) -> Fallible<ExitCode> {
    let (options, timeout) = (
        flags.contenders.changed(Options::default()),
        flags.contenders.timeout,
    );
    let (mut failed, mut printed) = (BTreeSet::new(), Ok(()));
    let mut report = |Checked { name, outcome }| {
        let line = match outcome {
            Ok(inputs) => format!("{name}: right on {inputs} inputs\n"),
            Err(finding) => {
                failed.insert(name.clone());
                format!("{name}: {finding}\n")
            }
        };
        if printed.is_ok() {
            printed = print(&line);
        }
    };
    match &flags.program {
        None => {
            let mut plugins = flags.contenders.load_plugins()?;
            check_all(
                &options,
                std::mem::take(&mut plugins.contenders),
                timeout,
                &mut report,
            )?;
            failed.extend(plugins.unusable);
        }
        #[cfg(unix)]
        Some(path) => {
            let program =
                needlemap::harness::internals::Program::new(path, &flags.arguments, timeout)?;
            program.check(&options)?.into_iter().for_each(report);
        }
        #[cfg(not(unix))]
        Some(_) => return Err("another program can be checked only on Unix".into()),
    }
    printed?;
    let failed = Vec::from_iter(failed);
    if !failed.is_empty() {
        say(&format!(
            "the check failed because of {}",
            failed.join(", ")
        ));
    }
    Ok(ExitCode::from(u8::from(!failed.is_empty())))
}
