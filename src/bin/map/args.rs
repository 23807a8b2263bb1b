//! The command line of `map`.

use std::error::Error;
use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use needlemap::harness::internals::{
    DEFAULT_RECORD_SIZE, DEFAULT_SEED, Experiment, Markup, Multi, SetKind, Tracker,
};
use needlemap::harness::{Metric, Mode, Options, Workload};
use needlemap::{Isa, report};

use crate::values::{
    corpus, length, length_range, metric, mode, numbers, percent, plugin, seconds, shard, size,
    split_corpora, trimmed,
};

const EXAMPLES: &str = "\
Examples:
  map --quick                          a rough map in seconds
  map --fine                           the map with its borders traced
  map --corpus file:genome.fna.gz      the winners on your own text
  map --workload all                   also lines, absent patterns and short searches
  map --corpus file:app.log --pattern-file words.txt --workload records
  map --algos auto,memchr --corpus dna --lengths 8,16 --out try
  map plot results/single.csv          redraw without measuring";

/// Measures exact string-matching algorithms on this CPU and draws the map of winners
#[derive(Parser)]
#[command(name = "map", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct MapCommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub measure: MeasureFlags,
}

#[derive(Subcommand)]
pub enum Command {
    /// Measure search for sets of patterns; write results/multi.csv
    #[command(
        after_help = "The default grid is random:2,4,16,64,256, dna and english, at lengths 8,16,32,64. \
        With another workload than scan it is random:64, dna and english, at lengths 8,16,32 and up to 1000 patterns.\n\n\
        Example: map multi --corpus file:genome.fna.gz --lengths 20 --sets 100,10000"
    )]
    Multi {
        #[command(flatten)]
        measure: MeasureFlags,
        /// Patterns in a set, up to 1000000 [default: 10,100,1000,10000; for --set-kinds other than
        /// random, 1,2,3,5,9]
        #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true, conflicts_with = "pattern_file")]
        sets: Vec<RangeInclusive<usize>>,
        /// How the patterns of a set are chosen from the text
        #[arg(
            long,
            value_name = "LIST",
            value_enum,
            value_delimiter = ',',
            default_value = "random",
            conflicts_with = "pattern_file"
        )]
        set_kinds: Vec<SetKind>,
        /// Also measure sets of mixed lengths [default: 3-20, unless --lengths is given]
        #[arg(long, value_name = "MIN-MAX", value_parser = length_range, conflicts_with = "pattern_file")]
        mixed: Option<RangeInclusive<usize>>,
    },
    /// Measure search with mismatches; write results/mismatch.csv
    #[command(
        after_help = "The default grid is dna and english, at lengths 8,12,20,32,64,128.\n\n\
        Example: map mismatch --corpus file:genome.fna.gz --lengths 20..23 --mismatches 1..4"
    )]
    Mismatch {
        #[command(flatten)]
        measure: MeasureFlags,
        /// The values of k, the most substitutions in a match [default: 1,2,3,4,6]
        #[arg(short = 'k', long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true)]
        mismatches: Vec<RangeInclusive<usize>>,
    },
    /// Measure indexes against scans; write results/index.csv
    #[command(
        after_help = "The default grid is dna and english, at lengths 16,50,200 and sizes 1KiB,16KiB,256KiB,4MiB,64MiB.\n\n\
        Example: map index --corpus file:genome.fna.gz --lengths 100 --sizes 64KiB,4MiB"
    )]
    Index {
        #[command(flatten)]
        measure: MeasureFlags,

        /// Queries in a timed batch, up to 1000000 [default: 1,10,...,100000]
        #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = length, allow_negative_numbers = true)]
        queries: Vec<usize>,
    },
    /// Redraw from results files, without measuring
    Plot {
        /// Results files from one kind of machine; several are merged
        #[arg(required = true, value_name = "CSV")]
        csvs: Vec<PathBuf>,
        #[command(flatten)]
        output: OutputFlags,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Compare two runs. Exit 0: no regression; 1: regression; 2: error
    Compare {
        #[arg(value_name = "OLD.csv")]
        old: PathBuf,
        #[arg(value_name = "NEW.csv")]
        new: PathBuf,
        /// The slowdown that counts as a regression
        #[arg(long, value_name = "PERCENT", default_value = "10", value_parser = percent, allow_negative_numbers = true)]
        threshold: f64,
        /// The markup of the tables
        #[arg(long, value_enum, default_value = "text")]
        format: Markup,
        /// Judge only these algorithms [default: all]
        #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = trimmed)]
        algos: Vec<String>,
        /// Also exit 1 if a verdict is `inconclusive`
        #[arg(long)]
        strict: bool,
    },
    /// Print results as JSON for a service that tracks benchmarks
    Export {
        /// Results files; several are merged
        #[arg(required = true, value_name = "CSV")]
        csvs: Vec<PathBuf>,
        /// The service
        #[arg(long, value_enum)]
        format: Tracker,
    },
    /// Compile a C file into a plug-in, also an algorithm written for SMART
    #[command(after_help = "Example: map build-plugin hor.c --scalar && map --plugin hor=hor.so")]
    BuildPlugin {
        /// It defines `int search(unsigned char *pattern, int m, unsigned char *text, int n)`
        #[arg(value_name = "FILE.c")]
        source: PathBuf,
        /// The library to write [default: FILE.so in the current folder]
        #[arg(short, long, value_name = "LIB")]
        output: Option<PathBuf>,
        /// Declare that it uses no vector instructions, which puts it on the scalar map
        #[arg(long)]
        scalar: bool,
        /// More arguments for the compiler, which is $CC or cc
        #[arg(last = true, value_name = "FLAG")]
        flags: Vec<OsString>,
    },
    /// List the algorithms, their limits, and this CPU's instruction sets
    List,
    /// Print a script that completes this command's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct OutputFlags {
    /// The folder for results/ and plots/
    #[arg(long, default_value = ".")]
    pub out: PathBuf,
    /// What the maps rank by: search time, or text bytes read
    #[arg(long, default_value = "time", value_parser = metric())]
    pub metric: Metric,
}

#[derive(Args)]
pub struct Drawing {
    /// Draw only these, all competing on map-all: names, and the groups textbook, classic, scalar,
    /// simd and peers [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = trimmed)]
    algos: Vec<String>,
    /// A title for the charts, whose own then opens the caption; "" for none
    #[arg(long, value_name = "TEXT", help_heading = "For print")]
    title: Option<String>,
    /// Greys and hatching in place of colours
    #[arg(long, alias = "grayscale", help_heading = "For print")]
    greyscale: bool,
    /// Fit a journal's column of 89 mm; charts with several panels span two
    #[arg(long, help_heading = "For print")]
    column: bool,
    /// Also write each chart as PDF
    #[arg(long, help_heading = "For print")]
    pdf: bool,
}

impl Drawing {
    pub fn options(self) -> report::Options {
        let mut options = report::Options::default();
        options.algorithms = self.algos;
        options.title = self.title;
        options.greyscale = self.greyscale;
        options.column = self.column;
        options.pdf = self.pdf;
        options
    }
}

#[derive(Args)]
pub struct MeasureFlags {
    /// Texts: random:SIGMA (2 to 256), dna, english, protein, file:PATH
    /// [default: random:2,random:4,...,random:256,dna,english]
    #[arg(long, value_name = "LIST")]
    corpus: Vec<String>,
    /// Pattern lengths; 1..12 is a range with both ends [default: 2,4,...,1024]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = numbers, allow_negative_numbers = true)]
    lengths: Vec<RangeInclusive<usize>>,
    /// The ways of searching: scan, absent, records, restart, one-shot, or all [default: scan]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub workload: Vec<String>,
    /// Your own patterns, one on each line or FASTA, grouped by length. For `multi`, the set
    #[arg(long, value_name = "FILE", conflicts_with = "lengths")]
    pattern_file: Option<PathBuf>,
    /// The mean length of the records of a generated text. A file's are its lines or sequences
    #[arg(long, value_name = "SIZE", default_value_t = DEFAULT_RECORD_SIZE, value_parser = size, allow_negative_numbers = true)]
    record_size: usize,
    /// Algorithms and peers, as `map list` names them [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = trimmed)]
    algos: Vec<String>,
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
    /// The seed of the texts and the patterns
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED, allow_negative_numbers = true)]
    seed: u64,
    /// The instruction set: avx512, avx2, sse2, neon or portable [default: the CPU's best]
    #[arg(long)]
    isa: Option<Isa>,
    /// A rough map in seconds: 256KiB of text, and fewer patterns and rounds
    #[arg(long)]
    pub quick: bool,
    /// Also measure between neighbouring cells with different winners, and draw smooth zones
    #[arg(long)]
    fine: bool,
    /// What a search delivers [default: positions, or count with --plugin]
    #[arg(long, value_parser = mode())]
    mode: Option<Mode>,
    /// Time set-up and search together
    #[arg(long)]
    include_setup: bool,
    /// Also measure `int search(pattern, m, text, n)` from a shared library; may be repeated
    #[arg(long = "plugin", value_name = "NAME=LIB", value_parser = plugin)]
    pub plugins: Vec<(String, PathBuf)>,
    /// How long one search of a plug-in may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub plugin_timeout: Duration,
    /// Measure one part of the grid, such as 2/4 for its second quarter; `map plot` merges the parts
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Continue an interrupted run; give the same options again
    #[arg(long)]
    resume: bool,
    /// Store the results and print the winners, but draw nothing; `map plot` can draw them later
    #[arg(long)]
    pub no_plots: bool,
    #[command(flatten)]
    pub output: OutputFlags,
}

impl MeasureFlags {
    /// The default grid for sets, with what the flags change.
    pub fn multi(
        &self,
        sets: &[RangeInclusive<usize>],
        kinds: Vec<SetKind>,
        mixed: Option<RangeInclusive<usize>>,
    ) -> Multi {
        let mixed = mixed.or(Multi::default().mixed.filter(|_| self.lengths.is_empty()));
        Multi {
            set_sizes: spelled_out(sets),
            kinds,
            mixed,
        }
    }

    /// An experiment's default options, with what the flags change.
    pub fn options(&self, experiment: &dyn Experiment) -> Result<Options, Box<dyn Error>> {
        let mut workloads = Vec::new();
        for name in &self.workload {
            match name.trim() {
                "all" => workloads.extend(Workload::all()),
                name => workloads.push(name.parse()?),
            }
        }
        if workloads.is_empty() {
            workloads.push(Workload::Scan);
        }
        let mut options = experiment.default_options(self.quick, &workloads);
        options.workloads = workloads;
        if !self.corpus.is_empty() {
            let names = self.corpus.iter().flat_map(|list| split_corpora(list));
            options.corpora = names.map(|name| corpus(&name)).collect::<Result<_, _>>()?;
        }
        replace_if_given(&mut options.lengths, &spelled_out(&self.lengths));
        if !self.algos.is_empty() {
            options.algorithms = Some(self.algos.clone());
        }
        options.size = self.size;
        if self.size.is_some() {
            options.sizes.clear();
        }
        replace_if_given(&mut options.sizes, &self.sizes);
        options.record_size = self.record_size;
        options.pattern_file.clone_from(&self.pattern_file);
        options.patterns = self.patterns;
        options.seed = self.seed;
        options.isa = self.isa;
        options.quick = self.quick;
        options.fine = self.fine;
        options.mode = self.mode.unwrap_or(if self.plugins.is_empty() {
            Mode::Positions
        } else {
            Mode::Count
        });
        options.include_setup = self.include_setup;
        options.shard = self.shard;
        options.resume = self.resume;
        options.out.clone_from(&self.output.out);
        Ok(options)
    }
}

fn replace_if_given(default: &mut Vec<usize>, given: &[usize]) {
    if !given.is_empty() {
        *default = given.to_vec();
    }
}

pub fn spelled_out(ranges: &[RangeInclusive<usize>]) -> Vec<usize> {
    ranges.iter().cloned().flatten().collect()
}
