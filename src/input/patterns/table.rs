//! Primers in a table, as a spreadsheet saves it. The columns are told from the first rows.

use std::io::{self, BufRead, BufReader, Read};

use super::primer::{OnPattern, primer};
use crate::input::reader::invalid;
use crate::input::residues::{SeqType, are_nucleotides, count, is_blank};

pub(super) const SAMPLE_LEN: usize = 64 << 10;
const SAMPLE_ROWS: usize = 200;
/// In the order in which they are tried.
const SEPARATORS: &[u8] = b"\t,;|:= ";
/// A second column of sequences has at least this many letters in a cell; gene names such as ACTB
/// have fewer.
const LEAST_LEN: usize = 6;

type Row = Vec<Vec<u8>>;

pub(super) struct Table {
    separator: u8,
    /// The rows above the first sequence. The last of them is the header.
    above: Vec<Row>,
    sequences: Vec<usize>,
    name: Option<usize>,
}

impl Table {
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

    fn of(rows: &[Row], separator: u8, seq_type: SeqType) -> Option<Self> {
        let holds = |row: &Row, column| is_sequence(cell(row, column), seq_type);
        let columns = 0..rows.iter().map(Vec::len).max()?;
        let first_row = |column| rows.iter().position(|row| holds(row, column));
        let letters = |column| {
            let cells = rows
                .iter()
                .filter(|row| holds(row, column))
                .map(|row| cell(row, column));
            cells
                .map(|it| {
                    if seq_type == SeqType::Protein {
                        it.len()
                    } else {
                        count(it, b"ACGTU")
                    }
                })
                .sum::<usize>()
        };
        let is_titled = |column| {
            first_row(column).is_some_and(|first| {
                rows[..first]
                    .iter()
                    .any(|row| is_heading(cell(row, column), seq_type))
            })
        };
        let is_named = |header: Option<&Row>, column| {
            header.is_some_and(|row| is_name_heading(cell(row, column)))
        };
        let candidates = columns.clone().filter(|&column| letters(column) > 0);
        let best = candidates
            .clone()
            .max_by_key(|&column| (is_titled(column), letters(column)))?;
        let (above, data) = rows.split_at(first_row(best)?);
        let filled = |column| data.iter().filter(|row| holds(row, column)).count();
        if 2 * filled(best)
            < data
                .iter()
                .filter(|row| !cell(row, best).is_empty())
                .count()
        {
            return None;
        }

        let bytes = |column| {
            data.iter()
                .filter(|row| holds(row, column))
                .map(|row| cell(row, column).len())
                .sum::<usize>()
        };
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
    ) -> io::Result<Vec<String>> {
        let (header, mut empty) = (self.above.last(), 0);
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
            empty += usize::from(filled.clone().count() == 0);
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
        let is_known = |it: &Vec<u8>| is_heading(it, SeqType::Nucleotide) || is_name_heading(it);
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
            (empty > 0).then(|| format!("rows without a sequence are left out: {empty}")),
        ];
        Ok(notes.into_iter().flatten().collect())
    }
}

fn cell(row: &Row, column: usize) -> &[u8] {
    row.get(column).map_or(&[], |cell| cell)
}

/// Each row that has anything in it and is no comment, after its line.
fn rows<'a>(
    file: impl Read + 'a,
    separator: u8,
) -> impl Iterator<Item = io::Result<(u64, Row)>> + 'a {
    let rows: Box<dyn Iterator<Item = io::Result<(u64, Row)>>> = if separator == b' ' {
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
    let is_comment = |row: &Row| {
        cell(row, 0).starts_with(b"#") && !matches!(cell(row, 0), [b'#', b'0'..=b'9', ..])
    };
    rows.filter(move |row| {
        !row.as_ref()
            .is_ok_and(|(_, row)| row.iter().all(Vec::is_empty) || is_comment(row))
    })
}

/// Whether the spaces of a line part a name from a sequence, and not the blocks of one sequence.
fn has_columns_of_words(line: &[u8], seq_type: SeqType) -> bool {
    let mut words = line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty());
    let (Some(first), Some(longest)) = (words.next(), words.map(<[u8]>::len).max()) else {
        return false;
    };
    let letters = primer(line).letters;
    match seq_type {
        // Many names of genes, such as MYC, consist of IUPAC codes.
        SeqType::Nucleotide if are_nucleotides(&letters) => {
            let is_name = first.iter().all(u8::is_ascii_alphabetic)
                && (first.len() == 1 || count(first, b"ACGTU") < first.len());
            is_name && longest >= LEAST_LEN.max(first.len() + 1)
        }
        SeqType::Nucleotide => true,
        SeqType::Protein => !is_sequence(line, seq_type),
    }
}

/// The words of a line, with codons or blocks of ten bases joined.
fn words(line: &[u8]) -> Row {
    let (mut words, mut follows_block) = (Row::new(), false);
    for word in line
        .split(u8::is_ascii_whitespace)
        .filter(|word| !matches!(word, [] | [b'#']))
    {
        let letters = primer(word).letters;
        let are_bases = count(&letters, b"ACGTURYN") == letters.len();
        match words.last_mut() {
            Some(last) if follows_block && are_bases => last.extend_from_slice(word),
            _ => words.push(word.to_vec()),
        }
        follows_block = are_bases && words.len() > 1 && matches!(letters.len(), 3 | 10);
    }
    words
}

fn is_sequence(cell: &[u8], seq_type: SeqType) -> bool {
    let letters = &*primer(cell).letters;
    // A primer with a dye or a slip in it is still in the column of primers.
    let has_run = letters
        .split(|byte| !b"ACGTUacgtu".contains(byte))
        .any(|run| run.len() >= LEAST_LEN);
    let fits = match seq_type {
        SeqType::Nucleotide => {
            are_nucleotides(letters) || has_run && 3 * count(letters, b"ACGTU") >= letters.len()
        }
        SeqType::Protein => letters
            .iter()
            .all(|&byte| byte.is_ascii_uppercase() || byte == b'*'),
    };
    fits && letters.iter().any(u8::is_ascii_alphabetic)
        && !is_heading(cell, seq_type)
        && !is_name_heading(cell)
}

/// The words of a heading, in lower case.
fn heading_words(cell: &[u8]) -> Vec<Vec<u8>> {
    let words = cell.split(|byte| !byte.is_ascii_alphabetic());
    words
        .filter(|word| !word.is_empty())
        .map(<[u8]>::to_ascii_lowercase)
        .collect()
}

/// Whether a cell is the heading of a column of sequences.
fn is_heading(cell: &[u8], seq_type: SeqType) -> bool {
    const WORDS: &str = "seq sequence sequenz primer oligo probe pattern motif peptide barcode adapter guide dna rna";
    let is_word = |word: &Vec<u8>| {
        WORDS
            .split(' ')
            .any(|it| it.as_bytes() == word.strip_suffix(b"s").unwrap_or(word))
    };
    // PEPTIDE is a peptide.
    let is_peptide = seq_type == SeqType::Protein
        && cell.iter().all(u8::is_ascii_uppercase)
        && cell != b"SEQUENCE";
    count(cell, b"ACGTU") < cell.len()
        && !is_peptide
        && heading_words(cell).iter().any(is_word)
        && !is_name_heading(cell)
}

fn is_name_heading(cell: &[u8]) -> bool {
    count(cell, b"ACGTU") < cell.len()
        && heading_words(cell)
            .iter()
            .any(|word| matches!(&word[..], b"name" | b"id" | b"label"))
}

/// Whether a line of a plain list is no primer: a blank, a comment, or a heading of one word.
pub(super) fn is_remark(line: &[u8], seq_type: SeqType) -> bool {
    if count(line, b"ACGT") == line.len() {
        return line.is_empty();
    }
    let line = line.trim_ascii();
    let is_title = heading_words(line).len() == 1
        && !line.iter().any(u8::is_ascii_digit)
        && is_heading(line, seq_type);
    is_title || line.starts_with(b"#") || String::from_utf8_lossy(line).chars().all(is_blank)
}
