//! How far repeated runs of unchanged code agree.
//!
//! `repeats` measures and stores the runs, and `agreement` and `zones` compare them. If the variable
//! `FIRST_RUN` names the CSV of a default run of this build, that counts as one of them.

use std::path::{Path, PathBuf};
use std::process::Command;

use needlemap::Algorithm;
use needlemap::harness::Results;
use needlemap::harness::internals::{Comparison, zones_of_main_figure};

/// They make six pairs of an old and a new run.
const RUNS: usize = 3;
/// Those of a build with the default features, as users run `map`.
const PEERS: [&str; 2] = ["memchr", "libc-memmem"];
/// The default of `map compare`.
const THRESHOLD_PERCENT: f64 = 10.0;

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
    println!("{RUNS} default runs of `map`.");
}

pub fn agreement() {
    let read = |run: &str| Results::read(csv(run)).expect("`repeats` has been run");
    let runs: Vec<_> = (0..RUNS).map(|run| read(&run.to_string())).collect();
    let compare = |old, new| Comparison::new(old, new, THRESHOLD_PERCENT).unwrap();
    let pairs = (0..RUNS).flat_map(|old| (0..RUNS).map(move |new| (old, new)));
    let unchanged: Vec<_> = (pairs.filter(|(old, new)| old != new))
        .map(|(old, new)| compare(&runs[old], &runs[new]))
        .collect();

    println!(
        "Each of {RUNS} default runs on {} is compared with every other, at a threshold of {THRESHOLD_PERCENT}%.\n",
        runs[0].cpu().unwrap_or_default()
    );
    println!("| measure | count | share |\n|---|--:|--:|");
    print_false_alarms(&unchanged);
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
    print_row("`map compare`: false alarms", alarms, unchanged.len());
    let doubts = unchanged.iter().flat_map(Comparison::inconclusive).count();
    print_row(
        "`map compare`: verdicts that are `inconclusive`",
        doubts,
        contenders * unchanged.len(),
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
