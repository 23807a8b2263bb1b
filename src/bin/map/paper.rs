//! `map plot --paper`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use needlemap::harness::Results;
use needlemap::report::{self, Paper};

use crate::common::{Fallible, say};
use crate::progress::warn;
use crate::values::{family, trimmed};

#[derive(Args)]
#[command(next_help_heading = "For a paper")]
pub struct PaperFlags {
    /// Write an experimental section in LaTeX to OUT/paper/, in place of the usual charts, and
    /// compile it if pdflatex is installed
    #[arg(long, conflicts_with_all = ["metric", "title"])]
    pub paper: bool,
    /// Fold variants into one row that shows the best, as in hc='hc*'; may be repeated
    #[arg(long, value_name = "NAME=MEMBERS", value_parser = family, requires = "paper")]
    family: Vec<(String, String)>,
    /// Keep this algorithm or family in every table and curve, in colour, with its lead or its lag
    #[arg(long, value_name = "NAME", value_parser = trimmed, requires = "paper")]
    highlight: Option<String>,
    /// Give speeds in GB/s in place of times
    #[arg(long, requires = "paper")]
    speed: bool,
}

impl PaperFlags {
    pub fn write(self, results: &Results, out: &Path, options: &report::Options) -> Fallible<()> {
        let paper = Paper {
            families: self.family,
            highlight: self.highlight,
            shows_speed: self.speed,
        };
        let folder = out.join("paper");
        let files = paper.write(results, &folder, options)?;
        let (count, place) = (files.len(), folder.display());
        say(&format!(
            "wrote {count} files in {place}; paper.tex includes them all"
        ));
        compile(&files, &folder.join("paper.pdf"))
    }
}

/// Compiles a copy of the `files`, so that LaTeX leaves nothing beside them but the `pdf`.
fn compile(files: &[PathBuf], pdf: &Path) -> Fallible<()> {
    let scratch = tempfile::tempdir()?;
    for file in files {
        fs::copy(
            file,
            scratch.path().join(file.file_name().unwrap_or_default()),
        )?;
    }
    let mut latex = Command::new("pdflatex");
    latex.args([
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "paper.tex",
    ]);
    latex.current_dir(&scratch).stdin(Stdio::null());
    // The second pass fills in the references.
    let cause = match latex.output().and_then(|_| latex.output()) {
        Ok(ran) if ran.status.success() => {
            fs::copy(scratch.path().join("paper.pdf"), pdf)
                .map_err(|error| format!("cannot write {}: {error}", pdf.display()))?;
            say(&format!("compiled {}", pdf.display()));
            return Ok(());
        }
        Ok(ran) => {
            let log = String::from_utf8_lossy(&ran.stdout);
            let complaint = log.lines().find(|line| line.starts_with('!'));
            format!(
                "failed: {}",
                complaint.unwrap_or("run it yourself to see why")
            )
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            "is not installed; Debian has it in texlive-latex-base".to_owned()
        }
        Err(error) => format!("cannot be run: {error}"),
    };
    let state = if pdf.exists() {
        "is out of date"
    } else {
        "was not made"
    };
    warn(&format!(
        "{} {state}, since pdflatex {cause}",
        pdf.display()
    ));
    Ok(())
}
