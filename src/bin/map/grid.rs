//! The flags that say what is timed.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::TypedValueParser;
use needlemap::Isa;
use needlemap::harness::internals::{Multi, PluginSet, Problem, SetKind};
use needlemap::harness::{Mode, Options, Workload};

use crate::common::Fallible;
use crate::progress::Progress;
use crate::values::{
    corpus, length, length_range, mode, numbers, plugin, seconds, shard, size, spelled,
    split_corpora, trimmed,
};

#[derive(Args)]
pub struct GridFlags {
    /// Texts: random:SIGMA (2 to 256), dna, english, protein, file:PATH (a file or a folder)
    /// [default: random:2,random:4,...,random:256,dna,english]
    #[arg(long, value_name = "LIST", value_parser = spelled())]
    corpus: Vec<String>,
    /// Pattern lengths; 1..12 is a range with both ends [default: 2,4,...,1024]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true)]
    lengths: Vec<RangeInclusive<usize>>,
    /// The ways of searching: scan, absent, records, restart, one-shot, column, or all [default: scan]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub workload: Vec<String>,
    /// Your own patterns, one on each line or FASTA, grouped by length. For `multi`, the set
    #[arg(long, value_name = "FILE", conflicts_with = "lengths")]
    pattern_file: Option<PathBuf>,
    /// The mean length of the records of a generated text. A file's are its lines or sequences
    /// [default: 100]
    #[arg(long, value_name = "SIZE", value_parser = size, allow_negative_numbers = true)]
    record_size: Option<usize>,
    #[command(flatten)]
    pub contenders: ContenderFlags,
    /// Bytes of text, up to 2GiB; a longer file is cut [default: 1MiB]
    #[arg(long, value_parser = size, allow_negative_numbers = true)]
    size: Option<usize>,
    /// Several sizes of text in one run, such as 16,4KiB,1MiB,256MiB
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = size, allow_negative_numbers = true, conflicts_with = "size")]
    sizes: Vec<usize>,
    /// Patterns in each cell, up to 10000 [default: 16 at 1MiB, fewer for longer texts].
    /// For `multi` and `index`, sets and batches in each cell
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    patterns: Option<usize>,
    /// The seed of the texts and the patterns [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// A rough map in seconds: 256KiB of text, and fewer patterns and rounds
    #[arg(long)]
    pub quick: bool,
    /// What a search delivers [default: positions, or count with --plugin]
    #[arg(long, value_parser = mode())]
    mode: Option<Mode>,
    /// Time set-up and search together
    #[arg(long)]
    include_setup: bool,
    /// Measure one part of the grid, such as 2/4 for its second quarter; `map plot` merges the parts
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

impl GridFlags {
    /// The default grid of the `problem`, with what the flags change.
    pub fn options(&self, problem: &Problem) -> Fallible<Options> {
        let mut workloads = self.workloads()?;
        if workloads.is_empty() {
            workloads.push(Workload::Scan);
        }
        let experiment = problem.experiment(self.quick);
        self.changed(experiment.default_options(self.quick, &workloads))
    }

    /// These `options`, with what the flags change.
    pub fn changed(&self, mut options: Options) -> Fallible<Options> {
        replace_if_given(&mut options.workloads, &self.workloads()?);
        if !self.corpus.is_empty() {
            let names = self.corpus.iter().flat_map(|list| split_corpora(list));
            options.corpora = names.map(|name| corpus(&name)).collect::<Result<_, _>>()?;
        }
        if !self.lengths.is_empty() || self.pattern_file.is_some() {
            options.pattern_file.clone_from(&self.pattern_file);
        }
        replace_if_given(&mut options.lengths, &spelled_out(&self.lengths));
        if self.size.is_some() {
            (options.size, options.sizes) = (self.size, Vec::new());
        }
        replace_if_given(&mut options.sizes, &self.sizes);
        options.record_size = self.record_size.unwrap_or(options.record_size);
        options.patterns = self.patterns.or(options.patterns);
        options.seed = self.seed.unwrap_or(options.seed);
        options.quick |= self.quick;
        let of_plugins = self.contenders.has_plugins().then_some(Mode::Count);
        options.mode = self.mode.or(of_plugins).unwrap_or(options.mode);
        options.include_setup |= self.include_setup;
        options.shard = self.shard.or(options.shard);
        Ok(self.contenders.changed(options))
    }

    fn workloads(&self) -> Fallible<Vec<Workload>> {
        let mut workloads = Vec::new();
        for name in &self.workload {
            match name.trim() {
                "all" => workloads.extend(Workload::all()),
                name => workloads.push(name.parse()?),
            }
        }
        Ok(workloads)
    }
}

#[derive(Args)]
pub struct ContenderFlags {
    /// Algorithms and peers, as `map list` names them [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = trimmed)]
    algos: Vec<String>,
    /// The instruction set: avx512, avx2, sse2, neon or portable [default: the CPU's best]
    #[arg(long)]
    isa: Option<Isa>,
    /// Add `int search(pattern, m, text, n)` from a shared library; may be repeated
    #[arg(long = "plugin", value_name = "NAME=LIB", value_parser = spelled().try_map(plugin))]
    plugins: Vec<(String, PathBuf)>,
    /// Add every .c and .so file in a folder, each named after its file; may be repeated
    #[arg(long = "plugin-dir", value_name = "DIR")]
    plugin_dirs: Vec<PathBuf>,
    /// How long one search may take: a plug-in's, or in `check` and `versus` anyone's
    #[arg(long, visible_alias = "plugin-timeout", value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

impl ContenderFlags {
    pub fn changed(&self, mut options: Options) -> Options {
        if !self.algos.is_empty() {
            options.algorithms = Some(self.algos.clone());
        }
        options.isa = self.isa.or(options.isa);
        options
    }

    pub fn has_plugins(&self) -> bool {
        !self.plugins.is_empty() || !self.plugin_dirs.is_empty()
    }

    pub fn load_plugins(&self) -> Fallible<PluginSet> {
        let (mut progress, timeout) = (Progress::new(), self.timeout);
        Ok(PluginSet::load(
            &self.plugins,
            &self.plugin_dirs,
            timeout,
            &mut |it| progress.show(it),
        )?)
    }
}

#[derive(Args)]
pub struct SetFlags {
    /// Patterns in a set, up to 1000000 [default: 10,100,1000,10000; for --set-kinds other than
    /// random, 1,2,3,5,9]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true, conflicts_with = "pattern_file")]
    sets: Vec<RangeInclusive<usize>>,
    /// How the patterns of a set are chosen from the text [default: random]
    #[arg(
        long,
        value_name = "LIST",
        value_enum,
        value_delimiter = ',',
        conflicts_with = "pattern_file"
    )]
    set_kinds: Vec<SetKind>,
    /// Also measure sets of mixed lengths [default: 3-20, unless --lengths is given]
    #[arg(long, value_name = "MIN-MAX", value_parser = length_range, conflicts_with = "pattern_file")]
    mixed: Option<RangeInclusive<usize>>,
}

impl SetFlags {
    pub fn are_given(&self) -> bool {
        !self.sets.is_empty() || !self.set_kinds.is_empty() || self.mixed.is_some()
    }

    pub fn problem(&self, grid: &GridFlags) -> Problem {
        let mut multi = Multi {
            set_sizes: spelled_out(&self.sets),
            ..Multi::default()
        };
        replace_if_given(&mut multi.kinds, &self.set_kinds);
        multi.mixed = (self.mixed.clone()).or(multi.mixed.filter(|_| grid.lengths.is_empty()));
        Problem::Multi(multi)
    }
}

#[derive(Args)]
pub struct MismatchFlags {
    /// The values of k, the most substitutions in a match [default: 1,2,3,4,6]
    #[arg(short = 'k', long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true)]
    pub mismatches: Vec<RangeInclusive<usize>>,
}

impl MismatchFlags {
    pub fn problem(&self) -> Problem {
        Problem::Mismatch(spelled_out(&self.mismatches))
    }
}

#[derive(Args)]
pub struct IndexFlags {
    /// Queries in a timed batch, up to 1000000 [default: 1,10,...,100000]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = length, allow_negative_numbers = true)]
    pub queries: Vec<usize>,
}

impl IndexFlags {
    pub fn problem(&self) -> Problem {
        Problem::Index(self.queries.clone())
    }
}

fn replace_if_given<T: Clone>(default: &mut Vec<T>, given: &[T]) {
    if !given.is_empty() {
        *default = given.to_vec();
    }
}

fn spelled_out(ranges: &[RangeInclusive<usize>]) -> Vec<usize> {
    ranges.iter().cloned().flatten().collect()
}
