//! The rows of the experiment on indexes, by corpus.

use crate::harness::results::{Record, Results};
use crate::order::{ascending, distinct, grouped};
use crate::report::chart::Tick;
use crate::report::conditions::conditions;
use crate::report::corpus_names::{display_name, full_name};
use crate::report::format;

/// The timed rows of one corpus.
pub struct IndexResults<'a> {
    pub name: String,
    /// For file names.
    pub short_name: String,
    pub records: Vec<&'a Record>,
    pub sizes: Vec<u64>,
    pub lengths: Vec<u64>,
    /// In order of first appearance.
    pub contenders: Vec<&'a str>,
    pub conditions: String,
}

impl<'a> IndexResults<'a> {
    pub fn all(results: &'a Results) -> Vec<Self> {
        let is_usable =
            |it: &&Record| it.time().is_some() && it.text_bytes > 0 && it.queries > Some(0);
        let usable = results.records.iter().filter(is_usable);
        let by_corpus = grouped(usable.map(|record| (record.corpus.as_str(), record)));
        let corpora: Vec<&str> = by_corpus.iter().map(|group| group.0).collect();
        let of_corpus = |(corpus, records): (&str, Vec<&'a Record>)| Self {
            name: full_name(corpus, &corpora),
            short_name: display_name(corpus, &corpora),
            sizes: ascending(records.iter().map(|record| record.text_bytes)),
            lengths: ascending(records.iter().map(|record| record.m)),
            contenders: distinct(records.iter().map(|it| it.algorithm.as_str())),
            conditions: conditions(results.cpu(), &records, "queries drawn from the text") + ".",
            records,
        };
        by_corpus.into_iter().map(of_corpus).collect()
    }

    /// A contender's row for the largest batch of at most `queries`, or else for the smallest.
    pub fn nearest(&self, name: &str, size: u64, m: u64, queries: u64) -> Option<&'a Record> {
        let rows = self.records.iter().copied();
        let rows = rows.filter(|it| it.algorithm == name && it.text_bytes == size && it.m == m);
        let fitting = rows.clone().filter(|it| it.queries <= Some(queries));
        fitting
            .max_by_key(|it| it.queries)
            .or_else(|| rows.min_by_key(|it| it.queries))
    }

    pub fn size_ticks(&self) -> Vec<Tick> {
        self.sizes
            .iter()
            .map(|&size| Tick::new(size, format::bytes(size)))
            .collect()
    }
}

/// The time to build a row's index: none for a scan, or where the search time includes it.
pub fn build_ns(record: &Record) -> f64 {
    record
        .build_ns
        .filter(|_| record.index_bytes != Some(0))
        .unwrap_or(0) as f64
}

/// The time that a row took for each query.
pub fn query_ns(record: &Record) -> Option<f64> {
    let built = if record.include_setup {
        build_ns(record)
    } else {
        0.0
    };
    Some((record.time()?.value - built).max(1.0) / record.queries? as f64)
}
