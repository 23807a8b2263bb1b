//! Reads the rows of a results CSV.

use std::collections::HashMap;
use std::path::Path;

use csv::StringRecord;

use super::columns::{COLUMNS, CsvColumn, Presence};
use super::dialect::{Dialect, column_name, decode};
use crate::harness::results::error::Error;
use crate::harness::results::ranking::CellKey;
use crate::harness::results::record::{Record, Status};
use crate::harness::results::words::join;

/// The rows in the contents of the file at `path`: at least one, and none twice.
pub(in crate::harness) fn parse(bytes: &[u8], path: &Path) -> Result<Vec<Record>, Error> {
    let text = decode(bytes, path)?;
    let Some(dialect) = Dialect::detect(&text) else {
        let fault = if text.trim().is_empty() {
            "the file is empty"
        } else {
            "there is no header"
        };
        let cause = format!(
            "{fault}; a results CSV starts with a line that names the columns {}",
            join(required(), ", ")
        );
        return Err(Error::malformed(path, 1, cause));
    };
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(dialect.delimiter)
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All);
    let mut header = None;
    let (mut records, mut lines) = (Vec::new(), Vec::new());
    let mut line = dialect.lines_above + 1;
    for row in builder.from_reader(dialect.table.as_bytes()).records() {
        let row = row.map_err(|error| Error::malformed(path, line, error.to_string()))?;
        if let Some(position) = row.position() {
            // A row's position is before the empty lines that precede it.
            let rest = dialect.table.bytes().skip(position.byte() as usize);
            line = dialect.lines_above
                + position.line()
                + rest.take_while(|&byte| byte == b'\n').count() as u64;
        }
        let malformed = |cause| Error::malformed(path, line, cause);
        match &header {
            None => header = Some(Header::new(&row).map_err(malformed)?),
            Some(header) if row.iter().all(str::is_empty) || row == header.names => {}
            Some(header) => {
                records.push(header.read(&row, dialect.delimiter).map_err(malformed)?);
                lines.push(line);
            }
        }
    }
    if records.is_empty() {
        return Err(Error::malformed(
            path,
            line,
            "there are no rows after the header",
        ));
    }
    let mut seen = HashMap::new();
    for (record, line) in records.iter().zip(lines) {
        let (cell, algorithm) = (CellKey::of(record), &record.algorithm);
        if let Some(first) = seen.insert((cell, algorithm), line) {
            let cause = format!(
                "{algorithm} at {cell} is already on line {first}; keep one of the two rows"
            );
            return Err(Error::malformed(path, line, cause));
        }
    }
    Ok(records)
}

fn required() -> impl Iterator<Item = &'static str> {
    COLUMNS
        .iter()
        .filter(|column| column.presence == Presence::Required)
        .map(|column| column.name)
}

struct Header {
    names: StringRecord,
    /// Our columns, each with its place in a row.
    columns: Vec<(usize, &'static CsvColumn)>,
}

impl Header {
    fn new(row: &StringRecord) -> Result<Self, String> {
        let names: Vec<String> = row.iter().map(column_name).collect();
        let missing: Vec<_> = required()
            .filter(|name| !names.iter().any(|found| found == name))
            .collect();
        if !missing.is_empty() {
            return Err(format!(
                "the header lacks the column {}",
                missing.join(", ")
            ));
        }
        let mut columns = Vec::new();
        for column in COLUMNS {
            let mut places = (0..names.len()).filter(|&place| names[place] == column.name);
            columns.extend(places.next().map(|place| (place, column)));
            if places.next().is_some() {
                return Err(format!("the header has the column {} twice", column.name));
            }
        }
        Ok(Self {
            names: row.clone(),
            columns,
        })
    }

    fn read(&self, row: &StringRecord, delimiter: u8) -> Result<Record, String> {
        let is_short = self.columns.iter().any(|&(place, _)| place >= row.len());
        if is_short
            || row
                .iter()
                .skip(self.names.len())
                .any(|cell| !cell.is_empty())
        {
            return Err(format!(
                "the row has {} fields and the header has {}",
                row.len(),
                self.names.len()
            ));
        }
        let mut record = Record::default();
        for &(place, column) in &self.columns {
            let (name, text) = (column.name, &row[place]);
            (column.read)(&mut record, text, delimiter)
                .map_err(|expected| format!("{name} is {text:?} and should be {expected}"))?;
        }
        let faults = [
            (record.corpus.is_empty(), "corpus is empty"),
            (record.algorithm.is_empty(), "algorithm is empty"),
            (record.text_bytes == 0, "text_bytes should be at least 1"),
            (record.m == 0, "m should be at least 1"),
            (
                record.status == Status::Ok && record.time().is_none(),
                "search_ns should be a whole number of at least 1 where the status is ok",
            ),
        ];
        match faults.into_iter().find(|&(applies, _)| applies) {
            Some((_, fault)) => Err(fault.to_owned()),
            None => Ok(record),
        }
    }
}
