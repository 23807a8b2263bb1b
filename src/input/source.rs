//! An open file, unpacked and decoded, with what is known of its content.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Encoding;

use super::compression;
use super::encoding::{self, Utf8Check};
use super::format::{Format, HEAD_LEN, sniff};
use super::mapped::Mapped;
use super::memory;
use super::message::{Message, invalid};
use super::reader::Input;
use super::records::{self, Edges, Parsed, Rules};
use super::residues::{self, SeqType};

/// A checksum comes last, so damage shows only to one who reads on. This much takes about a
/// second; a file of sequencing reads would take minutes.
const CHECKED_LEN: u64 = 256 << 20;

/// How a file is to be read.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    /// `None` tells it from the content.
    pub format: Option<Format>,
    /// The encoding of a text that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// Whether to leave the encoding as it is, mark included.
    pub keep_encoding: bool,
    /// Whether sequences keep their lower case, which only marks repeats.
    pub keep_case: bool,
    /// Whether nucleotides keep their `U`, which is otherwise read as `T`.
    pub keep_u: bool,
    /// `None` tells it from the first sequences.
    pub seq_type: Option<SeqType>,
    /// The threads that may unpack.
    pub threads: usize,
}

/// Reading gives the content as it is; [`Batches`](super::Batches) gives its records.
pub(crate) struct Source {
    pub(super) input: Input,
    utf8_check: Option<Utf8Check>,
    /// The bytes of the latest line, if no line may be longer than there is room for.
    pub(super) line_len: Option<usize>,
    /// `None` for a plain text, as is `seq_type`.
    pub(super) rules: Option<Rules>,
    pub(super) skipped_lines: u64,
    pub(crate) seq_type: Option<SeqType>,
    pub(crate) compression: Option<&'static str>,
    /// What the user should know about how it is read, whether or not there is a match.
    pub(crate) notes: Vec<Message>,
    /// The first headers, each on a line; or the start of a plain text.
    pub(crate) sample: Vec<u8>,
    /// Whether the first sequences are aligned.
    pub(crate) has_gaps: bool,
    /// Of the sequences that have been read.
    pub(crate) longest_record: u64,
}

impl Source {
    /// Opens a file, or standard input.
    pub(crate) fn open(path: Option<&Path>, reading: ReadOptions) -> io::Result<Self> {
        Self::new(Input::open(path)?, reading)
    }

    pub(super) fn new(mut input: Input, reading: ReadOptions) -> io::Result<Self> {
        let (mut compression, mut decoding) = (None, None);
        let is_file = input.file().is_some();
        if reading.format != Some(Format::Bytes) {
            (input, compression) = compression::decompressed(input, reading.threads)?;
            (input, decoding) = encoding::decoded(input, reading.encoding, reading.keep_encoding)?;
        }
        let (may_wait, mut notes) = (is_file || decoding.is_some(), Vec::new());
        let (format, skipped_lines) = sniff(&mut input, reading.format, may_wait, &mut notes)?;
        let mut source = Self {
            input,
            utf8_check: None,
            line_len: None,
            rules: None,
            skipped_lines,
            seq_type: None,
            compression,
            notes,
            sample: Vec::new(),
            has_gaps: false,
            longest_record: 0,
        };
        if matches!(format, Format::Fasta | Format::Fastq) {
            source.read_as(format, reading)?;
            return Ok(source);
        }
        source.sample = source.input.peek(1)?.to_vec();
        source.notes.extend(decoding);
        Ok(source)
    }

    /// Takes the content for sequences, and tells their type from the first of them.
    pub(super) fn read_as(&mut self, format: Format, reading: ReadOptions) -> io::Result<()> {
        /// Enough to tell, and quick beside opening a file.
        const SAMPLE_LEN: usize = 64 << 10;
        let (rules, mut parsed) = (Rules::of(format), Parsed::default());
        let head = self.input.peek(HEAD_LEN)?;
        let head = &head[..head.len().min(SAMPLE_LEN)];
        rules.parse(
            head,
            Edges {
                is_last: true,
                ..Edges::default()
            },
            None,
            &mut parsed,
        );
        let (mut in_proteins, mut has_rna) = (0, false);
        self.sample.clear();
        self.has_gaps = parsed.bases.contains(&b'-');
        for piece in &parsed.pieces {
            let sequence = &parsed.bases[piece.bases.clone()];
            match SeqType::of(sequence) {
                SeqType::Protein => in_proteins += sequence.len(),
                SeqType::Nucleotide => has_rna |= residues::has_u(sequence),
            }
            self.sample
                .extend([records::header(&head[piece.header_at..]), b"\n"].concat());
        }
        let guess = if 2 * in_proteins > parsed.bases.len() {
            SeqType::Protein
        } else {
            SeqType::Nucleotide
        };
        if reading.seq_type.is_none() && guess == SeqType::Protein && has_rna {
            self.notes.push(Message::new(
                "it is mostly protein, so U is not read as T in its RNA",
                "--seq-type nucleotide does that",
            ));
        }
        let seq_type = *self.seq_type.insert(reading.seq_type.unwrap_or(guess));
        self.rules = Some(Rules {
            keep_case: reading.keep_case,
            u_is_t: seq_type == SeqType::Nucleotide && !reading.keep_u,
            may_have_proteins: reading.seq_type.is_none(),
            ..rules
        });
        Ok(())
    }

    /// The bytes that are left, if they need no unpacking or decoding and their number is known.
    pub(crate) fn known_len(&self) -> Option<u64> {
        let (file, position) = self.input.file()?;
        file.len.checked_sub(position)
    }

    /// Those bytes in place of reading them, if they need no checking either.
    pub(super) fn mapped(&self) -> Option<Mapped> {
        let (file, position) = self.input.file().filter(|_| self.utf8_check.is_none())?;
        Mapped::new(file, position)
    }

    /// Checks the plain text that is read from now on, for [`is_not_utf8`](Self::is_not_utf8).
    pub(crate) fn check_utf8(&mut self) {
        self.utf8_check = self.rules.is_none().then(Utf8Check::default);
    }

    pub(crate) fn is_not_utf8(&self) -> bool {
        self.utf8_check.as_ref().is_some_and(|check| check.failed)
    }

    /// Whether that text may have letters that are written as a base and a mark.
    pub(crate) fn has_combining_marks(&self) -> bool {
        self.utf8_check
            .as_ref()
            .is_some_and(|check| check.has_marks)
    }

    /// Fails if a compressed file is cut off or damaged within [`CHECKED_LEN`] bytes of what was read.
    pub(super) fn check_rest(&mut self) -> io::Result<()> {
        let len = self.compression.map_or(0, |_| CHECKED_LEN);
        io::copy(&mut self.take(len), &mut io::sink()).map(drop)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        if let Some(check) = &mut self.utf8_check {
            check.feed(&buffer[..len]);
        }
        if let Some(line_len) = &mut self.line_len {
            let end = memchr::memrchr2(b'\n', b'\r', &buffer[..len]);
            *line_len = end.map_or(*line_len + len, |end| len - end);
            if *line_len > memory::room() {
                let limit = memory::described(memory::room());
                return Err(invalid(format!("a line has more than {limit}")));
            }
        }
        Ok(len)
    }
}
