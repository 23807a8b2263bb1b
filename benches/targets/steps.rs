//! Why reading fewer bytes is not always faster: what a step of each scalar algorithm costs.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{draw_patterns, race, race_all};
use needlemap::{Algorithm, Finder};

const SIZE: usize = 256 << 10;
const PATTERNS: usize = 16;
const ROUNDS: usize = 7;
/// A piece of text this short, searched this often in a row, is learnt by the branch predictor.
const PIECE_LEN: usize = 2 << 10;
const REPEATS: usize = 32;
const CELLS: [(&str, usize); 4] = [
    ("random:4", 16),
    ("random:4", 256),
    ("random:256", 16),
    ("random:256", 256),
];
const ALGORITHMS: [Algorithm; 10] = [
    Algorithm::SHIFT_OR,
    Algorithm::SHIFT_OR_UNROLLED,
    Algorithm::KMP,
    Algorithm::RABIN_KARP,
    Algorithm::HORSPOOL,
    Algorithm::HORSPOOL_UNROLLED,
    Algorithm::BOYER_MOORE,
    Algorithm::BNDM,
    Algorithm::BOM,
    Algorithm::SBNDM_Q,
];

pub fn run() {
    println!(
        "The last column is an experiment: each short search is repeated {REPEATS} times in a row, \
         so that the CPU learns to predict its branches. A large speed-up means that wrongly \
         predicted branches are a large part of the algorithm's usual time.\n"
    );
    println!(
        "| text | m | algorithm | bytes read, % of the text | ns for each byte read | GB/s | speed-up with branches learnt |\n\
         |---|--:|---|--:|--:|--:|--:|"
    );
    for_each_cell(|cell, text, patterns| {
        let all = ALGORITHMS.map(|algorithm| finders(algorithm, patterns));
        let times = race_all(ROUNDS, all.each_ref().map(|it| || search_all(it, text)));
        for ((algorithm, finders), seconds) in ALGORITHMS.iter().zip(&all).zip(times) {
            let work = finders.iter().filter_map(|finder| finder.work(text));
            let read = work.map(|it| it.bytes_read).sum::<u64>() as f64;
            let searched = (PATTERNS * SIZE) as f64;
            println!(
                "| {cell} | {algorithm} | {:.1} | {:.2} | {:.2} | {:.1}× |",
                100.0 * read / searched,
                seconds * 1e9 / read,
                searched / seconds / 1e9,
                gain_from_learnt_branches(finders, text)
            );
        }
    });

    println!(
        "\nThe next table compares Horspool with a loop that only shifts, `at += shift[text[at]]`, and \
         compares nothing. Times are in ns for each window.\n"
    );
    println!("| text | m | Horspool | shifting only |\n|---|--:|--:|--:|");
    for_each_cell(|cell, text, patterns| {
        let finders = finders(Algorithm::HORSPOOL, patterns);
        let walk = || {
            patterns
                .iter()
                .map(|it| walk_shifts(it, text))
                .sum::<usize>()
        };
        let [whole, bare] = race(
            ROUNDS,
            || search_all(&finders, text),
            || _ = black_box(walk()),
        )
        .map(|seconds| seconds * 1e9 / walk() as f64);
        println!("| {cell} | {whole:.2} | {bare:.2} |");
    });
}

fn for_each_cell(mut measure: impl FnMut(&str, &[u8], &[&[u8]])) {
    for (name, m) in CELLS {
        let text = name.parse::<Corpus>().unwrap().text(SIZE, 1).unwrap();
        let patterns = draw_patterns(&text, m, PATTERNS, 1);
        measure(&format!("{name} | {m}"), &text, &patterns);
    }
}

fn finders(algorithm: Algorithm, patterns: &[&[u8]]) -> Vec<Finder> {
    let builder = Finder::builder().algorithm(algorithm);
    Vec::from_iter(patterns.iter().map(|it| builder.build(it).unwrap()))
}

fn search_all(finders: &[Finder], text: &[u8]) {
    for finder in finders {
        black_box(finder.count(text));
    }
}

fn gain_from_learnt_branches(finders: &[Finder], text: &[u8]) -> f64 {
    let searches = Vec::from_iter(text.chunks(PIECE_LEN).zip(finders.iter().cycle()));
    let count = |&(piece, finder): &(&[u8], &Finder)| finder.count(black_box(piece));
    let [in_turn, in_a_row] = race(
        ROUNDS,
        || {
            (0..REPEATS)
                .flat_map(|_| &searches)
                .map(count)
                .sum::<usize>()
        },
        || {
            searches
                .iter()
                .flat_map(|it| [it; REPEATS])
                .map(count)
                .sum()
        },
    );
    in_turn / in_a_row
}

/// The number of windows that Horspool visits.
fn walk_shifts(pattern: &[u8], text: &[u8]) -> usize {
    let last = pattern.len() - 1;
    let mut shifts = [pattern.len(); 256];
    for (i, &byte) in pattern[..last].iter().enumerate() {
        shifts[usize::from(byte)] = last - i;
    }
    let (mut at, mut windows) = (last, 0);
    while let Some(&byte) = text.get(at) {
        at += shifts[usize::from(byte)];
        windows += 1;
    }
    windows
}
