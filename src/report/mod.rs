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

// Only `single`, `multi`, `mismatch` and `index` know which charts an experiment has. The rest serves them all.
mod arrange;
mod chart;
mod conditions;
mod corpus_names;
mod diff;
mod document;
mod doubtful_names;
mod error;
mod escape;
mod folder;
mod format;
mod index;
mod latex;
mod map_data;
mod maps;
mod mismatch;
mod multi;
mod options;
mod overview;
mod page;
mod paper;
mod ratio;
mod selection;
pub(crate) mod single;
mod summary;
mod table;
mod winners;
mod zones;

use std::path::{Path, PathBuf};

use crate::harness::results::{ExperimentKind, Metric, Results};
pub use error::Error;
use map_data::MapData;
use maps::Contenders;
pub use options::Options;
#[doc(hidden)]
pub use {diff::draw_diff, doubtful_names::name_warnings, paper::Paper};

/// Writes every chart that `results` has data for, as SVG and PNG, with the tables and
/// `report.html`, into `plots_dir`. Returns the files written. Those of the experiments on sets,
/// mismatches and indexes have names that start with `multi-`, `mismatch-` and `index-`.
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
    draw_with(results, plots_dir, &Options::of(metric))
}

/// [`draw`], with a choice of contenders and a style for print.
///
/// # Errors
///
/// As for [`draw`], and if a chosen contender has no row.
pub fn draw_with(
    results: &Results,
    plots_dir: &Path,
    options: &Options,
) -> Result<Vec<PathBuf>, Error> {
    let experiments = by_experiment(results, options)?;
    if options.metric == Metric::Reads
        && experiments.iter().all(|it| it.0 != ExperimentKind::Single)
    {
        return Err(Error::NoReads);
    }
    let written = experiments.iter().map(|(kind, results)| match kind {
        ExperimentKind::Single => single::draw(results, plots_dir, options),
        ExperimentKind::Multi => multi::draw(results, plots_dir, options),
        ExperimentKind::Mismatch => mismatch::draw(results, plots_dir, options),
        ExperimentKind::Index => index::draw(results, plots_dir, options),
    });
    let written: Vec<_> = written.collect::<Result<_, _>>()?;
    if written.is_empty() {
        Err(Error::Empty)
    } else {
        Ok(written.concat())
    }
}

/// The winner of each cell, as tables for a terminal.
pub fn winners_table(results: &Results, metric: Metric) -> String {
    winners_table_with(results, &Options::of(metric)).unwrap_or_default()
}

/// [`winners_table`], with a choice of contenders.
///
/// # Errors
///
/// If a chosen contender has no row.
pub fn winners_table_with(results: &Results, options: &Options) -> Result<String, Error> {
    let experiments = by_experiment(results, options)?;
    let table =
        |data: &MapData| Some(Contenders::or_everyone(data, Metric::Time, options.all())?.table());
    let tables_of = |maps: &[MapData]| maps.iter().filter_map(table).collect();
    let tables = experiments.iter().flat_map(|(kind, results)| match kind {
        ExperimentKind::Single => single::winners_tables(results, options),
        ExperimentKind::Multi => tables_of(&MapData::for_terminal(results)),
        ExperimentKind::Mismatch => tables_of(&MapData::over_mismatches(results)),
        ExperimentKind::Index => index::winners_tables(results, options),
    });
    Ok(Vec::from_iter(tables.map(|table| table.text())).join("\n"))
}

/// For a terminal, the contenders for one pattern in the order of their mean speed, with a table for
/// each workload. Unlike [`winners_table`], it also names those that win no cell.
pub fn ranking_table(results: &Results) -> String {
    let experiments = results.by_experiment();
    let single = experiments
        .iter()
        .filter(|it| it.0 == ExperimentKind::Single);
    let maps = single.flat_map(|(_, results)| MapData::for_terminal(results));
    Vec::from_iter(
        maps.flat_map(|data| winners::overall(&data))
            .map(|it| it.text()),
    )
    .join("\n")
}

/// The chosen rows of each experiment that has any.
fn by_experiment(
    results: &Results,
    options: &Options,
) -> Result<Vec<(ExperimentKind, Results)>, Error> {
    Ok(match &options.algorithms[..] {
        [] => results.by_experiment(),
        names => selection::select(results, names)?.by_experiment(),
    })
}
