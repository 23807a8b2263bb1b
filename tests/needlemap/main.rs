//! End-to-end tests of the `needlemap` binary.

#![cfg(feature = "harness")]

mod advice;
#[cfg(target_os = "linux")]
mod bounded;
mod columns;
mod compression;
mod files;
mod find;
mod index;
mod long_records;
mod mismatches;
mod primers;
mod records;
mod signals;
#[path = "../common/folder.rs"]
mod support;
mod trace;

use std::io::Write;

use needlemap::corpus::Corpus;
use support::{Folder, Ran};

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self::new();
        files
            .iter()
            .for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    fn needlemap(&self, args: &str) -> Ran {
        self.needlemap_with(args.split_whitespace())
    }

    fn needlemap_with<'a>(&self, args: impl IntoIterator<Item = &'a str>) -> Ran {
        Ran::of(self.program(env!("CARGO_BIN_EXE_needlemap")).args(args))
    }

    /// Runs a line of the shell, in which `needlemap` is our program.
    #[cfg(unix)]
    fn shell(&self, line: &str) -> Ran {
        let script = format!("needlemap() {{ \"$0\" \"$@\"; }}; {line}");
        Ran::of(
            self.program("sh")
                .args(["-c", &script, env!("CARGO_BIN_EXE_needlemap")]),
        )
    }

    /// The lines of a search that finds something, with spaces for their tabs.
    #[track_caller]
    fn find(&self, args: &str) -> Vec<String> {
        let ran = self.needlemap(&format!("find {args}")).exits(0);
        ran.stdout
            .lines()
            .map(|line| line.replace('\t', " "))
            .collect()
    }
}

impl Ran {
    /// Checks that standard error is one line that holds all of `words`.
    #[track_caller]
    fn says(self, words: &[&str]) -> Self {
        let has_words = words.iter().all(|word| self.stderr.contains(word));
        assert!(
            has_words && self.stderr.lines().count() == 1,
            "{words:?}: {}",
            self.stderr
        );
        self
    }
}

/// One short record, with GATTACA at 2.
const G_FA: &[u8] = b">g\nCCGATTACAGGTTGCAAGGC\n";

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// Records longer than a batch and shorter than a pattern, and those as FASTA.
fn genome() -> (Vec<Vec<u8>>, Vec<u8>) {
    let lengths = [700_000, 3, 0, 140_000].into_iter().chain([50; 3000]);
    let mut bases = &Corpus::Dna.text(1 << 20, 1).unwrap()[..];
    let records: Vec<_> = lengths
        .map(|len| bases.split_off(..len).unwrap().to_vec())
        .collect();
    let mut fasta = Vec::new();
    for (i, record) in records.iter().enumerate() {
        writeln!(fasta, ">r{i} words").unwrap();
        record
            .chunks(70)
            .for_each(|line| fasta.extend([line, b"\n"].concat()));
    }
    (records, fasta)
}
