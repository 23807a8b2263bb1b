//! The targets that the maps do not show.
//!
//! `cargo bench --bench targets [SECTION...]` prints Markdown tables. `cliffs`, `columns`, `indexes` and `genedex` need
//! `scripts/fetch-corpora`, and `genedex` also `--features peers`.

mod book;
mod classes;
#[path = "../common/cliff_calls.rs"]
mod cliff_calls;
#[path = "../common/cliff_case.rs"]
mod cliff_case;
#[path = "../common/cliff_kinds.rs"]
mod cliff_kinds;
mod cliffs;
mod columns;
mod cost;
mod costs;
#[cfg(feature = "peers")]
mod genedex;
mod hostile;
#[path = "../common/hostile_inputs.rs"]
mod hostile_inputs;
mod indexes;
mod million;
mod prefilter;
mod queries;
mod regex;
mod repeats;
mod small;
mod steps;
mod table;
mod workloads;

fn main() {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let benchmarks = [
        ("small", "Short texts", small::run as fn()),
        ("hostile", "Hostile inputs", hostile::run),
        ("cliffs", "The search for cliffs", cliffs::search),
        ("known-cliffs", "Former cliffs", cliffs::known),
        ("columns", "Columns", columns::run),
        ("costs", "The table of costs", costs::run),
        ("million", "A million patterns of 32 bytes", million::run),
        ("regex", "The automata alone", regex::run),
        (
            "prefilter",
            "Expressions that hold a literal",
            prefilter::run,
        ),
        ("classes", "IUPAC patterns", classes::run),
        ("indexes", "Size and speed of the indexes", indexes::run),
        (
            "steps",
            "What a step of each scalar algorithm costs",
            steps::run,
        ),
        ("book", "Our plain versions against the book's", book::run),
        (
            "workloads",
            "The harness against plain loops",
            workloads::run,
        ),
        ("repeats", "Repeated runs", repeats::measure),
        ("agreement", "Whether two runs agree", repeats::agreement),
        (
            "zones",
            "Whether two runs draw the same zones",
            repeats::zones,
        ),
        #[cfg(feature = "peers")]
        ("genedex", "The FM-index against genedex", genedex::run),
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
