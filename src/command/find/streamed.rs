//! One strand of a plain text, searched for expressions as a stream. That needs no overlap, and so no
//! greatest length of a match.

use std::cell::RefCell;
use std::io::{self, Read};

use super::line::{Line, MAX_SHOWN_LEN};
use super::printer::{EarlyEnd, Printer};
use super::search::FileSearch;
use crate::RegexFinder;
use crate::input::Source;

pub(super) fn search(
    search: &FileSearch<'_>,
    finder: &RegexFinder,
    source: &mut Source,
    printer: &mut Printer<'_>,
) -> Result<(), EarlyEnd> {
    let (recent, name) = (RefCell::default(), printer.style.file_name);
    let reader = Remembering {
        source,
        recent: search.find.show_match.then_some(&recent),
    };
    for found in finder.stream_find_iter(reader) {
        let found = found.map_err(EarlyEnd::Read)?;
        let mut text = Vec::new();
        if search.find.show_match {
            EarlyEnd::unless_it_can_be_shown(found.range())?;
            let (offset, bytes) = &*recent.borrow();
            text.extend(&bytes[(found.start - offset) as usize..(found.end - offset) as usize]);
        }
        search.patterns.note_match(found.pattern);
        printer.push_match(found.pattern, || Line {
            name,
            span: found.range(),
            label: search.patterns.label(found.pattern),
            is_reverse: false,
            mismatches: 0,
            text,
        })?;
    }
    Ok(())
}

/// Keeps the latest read, and as much before it as a match may show.
struct Remembering<'a> {
    source: &'a mut Source,
    /// With the offset of its first byte.
    recent: Option<&'a RefCell<(u64, Vec<u8>)>>,
}

impl Read for Remembering<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(buffer)?;
        if let Some(recent) = self.recent {
            let (offset, bytes) = &mut *recent.borrow_mut();
            if bytes.len() >= 2 * MAX_SHOWN_LEN {
                *offset += bytes.drain(..bytes.len() - MAX_SHOWN_LEN).len() as u64;
            }
            bytes.extend_from_slice(&buffer[..len]);
        }
        Ok(len)
    }
}
