//! FASTA, read in bounded memory however long a record is.

use std::io::{self, BufRead};

use super::input::Input;
use super::invalid;
use super::source::read_line;

/// Files that were joined may each have brought their byte-order mark.
const MARKED_HEADER: &[u8] = b"\xef\xbb\xbf>";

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
        let mut filled = 0;
        while filled < buffer.len() {
            filled += self.copy_plain_lines(&mut buffer[filled..])?;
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

    /// Copies the whole lines at hand that can be no header or comment, much faster than one by one.
    fn copy_plain_lines(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let input = self.0.get_mut();
        let at_hand = input.fill_buf()?;
        let fitting = &at_hand[..at_hand.len().min(buffer.len())];
        let special = memchr::memchr3(b'>', b';', MARKED_HEADER[0], fitting);
        let plain = &fitting[..special.unwrap_or(fitting.len())];
        let (mut taken, mut filled, mut width) = (0, 0, 0);
        loop {
            // Lines are mostly as long as the one before. A break that this guess passes over is
            // dropped later, like any white space.
            if plain.get(taken + width) != Some(&b'\n') {
                let Some(end) = memchr::memchr(b'\n', &plain[taken..]) else {
                    break;
                };
                width = end;
            }
            let line = plain[taken..][..width].trim_ascii_end();
            buffer[filled..][..line.len()].copy_from_slice(line);
            (taken, filled) = (taken + width + 1, filled + line.len());
        }
        input.consume(taken);
        Ok(filled)
    }
}
