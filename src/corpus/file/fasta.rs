//! FASTA, read in bounded memory however long a record is.

use std::io::{self, BufRead};

use super::input::Input;
use super::invalid;
use super::source::read_line;

pub(super) struct Fasta(pub(super) noodles_fasta::io::Reader<Input>);

impl Fasta {
    /// Reads the next header, without its `>`. The sequence before it has been read.
    pub(super) fn next_header(&mut self, header: &mut Vec<u8>) -> io::Result<bool> {
        while read_line(self.0.get_mut(), header)? {
            match header.first() {
                None | Some(b';' | b'#') => {}
                Some(b'>') => {
                    header.remove(0);
                    return Ok(true);
                }
                Some(_) => {
                    return Err(invalid(
                        "it is not FASTA: its first line does not start with >",
                    ));
                }
            }
        }
        Ok(false)
    }

    /// Fills `buffer` from the lines of the sequence, short only at the record's end.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// Files that were joined may each have brought their byte-order mark.
        const MARKED_HEADER: &[u8] = b"\xef\xbb\xbf>";
        let mut filled = 0;
        while filled < buffer.len() {
            let mut lines = self.0.sequence_reader();
            let line = lines.fill_buf()?;
            match line.first() {
                None => break,
                Some(b';') => _ = self.0.get_mut().skip_until(b'\n')?,
                Some(_) if line.starts_with(MARKED_HEADER) => {
                    lines.consume(MARKED_HEADER.len() - 1)
                }
                Some(_) => {
                    let len = line.len().min(buffer.len() - filled);
                    buffer[filled..][..len].copy_from_slice(&line[..len]);
                    lines.consume(len);
                    filled += len;
                }
            }
        }
        Ok(filled)
    }
}
