//! A comparison as text or Markdown.

use super::agreement::Agreement;
use super::change::{Change, rank};
use super::comparison::Comparison;
use super::drift::Gauge;
use super::verdict::{Judgement, Verdict};
use crate::harness::results::words::join;

/// Cells listed for one algorithm, so that the report fits a pull request's comment.
const MAX_CELLS_LISTED: usize = 5;

/// The markup of a printed comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Markup {
    /// Aligned columns for a terminal
    Text,
    /// Tables for a pull request
    #[value(alias = "md")]
    Markdown,
}

impl Comparison {
    /// The change of each algorithm, the cells that regressed, the maps' agreement and the verdict.
    pub fn print(&self, format: Markup) -> String {
        let algorithms = || self.algorithms.iter();
        let regressions = algorithms().flat_map(|it| self.regressions(it));
        let doubts = algorithms().flat_map(|it| self.doubts(it));
        let parts = [
            format.table(
                [
                    "algorithm",
                    "cells",
                    "search time",
                    "set-up time",
                    "verdict",
                ],
                algorithms().map(summary),
            ),
            format.table(["regression in", "change", "cell"], regressions),
            format.table(
                ["too noisy to tell", "change", "detectable", "cell"],
                doubts,
            ),
            format.table(
                [
                    "map",
                    "cells",
                    "same winner",
                    "same or tied",
                    "shown as ties",
                ],
                self.agreements.iter().map(agreement),
            ),
            self.drift(),
            self.sensitivity(),
            Some(self.conclusion(format)),
        ];
        join(parts.into_iter().flatten(), "\n")
    }

    fn regressions(&self, it: &Judgement) -> Vec<[String; 3]> {
        let row = |cell: &str, what: String| [it.name.clone(), what, cell.to_owned()];
        let broken = (it.broken.iter()).map(|(cell, status)| row(cell, status.to_string()));
        let slower = self.standard.cells_judged(&it.cells, Verdict::Slower);
        shortened(broken.chain(slower.map(|(cell, change)| row(cell, percent(change.ratio)))))
    }

    fn doubts(&self, it: &Judgement) -> Vec<[String; 4]> {
        if it.verdict != Verdict::Inconclusive {
            return Vec::new();
        }
        let row = |(cell, change): (&str, Change)| {
            let [ratio, detectable] = [change.ratio, self.standard.detectable(change)].map(percent);
            [it.name.clone(), ratio, detectable, cell.to_owned()]
        };
        let mean = (it.search).filter(|&mean| self.standard.of_mean(mean) == Verdict::Inconclusive);
        let mean = mean.map(|mean| ("the mean of all", mean));
        let cells = self.standard.cells_judged(&it.cells, Verdict::Inconclusive);
        shortened(mean.into_iter().chain(cells).map(row))
    }

    fn drift(&self) -> Option<String> {
        let drift = self.standard.drift;
        let [least, most] = [drift.least, drift.most].map(percent);
        let what = match drift.source {
            Gauge::References => format!("reference workloads changed by {least} and {most}"),
            Gauge::Peers => format!("peers' time changed by {most}"),
            Gauge::Unknown => return None,
        };
        Some(format!(
            "The {what}; the figures allow for that, cell by cell.\n"
        ))
    }

    fn sensitivity(&self) -> Option<String> {
        let range = |changes: Vec<Change>| {
            let ratios = changes.iter().map(|&it| self.standard.detectable(it));
            Some([rank(ratios.clone(), 0.5)?, ratios.reduce(f64::max)?].map(percent))
        };
        let algorithms = || self.algorithms.iter();
        let [mean, worst_mean] = range(algorithms().filter_map(|it| it.search).collect())?;
        let cells = algorithms().flat_map(|it| &it.cells);
        let [cell, worst_cell] = range(cells.map(|it| it.1).collect())?;
        Some(format!(
            "The smallest detectable slowdown is {mean} in a typical algorithm's mean ({worst_mean} in the \
             noisiest), and {cell} in a typical single cell ({worst_cell} in the noisiest).\n"
        ))
    }

    fn conclusion(&self, format: Markup) -> String {
        let names =
            |names: &mut dyn Iterator<Item = &str>| join(names.map(|it| format.escape(it)), ", ");
        let (regressed, inconclusive) = (
            names(&mut self.regressed()),
            names(&mut self.inconclusive()),
        );
        let threshold = format!("at a threshold of {}%", self.threshold_percent);
        if !regressed.is_empty() {
            format!("Regression {threshold}: {regressed}.\n")
        } else if !inconclusive.is_empty() {
            format!("No regression {threshold}, but the data cannot tell for: {inconclusive}.\n")
        } else {
            format!("No regression {threshold}.\n")
        }
    }
}

fn percent(ratio: f64) -> String {
    format!("{:+.1}%", (ratio - 1.0) * 100.0)
}

fn summary(it: &Judgement) -> [String; 5] {
    let verdict = match it.verdict {
        Verdict::Unchanged => "unchanged",
        Verdict::Faster => "faster",
        Verdict::NotSlower => "not slower",
        Verdict::Inconclusive => "inconclusive",
        Verdict::Slower => "SLOWER",
        Verdict::Broken => "BROKEN",
        Verdict::New => "new",
        Verdict::Missing => "missing",
        Verdict::Revised => "changed its meaning",
        Verdict::NotCompared => "not compared",
    };
    let [search, build] = [it.search.map(|mean| mean.ratio), it.build]
        .map(|ratio| ratio.map(percent).unwrap_or_default());
    [
        it.name.clone(),
        it.cells.len().to_string(),
        search,
        build,
        verdict.to_owned(),
    ]
}

/// The first of one algorithm's rows, and then one that counts the rest.
fn shortened<const N: usize>(rows: impl Iterator<Item = [String; N]>) -> Vec<[String; N]> {
    let mut rows = Vec::from_iter(rows);
    if let Some(unlisted @ 1..) = rows.len().checked_sub(MAX_CELLS_LISTED) {
        rows.truncate(MAX_CELLS_LISTED + 1);
        let last = &mut rows[MAX_CELLS_LISTED];
        last[1..].fill(String::new());
        last[N - 1] = format!("and {unlisted} more");
    }
    rows
}

fn agreement(map: &Agreement) -> [String; 5] {
    let share = |count: usize, of: usize| format!("{:.1}%", 100.0 * count as f64 / of as f64);
    [
        map.map.to_owned(),
        map.cells.to_string(),
        share(map.same_winner, map.cells),
        share(map.same_winner + map.tied_winners, map.cells),
        share(map.ties, 2 * map.cells),
    ]
}

impl Markup {
    /// Keeps a name plain text.
    fn escape(self, text: &str) -> String {
        let escape = |c: char| match (self, c) {
            (_, c) if c.is_control() => " ".to_owned(),
            (Self::Markdown, '<') => "&lt;".to_owned(),
            (Self::Markdown, '>') => "&gt;".to_owned(),
            (Self::Markdown, '&') => "&amp;".to_owned(),
            (Self::Markdown, '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$') => {
                format!("\\{c}")
            }
            _ => c.to_string(),
        };
        text.chars().map(escape).collect()
    }

    /// Columns of figures are set flush right. `None` of no rows.
    fn table<const N: usize>(
        self,
        header: [&str; N],
        rows: impl Iterator<Item = [String; N]>,
    ) -> Option<String> {
        let rows = Some(Vec::from_iter(rows)).filter(|rows| !rows.is_empty())?;
        let is_figure =
            |cell: &str| cell.is_empty() || cell.trim_end_matches('%').parse::<f64>().is_ok();
        let figures: [bool; N] = std::array::from_fn(|i| rows.iter().all(|row| is_figure(&row[i])));
        let mut lines = vec![header.map(str::to_owned)];
        if self == Self::Markdown {
            lines.push(figures.map(|figure| if figure { "--:" } else { ":--" }.to_owned()));
        }
        lines.extend(
            rows.into_iter()
                .map(|row| row.map(|cell| self.escape(&cell))),
        );
        let widths: [usize; N] = std::array::from_fn(|i| {
            lines
                .iter()
                .map(|line| line[i].chars().count())
                .max()
                .unwrap_or(0)
        });
        let print = |line: &[String; N]| {
            let cells = (0..N).map(|i| {
                let (cell, width) = (&line[i], widths[i]);
                if figures[i] {
                    format!("{cell:>width$}")
                } else {
                    format!("{cell:<width$}")
                }
            });
            match self {
                Self::Text => format!("{}\n", join(cells, "  ").trim_end()),
                Self::Markdown => format!("| {} |\n", join(cells, " | ")),
            }
        };
        Some(lines.iter().map(print).collect())
    }
}
