//! A part of a file that is searched by itself: part of a long record, or many short ones.

use std::ops::Range;

use super::mapped::Excerpt;
use super::records::{self, Edges, Parsed, Piece, Rules, fasta, fastq};
use super::residues::is_plainly_protein;

#[derive(Default)]
pub(crate) struct Batch {
    /// Its *block*, the bytes as the file has them, is the first `len` of the excerpt, or else of the
    /// buffer. That is kept long, so that it is zeroed only once.
    pub(super) buffer: Vec<u8>,
    pub(super) excerpt: Option<Excerpt>,
    pub(super) len: usize,
    pub(super) edges: Edges,
    /// `None` for a plain text, whose block is its one piece.
    pub(super) rules: Option<Rules>,
    /// For circular records, the most bytes of its start that follow each.
    pub(super) wraps: Option<usize>,
    pub(super) parsed: Parsed,
    pub(super) is_parsed: bool,
    pub(super) longest_record: u64,
    /// If the first piece is of a record that began before the block.
    pub(super) continued: Option<Continued>,
    /// Whether the last piece's record goes on in the next block, or cannot be read to its end.
    pub(super) is_cut: bool,
}

/// A record that goes on from one batch to the next.
#[derive(Clone, Default)]
pub(super) struct Continued {
    /// Or the name of a plain text.
    pub header: Vec<u8>,
    /// The record's bytes that both batches have, and their offset in it.
    pub repeated: Vec<u8>,
    pub offset: u64,
    /// The first bytes of a circular record, which will follow its last.
    pub head: Vec<u8>,
    /// `None` until enough of it has been seen.
    pub is_stray_protein: Option<bool>,
}

impl Batch {
    pub(super) fn block(&self) -> &[u8] {
        &self.excerpt.as_deref().unwrap_or(&self.buffer)[..self.len]
    }

    /// Finds the sequences, unless that has been done. It is for the thread that is about to search.
    pub(crate) fn parse(&mut self) {
        if std::mem::replace(&mut self.is_parsed, true) {
            return;
        }
        self.excerpt.iter().for_each(Excerpt::fault_in);
        let Some(rules) = self.rules else {
            self.parsed.pieces = vec![Piece {
                bases: 0..self.len,
                header_at: 0,
            }];
            return;
        };
        let mut parsed = std::mem::take(&mut self.parsed);
        let carried = self.continued.as_ref().map(|it| &it.repeated[..]);
        rules.parse(self.block(), self.edges, carried, &mut parsed);
        self.is_cut |= parsed.fault.is_some() && !rules.is_fastq;
        self.parsed = parsed;
        if let Some(most) = self.wraps {
            self.wrap_around(most);
        }
        let ends =
            (0..self.count()).map(|piece| self.offset(piece) + self.span(piece).len() as u64);
        self.longest_record = ends.max().unwrap_or(0);
    }

    /// Follows each record with up to `most` bytes of its start, so that a match can cross its origin.
    fn wrap_around(&mut self, most: usize) {
        let straight = std::mem::take(&mut self.parsed.bases);
        for piece in 0..self.count() {
            let (own, start) = (&straight[self.span(piece)], self.parsed.bases.len());
            let continued = self
                .continued
                .as_ref()
                .filter(|it| piece == 0 && it.offset > 0);
            let head = match continued {
                _ if !self.ends_record(piece) => &[],
                Some(continued) => &continued.head[..],
                None => &own[..most.min(own.len().saturating_sub(1))],
            };
            self.parsed.pieces[piece].bases = start..start + own.len();
            self.parsed.bases.extend_from_slice(own);
            self.parsed.bases.extend_from_slice(head);
        }
    }

    /// The pieces, end to end.
    pub(crate) fn text(&self) -> &[u8] {
        if self.rules.is_some() {
            &self.parsed.bases
        } else {
            self.block()
        }
    }

    /// Whether the file has lost these bytes since they were mapped.
    #[inline]
    pub(crate) fn is_lost(&self) -> bool {
        self.excerpt.as_ref().is_some_and(Excerpt::is_lost)
    }

    /// The number of pieces: records, or parts of them.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.parsed.pieces.len()
    }

    /// Where a piece lies in the text.
    #[inline]
    pub(crate) fn span(&self, piece: usize) -> Range<usize> {
        self.parsed.pieces[piece].bases.clone()
    }

    /// Where it ends with the copy of its start that follows a circular record.
    #[inline]
    pub(crate) fn wrapped_end(&self, piece: usize) -> usize {
        let next = self.parsed.pieces.get(piece + 1);
        next.map_or_else(|| self.text().len(), |next| next.bases.start)
    }

    /// The bytes at the start of the text that the batch before had too.
    pub(crate) fn repeated(&self) -> usize {
        self.continued.as_ref().map_or(0, |it| it.repeated.len())
    }

    #[inline]
    fn continuation(&self, piece: usize) -> Option<&Continued> {
        self.continued.as_ref().filter(|_| piece == 0)
    }

    pub(crate) fn begins_record(&self, piece: usize) -> bool {
        self.continuation(piece).is_none()
    }

    pub(crate) fn ends_record(&self, piece: usize) -> bool {
        !self.is_cut || piece + 1 < self.count()
    }

    pub(crate) fn is_whole_record(&self, piece: usize) -> bool {
        self.begins_record(piece) && self.ends_record(piece)
    }

    /// The offset of a piece in its record.
    #[inline]
    pub(crate) fn offset(&self, piece: usize) -> u64 {
        self.continuation(piece).map_or(0, |it| it.offset)
    }

    /// A sequence's whole header.
    pub(crate) fn header(&self, piece: usize) -> &[u8] {
        match self.continuation(piece) {
            Some(continued) => &continued.header,
            None => records::header(&self.block()[self.parsed.pieces[piece].header_at..]),
        }
    }

    /// The first word of a sequence's header, or the name of a plain text.
    pub(crate) fn name(&self, piece: usize) -> &[u8] {
        let header = self.header(piece);
        let id = header.split(u8::is_ascii_whitespace).next();
        id.filter(|_| self.rules.is_some()).unwrap_or(header)
    }

    /// Whether a piece is a protein in a file of nucleotides.
    pub(crate) fn is_stray_protein(&self, piece: usize) -> bool {
        match self.continuation(piece).and_then(|it| it.is_stray_protein) {
            Some(is_protein) => is_protein,
            None => {
                self.rules.is_some_and(|it| it.may_have_proteins)
                    && is_plainly_protein(&self.text()[self.span(piece)])
            }
        }
    }

    /// Appends what a piece has of its record, in the file's format and with `remark` after the header.
    pub(crate) fn write_piece(&self, piece: usize, remark: &[u8], out: &mut Vec<u8>) {
        let (pieces, has_header) = (&self.parsed.pieces, self.begins_record(piece));
        let next = pieces.get(piece + 1);
        let part =
            &self.block()[pieces[piece].header_at..next.map_or(self.parsed.len, |it| it.header_at)];
        let is_fastq = self.rules.is_some_and(|it| it.is_fastq);
        out.reserve(part.len() + 1);
        if has_header {
            for part in [
                if is_fastq { b"@" } else { b">" },
                self.header(piece),
                remark,
                b"\n",
            ] {
                out.extend_from_slice(part);
            }
        }
        let ends_in_line = self.edges.ends_in_line && next.is_none();
        match is_fastq {
            true => fastq::write_body(part, out),
            false => fasta::write_body(
                part,
                has_header,
                Edges {
                    ends_in_line,
                    ..self.edges
                },
                out,
            ),
        }
    }
}
