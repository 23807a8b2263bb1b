//! Primers in a table, as a spreadsheet saves it. The columns are told from the first rows.

use std::io::{self, BufRead, BufReader, Read};

use super::cells::{
    LEAST_LEN, has_columns_of_words, is_direction_heading, is_heading, is_name_heading, is_remark,
    is_sequence, words,
};
use super::primer::OnPattern;
use crate::input::message::{Message, invalid};
use crate::input::residues::{SeqType, count};

pub(super) const SAMPLE_LEN: usize = 64 << 10;
const SAMPLE_ROWS: usize = 200;
/// In the order in which they are tried.
const SEPARATORS: &[u8] = b"\t,;|:= ";
type TableRow = Vec<Vec<u8>>;

/// Whether a file holds the headings of a table and nothing else.
pub(super) fn is_lone_header(head: &[u8], seq_type: SeqType) -> bool {
    SEPARATORS.iter().any(|&separator| {
        let rows = rows(head, separator).map_while(Result::ok).map(|row| row.1);
        let filled = rows.filter(|row| {
            !row.iter()
                .all(|cell| is_remark(cell, seq_type) && !is_heading(cell, seq_type))
        });
        let [header] = &Vec::from_iter(filled.take(2))[..] else {
            return false;
        };
        let is_title = |cell: &Vec<u8>| is_heading(cell, seq_type) || is_direction_heading(cell);
        header.len() > 1 && header.iter().any(is_title)
    })
}

pub(super) struct PrimerTable {
    separator: u8,
    /// The rows above the first sequence. The last of them is the header.
    above: Vec<TableRow>,
    sequences: Vec<usize>,
    name: Option<usize>,
}

impl PrimerTable {
    /// `None` if the file that starts so is a plain list.
    pub(super) fn recognise(head: &[u8], seq_type: SeqType) -> Option<Self> {
        let head = &head[..head.len().min(SAMPLE_LEN)];
        let lines = head.split(|byte| matches!(byte, b'\r' | b'\n'));
        let lines: Vec<_> = lines
            .filter(|line| !is_remark(line, seq_type))
            .take(SAMPLE_ROWS)
            .collect();
        let parts_columns = |separator: &u8| {
            let is_parted = |line: &&&[u8]| match separator {
                b' ' => has_columns_of_words(line, seq_type),
                _ => line.contains(separator),
            };
            2 * lines.iter().filter(is_parted).count() >= lines.len().max(1)
                || *separator != b' ' && lines.last().iter().any(is_parted)
        };
        SEPARATORS
            .iter()
            .filter(|it| parts_columns(it))
            .find_map(|&separator| {
                let rows = rows(head, separator)
                    .map_while(Result::ok)
                    .take(SAMPLE_ROWS);
                Self::of(&Vec::from_iter(rows.map(|row| row.1)), separator, seq_type)
            })
    }

    fn of(rows: &[TableRow], separator: u8, seq_type: SeqType) -> Option<Self> {
        let holds = |row: &TableRow, column| is_sequence(cell(row, column), seq_type);
        let columns = 0..rows.iter().map(Vec::len).max()?;
        let first_row = |column| rows.iter().position(|row| holds(row, column));
        let letters = |column| {
            let in_cell = |cell: &[u8]| match seq_type {
                SeqType::Protein => cell.len(),
                SeqType::Nucleotide => count(cell, b"ACGTU"),
            };
            sequences_in(rows, column, seq_type)
                .map(in_cell)
                .sum::<usize>()
        };
        let is_titled = |column| {
            first_row(column).is_some_and(|first| {
                rows[..first]
                    .iter()
                    .any(|row| is_heading(cell(row, column), seq_type))
            })
        };
        let is_named = |header: Option<&TableRow>, column| {
            header.is_some_and(|row| is_name_heading(cell(row, column)))
        };
        let candidates = columns.clone().filter(|&column| letters(column) > 0);
        let best = candidates
            .clone()
            .max_by_key(|&column| (is_titled(column), letters(column)))?;
        let (above, data) = rows.split_at(first_row(best)?);
        let held = |column| sequences_in(data, column, seq_type);
        let filled = |column| held(column).count();
        let written = data.iter().filter(|row| !cell(row, best).is_empty());
        if 2 * filled(best) < written.count() {
            return None;
        }

        let bytes = |column| held(column).map(<[u8]>::len).sum::<usize>();
        let is_sequences = |&column: &usize| {
            let is_alike = seq_type == SeqType::Nucleotide
                && 2 * filled(column) >= filled(best)
                && bytes(column) >= LEAST_LEN * filled(column);
            column == best || !is_named(above.last(), column) && (is_titled(column) || is_alike)
        };
        let sequences: Vec<_> = candidates.filter(is_sequences).collect();
        let others = columns
            .filter(|column| !sequences.contains(column) && !cell(&data[0], *column).is_empty());
        let is_number = |column| {
            cell(&data[0], column)
                .iter()
                .all(|byte| b"0123456789.,".contains(byte))
        };
        let name =
            others.min_by_key(|&column| (!is_named(above.last(), column), is_number(column)));
        Some(Self {
            separator,
            above: above.to_vec(),
            sequences,
            name,
        })
    }

    /// Hands over each name and sequence. Returns what the user should know.
    pub(super) fn read(
        &self,
        file: impl Read,
        on_pattern: &mut OnPattern<'_>,
    ) -> io::Result<Vec<Message>> {
        let (header, mut empty, mut first_empty) = (self.above.last(), 0, None);
        let title = |column: usize| match header.map(|row| cell(row, column)) {
            Some(title @ [_, ..]) => title.to_vec(),
            _ => (column + 1).to_string().into_bytes(),
        };
        for row in rows(file, self.separator).skip(self.above.len()) {
            let (line, row) = row?;
            let filled = self
                .sequences
                .iter()
                .filter(|&&column| !cell(&row, column).is_empty());
            if filled.clone().count() == 0 {
                empty += 1;
                first_empty.get_or_insert(line);
            }
            // Tables that were joined repeat their header.
            for &column in filled.filter(|_| Some(&row) != header) {
                let mut name = self
                    .name
                    .map_or(&[][..], |column| cell(&row, column))
                    .to_vec();
                if self.sequences.len() > 1 && !name.is_empty() {
                    name = [name, title(column)].join(&b' ');
                }
                // As in the heading "Sequence (3'-5')".
                let is_backwards = title(column)
                    .iter()
                    .filter(|it| it.is_ascii_digit())
                    .eq(b"35");
                let label: &[u8] =
                    if is_backwards && is_heading(&title(column), SeqType::Nucleotide) {
                        b"3'-"
                    } else {
                        b""
                    };
                on_pattern(&name, &[label, cell(&row, column)].concat())
                    .map_err(|cause| invalid(format!("line {line}: {cause}")))?;
            }
        }
        let titles: Vec<_> = self.sequences.iter().map(|&column| title(column)).collect();
        let is_known = |it: &Vec<u8>| {
            is_heading(it, SeqType::Nucleotide) || is_name_heading(it) || is_direction_heading(it)
        };
        let notes = [
            (titles.len() > 1).then(|| {
                format!(
                    "the patterns are taken from the columns {}",
                    String::from_utf8_lossy(&titles.join(&b", "[..]))
                )
            }),
            header.filter(|row| !row.iter().any(is_known)).map(|row| {
                let row = String::from_utf8_lossy(&row.join(&self.separator)).into_owned();
                format!("the row {row:?} holds no sequence, and is taken for a header")
            }),
            first_empty.map(|line| match empty - 1 {
                0 => format!("line {line} has no sequence, and is left out"),
                more => format!("line {line} and {more} more have no sequence, and are left out"),
            }),
        ];
        Ok(notes.into_iter().flatten().map(Message::from).collect())
    }
}

fn cell(row: &TableRow, column: usize) -> &[u8] {
    row.get(column).map_or(&[], |cell| cell)
}

/// The cells of a column that hold a sequence.
fn sequences_in(rows: &[TableRow], column: usize, of: SeqType) -> impl Iterator<Item = &[u8]> {
    let cells = rows.iter().map(move |row| cell(row, column));
    cells.filter(move |cell| is_sequence(cell, of))
}

/// Each row that has anything in it and is no comment, after its line.
fn rows<'a>(
    file: impl Read + 'a,
    separator: u8,
) -> impl Iterator<Item = io::Result<(u64, TableRow)>> + 'a {
    let rows: Box<dyn Iterator<Item = io::Result<(u64, TableRow)>>> = if separator == b' ' {
        let lines = (1..).zip(BufReader::new(file).split(b'\n'));
        Box::new(lines.map(|(number, line)| Ok((number, words(&line?)))))
    } else {
        let mut reader = csv::ReaderBuilder::new();
        let reader = reader
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All);
        Box::new(reader.from_reader(file).into_byte_records().map(|record| {
            let record = record?;
            Ok((
                record.position().map_or(0, csv::Position::line),
                record.iter().map(<[u8]>::to_vec).collect(),
            ))
        }))
    };
    // #1 is a name.
    let is_comment = |row: &TableRow| {
        cell(row, 0).starts_with(b"#") && !matches!(cell(row, 0), [b'#', b'0'..=b'9', ..])
    };
    rows.filter(move |row| {
        !row.as_ref()
            .is_ok_and(|(_, row)| row.iter().all(Vec::is_empty) || is_comment(row))
    })
}
