//! The results CSV: its columns, and writing them.

use super::field::CsvField;
use crate::harness::results::record::Record;

/// When a column is written, and whether a file must have it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Presence {
    Required,
    Optional,
    /// Written only by the experiments that fill it.
    IfUsed,
}

pub(super) struct CsvColumn {
    pub name: &'static str,
    pub presence: Presence,
    write: fn(&Record) -> String,
    /// Takes the cell's text and the file's delimiter. The error says what the text should be.
    pub read: fn(&mut Record, &str, u8) -> Result<(), String>,
}

/// The column that holds the field of the same name.
macro_rules! stored {
    ($field:ident, $presence:ident) => {
        CsvColumn {
            name: stringify!($field),
            presence: Presence::$presence,
            write: |record| record.$field.write(),
            read: |record, text, delimiter| {
                CsvField::read(text, delimiter).map(|value| record.$field = value)
            },
        }
    };
}

/// A column of throughput. It follows from a time, so it is never read back.
macro_rules! throughput {
    ($name:literal, $time:ident) => {
        CsvColumn {
            name: $name,
            presence: Presence::Optional,
            write: |record| {
                record
                    .time()
                    .map(|time| five_digits(record.throughput(time.$time)))
                    .unwrap_or_default()
            },
            read: |_, _, _| Ok(()),
        }
    };
}

pub(super) static COLUMNS: &[CsvColumn] = &[
    stored!(corpus, Required),
    stored!(text_bytes, Required),
    stored!(m, Required),
    stored!(k, IfUsed),
    stored!(m_max, IfUsed),
    stored!(set_size, IfUsed),
    stored!(set_kind, IfUsed),
    stored!(queries, IfUsed),
    stored!(algorithm, Required),
    stored!(peer, Required),
    stored!(isa, Required),
    stored!(status, Required),
    stored!(matches, Optional),
    stored!(build_ns, Optional),
    stored!(search_ns, Required),
    stored!(search_ns_low, Optional),
    stored!(search_ns_high, Optional),
    throughput!("gb_per_s", value),
    throughput!("gb_per_s_low", high),
    throughput!("gb_per_s_high", low),
    stored!(memory_bytes, Optional),
    stored!(index_bytes, IfUsed),
    stored!(bytes_read, Optional),
    stored!(windows, Optional),
    stored!(patterns, Optional),
    stored!(rounds, Optional),
    stored!(seed, Optional),
    stored!(alphabet, Optional),
    stored!(read_ns, Optional),
    stored!(reference_ns, Optional),
    stored!(wide_reference_ns, Optional),
    stored!(cpu, Optional),
    stored!(mode, Optional),
    stored!(include_setup, Optional),
    stored!(workload, Optional),
    stored!(records, IfUsed),
    stored!(texts, IfUsed),
    stored!(sampling, IfUsed),
    stored!(revision, IfUsed),
    stored!(refinement, IfUsed),
];

fn five_digits(value: f64) -> String {
    let decimals = (4.0 - value.log10().floor()).clamp(0.0, 12.0) as usize;
    format!("{value:.decimals$}")
}

/// The columns of one file.
pub(crate) struct Schema(Vec<&'static CsvColumn>);

impl Schema {
    pub fn complete() -> Self {
        Self(COLUMNS.iter().collect())
    }

    /// Leaves out the columns of other experiments.
    pub fn of(records: &[Record]) -> Self {
        let is_used = |column: &CsvColumn| {
            records
                .iter()
                .any(|record| !(column.write)(record).is_empty())
        };
        Self(
            COLUMNS
                .iter()
                .filter(|column| column.presence != Presence::IfUsed || is_used(column))
                .collect(),
        )
    }

    /// The header and the rows.
    pub fn file(&self, records: &[Record]) -> Vec<u8> {
        let names: Vec<_> = self.0.iter().map(|column| column.name).collect();
        [names.join(",").as_bytes(), b"\n", &self.rows(records)].concat()
    }

    pub fn rows(&self, records: &[Record]) -> Vec<u8> {
        const INFALLIBLE: &str = "rows of one length are written to memory";
        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in records {
            writer
                .write_record(self.0.iter().map(|column| (column.write)(record)))
                .expect(INFALLIBLE);
        }
        writer.into_inner().expect(INFALLIBLE)
    }
}
