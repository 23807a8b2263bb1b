//! How often `map compare` raises a false alarm, and how often it misses a planted slowdown.
//!
//! `repeats` measures and stores the runs, and `regressions` and `zones` compare them. If the variable
//! `FIRST_RUN` names the CSV of a default run of this build, that counts as one of them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use needlemap::harness::internals::Comparison;
use needlemap::harness::{self, Contender, Matcher, Options, Record, Results, Sink};
use needlemap::report::zones_of_main_figure;
use needlemap::{Algorithm, Finder};

/// They make twenty pairs of an old and a new run.
const RUNS: usize = 5;
/// Those of a build with the default features, as users run `map`.
const PEERS: [&str; 2] = ["memchr", "libc-memmem"];
/// The default of `map compare`.
const THRESHOLD_PERCENT: f64 = 10.0;
const SLOWED_EVERYWHERE: usize = 10;
/// The other algorithms are slowed in one cell in this many.
const CELL_SPACING: u64 = 16;
/// A text is known by this many of its last bytes, since a search may skip its first.
const TAIL: usize = 16;
/// The names of built-in algorithms are taken, so the slowed ones are measured with this in front.
const PREFIX: &str = "planted ";

fn folder(run: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("repeats")
        .join(run)
}

fn csv(run: &str) -> PathBuf {
    folder(run).join("results/single.csv")
}

fn contenders() -> Vec<&'static str> {
    Algorithm::all().map(|it| it.name()).chain(PEERS).collect()
}

fn is_slowed_everywhere(algorithm: &str) -> bool {
    let all: Vec<_> = Algorithm::all().collect();
    (1..=SLOWED_EVERYWHERE).any(|i| all[i * all.len() / SLOWED_EVERYWHERE - 1].name() == algorithm)
}

fn is_slowed_cell(algorithm: &str, m: usize, text: &[u8]) -> bool {
    let mut hasher = DefaultHasher::new();
    (algorithm, m, text.last_chunk::<TAIL>()).hash(&mut hasher);
    hasher.finish().is_multiple_of(CELL_SPACING)
}

/// One of our algorithms, which searches a quarter of every text again, or some texts three times.
struct Slowed {
    finder: Finder,
    everywhere: bool,
}

impl Matcher for Slowed {
    fn search(&mut self, text: &[u8], sink: &mut impl Sink) {
        let (name, m) = (self.finder.algorithm().name(), self.finder.pattern().len());
        let again: &[&[u8]] = match self.everywhere {
            true => &[&text[text.len() / 4 * 3..]],
            false if is_slowed_cell(name, m, text) => &[text, text],
            false => &[],
        };
        for start in self.finder.find_iter(text) {
            sink.push(start);
        }
        for part in again {
            let mut checksum = 0usize;
            for start in self.finder.find_iter(part) {
                checksum = checksum.wrapping_add(start);
            }
            black_box(checksum);
        }
    }
}

fn slowed(algorithm: Algorithm) -> Contender {
    let everywhere = is_slowed_everywhere(algorithm.name());
    let contender = Contender::new(format!("{PREFIX}{algorithm}"), move |pattern| {
        let finder = Finder::builder().algorithm(algorithm).build(pattern).ok()?;
        // Asking builds the tables that would otherwise wait for the first search.
        finder.memory_bytes();
        Some(Slowed { finder, everywhere })
    });
    match algorithm.is_vectorised() {
        true => contender.vectorised(),
        false => contender,
    }
}

pub fn measure() {
    let (contenders, mut runs) = (contenders(), 0..RUNS);
    if let Some(path) = std::env::var_os("FIRST_RUN") {
        let mut first = Results::read(path).unwrap();
        first
            .records
            .retain(|row| contenders.contains(&row.algorithm.as_str()));
        first.write(csv("0")).unwrap();
        runs.start = 1;
    }
    for run in runs {
        let mut map = Command::new(env!("CARGO_BIN_EXE_map"));
        let ran = map
            .args(["--no-plots", "--algos", &contenders.join(","), "--out"])
            .arg(folder(&run.to_string()))
            .output()
            .unwrap();
        assert!(
            ran.status.success(),
            "{}",
            String::from_utf8_lossy(&ran.stderr)
        );
    }
    let mut options = Options::default();
    options.algorithms = Some(PEERS.map(str::to_owned).into());
    options.out = folder("planted");
    let outcome = harness::run(&options, Algorithm::all().map(slowed).collect(), |_| {}).unwrap();
    assert_eq!(outcome.failures().count(), 0);
    println!("{RUNS} default runs of `map`, and one with slowdowns planted in the code.");
}

pub fn run() {
    let read = |run: &str| Results::read(csv(run)).expect("`repeats` has been run");
    let runs: Vec<_> = (0..RUNS).map(|run| read(&run.to_string())).collect();
    let mut planted = read("planted");
    for row in &mut planted.records {
        row.algorithm = row.algorithm.replace(PREFIX, "");
    }
    let compare = |old, new| Comparison::new(old, new, THRESHOLD_PERCENT).unwrap();
    let pairs = (0..RUNS).flat_map(|old| (0..RUNS).map(move |new| (old, new)));
    let unchanged: Vec<_> = (pairs.filter(|(old, new)| old != new))
        .map(|(old, new)| compare(&runs[old], &runs[new]))
        .collect();
    let changed: Vec<_> = runs.iter().map(|old| compare(old, &planted)).collect();

    println!(
        "These counts come from {RUNS} default runs of unchanged code on {}, and one run in which \
         some algorithms were slowed on purpose. Every unchanged run is compared with every other \
         run, at a threshold of {THRESHOLD_PERCENT}%.\n",
        planted.cpu().unwrap_or_default()
    );
    println!("| measure | count | share |\n|---|--:|--:|");
    print_false_alarms(&unchanged);
    print_catches(&changed, &planted);
    print_agreement(&unchanged);
}

/// Compares every two of the runs that are stored.
pub fn zones() {
    let runs = (0..RUNS).map_while(|run| Results::read(csv(&run.to_string())).ok());
    let runs = Vec::from_iter(runs.map(|results| zones_of_main_figure(&results)));
    assert!(runs.len() > 1, "`repeats` has been run");
    println!(
        "The cells of each map in the main figure, compared in pairs among {} default runs. A zone is the same \
         only if its whole name is.\n\n| cells in the same zone | count | share |\n|---|--:|--:|",
        runs.len()
    );
    for (map, (title, _)) in runs[0].iter().enumerate() {
        let pairs = (0..runs.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let cells =
            Vec::from_iter(pairs.flat_map(|(a, b)| runs[a][map].1.iter().zip(&runs[b][map].1)));
        print_row(
            title,
            cells.iter().filter(|it| it.0 == it.1).count(),
            cells.len(),
        );
    }
}

fn print_row(measure: &str, count: usize, of: usize) {
    let share = 100.0 * count as f64 / of as f64;
    println!("| {measure} | {count} of {of} | {share:.1}% |");
}

fn print_false_alarms(unchanged: &[Comparison]) {
    let contenders = contenders().len();
    let alarms = unchanged.iter().filter(|it| it.is_regression()).count();
    print_row(
        "unchanged code: comparisons with an alarm",
        alarms,
        unchanged.len(),
    );
    let doubts = unchanged.iter().flat_map(Comparison::inconclusive).count();
    print_row(
        "unchanged code: verdicts that are `inconclusive`",
        doubts,
        contenders * unchanged.len(),
    );
}

fn print_catches(changed: &[Comparison], planted: &Results) {
    let regressed = changed.iter().flat_map(Comparison::regressed);
    let caught = regressed.filter(|name| is_slowed_everywhere(name)).count();
    print_row(
        "one algorithm 25% slower everywhere: caught",
        caught,
        SLOWED_EVERYWHERE * changed.len(),
    );

    let options = Options::default();
    let mut cells = Vec::new();
    for corpus in &options.corpora {
        let text = corpus
            .text(planted.records[0].text_bytes as usize, options.seed)
            .unwrap();
        let is_planted = |row: &&Record| {
            (row.corpus == corpus.to_string() && !row.peer && row.search_ns.is_some())
                && !is_slowed_everywhere(&row.algorithm)
                && is_slowed_cell(&row.algorithm, row.m as usize, &text)
        };
        let rows = planted.records.iter().filter(is_planted);
        cells.extend(rows.map(|row| (&row.algorithm, format!("{corpus}, m = {}", row.m))));
    }
    let named = changed.iter().flat_map(Comparison::slower_cells);
    let caught = named.filter(|&(name, cell)| cells.iter().any(|it| it.0 == name && it.1 == cell));
    print_row(
        "one cell 3× slower: caught and named",
        caught.count(),
        cells.len() * changed.len(),
    );
}

fn print_agreement(unchanged: &[Comparison]) {
    for map in [None, Some("classic"), Some("scalar"), Some("all")] {
        let (mut cells, mut agreeing, mut ties) = (0, 0, 0);
        let agreements = unchanged.iter().flat_map(Comparison::agreements);
        for it in agreements.filter(|it| map.is_none_or(|map| map == it.map)) {
            cells += it.cells;
            agreeing += it.same_winner + it.tied_winners;
            ties += it.ties;
        }
        let name = map.map_or("the three maps".to_owned(), |map| format!("`map-{map}`"));
        print_row(
            &format!("{name}: cells with the same winner, or a tie"),
            agreeing,
            cells,
        );
        print_row(&format!("{name}: cells shown as ties"), ties, 2 * cells);
    }
}
