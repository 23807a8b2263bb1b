//! The HTML report: one file that holds its data, style, script and charts.

use serde::Serialize;
use serde_json::json;

use super::chart::{Colour, Grid};
use super::map_data::MapData;
use super::table::Table;
use super::{escape, format};
use crate::harness::results::{Cell, Contest, Metric, Record, Results, Status, Workload};
use crate::order::ascending;

/// A contender's result in one cell.
#[derive(Serialize)]
pub struct Score {
    pub name: String,
    /// The cost, then the bounds of its interval; or none, for the reason in `status`.
    pub cost: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<&'static str>,
    /// Whether the cost comes from a batch of another size.
    #[serde(rename = "extrapolated", skip_serializing_if = "std::ops::Not::not")]
    pub is_extrapolated: bool,
    /// A text for each of [`InteractiveMap::details`].
    pub details: Vec<String>,
}

/// One cell of an [`InteractiveMap`].
#[derive(Serialize)]
pub struct Scores {
    /// A cost is shown as `cost / scale`, or as `scale / cost` on a map of rates.
    pub scale: f64,
    pub scores: Vec<Score>,
}

/// A map on which the reader chooses the contenders and looks into cells.
pub struct InteractiveMap {
    pub workload: Workload,
    pub title: String,
    /// What is minimised, and the unit in which it is shown.
    pub cost: &'static str,
    pub unit: &'static str,
    pub is_rate: bool,
    /// Headings of further columns in a cell's ranking.
    pub details: Vec<&'static str>,
    pub caption: String,
    pub grid: Grid<Option<Scores>>,
    /// Named sets of contenders. The map opens on the first.
    pub presets: Vec<(&'static str, Vec<String>)>,
    /// Shown below the map.
    pub table: Option<Table>,
}

impl InteractiveMap {
    /// It opens on the contenders of the map of `all`.
    pub fn of(data: &MapData, metric: Metric, all: Contest) -> Self {
        let timed = metric == Metric::Time;
        let score = |record: &Record| {
            let cost = metric
                .cost(record)
                .map(|cost| [cost.value, cost.low, cost.high]);
            let details = match metric {
                Metric::Time => vec![
                    record.build_ns.map(|ns| format::duration(ns as f64)),
                    record.memory_bytes.map(format::bytes),
                ],
                Metric::Reads => vec![record.windows.map(|windows| windows.to_string())],
            };
            Score {
                name: escape::printable(&record.algorithm),
                cost,
                status: cost.is_none().then(|| match record.status {
                    Status::Ok => "no result",
                    other => other.name(),
                }),
                is_extrapolated: false,
                details: details.into_iter().map(Option::unwrap_or_default).collect(),
            }
        };
        let listed = data.contenders(&|record| timed || metric.cost(record).is_some());
        let scores = |cell: &Cell| {
            let records = cell
                .records
                .iter()
                .filter(|record| listed.contains(&record.algorithm.as_str()));
            Some(Scores {
                scale: cell.key.text_bytes as f64,
                scores: records.copied().map(score).collect(),
            })
        };
        let texts = &data.texts;
        let (cost, unit, details, caption) = match metric {
            Metric::Time => (
                "time",
                "GB/s",
                vec!["set-up", "memory"],
                data.conditions(texts),
            ),
            Metric::Reads => (
                "reads",
                "reads per byte",
                vec!["windows"],
                format!("Counted, not timed; {texts}."),
            ),
        };
        let mut interactive = Self {
            workload: data.workload,
            title: format!(
                "{}{}: {texts}",
                if timed { "Search time" } else { "Bytes read" },
                data.patterns.in_title()
            ),
            cost,
            unit,
            is_rate: timed,
            details,
            caption: format!("{caption} {}", data.rows_explained()),
            grid: data.grid.filter_map(scores),
            presets: Vec::new(),
            table: None,
        };
        for (name, group) in [
            ("Ours", Contest::Ours),
            ("Scalar", Contest::Scalar),
            ("Textbook", Contest::Textbook),
            ("Classic", Contest::Classic),
            ("Peers", Contest::Peers),
        ] {
            interactive.add_preset(name, &data.contenders(&|record| group.admits(record)));
        }
        if all == Contest::Everyone {
            // The page adds its own button for everyone.
            interactive.presets.clear();
        }
        interactive
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        self.grid
            .filled()
            .flat_map(|cell| &cell.scores)
            .map(|score| &score.name)
    }

    /// Adds a button that chooses `names`, unless none of them is on the map.
    pub fn add_preset(&mut self, title: &'static str, names: &[&str]) {
        let names = names.iter().map(|name| escape::printable(name));
        let names: Vec<String> = names
            .filter(|name| self.names().any(|known| known == name))
            .collect();
        if !names.is_empty() {
            self.presets.push((title, names));
        }
    }

    fn json(&self) -> serde_json::Value {
        let contenders = ascending(self.names()).into_iter().map(|name| {
            let colour = Colour::of(name);
            json!({ "name": name, "fill": colour.to_string(), "ink": colour.ink().to_string() })
        });
        let grid = &self.grid;
        let notes = grid
            .rows
            .iter()
            .map(|_| "")
            .chain(grid.strips.iter().map(|strip| strip.value_label.as_str()));
        let mut rows: Vec<_> = (grid.row_names().iter().zip(notes).zip(&grid.cells).enumerate())
            .map(|(index, ((name, note), cells))| {
                let note = if note.is_empty() { String::new() } else { format!("{} {note}", grid.y_symbol) };
                json!({ "name": escape::printable(name), "note": note, "strip": index >= grid.rows.len(), "cells": cells })
            })
            .collect();
        rows[..grid.rows.len()].reverse();
        json!({
            "workload": self.workload.name(),
            "title": self.title,
            "cost": self.cost,
            "unit": self.unit,
            "isRate": self.is_rate,
            "details": self.details,
            "caption": self.caption,
            "xTitle": grid.x_title,
            "xSymbol": grid.x_symbol,
            "columns": Vec::from_iter(grid.columns.iter().map(|column| &column.label)),
            "rows": rows,
            "contenders": Vec::from_iter(contenders),
            "presets": self.presets,
            "table": self.table,
        })
    }
}

/// The report of one experiment. It needs at least one map.
pub struct Page {
    title: &'static str,
    facts: Vec<(String, String)>,
    pub maps: Vec<InteractiveMap>,
    /// As HTML.
    charts: String,
}

impl Page {
    pub fn new(title: &'static str, results: &Results) -> Self {
        Self {
            title,
            facts: facts(results),
            maps: Vec::new(),
            charts: String::new(),
        }
    }

    /// Only the first chart starts unfolded. One without a `workload` shows them all.
    pub fn add_chart(&mut self, title: &str, workload: Option<Workload>, svg: &str) {
        let open = if self.charts.is_empty() { " open" } else { "" };
        self.charts += &format!(
            "<details{open} data-workload=\"{}\">\n<summary>{}</summary>\n<div class=\"scroll\">{svg}</div></details>\n",
            workload.map_or("", Workload::name),
            escape::html(title)
        );
    }

    pub fn html(&self) -> String {
        let fact = |(name, value): &(String, String)| {
            format!(
                "<dt>{}</dt><dd>{}</dd>\n",
                escape::html(name),
                escape::html(value)
            )
        };
        let maps = serde_json::Value::from_iter(self.maps.iter().map(InteractiveMap::json));
        format!(
            include_str!("page.html"),
            title = self.title,
            style = include_str!("page.css"),
            script = concat!(
                include_str!("page.js"),
                include_str!("save.js"),
                include_str!("address.js")
            ),
            charts = self.charts,
            facts = self.facts.iter().map(fact).collect::<String>(),
            // Without a `<`, no name can end the script element.
            maps = maps.to_string().replace('<', "\\u003c"),
        )
    }
}

/// The machine, the build and the options.
fn facts(results: &Results) -> Vec<(String, String)> {
    let fact = |name: &str, value: &str| (name.to_owned(), value.to_owned());
    let mut facts = vec![fact("CPU", results.cpu().unwrap_or("not recorded"))];
    let Some(run) = &results.run else {
        facts.push(fact(
            "Build and options",
            "not recorded: there was no JSON file beside the CSV",
        ));
        return facts;
    };
    facts.extend([
        fact("System", &run.system),
        fact("Thread pinned", if run.pinned { "yes" } else { "no" }),
        fact("needlemap", &run.version),
        fact("Commit", &run.commit),
        fact("Compiler", &run.compiler),
        fact("Profile", &run.profile),
    ]);
    facts.extend(run.peers.iter().map(|(peer, version)| fact(peer, version)));
    facts.push(fact("--seed", &run.seed.to_string()));
    let options = run
        .options
        .iter()
        .map(|(flag, value)| (flag.trim_start_matches('-'), value));
    facts.extend(
        options
            .filter(|(flag, _)| *flag != "seed")
            .map(|(flag, value)| fact(&format!("--{flag}"), value)),
    );
    facts.retain(|(_, value)| !value.is_empty());
    facts
}
