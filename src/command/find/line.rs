//! The form of a line: tab-separated, which for sequences is BED6, or JSON.

use std::ops::Range;

use super::fields::{write_bed_id, write_bed_name, write_text};
use super::request::Find;

/// The longest match that `--show-match` prints of an expression that has no greatest length.
pub(super) const MAX_SHOWN_LEN: usize = 8 << 20;

/// What a match's line says.
pub(super) struct Line<'a> {
    pub name: &'a [u8],
    pub span: Range<u64>,
    pub label: &'a [u8],
    pub is_reverse: bool,
    pub mismatches: usize,
    /// Empty unless it is to be shown.
    pub text: Vec<u8>,
}

/// How the output for one file looks.
#[derive(Clone, Copy)]
pub(super) struct LineStyle<'a> {
    pub find: &'a Find,
    pub are_sequences: bool,
    pub file_name: &'a [u8],
}

impl LineStyle<'_> {
    pub(super) fn is_bed(self) -> bool {
        self.are_sequences && !self.find.json
    }

    /// What follows the header of a record.
    pub(super) fn remark(self) -> Vec<u8> {
        let mut remark = Vec::new();
        if self.find.with_filename {
            remark.extend(b" file=");
            write_text(&mut remark, self.file_name, false);
        }
        remark
    }

    /// A count, after the file's name if there is cause to, and after its `subject` with that one's key.
    pub(super) fn format_count(
        self,
        subject: Option<(&str, &[u8])>,
        count: u64,
        out: &mut Vec<u8>,
    ) {
        let json = self.find.json;
        let file = (
            if subject.is_some() { "file" } else { "name" },
            self.file_name,
        );
        let file = (self.find.with_filename || self.find.files.len() > 1).then_some(file);
        out.extend(json.then_some(b'{'));
        for (key, text) in file.into_iter().chain(subject) {
            if json {
                out.extend(format!("\"{key}\":").bytes());
            }
            write_text(out, text, json);
            out.push(if json { b',' } else { b'\t' });
        }
        let count = itoa::Buffer::new().format(count).to_owned();
        out.extend(
            if json {
                format!("\"count\":{count}}}\n")
            } else {
                count + "\n"
            }
            .bytes(),
        );
    }

    pub(super) fn format(self, line: &Line<'_>, out: &mut Vec<u8>) {
        let json = self.find.json;
        // Starts a field, under its name in JSON.
        let field = |out: &mut Vec<u8>, key: &str| match json {
            true => [",\"", key, "\":"]
                .iter()
                .for_each(|part| out.extend(part.as_bytes())),
            false => out.push(b'\t'),
        };
        let number = |out: &mut Vec<u8>, key: &str, value: u64| {
            field(out, key);
            out.extend(itoa::Buffer::new().format(value).as_bytes());
        };
        let is_bed = self.is_bed();
        if json {
            out.extend(br#"{"name":"#);
        }
        match is_bed {
            true => write_bed_id(out, line.name),
            false => write_text(out, line.name, json),
        }
        number(out, "start", line.span.start);
        number(out, "end", line.span.end);
        field(out, "pattern");
        match is_bed {
            true => write_bed_name(out, line.label),
            false => write_text(out, line.label, json),
        }
        let has_strand = self.are_sequences || self.find.both_strands;
        // BED has a score before its strand.
        if self.find.mismatches.is_some() || has_strand && !json {
            number(out, "mismatches", line.mismatches as u64);
        }
        if has_strand {
            field(out, "strand");
            write_text(out, if line.is_reverse { b"-" } else { b"+" }, json);
        }
        // A plain text's name is that of its file.
        if self.are_sequences && self.find.with_filename {
            field(out, "file");
            write_text(out, self.file_name, json);
        }
        if self.find.show_match {
            field(out, "match");
            write_text(out, &line.text, json);
        }
        out.extend(if json { &b"}\n"[..] } else { b"\n" });
    }
}
