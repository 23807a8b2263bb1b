//! The work whose instructions `scripts/perf-gate` counts.
//!
//! Callgrind counts inside `needlemap_counted` only, and dumps a total after each call. This
//! program prints a label for each call, and the script pairs them up. To guard more code, pass it
//! to [`measure`].

mod arena;
#[path = "../common/cliff_calls.rs"]
mod cliff_calls;
#[path = "../common/cliff_case.rs"]
mod cliff_case;
#[path = "../common/cliff_kinds.rs"]
mod cliff_kinds;
mod cliffs;
mod counting;
mod hostile;
#[path = "../common/hostile_inputs.rs"]
mod hostile_inputs;
mod indexes;
mod mismatches;
mod sets;
mod workloads;

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{DEFAULT_SEED, draw_patterns};
use needlemap::{Algorithm, Error, Finder, Isa};

use crate::counting::{measure, text_of};

/// Between them: dense and rare matches, small and large alphabets, and patterns of one word, of
/// two and of many.
const CELLS: [(Corpus, usize); 6] = [
    (Corpus::Dna, 4),
    (Corpus::Dna, 32),
    (Corpus::English, 8),
    (Corpus::English, 100),
    (Corpus::Random(2), 16),
    (Corpus::Random(256), 512),
];

const PATTERNS: usize = 4;

fn main() {
    // The main thread's stack starts wherever the environment and arguments end, and the C
    // library's copying routines branch on alignment. A new thread's stack starts on a page.
    let counting = std::thread::spawn(|| {
        // Valgrind cannot run AVX-512.
        let isa = Some(Isa::Avx2).filter(|isa| isa.is_available());
        let isa = isa.unwrap_or_else(Isa::best);
        println!("# instruction set: {isa}");
        single_pattern(isa);
        sets::literals(isa);
        sets::expressions();
        mismatches::all(isa);
        indexes::all();
        workloads::all(isa);
        hostile::all(isa);
        cliffs::all(isa);
    });
    counting.join().expect("every measurement succeeds");
}

fn single_pattern(isa: Isa) {
    for (corpus, m) in CELLS {
        let text = text_of(&corpus);
        let patterns = draw_patterns(&text, m, PATTERNS, DEFAULT_SEED);
        let occurrences = |pattern: &&[u8]| text.windows(m).filter(|it| it == pattern).count();
        let matches: usize = patterns.iter().map(occurrences).sum();

        for algorithm in Algorithm::all() {
            let builder = Finder::builder().algorithm(algorithm).isa(isa);
            let set_up = || -> Result<Vec<_>, _> {
                let build = |pattern: &&[u8]| builder.build(black_box(pattern));
                patterns.iter().map(build).collect()
            };
            if let Err(Error::PatternTooLong { .. }) = set_up() {
                continue;
            }
            let label = |operation| format!("{algorithm}\t{operation}\t{corpus} m={m}");
            let finders = measure(&label("set-up"), set_up).unwrap();
            let in_all = |search: fn(&Finder, &[u8]) -> usize| -> usize {
                finders.iter().map(|finder| search(finder, &text)).sum()
            };
            let found = measure(&label("search"), || in_all(deliver));
            let counted = measure(&label("count"), || in_all(|it, text| it.count(text)));
            assert_eq!([found, counted], [matches; 2], "{}", label("is wrong"));
        }
    }
}

/// Takes every position as a user's loop would, and returns their number.
#[inline(never)]
fn deliver(finder: &Finder, text: &[u8]) -> usize {
    let mut found = 0;
    for start in finder.find_iter(text) {
        black_box(start);
        found += 1;
    }
    found
}
