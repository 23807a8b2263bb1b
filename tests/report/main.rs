//! Draws made-up results and reads the files back. `scripts/test-report` tests the HTML page.
#![cfg(feature = "harness")]

mod charts;
mod contests;
mod folder;
mod names;
mod print;
mod tables;
mod workloads;
mod zones;

use std::fs;

use needlemap::harness::{Metric, Record, Results};
use needlemap::report;
use tempfile::TempDir;

/// A row over 1 MiB whose interval reaches 1% either way.
fn row(corpus: &str, m: u64, algorithm: &str, ns: u64) -> Record {
    let ours = algorithm.parse::<needlemap::Algorithm>();
    let mut record = Record::default();
    record.corpus = corpus.to_owned();
    record.text_bytes = 1 << 20;
    record.m = m;
    record.algorithm = algorithm.to_owned();
    record.peer = ["memchr", "stringzilla", "hyperscan", "bio-kmp"].contains(&algorithm);
    record.isa = match ours {
        Ok(algorithm) if algorithm.is_vectorised() => "avx2",
        Ok(_) => "scalar",
        Err(_) => "native",
    }
    .to_owned();
    record.search_ns = Some(ns);
    record.search_ns_low = Some(ns - ns / 100);
    record.search_ns_high = Some(ns + ns / 100);
    record.cpu = Some("Test CPU".to_owned());
    record
}

/// A plots folder.
struct Plots(TempDir);

impl Plots {
    fn of(records: Vec<Record>) -> Self {
        let plots = Self(TempDir::new().unwrap());
        plots.draw(records, Metric::Time).unwrap();
        plots
    }

    fn draw(&self, records: Vec<Record>, metric: Metric) -> Result<(), report::Error> {
        report::draw(&Results::new(records, None), self.0.path(), metric).map(drop)
    }

    /// Draws with the default options after `change`.
    fn with(
        records: Vec<Record>,
        change: impl FnOnce(&mut report::Options),
    ) -> Result<Self, report::Error> {
        let (plots, mut options) = (Self(TempDir::new().unwrap()), report::Options::default());
        change(&mut options);
        report::draw_with(&Results::new(records, None), plots.0.path(), &options)?;
        Ok(plots)
    }

    /// The sorted names of the files that end in `ending`.
    fn files(&self, ending: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<String> = names.filter(|name| name.ends_with(ending)).collect();
        names.sort();
        names
    }

    fn contents(&self) -> Vec<Option<Vec<u8>>> {
        self.files("")
            .iter()
            .map(|name| fs::read(self.0.path().join(name)).ok())
            .collect()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The text elements of an SVG file, still escaped.
    fn labels(&self, name: &str) -> Vec<String> {
        let svg = self.read(name);
        let elements = svg.lines().filter_map(|line| line.strip_suffix("</text>"));
        elements
            .map(|element| element.split_once('>').unwrap().1.to_owned())
            .collect()
    }

    /// How many times `label` is written in an SVG file.
    fn count(&self, name: &str, label: &str) -> usize {
        self.labels(name)
            .iter()
            .filter(|text| *text == label)
            .count()
    }
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
