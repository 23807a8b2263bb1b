//! Runs `map` in a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use needlemap::harness::{Record, Results};

#[path = "../common/folder.rs"]
mod shared;
pub use shared::{Folder, Ran};

pub const CSV: &str = "results/single.csv";

impl Folder {
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_map"));
        command.args(args.split_whitespace());
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    pub fn map(&self, args: &str) -> Ran {
        Ran::of(&mut self.command(args))
    }

    /// A run whose charts the test does not need.
    pub fn measure(&self, args: &str) -> Ran {
        self.map(&format!("{args} --no-plots"))
    }

    /// Writes `NAME.c`, which runs the C statements `first` and then counts correctly.
    #[cfg(unix)]
    pub fn source(&self, name: &str, first: &str) {
        let prelude = include_str!("plugins/prelude.h");
        let source = format!("{prelude} SEARCH {{ {first}; return count(x, m, y, n); }}");
        self.write(&format!("{name}.c"), source);
    }

    /// The same, built as `NAME.so`.
    #[cfg(unix)]
    pub fn plugin(&self, name: &str, first: &str) {
        self.source(name, first);
        self.map(&format!("build-plugin {name}.c")).exits(0);
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn rows(&self, name: &str) -> Vec<Record> {
        Results::read(self.path(name)).unwrap().records
    }

    /// Stores times in 1 MB of `random:4` at m = 4, 8 and 16. Each interval reaches 2% either way, and a
    /// time of 0 stands for a crash.
    pub fn store_times(&self, name: &str, isa: &str, times: &[(&str, [u64; 3])]) {
        let mut csv = "corpus,text_bytes,m,algorithm,peer,isa,status,build_ns,search_ns,search_ns_low,search_ns_high\n".to_owned();
        for (algorithm, times) in times {
            for (m, us) in [4, 8, 16].iter().zip(times) {
                let (status, [ns, low, high]) = (
                    if *us == 0 { "crashed" } else { "ok" },
                    [1000, 980, 1020].map(|it| it * us),
                );
                csv += &format!(
                    "random:4,1000000,{m},{algorithm},false,{isa},{status},{us},{ns},{low},{high}\n"
                );
            }
        }
        self.write(name, csv);
    }

    /// Stores the sample run under `name`, with `change` applied to each row.
    pub fn store(&self, name: &str, change: impl FnMut(&mut Record)) {
        self.store_some(name, |_| true, change);
    }

    pub fn store_some(
        &self,
        name: &str,
        keep: impl Fn(&Record) -> bool,
        change: impl FnMut(&mut Record),
    ) {
        let mut results = Results::read(sample("v1.csv")).unwrap();
        results.records.retain(keep);
        results.records.iter_mut().for_each(change);
        results.write(self.path(name)).unwrap();
    }

    /// The files of a subfolder, with their contents.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let files = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|file| file.unwrap());
        files
            .map(|file| {
                (
                    file.file_name().into_string().unwrap(),
                    fs::read(file.path()).unwrap(),
                )
            })
            .collect()
    }
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Checks that standard output and error together hold all of `words`.
    #[track_caller]
    pub fn says(self, words: &[&str]) -> Self {
        let output = format!("{}{}", self.stdout, self.stderr);
        for word in words {
            assert!(output.contains(word), "no {word:?} in {output}");
        }
        self
    }

    /// The first line of standard output whose first word is `word`.
    #[track_caller]
    pub fn line(&self, word: &str) -> &str {
        let found = self
            .stdout
            .lines()
            .find(|line| line.split_whitespace().next() == Some(word));
        found.unwrap_or_else(|| panic!("no line for {word} in {}", self.stdout))
    }
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/map/samples")
        .join(name)
}
