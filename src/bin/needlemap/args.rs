//! The command line of `needlemap`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use encoding_rs::Encoding;
use needlemap::command::{Find, Format, IndexKind, Patterns, ReadOptions, Report, SeqType, Syntax};
use needlemap::index::{FmIndex, FmIndexBuilder};

const EXAMPLES: &str = "\
Examples:
  needlemap find whale moby-dick.txt
  needlemap find --both-strands GATTACA genome.fna.gz
  needlemap index genome.fna.gz -o genome.idx
  needlemap trace --algorithm horspool announce CPM_annual_conference_announce";

const FIND_EXAMPLES: &str = "\
A match is the line NAME, START, END, PATTERN between tabs, 0-based and half-open. In FASTA and
FASTQ, the mismatches and the strand follow, which makes it BED6. Overlapping matches are all reported.
Exit 0: a match; 1: none; 2: an error.

Examples:
  needlemap find -i whale moby-dick.txt
  needlemap find --count -f words.txt book.txt.gz
  needlemap find --hex '7f 45 4c 46' disk.img
  needlemap find --iupac --both-strands GANTC genome.fna
  needlemap find --both-strands --circular -f primers.csv plasmid.fa
  needlemap find --mismatches 3 --both-strands -f guides.txt genome.fna
  needlemap find -k 2 --exact-end 3 --both-strands --count-by pattern -f primers.csv genome.fna
  needlemap find --invert-match AGATCGGAAGAGC reads.fq.gz >clean.fq
  needlemap find --regex 'TATA[AT]A[AT]' genome.fna
  needlemap find --both-strands -f reads.fq.gz --index genome.idx";

const INDEX_EXAMPLES: &str = "\
Examples:
  needlemap index genome.fna.gz -o genome.idx
  needlemap find --index genome.idx GATTACA";

const TRACE_EXAMPLES: &str = "\
Examples:
  needlemap trace --algorithm kmp ababaca bacbabababacaca
  needlemap trace --algorithm aho-corasick he,she,his,hers ushers
  needlemap trace --algorithm fm-index ssi mississippi
  needlemap trace --algorithm suffix-tree ssi mississippi | dot -Tsvg >tree.svg";

/// Fast search in texts and DNA, exact or with mismatches
#[derive(Parser)]
#[command(name = "needlemap", version, after_help = EXAMPLES)]
pub enum Action {
    /// Print every match of a pattern, a set of patterns or a regular expression
    #[command(
        after_help = FIND_EXAMPLES,
        override_usage = "needlemap find [OPTIONS] PATTERN [FILE]...\n       needlemap find [OPTIONS] -f PATTERNS [FILE]..."
    )]
    Find(FindArgs),
    /// Build an index of a file, for `find --index`
    #[command(after_help = INDEX_EXAMPLES)]
    Index(IndexArgs),
    /// Show an algorithm's tables and steps on a small input
    #[command(after_help = TRACE_EXAMPLES)]
    Trace {
        /// A scalar algorithm such as kmp, or aho-corasick, nfa, suffix-array, fm-index,
        /// suffix-tree, mccreight or ukkonen. An unknown name lists them all
        #[arg(short, long, value_name = "NAME")]
        algorithm: String,
        /// The pattern. For aho-corasick several, between commas; for nfa a regular expression
        pattern: OsString,
        /// The text itself, not a file; up to 200 bytes
        text: OsString,
    },
    /// Print a script that completes this command's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct FindArgs {
    /// What to look for. Leave it out if you give -f
    #[arg(required_unless_present = "pattern_files")]
    pattern: Option<OsString>,
    /// Plain, gzip, zstd, xz or bzip2; FASTA and FASTQ are recognised. None, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take the patterns from a file: one on each line, FASTA, FASTQ, or for sequences a CSV or TSV table; may be repeated
    #[arg(short = 'f', long = "file", value_name = "PATTERNS")]
    pattern_files: Vec<PathBuf>,
    /// Patterns are hexadecimal bytes
    #[arg(long, group = "syntax", conflicts_with = "encoding")]
    hex: bool,
    /// Patterns are IUPAC nucleotide codes, such as N and R
    #[arg(long, group = "syntax")]
    iupac: bool,
    /// Patterns are regular expressions; each end of a match gets a line, with its longest match
    #[arg(long, group = "syntax")]
    regex: bool,
    /// Allow up to K substitutions; their number is the fifth column
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    mismatches: Option<usize>,
    /// With -k, allow no mismatch in a pattern's first N letters, on either strand
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    exact_start: Option<usize>,
    /// With -k, allow no mismatch in the pattern's last N letters: a primer's 3' end, or a guide's PAM
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    exact_end: Option<usize>,
    /// Let A to Z match a to z
    #[arg(short, long)]
    ignore_case: bool,
    /// In FASTA and FASTQ, tell soft-masked lower case from upper case
    #[arg(long, conflicts_with = "ignore_case")]
    case_sensitive: bool,
    /// Also find the reverse complement, on strand -
    #[arg(long)]
    both_strands: bool,
    /// Let a match run from the end of a sequence into its start; its END is then past the length
    #[arg(long, conflicts_with = "index")]
    circular: bool,
    /// Tell U from T, which in nucleotides are otherwise the same
    #[arg(long)]
    distinct_u: bool,
    /// What the sequences are [default: guessed from the start of each file]
    #[arg(long, value_name = "TYPE", value_enum)]
    seq_type: Option<SeqType>,
    /// Print the records that have a match, as FASTA or FASTQ; -c and -m then count records
    #[arg(long, conflicts_with_all = ["index", "json"])]
    records: bool,
    /// Print the records that have no match
    #[arg(short = 'v', long, conflicts_with_all = ["index", "json"])]
    invert_match: bool,
    /// Add the matched text as a last column, read as the pattern is written. Not with --count-by
    #[arg(long, conflicts_with_all = ["records", "invert_match", "count", "count_by"])]
    show_match: bool,
    /// Print a table of the number of matches, zeros included
    #[arg(long, value_name = "WHAT", value_enum, conflicts_with_all = ["records", "invert_match", "count", "max_count"])]
    count_by: Option<CountBy>,
    /// Name the file of each sequence, in a last column or after a record's header
    #[arg(short = 'H', long)]
    with_filename: bool,
    /// Ask an index from `needlemap index`, in place of searching files
    #[arg(long, conflicts_with_all = ["regex", "algorithm", "case_sensitive", "format", "encoding"])]
    index: Option<PathBuf>,
    /// Print only the number of matches in each file
    #[arg(short, long)]
    count: bool,
    /// Stop after this many matches in each file, as in grep; for mismatches see -k
    #[arg(short, long, value_name = "N", allow_negative_numbers = true)]
    max_count: Option<u64>,
    /// Print a JSON object on each line
    #[arg(long)]
    json: bool,
    /// Force an algorithm such as kmp, or nfa or dfa with --regex. An unknown name lists them all
    /// [default: auto]
    #[arg(short, long, value_name = "NAME")]
    algorithm: Option<String>,
    /// Threads that unpack bgzip, parse and search; the output does not depend on it
    #[arg(short = 'j', long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=256), allow_negative_numbers = true)]
    threads: u16,
    /// Say on standard error how each file was read, and which algorithm was chosen
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum CountBy {
    /// A line for each pattern
    Pattern,
    /// A line for each sequence
    Record,
}

#[derive(Args)]
pub struct InputArgs {
    /// What the files hold [default: recognised from their content]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Decode the files from this encoding, such as latin1, koi8-r, shift_jis or utf-16le
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

#[derive(Args)]
pub struct IndexArgs {
    /// Plain, gzip, zstd, xz or bzip2; FASTA and FASTQ are recognised. - is standard input
    pub file: PathBuf,
    /// The index file to write
    #[arg(short, long, value_name = "INDEX")]
    pub output: PathBuf,
    /// The kind of index
    #[arg(long, value_enum, default_value = "fm-index")]
    pub kind: IndexKind,
    /// Store one text position in N; a lower N makes the index larger and faster [default: 32]
    #[arg(long, value_name = "N")]
    sample_rate: Option<usize>,
    /// Store letter counts every N rows, a multiple of 64; a lower N makes the index larger and faster [default: 192, or 512 for large alphabets]
    #[arg(long, value_name = "N")]
    checkpoint_rate: Option<usize>,
    #[command(flatten)]
    pub input: InputArgs,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    // The standard's labels have latin1 but not the equally common latin-1.
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    known(label)
        .or_else(|| known(&label.replace('-', "")))
        .ok_or("give a name such as latin1, koi8-r, shift_jis or utf-16le")
}

impl InputArgs {
    pub fn reading(&self) -> Result<ReadOptions, &'static str> {
        if self.format == Some(Format::Bytes) && self.encoding.is_some() {
            return Err("--format bytes decodes nothing, so it cannot be used with --encoding");
        }
        Ok(ReadOptions {
            format: self.format,
            encoding: self.encoding,
            ..ReadOptions::default()
        })
    }
}

impl FindArgs {
    pub fn into_search(mut self) -> Result<Find, &'static str> {
        if self.mismatches.is_none() && self.exact_start.or(self.exact_end).is_some() {
            return Err(
                "--exact-start and --exact-end say where no mismatch may lie, so they need --mismatches",
            );
        } else if self.mismatches.is_some() && self.regex {
            return Err(
                "--mismatches cannot be used with --regex, since an expression has no fixed positions to compare; --iupac gives classes",
            );
        } else if self.mismatches.is_some() && self.index.is_some() {
            return Err(
                "--mismatches cannot be used with --index, which finds only exact strings; search the file itself",
            );
        }
        let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
        let patterns_use_stdin = self.pattern_files.iter().any(is_stdin);
        let patterns = match self.pattern.take() {
            Some(pattern) if self.pattern_files.is_empty() => {
                Patterns::One(pattern.into_encoded_bytes())
            }
            first_file => {
                self.files.splice(..0, first_file.map(PathBuf::from));
                Patterns::Files(self.pattern_files)
            }
        };
        match (&self.index, self.files.len()) {
            (Some(_), 1..) => {
                return Err("--index takes the place of files; give one or the other");
            }
            (None, 0) => self.files.push("-".into()),
            _ => {}
        }
        if patterns_use_stdin && self.files.iter().any(is_stdin) {
            return Err("the patterns and the text cannot both come from standard input");
        }
        let flags = [
            (self.hex, Syntax::Hex),
            (self.iupac, Syntax::Iupac),
            (self.regex, Syntax::Regex),
        ];
        Ok(Find {
            patterns,
            syntax: flags
                .into_iter()
                .find(|flag| flag.0)
                .map_or(Syntax::Literal, |flag| flag.1),
            files: self.files,
            index: self.index,
            reading: ReadOptions {
                keep_encoding: self.hex,
                keep_case: self.case_sensitive,
                keep_u: self.distinct_u,
                seq_type: self.seq_type,
                threads: self.threads.into(),
                ..self.input.reading()?
            },
            algorithm: self.algorithm,
            ignore_case: self.ignore_case,
            both_strands: self.both_strands,
            mismatches: self.mismatches,
            circular: self.circular,
            exact_ends: [self.exact_start, self.exact_end].map(Option::unwrap_or_default),
            show_match: self.show_match,
            report: match self.count_by {
                Some(CountBy::Pattern) => Report::CountByPattern,
                Some(CountBy::Record) => Report::CountByRecord,
                None if self.invert_match => Report::OtherRecords,
                None if self.records => Report::Records,
                _ => Report::Matches,
            },
            with_filename: self.with_filename,
            count: self.count,
            max_count: self.max_count,
            json: self.json,
            threads: self.threads.into(),
            explain: self.explain,
        })
    }
}

impl IndexArgs {
    pub fn rates(&self) -> Result<FmIndexBuilder, &'static str> {
        if self.kind != IndexKind::FmIndex && self.sample_rate.or(self.checkpoint_rate).is_some() {
            return Err("only an FM-index has a sample rate and a checkpoint rate");
        }
        let mut builder = FmIndex::builder();
        if let Some(rate) = self.sample_rate {
            builder = builder.sample_rate(rate);
        }
        if let Some(rate) = self.checkpoint_rate {
            builder = builder.checkpoint_rate(rate);
        }
        Ok(builder)
    }
}
