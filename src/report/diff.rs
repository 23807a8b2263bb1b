//! The maps of several runs side by side: where the winner changes, and who gains or loses.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::chart::{Bar, Bars, Chart, Grid, Map, SmallMaps};
use super::error::Error;
use super::folder::Folder;
use super::map_data::MapData;
use super::maps::named;
use super::options::Options;
use super::ratio::geometric_mean;
use super::table::{self, Table};
use super::winners::{self, Winner};
use super::{by_experiment, format, selection};
use crate::harness::results::{
    Cell, CellKey, Contest, Metric, Ranking, Record, Runs, join, some_of,
};
use crate::order::{distinct, sorted_by};

/// A winner has really changed only if nobody is this near to the lead, or tied for it, in both runs.
/// A confidence interval does not know how much two runs differ.
const NEAR_LEAD: f64 = 1.05;
/// The figure has bars for this many contenders, and the table a row for each.
const MOST_BARS: usize = 10;

/// Writes `diff` as SVG, PNG and Markdown, with more charts if the runs share several maps. Returns
/// the files, and the tables for a terminal. It serves the `map` binary, and may change in any release.
pub fn draw_diff(
    runs: &Runs,
    plots_dir: &Path,
    options: &Options,
) -> Result<(Vec<PathBuf>, String), Error> {
    let mut chosen = Vec::new();
    for run in &runs.all {
        chosen.push(match &options.algorithms[..] {
            [] => run.results.clone(),
            names => selection::select(&run.results, names)?,
        });
    }
    let by_key = |results| {
        Cell::group(results)
            .into_iter()
            .map(|cell| (cell.key, cell))
            .collect()
    };
    let cells: Vec<HashMap<CellKey, Cell>> = chosen.iter().map(|it| by_key(&it.records)).collect();
    let (mut folder, mut tables, mut sentences) = (Folder::new(plots_dir), Vec::new(), Vec::new());
    folder.begin("diff".to_owned());
    for (kind, results) in &by_experiment(&chosen[0], &Options::default())? {
        for data in &MapData::of_experiment(*kind, results) {
            let Some(diff) = Diff::new(runs, data, &cells, options.all()) else {
                continue;
            };
            let suffix = if tables.is_empty() {
                String::new()
            } else {
                data.full_suffix()
            };
            let chart = diff.chart();
            folder.add_chart(
                &format!("diff{suffix}"),
                &chart.figure(options),
                options.pdf,
            )?;
            tables.extend((1..cells.len()).flat_map(|run| diff.tables(run)));
            sentences.extend(chart.remarks);
        }
    }
    if tables.is_empty() {
        let own = runs.all.iter().zip(&chosen).map(|(run, results)| {
            let names = distinct(results.records.iter().map(|row| &row.algorithm));
            format!("{} has {}", run.label, some_of(&names))
        });
        return Err(Error::NoCommonContender(join(own, "; ")));
    }
    let labels = runs
        .all
        .iter()
        .map(|run| format!("{}: {}.", run.letter, run.label));
    let opening = Vec::from_iter(
        labels
            .chain(distinct(sentences))
            .map(|it| super::escape::printable(&it)),
    );
    folder.add_text(
        "diff",
        "md",
        &table::markdown_file("Runs side by side", &opening.join(" "), &tables),
    );
    let text = format!(
        "{}\n\n{}",
        opening.join("\n"),
        join(tables.iter().map(Table::text), "\n")
    );
    Ok((folder.write()?, text))
}

/// One map of the first run, with the same cells of all runs.
struct Diff<'a> {
    runs: &'a Runs,
    data: &'a MapData<'a>,
    /// Each has a cell for every run.
    grid: Grid<Option<Vec<&'a Cell<'a>>>>,
    /// The contenders that all runs have, and those of them that compete.
    common: Vec<&'a str>,
    competing: Vec<&'a str>,
}

/// How a contender did in a later run against the first.
struct Change<'a> {
    name: &'a str,
    speed: f64,
    wins: [usize; 2],
}

impl<'a> Diff<'a> {
    fn new(
        runs: &'a Runs,
        data: &'a MapData<'a>,
        cells: &'a [HashMap<CellKey<'a>, Cell<'a>>],
        contest: Contest,
    ) -> Option<Self> {
        let grid: Grid<Option<Vec<&Cell>>> = data
            .grid
            .filter_map(|cell| cells.iter().map(|run| run.get(&cell.key)).collect());
        let is_in_all = |name: &str| {
            grid.filled()
                .any(|cells| cells.iter().all(|cell| cell.get(name).is_some()))
        };
        let mut common = data.contenders(&|_| true);
        common.retain(|name| is_in_all(name));
        common.first()?;
        let mut competing =
            data.contenders(&|row| contest.admits(row) && common.contains(&&row.algorithm[..]));
        if competing.is_empty() {
            competing.clone_from(&common);
        }
        Some(Self {
            runs,
            data,
            grid,
            common,
            competing,
        })
    }

    /// Of those that every run has tried in this cell.
    fn ranking(&self, cells: &[&'a Cell<'a>], run: usize) -> Ranking<'a> {
        let competes = |row: &Record| {
            self.competing.contains(&&row.algorithm[..])
                && cells.iter().all(|cell| cell.get(&row.algorithm).is_some())
        };
        cells[run].ranking(Metric::Time, competes)
    }

    fn has_changed(&self, cells: &[&'a Cell<'a>], run: usize) -> bool {
        let [first, later] =
            [0, run].map(|run| Vec::from_iter(self.ranking(cells, run).near_lead(NEAR_LEAD)));
        !first.is_empty() && !later.is_empty() && !first.iter().any(|name| later.contains(name))
    }

    /// The first run's cell is marked if any other differs from it.
    fn winners(&self, run: usize) -> Grid<Option<Winner<'a>>> {
        self.grid.filter_map(|cells| {
            let mut others = (1..cells.len()).filter(|&other| run == 0 || other == run);
            let mark = others
                .any(|it| self.has_changed(cells, it))
                .then_some("the winner changed");
            Some(Winner {
                mark,
                ..Winner::of(&self.ranking(cells, run))?
            })
        })
    }

    /// From the greatest gain to the greatest loss.
    fn changes(&self, run: usize) -> Vec<Change<'a>> {
        let winners = [0, run].map(|run| self.winners(run));
        let change = |&name: &&'a str| {
            let ratio = |cells: &Vec<&Cell>| {
                Some(cells[0].get(name)?.time()?.value / cells[run].get(name)?.time()?.value)
            };
            Some(Change {
                name,
                speed: geometric_mean(self.grid.filled().filter_map(ratio))?,
                wins: winners
                    .each_ref()
                    .map(|map| map.filled().filter(|it| it.leaders[0] == name).count()),
            })
        };
        sorted_by(self.common.iter().filter_map(change), |it| -it.speed)
    }

    fn speed_title(&self, run: usize) -> String {
        format!("Speed in {} ÷ speed in A", self.runs.all[run].letter)
    }

    fn tables(&self, run: usize) -> [Table; 2] {
        let letter = self.runs.all[run].letter;
        let change = |cells: &Vec<&'a Cell<'a>>| {
            let [first, later] =
                [0, run].map(|run| Some(self.ranking(cells, run).winner()?.name()));
            Some(if self.has_changed(cells, run) {
                format!("{} > {}", first?, later?)
            } else {
                "·".to_owned()
            })
        };
        let title = self
            .data
            .title(&format!("Winners that changed from A to {letter}"));
        let mut changed = Table::of_grid(title, &self.grid.filter_map(change));
        changed.note = "“a > b”: b has taken the place of a.".to_owned();
        let columns = [
            "speed ratio".to_owned(),
            "cells won in A".to_owned(),
            format!("cells won in {letter}"),
        ];
        let mut speeds = Table::new(
            self.data.title(&self.speed_title(run)),
            "contender",
            columns,
        );
        speeds.note = "Geometric mean over the cells.".to_owned();
        for Change { name, speed, wins } in self.changes(run) {
            speeds.add_row(
                name,
                [
                    format::ratio(speed),
                    wins[0].to_string(),
                    wins[1].to_string(),
                ],
            );
        }
        [changed, speeds]
    }

    /// The winners of most cells, then those furthest from the middle one.
    fn bars(&self, run: usize) -> Bars {
        let changes = self.changes(run);
        let middle = changes.get(changes.len() / 2).map_or(1.0, |it| it.speed);
        let interest = |it: &&Change| {
            -((it.wins[0] + it.wins[1]) as f64 * 1e3 + (it.speed / middle).ln().abs())
        };
        let shown = sorted_by(
            sorted_by(&changes, interest).into_iter().take(MOST_BARS),
            |it| -it.speed,
        );
        let mut title = format!("{}, mean over the cells", self.speed_title(run));
        if shown.len() < changes.len() {
            title += &format!(
                ": {} of {} contenders, whose median is {}",
                shown.len(),
                changes.len(),
                format::ratio(middle)
            );
        }
        let bar = |change: &Change| Bar {
            name: change.name.to_owned(),
            ratio: change.speed,
            figure: format::ratio(change.speed),
            remark: match change.wins {
                [0, 0] => String::new(),
                [before, after] => format!("cells won: {before} → {after}"),
            },
        };
        Bars {
            title,
            bars: shown.into_iter().map(bar).collect(),
        }
    }

    /// Sentences on the contenders of one run that have no part in the comparison.
    fn left_out(&self, run: usize) -> impl Iterator<Item = String> {
        let letter = self.runs.all[run].letter;
        let names = |holds: &dyn Fn(&Record) -> bool| {
            let rows = self
                .grid
                .filled()
                .flat_map(|cells| &cells[run].records)
                .filter(|row| holds(row));
            Some(some_of(&distinct(rows.map(|row| &row.algorithm)))).filter(|it| !it.is_empty())
        };
        let lone = names(&|row| !self.common.contains(&&row.algorithm[..]));
        let failed = names(&|row| row.status.is_failure());
        let faster = self.grid.filled().filter_map(|cells| {
            let (shown, best) = (
                self.ranking(cells, run).winner()?,
                cells[run].ranking(Metric::Time, |_| true).winner()?,
            );
            (best.cost.high < shown.cost.low).then_some(best.name())
        });
        let faster = Vec::from_iter(faster);
        let sentences = [
            lone.map(|names| {
                format!("Not compared, since another run lacks them: {names} in {letter}.")
            }),
            failed.map(|names| format!("Left out where they failed in {letter}: {names}.")),
            faster.first().map(|_| {
                format!(
                    "Not on the map, but faster in {} of the cells of {letter}: {}.",
                    faster.len(),
                    some_of(&distinct(&faster))
                )
            }),
        ];
        sentences.into_iter().flatten()
    }

    fn chart(&self) -> SmallMaps {
        let (runs, cells) = (&self.runs.all, self.grid.filled().count());
        let map = |run: usize| {
            let title = format!("{}: {}", runs[run].letter, runs[run].label);
            winners::map(title, &self.winners(run), Vec::new())
        };
        let maps: Vec<Map> = (0..runs.len()).map(map).collect();
        let counts = (1..runs.len()).map(|run| {
            let changed = self
                .grid
                .filled()
                .filter(|cells| self.has_changed(cells, run))
                .count();
            format!(
                "{changed} of the {cells} cells from A to {}",
                runs[run].letter
            )
        });
        let mut remarks = vec![
            self.data.title(&format!(
                "The winner changed in {}",
                join(counts, ", and in ")
            )) + ".",
        ];
        remarks.extend(self.runs.caveats.iter().cloned());
        remarks.extend((0..runs.len()).flat_map(|run| self.left_out(run)));
        let cpus = distinct(
            runs.iter()
                .map(|run| run.results.cpu().unwrap_or("CPU not recorded")),
        );
        let caption = vec![
            format!(
                "{}; one thread; {}; {}. {}",
                cpus.join(" and "),
                self.data.texts,
                self.data.workload.summary(),
                self.data.rows_explained()
            ),
            format!(
                "On the maps: {}. {} A winner counts as changed only if no contender ties for the lead, or is within 5% of it, in both runs; other differences between the maps may be noise.",
                named(&self.competing),
                winners::names_explained(&maps)
            ),
        ];
        SmallMaps {
            title: self.data.title("The fastest algorithm in each run"),
            maps,
            legends_apart: false,
            bars: (1..runs.len()).map(|run| self.bars(run)).collect(),
            remarks,
            caption,
        }
    }
}
