//! The targets that the maps do not show.
//!
//! `cargo bench --bench targets [small|hostile|million|regex|indexes]` prints Markdown tables.
//! `indexes` needs `--features peers` and `scripts/fetch-corpora`.

mod cost;
mod hostile;
#[cfg(feature = "peers")]
mod indexes;
mod million;
mod regex;
mod small;

use std::hint::black_box;
use std::time::Instant;

fn main() {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let benchmarks = [
        ("small", "Short texts", small::run as fn()),
        ("hostile", "Hostile inputs", hostile::run),
        ("million", "A million patterns of 32 bytes", million::run),
        ("regex", "Regular expressions", regex::run),
        #[cfg(feature = "peers")]
        ("indexes", "Indexes", indexes::run),
    ];
    for name in &wanted {
        assert!(
            benchmarks.iter().any(|it| it.0 == name),
            "this build has no benchmark {name:?}"
        );
    }
    for (name, title, run) in benchmarks {
        if wanted.is_empty() || wanted.iter().any(|arg| arg == name) {
            println!("\n## {title}\n");
            run();
        }
    }
}

/// The median seconds of two pieces of work, run in turns. They must give the same answer.
fn race<T: PartialEq + std::fmt::Debug>(
    rounds: usize,
    mut ours: impl FnMut() -> T,
    mut theirs: impl FnMut() -> T,
) -> [f64; 2] {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        let start = Instant::now();
        let our_answer = black_box(ours());
        let middle = Instant::now();
        let their_answer = black_box(theirs());
        times[1].push(middle.elapsed().as_secs_f64());
        times[0].push((middle - start).as_secs_f64());
        assert_eq!(our_answer, their_answer);
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

fn print_header(first: &str, lengths: &[usize]) {
    let columns: String = lengths.iter().map(|m| format!(" m = {m} |")).collect();
    println!(
        "| {first} |{columns}\n|---|{}",
        "---:|".repeat(lengths.len())
    );
}
