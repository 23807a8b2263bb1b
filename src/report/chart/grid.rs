//! The shape that maps, tables and the HTML page share.

use super::axis::Tick;

/// A row with a name instead of a place of its own on the y axis, such as a real text.
#[derive(Clone, Debug)]
pub struct Strip {
    pub name: String,
    /// A word that belongs before the name, such as "synthetic", and is small print on a map.
    pub qualifier: Option<&'static str>,
    /// Where it is marked on the y axis, if that is known, and how that is written.
    pub value: Option<f64>,
    pub value_label: String,
}

impl Strip {
    pub fn full_name(&self) -> String {
        match self.qualifier {
            Some(qualifier) => format!("{qualifier} {}", self.name),
            None => self.name.clone(),
        }
    }
}

/// Cells over two axes of ascending, positive values.
#[derive(Clone, Debug)]
pub struct Grid<T> {
    pub x_title: String,
    pub y_title: String,
    /// Short names of the axes, as in `m = 8`.
    pub x_symbol: &'static str,
    pub y_symbol: &'static str,
    pub columns: Vec<Tick>,
    pub rows: Vec<Tick>,
    pub strips: Vec<Strip>,
    /// What the values of the strips are, for a map that shows them.
    pub strips_note: Option<&'static str>,
    /// The cells of each of `rows`, then of each of `strips`.
    pub cells: Vec<Vec<T>>,
}

impl<T> Grid<T> {
    /// Whether it has cells between those of the measured grid, so that its borders can be smooth.
    pub fn is_traced(&self) -> bool {
        !self.columns.iter().chain(&self.rows).all(Tick::is_labelled)
    }

    /// The name of each row of `cells`.
    pub fn row_names(&self) -> Vec<String> {
        let rows = self
            .rows
            .iter()
            .map(|row| format!("{} = {}", self.y_symbol, row.label));
        rows.chain(self.strips.iter().map(|strip| strip.full_name()))
            .collect()
    }
}

impl<T> Grid<Option<T>> {
    /// The cells that are not holes.
    pub fn filled(&self) -> impl Iterator<Item = &T> {
        self.cells.iter().flatten().flatten()
    }

    /// Without the outer columns and rows that are all holes, unless there is nothing else.
    pub fn trimmed(mut self) -> Self {
        let span = |count: usize, is_used: &dyn Fn(&usize) -> bool| {
            Some((0..count).find(is_used)?..(0..count).rfind(is_used)? + 1)
        };
        let cells = &self.cells;
        let columns = span(self.columns.len(), &|&i| {
            cells.iter().any(|row| row[i].is_some())
        });
        let rows = span(self.rows.len(), &|&i| cells[i].iter().any(Option::is_some));
        if let Some(rows) = rows {
            self.cells.drain(rows.end..self.rows.len());
            self.cells.drain(..rows.start);
            self.rows = self.rows[rows].to_vec();
        }
        if let Some(columns) = columns {
            for row in &mut self.cells {
                *row = row.drain(columns.clone()).collect();
            }
            self.columns = self.columns[columns].to_vec();
        }
        self
    }

    /// The same grid with `convert` applied to each cell. Holes stay holes.
    pub fn filter_map<'a, U>(&'a self, convert: impl Fn(&'a T) -> Option<U>) -> Grid<Option<U>> {
        let convert_row = |row: &'a Vec<Option<T>>| {
            row.iter()
                .map(|cell| cell.as_ref().and_then(&convert))
                .collect()
        };
        Grid {
            x_title: self.x_title.clone(),
            y_title: self.y_title.clone(),
            x_symbol: self.x_symbol,
            y_symbol: self.y_symbol,
            columns: self.columns.clone(),
            rows: self.rows.clone(),
            strips: self.strips.clone(),
            strips_note: self.strips_note,
            cells: self.cells.iter().map(convert_row).collect(),
        }
    }
}
