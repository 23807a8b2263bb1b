//! The texts of a run, with their records.

use std::ops::Range;
use std::rc::Rc;

use super::options::Options;
use crate::corpus::{self, Corpus, Random, effective_alphabet};
use crate::harness::measure::TextPool;
use crate::harness::results::{Error, checksum};
use crate::input::{FileText, read_records};
use crate::order::ascending;

/// Their bounds take 16 bytes each.
const MAX_RECORDS: usize = 1 << 26;

/// One corpus at one size.
#[derive(Clone)]
pub(super) struct TextSource {
    pub corpus: Corpus,
    pub size: usize,
    /// The bytes of all the texts that a timing covers.
    len: usize,
    /// A file is read at once, so that a bad one is found before any measuring. A generated text
    /// is made when its turn comes.
    file: Option<Rc<FileText>>,
}

impl TextSource {
    /// A file is cut to each size that it reaches, and taken whole for the rest.
    pub fn at_each_size(
        corpus: &Corpus,
        options: &Options,
        pool: usize,
    ) -> Result<Vec<Self>, Error> {
        let mut sizes = options.text_sizes();
        let most = sizes.iter().copied().fold(pool, usize::max);
        let file = match corpus {
            Corpus::File(path) => Some(Rc::new(
                read_records(path, most, options.needs_records()).map_err(|cause| {
                    corpus::Error::File {
                        path: path.clone(),
                        cause,
                    }
                })?,
            )),
            _ => None,
        };
        let records = file
            .as_ref()
            .map_or(most / options.record_size, |file| file.records.len());
        if options.needs_records() && (records > MAX_RECORDS || records == 0 && file.is_some()) {
            return Err(Error::InvalidOption(match records {
                0 => format!(
                    "{corpus} has no records: it needs a line or a sequence that is not empty"
                ),
                _ => format!("{corpus} would have more than {MAX_RECORDS} records: lower the size"),
            }));
        }
        let limit = file.as_ref().map_or(most, |file| file.bytes.len());
        sizes.iter_mut().for_each(|size| *size = limit.min(*size));
        sizes.dedup();
        let source = |size: usize| Self {
            file: file.clone(),
            ..Self::new(corpus.clone(), size, pool.min(limit))
        };
        Ok(sizes.into_iter().map(source).collect())
    }

    /// As many generated texts of this size as fill the pool, or one.
    pub fn new(corpus: Corpus, size: usize, pool: usize) -> Self {
        let (len, file) = (size * (pool / size).max(1), None);
        Self {
            corpus,
            size,
            len,
            file,
        }
    }

    pub fn is(&self, corpus: &str, size: usize) -> bool {
        self.size == size && self.corpus.to_string() == corpus
    }

    pub fn load(&self, options: &Options) -> Result<TextPool, Error> {
        if let Some(file) = &self.file {
            let bytes = file.bytes[..self.len].to_vec();
            return Ok(TextPool::new(
                bytes,
                self.size,
                &file.records,
                file.seq_type,
            ));
        }
        let bytes = self.corpus.text(self.len, options.seed)?;
        let len = if options.needs_records() { self.len } else { 0 };
        let records = cut_records(len, options.record_size, options.seed);
        Ok(TextPool::new(
            bytes,
            self.size,
            &records,
            self.corpus.seq_type(),
        ))
    }

    /// What the user should know about how a file was read.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let notes = self.file.iter().flat_map(|file| &file.notes);
        notes.map(|note| format!("{}: {note}", self.corpus))
    }

    /// Of what was read from a file.
    pub fn checksum(&self) -> Option<String> {
        Some(checksum(&self.file.as_ref()?.bytes))
    }

    /// The bytes that occur near its start.
    pub fn letters(&self, options: &Options) -> Result<Vec<u8>, Error> {
        const NEAR: usize = 1024;
        let len = self.size.min(NEAR);
        Ok(match &self.file {
            Some(file) => ascending(file.bytes[..len].iter().copied()),
            None => ascending(self.corpus.text(len, options.seed)?),
        })
    }
}

/// Cuts `len` bytes into records of `mean` bytes on average. Every length from 1 to twice that is
/// equally likely, so no branch predictor learns them.
pub fn cut_records(len: usize, mean: usize, seed: u64) -> Vec<Range<usize>> {
    // The low streams draw patterns.
    let (mut random, mut records, mut start) = (Random::stream(seed, u64::MAX), Vec::new(), 0);
    while start < len {
        let end = len.min(start + 1 + random.index(2 * mean - 1));
        records.push(start..end);
        start = end;
    }
    records
}

/// The effective alphabet size to four decimals, which a spreadsheet keeps.
pub(super) fn stored_alphabet(text: &[u8]) -> f64 {
    (effective_alphabet(text) * 1e4).round() / 1e4
}
