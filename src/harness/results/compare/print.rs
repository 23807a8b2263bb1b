//! A comparison as text or Markdown.

use super::agreement::Agreement;
use super::comparison::Comparison;
use super::verdict::{Change, Judgement, Verdict};
use crate::harness::results::words::{join, percent};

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
    /// Every figure, for other programs
    Json,
}

impl Comparison {
    /// The change of each algorithm, the cells that regressed, the maps' agreement and the verdict.
    pub fn print(&self, format: Markup) -> String {
        if format == Markup::Json {
            return format!("{:#}\n", self.json());
        }
        let algorithms = || self.algorithms.iter();
        let regressions = algorithms().flat_map(|it| self.regressions(it));
        let doubts = algorithms().flat_map(|it| self.doubts(it));
        let tables = [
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
        ];
        let remarks = self.remarks.iter().map(|remark| format!("{remark}\n"));
        let parts = tables.into_iter().flatten().chain(remarks);
        join(parts.chain([self.conclusion(format)]), "\n")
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

    fn conclusion(&self, format: Markup) -> String {
        let names =
            |names: &mut dyn Iterator<Item = &str>| join(names.map(|it| format.escape(it)), ", ");
        let (regressed, inconclusive) = (
            names(&mut self.regressed()),
            names(&mut self.inconclusive()),
        );
        let threshold = format!("at a threshold of {}%", self.standard.threshold_percent);
        if !regressed.is_empty() {
            format!("Regression {threshold}: {regressed}.\n")
        } else if !inconclusive.is_empty() {
            format!("No regression {threshold}, but the data cannot tell for: {inconclusive}.\n")
        } else {
            format!("No regression {threshold}.\n")
        }
    }
}

fn summary(it: &Judgement) -> [String; 5] {
    let [search, build] = [it.search.map(|mean| mean.ratio), it.build]
        .map(|ratio| ratio.map(percent).unwrap_or_default());
    [
        it.name.clone(),
        it.cells.len().to_string(),
        search,
        build,
        it.verdict.name().to_owned(),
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
                Self::Markdown => format!("| {} |\n", join(cells, " | ")),
                _ => format!("{}\n", join(cells, "  ").trim_end()),
            }
        };
        Some(lines.iter().map(print).collect())
    }
}
