//! The tables of headline ratios, for single patterns and for sets.

use super::format;
use super::ratio::{Ratio, geometric_mean};
use super::table::Table;
use crate::harness::results::{AUTO, Cell, CellKey, Record};
use crate::order::sorted_by;

pub type Rivals<'a> = &'a dyn Fn(&Record) -> bool;
pub const PEERS: Rivals = &|record| record.peer;
pub const OURS: Rivals = &|record| !record.peer;
/// Which cells count.
pub type Counted<'a> = &'a dyn Fn(&CellKey) -> bool;
pub const EVERY_CELL: Counted = &|_| true;

/// The generated texts that are most like users' own, and so have figures apart.
const APART: [(&str, &str); 2] = [("dna", "synthetic DNA"), ("english", "synthetic English")];

/// What is said of some ratios, and its name.
struct Statistic(&'static str, fn(Vec<f64>) -> Option<f64>);
const MEAN: Statistic = Statistic("mean", geometric_mean);
const WORST: Statistic = Statistic("worst cell", |it| it.into_iter().reduce(f64::min));

impl Statistic {
    fn of(&self, cells: &[&Cell], name: &str, rivals: Rivals, counted: Counted) -> Option<String> {
        let cells = cells.iter().filter(|cell| counted(&cell.key));
        let ratios = cells.filter_map(|cell| Some(Ratio::of(cell, name, rivals)?.value));
        self.1(ratios.collect()).map(format::ratio)
    }
}

/// A table with a column for each group of texts.
pub struct Ratios<'a> {
    groups: Vec<Vec<&'a Cell<'a>>>,
    pub table: Table,
}

impl<'a> Ratios<'a> {
    pub fn new(title: &str, note: &str, groups: Vec<(String, Vec<&'a Cell<'a>>)>) -> Self {
        let (names, groups): (Vec<_>, _) = groups.into_iter().unzip();
        let mut table = Table::new(title, "speed ratio", names);
        table.note = note.to_owned();
        Self { groups, table }
    }

    /// Adds the row "`name` ÷ `over`", for `name` against the fastest of `rivals`, unless they never met.
    pub fn add_mean(&mut self, name: &str, over: &str, rivals: Rivals, counted: Counted) {
        let figure = |cells: &Vec<_>| MEAN.of(cells, name, rivals, counted);
        let figures = self.groups.iter().map(figure).collect();
        self.table.add_figures(&format!("{name} ÷ {over}"), figures);
    }

    /// Adds a row for the mean and one for the worst cell.
    pub fn add_both(&mut self, name: &str, over: &str, rivals: Rivals, counted: Counted) {
        for statistic in [MEAN, WORST] {
            let figure = |cells: &Vec<_>| statistic.of(cells, name, rivals, counted);
            let figures = self.groups.iter().map(figure).collect();
            let label = format!("{name} ÷ {over}, {}", statistic.0);
            self.table.add_figures(&label, figures);
        }
    }

    /// The same for `auto`, in DNA alone and in English alone.
    pub fn add_texts_apart(&mut self, over: &str, rivals: Rivals, counted: Counted) {
        for (corpus, name) in APART {
            let counted = |key: &CellKey| key.corpus == corpus && counted(key);
            self.add_both(AUTO, &format!("{over} in {name}"), rivals, &counted);
        }
    }
}

/// A row for each named group of cells, on `auto` against the fastest of `rivals`.
pub fn workloads(title: &str, groups: &[(String, Vec<&Cell>)], rivals: Rivals) -> Table {
    let header = [MEAN.0, WORST.0, "cells lost"].map(str::to_owned);
    let apart = APART.map(|(_, name)| format!("mean in {name}"));
    let mut table = Table::new(title, "workload", header.into_iter().chain(apart));
    table.note = "Means are geometric. A cell is lost if auto is slower and the confidence intervals do not overlap.".to_owned();
    for (name, cells) in groups {
        let ratios = Vec::from_iter(
            cells
                .iter()
                .filter_map(|cell| Ratio::of(cell, AUTO, rivals)),
        );
        if ratios.is_empty() {
            continue;
        }
        let lost = ratios.iter().filter(|it| it.value < 1.0 && !it.tie).count();
        let mut row = Vec::from([MEAN, WORST].map(|it| it.of(cells, AUTO, rivals, EVERY_CELL)));
        row.push(Some(format!("{lost} of {}", ratios.len())));
        for (corpus, _) in APART {
            row.push(MEAN.of(cells, AUTO, rivals, &|key| key.corpus == corpus));
        }
        table.add_row(name, row);
    }
    table
}

/// The named cells in which `auto` was the slower, worst first. It has no rows if there are no cells.
pub fn losses(title: &str, ratios: Vec<(String, Ratio)>) -> Table {
    let columns = ["faster library", "auto ÷ library", "verdict"];
    let mut table = Table::new(title, "cell", columns);
    let lost = ratios.iter().filter(|(_, ratio)| ratio.value < 1.0);
    for (name, Ratio { value, rival, tie }) in sorted_by(lost, |(_, ratio)| ratio.value) {
        let verdict = if *tie { "tie" } else { "loss" };
        let cells = [&rival.algorithm, &format::ratio(*value), verdict];
        table.add_row(name, cells.map(str::to_owned));
    }
    if !table.rows.is_empty() {
        table.note = "In a tie, the confidence intervals overlap.".to_owned();
    } else if !ratios.is_empty() {
        table.add_row("none", [None, None, None]);
    }
    table
}
