//! Turns stored results into maps, curves, tables and an HTML page.
//!
//! ```no_run
//! use needlemap::harness::{Metric, Results};
//!
//! # fn show(results: &Results) -> Result<(), needlemap::report::Error> {
//! needlemap::report::draw(results, "plots".as_ref(), Metric::Time)?;
//! print!("{}", needlemap::report::winners_table(results, Metric::Time));
//! # Ok(())
//! # }
//! ```

// Only `single` knows which charts an experiment has. Everything else serves any experiment.
mod chart;
mod escape;
mod folder;
mod format;
mod grid;
mod page;
mod ratio;
mod sheet;
mod single;
mod table;
mod winners;

use std::io;
use std::path::{Path, PathBuf};

use crate::harness::{Metric, Results};

/// Why results could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The results have no cell.
    #[error("nothing to draw: the results have no row with a text and a pattern length")]
    Empty,
    /// [`Metric::Reads`] was asked for, but no row has a count.
    #[error(
        "no row counts the bytes read; measure a scalar algorithm, such as horspool, with --metric reads"
    )]
    NoReads,
    /// A chart could not be rendered.
    #[error("cannot draw {chart}: {cause}")]
    #[non_exhaustive]
    Render {
        /// The chart's name.
        chart: String,
        /// What went wrong.
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
    /// A file or folder could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

/// Writes every chart that `results` has data for, as SVG and PNG, with the tables and
/// `report.html`, into `plots_dir`. Returns the files written.
///
/// The timed charts are always drawn. [`Metric::Reads`] adds the maps of bytes read, and later
/// calls keep those up to date. Files that an earlier call wrote and this one does not are removed,
/// so that the folder describes one run; other files are left alone.
///
/// # Errors
///
/// If there is nothing to draw or the folder cannot be written. Earlier files are replaced only
/// after all new ones are on the disk.
pub fn draw(results: &Results, plots_dir: &Path, metric: Metric) -> Result<Vec<PathBuf>, Error> {
    single::draw(results, plots_dir, metric)
}

/// The winner of each cell, as tables for a terminal.
pub fn winners_table(results: &Results, metric: Metric) -> String {
    single::winners_table(results, metric)
}
