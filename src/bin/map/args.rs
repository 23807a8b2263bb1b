//! The command line of `map`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use needlemap::harness::Metric;
use needlemap::harness::internals::Tracker;
use needlemap::report;

use crate::check::CheckFlags;
use crate::grid::{GridFlags, IndexFlags, MismatchFlags, SetFlags};
use crate::paper::PaperFlags;
use crate::values::{metric, trimmed};
use crate::verdicts::{VerdictFlags, VersusFlags};

const EXAMPLES: &str = "\
Examples:
  map --quick                          a rough map in seconds
  map --fine                           the map with its borders traced
  map --corpus file:genome.fna.gz      the winners on your own text
  map --workload all                   also lines, absent patterns and short searches
  map --corpus file:app.log --pattern-file words.txt --workload records
  map --algos auto,memchr --corpus dna --lengths 8,16 --out try
  map plot results/single.csv          redraw without measuring
  map --plugin-dir algos               a folder of C algorithms against ours
  map plot results/single.csv --paper  the experimental section of a paper";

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
        #[command(flatten)]
        sets: SetFlags,
    },
    /// Measure search with mismatches; write results/mismatch.csv
    #[command(
        after_help = "The default grid is dna and english, at lengths 8,12,20,32,64,128.\n\n\
        Example: map mismatch --corpus file:genome.fna.gz --lengths 20..23 --mismatches 1..4"
    )]
    Mismatch {
        #[command(flatten)]
        measure: MeasureFlags,
        #[command(flatten)]
        mismatches: MismatchFlags,
    },
    /// Measure indexes against scans; write results/index.csv
    #[command(
        after_help = "The default grid is dna and english, at lengths 16,50,200 and sizes 1KiB,16KiB,256KiB,4MiB,64MiB.\n\n\
        Example: map index --corpus file:genome.fna.gz --lengths 100 --sizes 64KiB,4MiB"
    )]
    Index {
        #[command(flatten)]
        measure: MeasureFlags,
        #[command(flatten)]
        queries: IndexFlags,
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
        #[command(flatten)]
        paper: PaperFlags,
    },
    /// Draw the maps of several runs side by side, and mark where the winner changes
    #[command(
        after_help = "The runs may come from different CPUs, instruction sets, compilers or commits.\n\n\
        Example: map diff laptop/results/single.csv server/results/single.csv --out both"
    )]
    Diff {
        /// Results files; each is held against the first
        #[arg(required = true, num_args = 2.., value_name = "CSV")]
        csvs: Vec<PathBuf>,
        /// The folder for plots/
        #[arg(long, default_value = ".")]
        out: PathBuf,
        #[command(flatten)]
        drawing: Drawing,
    },
    /// Try matchers on inputs made to break them. Exit 0: all are right; 1: a finding; 2: error
    #[command(
        after_help = "Examples:\n  map check hor.so\n  map check target/release/measure\n  map check --algos auto,packed --isa sse2"
    )]
    Check(CheckFlags),
    /// Time old and new code in turns. Exit 0: no regression; 1: regression; 2: error
    #[command(
        after_help = "A program with matchers of its own has only those timed, on its own grid. --algos, --corpus and --lengths change that.\n\n\
        Examples:\n  map versus old/map new/map --algos auto --workload all\n  map versus old.so new.so --corpus dna --threshold 5"
    )]
    Versus(Box<VersusFlags>),
    /// Compare two stored runs. Exit 0: no regression; 1: regression; 2: error
    Compare {
        #[arg(value_name = "OLD.csv")]
        old: PathBuf,
        #[arg(value_name = "NEW.csv")]
        new: PathBuf,
        /// Judge only these algorithms [default: all]
        #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = trimmed)]
        algos: Vec<String>,
        #[command(flatten)]
        verdict: VerdictFlags,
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
    #[command(flatten)]
    pub grid: GridFlags,
    /// Also measure between neighbouring cells with different winners, and draw smooth zones
    #[arg(long)]
    pub fine: bool,
    /// Continue an interrupted run; give the same options again
    #[arg(long)]
    pub resume: bool,
    /// Store the results and print the winners, but draw nothing; `map plot` can draw them later
    #[arg(long)]
    pub no_plots: bool,
    #[command(flatten)]
    pub output: OutputFlags,
}
