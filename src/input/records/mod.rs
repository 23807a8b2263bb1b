//! The sequences in a block of FASTA or FASTQ, copied end to end so that one search covers them all.
//!
//! Nearly every file is clean, so lines are first copied whole and the copy is checked in one
//! vectorised pass. Only a block that fails this is parsed again, letter by letter.

pub(super) mod fasta;
pub(super) mod fastq;
mod lines;
mod parsed;

use super::format::Format;
use super::residues::{has_u, is_plainly_protein, u_to_t};
use crate::simd::{Backend, Kernel, Simd, Tier, Vector};
use lines::{ByMemchr, Newlines};
pub(super) use parsed::{Edges, Parsed, Piece};

/// How the sequences of a file are read.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    pub is_fastq: bool,
    /// Whether to keep every byte of a line but the white space at its ends.
    pub is_verbatim: bool,
    pub keep_case: bool,
    pub u_is_t: bool,
    /// Whether a record that is plainly a protein keeps its `U` all the same.
    pub may_have_proteins: bool,
}

impl Rules {
    pub(super) fn of(format: Format) -> Self {
        Self {
            is_fastq: format == Format::Fastq,
            ..Self::default()
        }
    }

    /// Fills `out`. `carried` is the end of a record that began before this block, if one did.
    pub(super) fn parse(
        self,
        block: &[u8],
        edges: Edges,
        carried: Option<&[u8]>,
        out: &mut Parsed,
    ) {
        out.restart(carried, false);
        let copy = Copying {
            is_fastq: self.is_fastq,
            block,
            edges,
            out,
        };
        let is_plain = match Backend::best().tier() {
            Tier::Main(backend) => backend.run(copy),
            Tier::Baseline(_) => copy.line_by_line(),
        };
        if self.is_verbatim || is_plain {
            return;
        }
        if !all(&out.bases, |byte| {
            byte.is_ascii_graphic() & !byte.is_ascii_digit() & (byte != b'>')
        }) {
            out.restart(carried, true);
            Copying {
                is_fastq: self.is_fastq,
                block,
                edges,
                out,
            }
            .line_by_line();
        }
        if !self.keep_case {
            out.bases.make_ascii_uppercase();
        }
        if self.u_is_t && has_u(&out.bases) {
            for piece in &out.pieces {
                let sequence = &mut out.bases[piece.bases.clone()];
                if !(self.may_have_proteins && is_plainly_protein(sequence)) {
                    u_to_t(sequence);
                }
            }
        }
    }
}

/// Copies the sequences of a block, and tells whether they are all capital letters other than `U`.
struct Copying<'a> {
    is_fastq: bool,
    block: &'a [u8],
    edges: Edges,
    out: &'a mut Parsed,
}

impl Copying<'_> {
    #[inline(always)]
    fn with(self, newlines: impl Newlines) -> bool {
        match self.is_fastq {
            true => fastq::parse(newlines, self.block, self.edges, self.out),
            false => fasta::parse(newlines, self.block, self.edges, self.out),
        }
        all(&self.out.bases, |byte| {
            byte.is_ascii_uppercase() & (byte != b'U')
        })
    }

    #[inline(never)]
    fn line_by_line(self) -> bool {
        self.with(ByMemchr)
    }
}

impl Kernel for Copying<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> bool {
        self.with(simd)
    }
}

/// It has no early exit, so that it is vectorised.
#[inline(always)]
fn all(bytes: &[u8], holds: impl Fn(u8) -> bool) -> bool {
    let mut failed = 0;
    for &byte in bytes {
        failed |= u8::from(!holds(byte));
    }
    failed == 0
}

/// The text of the header whose line starts a slice.
pub(super) fn header(record: &[u8]) -> &[u8] {
    let line = &record[..memchr::memchr(b'\n', record).unwrap_or(record.len())];
    lines::without_mark(line.trim_ascii())
        .get(1..)
        .unwrap_or_default()
        .trim_ascii_start()
}
