//! An algorithm's tables, as a trace shows them.

use std::collections::BTreeSet;

pub(crate) struct TraceTable {
    title: &'static str,
    rows: Vec<Vec<String>>,
}

/// The pattern's distinct bytes, each after its name.
fn named_bytes(pattern: &[u8]) -> impl Iterator<Item = (String, u8)> {
    let name = |byte: u8| {
        if byte == b' ' {
            "space".to_owned()
        } else {
            byte.escape_ascii().to_string()
        }
    };
    BTreeSet::from_iter(pattern.iter().copied())
        .into_iter()
        .map(move |byte| (name(byte), byte))
}

impl TraceTable {
    pub(crate) fn new(title: &'static str, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            title,
            rows: rows.into_iter().collect(),
        }
    }

    /// A value for each byte of the pattern, and the one that all other bytes share.
    pub(crate) fn by_byte<T: ToString>(
        title: &'static str,
        pattern: &[u8],
        value: impl Fn(u8) -> T,
    ) -> Self {
        let other = (0..=u8::MAX)
            .find(|byte| !pattern.contains(byte))
            .map(|byte| ("others".to_owned(), byte));
        Self::new(
            title,
            named_bytes(pattern)
                .chain(other)
                .map(|(name, byte)| vec![name, value(byte).to_string()]),
        )
    }

    /// Rows of values under the numbers from 0, which count `what`.
    pub(crate) fn by_number(
        title: &'static str,
        what: &str,
        rows: Vec<(String, Vec<String>)>,
    ) -> Self {
        let numbers = (0..rows.first().map_or(0, |row| row.1.len())).map(|i| i.to_string());
        let rows = [(what.to_owned(), numbers.collect())]
            .into_iter()
            .chain(rows);
        Self::new(
            title,
            rows.map(|(name, values)| [vec![name], values].concat()),
        )
    }

    /// The transitions of an automaton with a state for each length of prefix.
    pub(crate) fn transitions(
        title: &'static str,
        pattern: &[u8],
        target: impl Fn(usize, u8) -> String,
    ) -> Self {
        let row = |(name, byte)| {
            (
                name,
                (0..=pattern.len())
                    .map(|state| target(state, byte))
                    .collect(),
            )
        };
        Self::by_number(title, "state", named_bytes(pattern).map(row).collect())
    }

    pub(crate) fn render(&self) -> String {
        let width = |column: usize| {
            self.rows
                .iter()
                .map(|row| row[column].len())
                .max()
                .unwrap_or(0)
        };
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .enumerate()
                .map(|(column, cell)| format!("  {cell:>0$}", width(column)));
            cells.collect::<String>().trim_end().to_owned() + "\n"
        };
        format!(
            "{}\n{}",
            self.title,
            self.rows.iter().map(line).collect::<String>()
        )
    }
}
