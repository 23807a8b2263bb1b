//! Criterion groups on the grids of `map`. An iteration is one of `map`'s own checked searches.
//!
//! The `setup` and `multi` groups take a shorter piece of each text than `map` does. In the names of
//! the `multi` groups, `k` is the number of patterns.
//!
//! | group | example of a benchmark's name | writes, in `target/criterion/` |
//! |---|---|---|
//! | `search` | `search/dna/m=16/auto` | `single.csv` |
//! | `setup` | `setup/dna/m=16/auto` | |
//! | `multi` | `multi/dna/m=8/k=100/teddy` | `multi.csv` |
//! | `mismatch` | `mismatch/dna/m=20/k=3/auto` | `mismatch.csv` |
//! | `index` | `index/dna/m=50/fm-index` | `index.csv` |
//! | `absent`, `records`, `restart`, `one-shot`, `column` | `records/dna/m=12/auto` | `workloads.csv` |
//! | `multi-absent`, …, `multi-column` | `multi-records/dna/m=12/k=10/auto` | `multi-workloads.csv` |

mod group;

use std::path::{Path, PathBuf};
use std::time::Duration;

use group::{Group, Phase};
use needlemap::corpus::Corpus;
use needlemap::harness::internals::{Experiment, Index, Mismatch, Multi, Single, for_each_cell};
use needlemap::harness::{Error, Options, Results, Workload};

/// With thousands of benchmarks in a group, these times are what fits in ten minutes.
/// `--measurement-time` raises them for a closer look at a few.
const SEARCH_TIME: Duration = Duration::from_millis(25);
const SETUP_TIME: Duration = Duration::from_millis(5);

/// Set-ups are timed between searches, as in `map`. A text this long displaces the first-level
/// cache as a longer one would, and leaves more of the time to the set-ups.
const SETUP_TEXT_BYTES: usize = 32 << 10;
const SETUP_PATTERNS: usize = 16;

/// A search for a large set, or a batch of queries, takes milliseconds.
const SET_TIME: Duration = Duration::from_millis(50);
/// In DNA, 10,000 patterns of mixed lengths match so often that the filters take seconds for a MiB.
const SET_TEXT_BYTES: usize = 256 << 10;
const INDEX_TEXT_BYTES: usize = 1 << 20;
const QUERIES: usize = 1000;

/// The workloads besides `scan` have a few cells each. There are absent patterns of these lengths
/// in both texts.
const WORKLOAD_LENGTHS: [usize; 2] = [12, 32];
const WORKLOAD_SET_SIZE: usize = 10;

fn main() -> Result<(), Error> {
    single_patterns()?;
    sets()?;
    mismatches()?;
    workloads(&mut Single, "", "workloads.csv")?;
    let mut multi = Multi {
        set_sizes: vec![WORKLOAD_SET_SIZE],
        mixed: None,
        ..Multi::default()
    };
    workloads(&mut multi, "multi-", "multi-workloads.csv")?;
    indexes()
}

/// A group for each workload but `scan`, named after it.
fn workloads(experiment: &mut dyn Experiment, prefix: &str, csv: &str) -> Result<(), Error> {
    let mut options = Options::default();
    options.workloads = Workload::all().filter(|&it| it != Workload::Scan).collect();
    options.corpora = vec![Corpus::Dna, Corpus::English];
    options.lengths = WORKLOAD_LENGTHS.into();
    let results = for_each_cell(experiment, &options, &mut |cell| {
        let group = format!("{prefix}{}", cell.rows()[0].workload);
        Group::new(&group, Phase::Search, SEARCH_TIME).bench(cell, |it| it.text_bytes)
    })?;
    save(&results, csv)
}

fn single_patterns() -> Result<(), Error> {
    let mut options = Options::default();
    let mut search = Group::new("search", Phase::Search, SEARCH_TIME);
    let results = for_each_cell(&mut Single, &options, &mut |cell| {
        search.bench(cell, |it| it.text_bytes)
    })?;
    save(&results, "single.csv")?;

    options.size = Some(SETUP_TEXT_BYTES);
    options.patterns = Some(SETUP_PATTERNS);
    let mut setup = Group::new("setup", Phase::Setup, SETUP_TIME);
    for_each_cell(&mut Single, &options, &mut |cell| {
        setup.bench(cell, |it| it.m)
    })?;
    Ok(())
}

fn sets() -> Result<(), Error> {
    let mut multi = Multi::default();
    let mut options = multi.default_options(false, &[Workload::Scan]);
    options.corpora = vec![Corpus::Dna, Corpus::English];
    options.lengths = vec![8, 32];
    options.size = Some(SET_TEXT_BYTES);
    let mut search = Group::new("multi", Phase::Search, SET_TIME);
    let results = for_each_cell(&mut multi, &options, &mut |cell| {
        search.bench(cell, |it| it.text_bytes)
    })?;
    save(&results, "multi.csv")
}

fn mismatches() -> Result<(), Error> {
    let mut mismatch = Mismatch::new(&[1, 3]);
    let mut options = mismatch.default_options(false, &[]);
    (options.lengths, options.patterns) = (vec![20, 64], Some(4));
    let mut search = Group::new("mismatch", Phase::Search, SEARCH_TIME);
    let results = for_each_cell(&mut mismatch, &options, &mut |cell| {
        search.bench(cell, |it| it.text_bytes)
    })?;
    save(&results, "mismatch.csv")
}

fn indexes() -> Result<(), Error> {
    let mut index = Index::new(&[QUERIES], false);
    let mut options = index.default_options(false, &[]);
    options.sizes = vec![INDEX_TEXT_BYTES];
    let mut search = Group::new("index", Phase::Search, SET_TIME);
    let results = for_each_cell(&mut index, &options, &mut |cell| {
        search.bench(cell, |it| it.m * QUERIES as u64)
    })?;
    save(&results, "index.csv")
}

/// Writes what was measured, if anything, beside criterion's own results.
fn save(results: &Results, name: &str) -> Result<(), Error> {
    let in_target = || Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("criterion");
    let folder = std::env::var_os("CRITERION_HOME").map_or_else(in_target, PathBuf::from);
    let csv = folder.join(name);
    if !results.records.is_empty() {
        results.write(&csv)?;
        println!("wrote {}, which `map plot` draws\n", csv.display());
    }
    Ok(())
}
