//! A table of plain text, written for a terminal or as Markdown.

use super::arrange::across;
use super::chart::Grid;
use super::map_data::MapData;
use super::{escape, format};
use crate::harness::results::{Record, Status};

/// What stands where there is no figure.
pub const MISSING: &str = "–";

/// A wider table continues below, with its first column repeated.
const TERMINAL_WIDTH: usize = 100;
const GAP: &str = "  ";

/// Every row is as long as the header.
#[derive(Clone, serde::Serialize)]
pub struct Table {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Sentences under the table.
    pub note: String,
}

impl Table {
    /// `first` heads the column that names the rows.
    pub fn new(
        title: impl Into<String>,
        first: &str,
        others: impl IntoIterator<Item: ToString>,
    ) -> Self {
        let mut header = vec![first.to_owned()];
        header.extend(others.into_iter().map(|it| it.to_string()));
        Self {
            title: title.into(),
            header,
            rows: Vec::new(),
            note: String::new(),
        }
    }

    /// A cell that is `None` shows as [`MISSING`].
    pub fn add_row(&mut self, name: &str, cells: impl IntoIterator<Item: Into<Option<String>>>) {
        let mut row = vec![name.to_owned()];
        for cell in cells {
            row.push(cell.into().unwrap_or_else(|| MISSING.to_owned()));
        }
        self.rows.push(row);
    }

    /// The same, unless every figure is missing.
    pub fn add_figures(&mut self, name: &str, figures: Vec<Option<String>>) {
        if figures.iter().any(Option::is_some) {
            self.add_row(name, figures);
        }
    }

    /// A grid with its rows in the order of the map.
    pub fn of_grid(title: String, grid: &Grid<Option<String>>) -> Self {
        let columns = grid.columns.iter().map(|column| column.label.as_str());
        let mut table = Self::new(title, grid.x_symbol, columns);
        for (name, cells) in grid.row_names().iter().zip(&grid.cells) {
            table.add_row(name, cells.clone());
        }
        table.rows[..grid.rows.len()].reverse();
        table
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }

    fn width(&self, column: usize) -> usize {
        self.lines()
            .map(|line| line[column].chars().count())
            .max()
            .unwrap_or(0)
    }

    /// Columns of figures are aligned to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        let figure = |cell: &str| {
            let is_failure = Status::ALL
                .iter()
                .any(|it| it.is_failure() && it.name() == cell);
            cell == MISSING || is_failure || cell.starts_with(|first: char| first.is_ascii_digit())
        };
        column > 0 && self.rows.iter().all(|row| figure(&row[column]))
    }

    /// Splits the columns evenly into the fewest blocks that fit `room` characters.
    pub fn blocks(&self, room: usize) -> Vec<Vec<usize>> {
        let columns = Vec::from_iter(1..self.header.len());
        let split = |count: usize| -> Vec<Vec<usize>> {
            columns
                .chunks(columns.len().div_ceil(count))
                .map(|block| [&[0], block].concat())
                .collect()
        };
        let fits = |block: &Vec<usize>| {
            block.len() == 2
                || block
                    .iter()
                    .map(|&column| self.width(column) + GAP.len())
                    .sum::<usize>()
                    <= room + GAP.len()
        };
        (1..=columns.len())
            .map(split)
            .find(|blocks| blocks.iter().all(fits))
            .unwrap_or_default()
    }

    pub fn text(&self) -> String {
        let block = |block: &Vec<usize>| -> String {
            let columns: Vec<_> = block
                .iter()
                .map(|&column| (column, self.width(column)))
                .collect();
            let line = |line: &Vec<String>| {
                let cells = columns.iter().map(|&(column, width)| {
                    format!("{:width$}{GAP}", escape::printable(&line[column]))
                });
                cells.collect::<String>().trim_end().to_owned() + "\n"
            };
            self.lines().map(line).collect()
        };
        let blocks: Vec<String> = self.blocks(TERMINAL_WIDTH).iter().map(block).collect();
        let text = format!(
            "{}\n{}{}",
            escape::printable(&self.title),
            blocks.join("\n"),
            self.note
        );
        text.trim_end().to_owned() + "\n"
    }

    pub fn markdown(&self) -> String {
        let line = |cells: &Vec<String>| {
            let cells: Vec<String> = cells.iter().map(|cell| escape::markdown(cell)).collect();
            format!("| {} |\n", cells.join(" | "))
        };
        let rule = (0..self.header.len()).map(|column| {
            if self.is_numeric(column) {
                "--:|"
            } else {
                "---|"
            }
        });
        let text = format!(
            "## {}\n\n{}|{}\n{}\n{}",
            escape::markdown(&self.title),
            line(&self.header),
            rule.collect::<String>(),
            self.rows.iter().map(line).collect::<String>(),
            escape::markdown(&self.note),
        );
        text.trim_end().to_owned() + "\n"
    }
}

/// A Markdown file of `tables`, which were measured under `conditions`.
pub fn markdown_file(title: &str, conditions: &str, tables: &[Table]) -> String {
    let tables: String = tables
        .iter()
        .map(|table| format!("\n{}", table.markdown()))
        .collect();
    format!("# {title}\n\n{}\n{tables}", escape::markdown(conditions))
}

/// For each text, every contender's speed in every column.
pub fn throughputs(data: &MapData) -> impl Iterator<Item = Table> {
    let speed = |record: &Record| match record.gb_per_s() {
        None if record.status.is_failure() => Some(record.status.to_string()),
        speed => speed.map(format::number),
    };
    data.text_rows().map(move |(corpus, name, cells)| {
        let title = data.title(&format!("Throughput in GB/s on {name}"));
        let lengths = cells.iter().map(|cell| across(&cell.key));
        let mut table = Table::new(title, data.grid.x_symbol, lengths);
        for name in data.contenders(&|record| record.corpus == corpus) {
            table.add_row(name, cells.iter().map(|cell| speed(cell.get(name)?)));
        }
        let mut records = cells.iter().flat_map(|cell| &cell.records);
        if records.any(|it| it.sampling.is_some()) {
            table.note = "The slowest contenders were timed on a part of the work.".to_owned();
        }
        table
    })
}
