//! How each kind of value is spelled in a cell, by us and by spreadsheets.

use crate::harness::results::record::{Mode, Status};
use crate::harness::results::words::join;
use crate::harness::results::workload::Workload;

pub(super) trait CsvField: Sized {
    fn write(&self) -> String;

    /// Reads a trimmed cell of a file with this delimiter. The error says what it should be.
    fn read(text: &str, delimiter: u8) -> Result<Self, String>;
}

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe
/// comes first. So a leading apostrophe needs one too.
const NEEDS_APOSTROPHE: [char; 5] = ['=', '+', '-', '@', '\''];

impl CsvField for String {
    fn write(&self) -> String {
        if self.starts_with(NEEDS_APOSTROPHE) {
            format!("'{self}")
        } else {
            self.clone()
        }
    }

    fn read(text: &str, _: u8) -> Result<Self, String> {
        let guarded = text
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(NEEDS_APOSTROPHE));
        Ok(guarded.unwrap_or(text).to_owned())
    }
}

impl<T: CsvField> CsvField for Option<T> {
    fn write(&self) -> String {
        self.as_ref().map(T::write).unwrap_or_default()
    }

    fn read(text: &str, delimiter: u8) -> Result<Self, String> {
        // R and pandas have their own words for an empty cell.
        let is_empty = ["", "NA", "N/A", "#N/A", "NaN", "null"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(text));
        if is_empty {
            Ok(None)
        } else {
            T::read(text, delimiter).map(Some)
        }
    }
}

impl CsvField for bool {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str, _: u8) -> Result<Self, String> {
        // Spreadsheets translate these two words.
        match text.to_lowercase().as_str() {
            "true" | "1" | "yes" | "wahr" | "vrai" | "verdadero" | "vero" | "waar" => Ok(true),
            "false" | "0" | "no" | "falsch" | "faux" | "falso" | "onwaar" => Ok(false),
            _ => Err("true or false".to_owned()),
        }
    }
}

impl CsvField for Status {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str, _: u8) -> Result<Self, String> {
        one_of(Self::ALL, text)
    }
}

impl CsvField for Mode {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str, _: u8) -> Result<Self, String> {
        one_of(Self::ALL, text)
    }
}

impl CsvField for Workload {
    fn write(&self) -> String {
        self.to_string()
    }

    /// The rows of an older file that were pasted under a newer one's have none.
    fn read(text: &str, _: u8) -> Result<Self, String> {
        if text.is_empty() {
            Ok(Self::Scan)
        } else {
            one_of(Self::all(), text)
        }
    }
}

fn one_of<T: std::fmt::Display>(
    words: impl IntoIterator<Item = T> + Clone,
    text: &str,
) -> Result<T, String> {
    let found = words
        .clone()
        .into_iter()
        .find(|word| word.to_string().eq_ignore_ascii_case(text));
    found.ok_or_else(|| format!("one of {}", join(words, ", ")))
}

impl CsvField for f64 {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str, _: u8) -> Result<Self, String> {
        let value = text.replace(',', ".").parse().ok();
        value
            .filter(|value: &f64| value.is_finite() && *value > 0.0)
            .ok_or_else(|| "a positive number".to_owned())
    }
}

impl CsvField for u64 {
    fn write(&self) -> String {
        self.to_string()
    }

    fn read(text: &str, delimiter: u8) -> Result<Self, String> {
        let value = text
            .parse()
            .ok()
            .or_else(|| grouped(text, delimiter))
            .or_else(|| zero_fraction(text));
        value.ok_or_else(|| "a whole number, written out in plain digits".to_owned())
    }
}

/// Reads 1,048,576 and its kin. `2.000` and `2,000` may be two or two thousand, and are refused
/// unless the delimiter settles it.
fn grouped(text: &str, delimiter: u8) -> Option<u64> {
    let separator = text.chars().find(|c| !c.is_ascii_digit())?;
    let groups: Vec<_> = text.split(separator).collect();
    let is_separator = match separator {
        '.' if delimiter == b',' => groups.len() > 2,
        '.' | ',' if delimiter != b',' => groups[1..] != ["000"],
        other => [',', ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}'].contains(&other),
    };
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    (is_separator && is_grouped).then(|| groups.concat().parse().ok())?
}

/// Reads 1024.0, which is how a data frame writes a column of whole numbers that has gaps.
fn zero_fraction(text: &str) -> Option<u64> {
    let (whole, fraction) = text.split_once(['.', ','])?;
    let may_be_thousands = whole.len() <= 3 && fraction.len() == 3;
    (fraction.bytes().all(|digit| digit == b'0') && !may_be_thousands)
        .then(|| whole.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_read_exactly_or_refused() {
        for (text, delimiter, value) in [
            ("1,048,576", b',', Some(1_048_576)),
            ("1.048.576", b';', Some(1_048_576)),
            ("1\u{a0}024", b';', Some(1024)),
            ("1.024", b';', Some(1024)),
            ("2,000", b',', Some(2000)),
            ("1024.0", b',', Some(1024)),
            ("1024,00", b';', Some(1024)),
            ("1.024", b',', None),
            ("2.000", b';', None),
            ("1.05E+06", b',', None),
            ("12.5", b',', None),
            ("-3", b',', None),
            ("", b',', None),
        ] {
            assert_eq!(u64::read(text, delimiter).ok(), value, "{text}");
        }
    }

    #[test]
    fn names_are_never_formulas_and_come_back_unchanged() {
        for name in ["=1+1", "+a", "-a", "@a", "'=a", "'a", "''", "a=b"] {
            let written = name.to_owned().write();
            assert!(!written.starts_with(['=', '+', '-', '@']), "{written}");
            assert_eq!(String::read(&written, b',').unwrap(), name);
        }
    }
}
