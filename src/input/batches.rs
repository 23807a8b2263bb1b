//! Cuts a file into batches.
//!
//! The thread that reads only looks for a place to cut, and leaves the parsing to the one that
//! searches. It parses a block itself only where that depends on the block before: within a long FASTA
//! record, or after a cut that turns out to have been in the middle of a FASTQ record.

use std::io::{self, Read};

use super::batch::{Batch, Continued};
use super::mapped::Mapped;
use super::memory;
use super::message::{Message, invalid};
use super::records::fasta::{self, Cut};
use super::records::{Edges, fastq};
use super::residues::SAMPLE_LEN;
use super::source::Source;

/// The new bytes in a block: few enough to be searched from the L2 cache; and more where they are
/// handed to a thread, or are searched where they are mapped. Mapped ones are dealt with so fast that
/// a thread needs longer ones still, to be woken less often.
const BLOCK_LEN: usize = 256 << 10;
const LONG_BLOCK_LEN: usize = 1 << 20;
const MAPPED_JOB_LEN: usize = 2 << 20;
/// The longest header of FASTA, and the longest record of FASTQ, where there is room for it.
const MAX_UNCUT_LEN: usize = 512 << 20;

/// What the search needs of its batches.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cutting {
    /// The bytes that a batch must repeat of the one before. `None` if a match has no greatest length.
    pub overlap: Option<usize>,
    /// Whether no record may be cut, as in a file of patterns.
    pub whole_records: bool,
    pub circular: bool,
    pub threads: usize,
}

impl Cutting {
    /// For reading a file through, in bounded memory.
    pub(crate) const ANYWHERE: Self = Self {
        overlap: Some(0),
        whole_records: false,
        circular: false,
        threads: 1,
    };

    fn max_uncut_len(self) -> usize {
        memory::room().min(if self.whole_records {
            usize::MAX
        } else {
            MAX_UNCUT_LEN
        })
    }

    fn too_long(self) -> io::Error {
        let limit = memory::described(self.max_uncut_len());
        invalid(match self.whole_records {
            true => format!("a record has more than {limit}").into(),
            false => Message::new(
                format!("it has a header or a FASTQ record of more than {limit}"),
                "--format text searches it as it is",
            ),
        })
    }
}

pub(crate) struct Batches<'a> {
    source: &'a mut Source,
    cutting: Cutting,
    /// What [`next`](Self::next) lends.
    latest: Batch,
    block_len: usize,
    /// The source's bytes if they are mapped, and how many earlier blocks had.
    mapped: Option<(Mapped, u64)>,
    /// Otherwise, the bytes that were read past the last cut.
    surplus: Vec<u8>,
    last_cut: Cut,
    continued: Option<Continued>,
    has_ended: bool,
    read_error: Option<io::Error>,

    /// The start of a FASTQ record that the accepted batches left, and how long it was when last tried.
    unparsed: Vec<u8>,
    tried_len: usize,
    lines: u64,
    /// Held back until the bytes before them have been searched: a failure to read, and a malformed record.
    error: Option<io::Error>,
    fault: Option<io::Error>,
}

impl<'a> Batches<'a> {
    /// `name` stands for a plain text.
    pub(crate) fn new(source: &'a mut Source, name: &[u8], cutting: Cutting) -> Self {
        let is_plain = source.seq_type.is_none();
        let mapped = source.mapped();
        let block_len = match (cutting.threads > 1, mapped.is_some()) {
            (true, true) => MAPPED_JOB_LEN,
            (true, false) => LONG_BLOCK_LEN,
            (false, true) if is_plain => LONG_BLOCK_LEN,
            (false, _) => BLOCK_LEN,
        };
        Self {
            block_len: block_len.max(2 * cutting.overlap.unwrap_or(0)),
            mapped: mapped.map(|bytes| (bytes, 0)),
            latest: Batch::default(),
            surplus: Vec::new(),
            last_cut: Cut::BeforeRecord,
            continued: is_plain.then(|| Continued {
                header: name.to_vec(),
                ..Continued::default()
            }),
            has_ended: false,
            read_error: None,
            unparsed: Vec::new(),
            tried_len: 0,
            lines: source.skipped_lines,
            error: None,
            fault: None,
            source,
            cutting,
        }
    }

    #[cfg(test)]
    pub(super) fn with_block_len(self, block_len: usize) -> Self {
        Self { block_len, ..self }
    }

    /// The next batch, parsed. `None` at the end of the file.
    pub(crate) fn next(&mut self) -> io::Result<Option<&Batch>> {
        self.check()?;
        let mut batch = std::mem::take(&mut self.latest);
        if !self.fill(&mut batch) {
            return Ok(None);
        }
        self.accept(&mut batch);
        self.latest = batch;
        Ok(Some(&self.latest))
    }

    /// The first step of [`next`](Self::next), after which any thread may [parse](Batch::parse) and
    /// search the batch. Batches must then be [accepted](Self::accept) in this order.
    pub(crate) fn fill(&mut self, batch: &mut Batch) -> bool {
        if self.has_ended {
            return false;
        }
        // What a long record has needed is not kept.
        if batch.buffer.len().max(batch.parsed.bases.len()) > 4 * self.block_len {
            *batch = Batch::default();
        }
        batch.rules = self.source.rules;
        batch.wraps = (self.cutting.circular).then(|| self.cutting.overlap.unwrap_or(usize::MAX));
        (batch.is_parsed, batch.excerpt, batch.len) = (false, None, 0);
        batch.continued = self.continued.take();
        let starts_in_line = self.last_cut == Cut::InLine;
        let filled = match batch.rules {
            Some(rules) => self.fill_with_records(batch, rules.is_fastq),
            None => self.fill_with_text(batch),
        };
        self.read_error = filled.err();
        self.has_ended |= self.read_error.is_some();
        batch.edges = Edges {
            starts_in_line,
            ends_in_line: !self.has_ended && self.last_cut == Cut::InLine,
            is_last: self.has_ended,
        };
        let goes_on =
            !self.has_ended && (batch.rules.is_none() || self.last_cut != Cut::BeforeRecord);
        let is_fastq = batch.rules.is_some_and(|it| it.is_fastq);
        batch.is_cut = goes_on || self.read_error.is_some() && !is_fastq;
        if goes_on {
            self.continue_after(batch);
        }
        true
    }

    fn fill_with_text(&mut self, batch: &mut Batch) -> io::Result<()> {
        let repeated = batch.repeated();
        match (&mut self.mapped, &batch.continued) {
            (Some((_, done)), _) => *done -= repeated as u64,
            (None, Some(continued)) => self.surplus.clone_from(&continued.repeated),
            (None, None) => {}
        }
        // A plain text may come from a slow pipe, so what has come is searched at once.
        let least = repeated + self.cutting.overlap.unwrap_or(0) + 1;
        self.read(batch, least, repeated + self.block_len)?;
        self.cut(batch, batch.len);
        Ok(())
    }

    fn fill_with_records(&mut self, batch: &mut Batch, is_fastq: bool) -> io::Result<()> {
        let (whole, mut len) = (
            self.cutting.whole_records,
            self.surplus.len() + self.block_len,
        );
        loop {
            self.read(batch, len, len)?;
            let cut = match is_fastq {
                _ if self.has_ended => return Ok(()),
                true => Some((fastq::cut(batch.block()), Cut::BeforeRecord)),
                false => fasta::cut(batch.block(), self.last_cut == Cut::InLine, whole),
            };
            if let Some((at, cut)) = cut {
                self.last_cut = cut;
                self.cut(batch, at);
                return Ok(());
            } else if len >= self.cutting.max_uncut_len() {
                batch.len = 0;
                return Err(self.cutting.too_long());
            }
            len = self.cutting.max_uncut_len().min(2 * len);
        }
    }

    /// Brings the block to between `least` and `most` bytes, or to the end of the file.
    fn read(&mut self, batch: &mut Batch, least: usize, most: usize) -> io::Result<()> {
        if let Some((bytes, done)) = &mut self.mapped {
            let end = bytes.len().min(*done + most as u64);
            batch.len = batch.excerpt.insert(bytes.excerpt(*done..end)?).len();
            self.has_ended = end == bytes.len();
            return Ok(());
        }
        batch.buffer.resize(batch.buffer.len().max(most), 0);
        batch.buffer[batch.len..][..self.surplus.len()].copy_from_slice(&self.surplus);
        batch.len += self.surplus.len();
        self.surplus.clear();
        while batch.len < least && !self.has_ended {
            match self.source.read(&mut batch.buffer[batch.len..most]) {
                Ok(0) => self.has_ended = true,
                Ok(len) => batch.len += len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Leaves the block's bytes from `at` on to the next.
    fn cut(&mut self, batch: &mut Batch, at: usize) {
        match &mut self.mapped {
            Some((_, done)) => *done += at as u64,
            None => self.surplus.extend_from_slice(&batch.block()[at..]),
        }
        batch.len = at;
    }

    /// Notes what the next batch needs of the record that this one ends within.
    fn continue_after(&mut self, batch: &mut Batch) {
        let (last, span) = match batch.rules {
            None => (0, 0..batch.len),
            Some(_) => {
                batch.parse();
                let Some(last) = batch.count().checked_sub(1) else {
                    return;
                };
                (last, batch.span(last))
            }
        };
        let kept = span.len().min(self.cutting.overlap.unwrap_or(0));
        let head = match &batch.continued {
            _ if !self.cutting.circular => &[],
            Some(earlier) if batch.offset(last) > 0 => &earlier.head[..],
            _ => &batch.text()[span.start..][..kept],
        };
        self.continued = Some(Continued {
            head: head.to_vec(),
            is_stray_protein: (batch.offset(last) + span.len() as u64 >= SAMPLE_LEN as u64)
                .then(|| batch.is_stray_protein(last)),
            header: batch.header(last).to_vec(),
            repeated: batch.text()[span.end - kept..span.end].to_vec(),
            offset: batch.offset(last) + (span.len() - kept) as u64,
        });
    }

    /// Whether [`accept`](Self::accept) will change the next batch, so that a search before that is void.
    pub(crate) fn will_change_next(&self) -> bool {
        !self.unparsed.is_empty()
    }

    /// Joins a batch to the one before it.
    pub(crate) fn accept(&mut self, batch: &mut Batch) {
        if self.will_change_next() {
            self.unparsed.extend_from_slice(batch.block());
            (batch.excerpt, batch.is_parsed, batch.len) = (None, false, 0);
            // Waiting for twice the bytes keeps the time linear, however long the record.
            let awaited = (2 * self.tried_len).min(self.cutting.max_uncut_len() + 1);
            if self.unparsed.len() >= awaited || batch.edges.is_last {
                batch.buffer = std::mem::take(&mut self.unparsed);
                batch.len = batch.buffer.len();
            }
        }
        batch.parse();
        if batch.rules.is_some() && batch.len > 0 {
            self.unparsed
                .extend_from_slice(&batch.block()[batch.parsed.len..]);
            self.tried_len = self.unparsed.len();
        }
        self.source.longest_record = self.source.longest_record.max(batch.longest_record);
        self.error = self.read_error.take_if(|_| batch.edges.is_last);
        self.fault = (batch.parsed.fault.take())
            .map(|(line, fault)| {
                invalid(Message {
                    cause: format!("line {}: {fault}", self.lines + line),
                    ..fault
                })
            })
            .or_else(|| {
                (self.tried_len > self.cutting.max_uncut_len()).then(|| self.cutting.too_long())
            });
        self.lines += batch.parsed.lines;
    }

    /// Fails if the file cannot be read past the batches that have been accepted and searched.
    pub(crate) fn check(&mut self) -> io::Result<()> {
        // A record that a read error cuts is not at fault itself.
        self.check_reading()?;
        self.fault.take().map_or(Ok(()), Err)
    }

    /// The same for a reader that stops here, and so does not mind a malformed record further on.
    pub(super) fn check_reading(&mut self) -> io::Result<()> {
        if let Some((bytes, _)) = &self.mapped {
            bytes.check()?;
        }
        self.error.take().map_or(Ok(()), Err)
    }
}
