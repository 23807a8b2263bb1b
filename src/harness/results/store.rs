//! The output folder of a run: the journal of finished cells, and the final results.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::files;
use super::ranking::CellKey;
use super::record::Record;
use super::run::{Results, RunInfo};
use super::table::{self, Schema};
use super::words::difference;

pub(crate) struct Store {
    csv: PathBuf,
    plots: PathBuf,
    /// A results CSV like any other, which grows by a cell at a time.
    journal_path: PathBuf,
    /// Locked while the run lasts.
    journal: File,
}

impl Store {
    /// Claims `out` for the experiment called `name`, or says why it cannot be written to.
    pub fn open(out: &Path, name: &str) -> Result<Self, Error> {
        let (results, plots) = (out.join("results"), out.join("plots"));
        files::check_writable(&results)?;
        files::check_writable(&plots)?;
        let csv = results.join(format!("{name}.csv"));
        if let Some(folder) = [&csv, &files::beside(&csv)]
            .into_iter()
            .find(|path| path.is_dir())
        {
            return Err(Error::io("write", folder)(
                std::io::ErrorKind::IsADirectory.into(),
            ));
        }
        let journal_path = csv.with_extension("partial.csv");
        let journal = File::options()
            .create(true)
            .append(true)
            .open(&journal_path);
        let journal = journal.map_err(Error::io("write", &journal_path))?;
        // File systems without locks, common on clusters, are no reason to refuse.
        if let Err(TryLockError::WouldBlock) = journal.try_lock() {
            let cause = format!(
                "another run is writing to {}: wait for it, or give another --out",
                results.display()
            );
            return Err(Error::InvalidOption(cause));
        }
        Ok(Self {
            csv,
            plots,
            journal_path,
            journal,
        })
    }

    pub fn holds_interrupted_run(&self) -> bool {
        self.journal.metadata().is_ok_and(|file| file.len() > 0)
    }

    /// The rows that `run` can continue from: an interrupted run's, or else a finished run's. Those
    /// of a file that has changed since are left out.
    pub fn earlier_rows(&self, run: &RunInfo) -> Result<Vec<Record>, Error> {
        let path = if self.holds_interrupted_run() {
            &self.journal_path
        } else {
            &self.csv
        };
        if !path.exists() {
            return Ok(Vec::new());
        }
        let refuse = |cause: String| {
            let path = path.display();
            Error::Incompatible(format!(
                "cannot resume {path}: {cause}; repeat that run's settings, or drop --resume to start again"
            ))
        };
        let earlier = RunInfo::read_beside(path)?;
        let earlier = earlier.ok_or_else(|| refuse("the JSON file beside it is missing".into()))?;
        let mut differences = earlier.differences(run);
        differences.extend(difference("the commit", &earlier.commit, &run.commit));
        differences.extend(earlier.changed_plugins(run));
        if let [Some(before), Some(now)] = [&earlier, run].map(|it| it.options.get("algos")) {
            differences.extend(difference("--algos", before, now));
        }
        if !differences.is_empty() {
            return Err(refuse(differences.join(", ")));
        }
        // A kill may have cut the last line short.
        let bytes = files::read_table(path)?;
        let lines: Vec<_> = bytes
            .split_inclusive(|&byte| byte == b'\n')
            .filter(|line| line.ends_with(b"\n"))
            .collect();
        if lines.len() < 2 {
            return Ok(Vec::new());
        }
        let mut rows = table::parse(&lines.concat(), path)?;
        rows.retain(|row| !earlier.has_other_text(run, &row.corpus));
        Ok(rows)
    }

    /// Starts the journal again, with the rows that are kept from an earlier run.
    pub fn begin(&mut self, run: &RunInfo, kept: &[Record]) -> Result<(), Error> {
        let description = run.stage_beside(&self.journal_path)?;
        let bytes = Schema::complete().file(kept);
        (self.journal.set_len(0))
            .and_then(|()| description.commit())
            .and_then(|()| self.journal.write_all(&bytes))
            .map_err(Error::io("write", &self.journal_path))
    }

    /// Adds a finished cell to the journal.
    pub fn append(&mut self, cell: &[Record]) -> Result<(), Error> {
        let written = self.journal.write_all(&Schema::complete().rows(cell));
        written.map_err(Error::io("write", &self.journal_path))
    }

    /// Drops the journal, and leaves any earlier results as they are.
    pub fn discard(self) -> Result<(), Error> {
        for path in [&self.journal_path, &files::beside(&self.journal_path)] {
            files::remove_if_present(path).map_err(Error::io("remove", path))?;
        }
        Ok(())
    }

    /// Stores the results and drops the journal. Returns the CSV's path, and the folder for the
    /// plots unless a run with failures has been set aside to spare an earlier one.
    pub fn finish(
        self,
        results: &Results,
        note: &mut dyn FnMut(&str),
    ) -> Result<(PathBuf, Option<PathBuf>), Error> {
        let has_plots = self
            .plots
            .read_dir()
            .is_ok_and(|mut files| files.next().is_some());
        let failed = results.failures().next().is_some();
        let spares = || match Results::read(&self.csv) {
            // One that has failed too would only pass for the latest.
            Ok(earlier) => earlier.failures().next().is_none(),
            Err(_) => self.csv.exists() || has_plots,
        };
        let (csv, plots) = if failed && spares() {
            (self.csv.with_extension("failed.csv"), None)
        } else {
            if self.csv.exists() && !supersedes(results, &self.csv) {
                note(&format!(
                    "the earlier run in this folder measured what this one does not, so it is kept as \
                     {}; `map plot` redraws it from there",
                    self.copy_earlier_run()?.display()
                ));
            }
            (self.csv.clone(), Some(self.plots.clone()))
        };
        results.write(&csv)?;
        self.discard()?;
        Ok((csv, plots))
    }

    /// Copies the stored run to a name that is free, and returns that.
    fn copy_earlier_run(&self) -> Result<PathBuf, Error> {
        let mut names = (1u64..).map(|n| self.csv.with_extension(format!("earlier-{n}.csv")));
        let copy = names.find(|name| !name.exists()).expect("names never end");
        let json = files::beside(&self.csv);
        if json.exists() {
            fs::copy(json, files::beside(&copy)).map_err(Error::io("write", &copy))?;
        }
        fs::copy(&self.csv, &copy).map_err(Error::io("write", &copy))?;
        Ok(copy)
    }
}

/// Whether `new` has every row of the run stored in `csv`, and is no rougher.
fn supersedes(new: &Results, csv: &Path) -> bool {
    fn key(row: &Record) -> (CellKey<'_>, &str) {
        (CellKey::of(row), &row.algorithm)
    }
    let is_quick = |results: &Results| results.option("quick") == Some("true");
    let rows: HashSet<_> = new.records.iter().map(key).collect();
    // Each run of `--fine` refines the grid in its own places.
    let is_traced = new.option("fine").is_some();
    let is_replaced =
        |row: &Record| is_traced && row.refinement.is_some() || rows.contains(&key(row));
    Results::read(csv)
        .is_ok_and(|old| old.records.iter().all(is_replaced) && (is_quick(&old) || !is_quick(new)))
}

impl Drop for Store {
    fn drop(&mut self) {
        if !self.holds_interrupted_run() {
            // An empty journal that stays behind does no harm.
            let _ = files::remove_if_present(&self.journal_path);
        }
    }
}
