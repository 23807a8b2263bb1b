//! Set-up plus one search of a small text, against `memchr::memmem::find`.

use std::hint::black_box;

use needlemap::Finder;
use needlemap::corpus::Corpus;
use needlemap::harness::internals::race;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::table::print_header;

const LENGTHS: [usize; 4] = [4, 8, 16, 32];
const SIZES: [(&str, usize); 3] = [("64 B", 64), ("1 KiB", 1 << 10), ("16 KiB", 16 << 10)];
/// Different searches in a round: too many for the branch predictor to learn.
const SEARCHES: usize = 4000;

pub fn run() {
    println!(
        "Each figure is the speed of `Finder::new` plus `find` ÷ the speed of `memchr::memmem::find`. \
         The first of a pair is for patterns that occur in the text. The second is for patterns \
         drawn from other text of the same kind, which seldom do.\n"
    );
    print_header("text", &LENGTHS);
    let mut worst = f64::INFINITY;
    for name in ["english", "dna", "random:256"] {
        let corpus = name.parse::<Corpus>().unwrap().text(256 << 10, 1).unwrap();
        for (label, size) in SIZES {
            print!("| {name}, {label} |");
            for m in LENGTHS {
                let [inside, outside] = [true, false].map(|inside| ratio(&corpus, size, m, inside));
                print!(" {inside:.2}, {outside:.2} |");
                worst = worst.min(inside).min(outside);
            }
            println!();
        }
    }
    println!("\nThe lowest ratio is {worst:.2}.");
}

fn ratio(corpus: &[u8], size: usize, m: usize, inside: bool) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(m as u64);
    let mut draw = |from, len| {
        let from: &[u8] = from;
        &from[rng.random_range(0..=from.len() - len)..][..len]
    };
    let searches: Vec<_> = (0..SEARCHES)
        .map(|_| {
            let text = draw(corpus, size);
            (draw(if inside { text } else { corpus }, m).to_vec(), text)
        })
        .collect();
    let total = |find: fn(&[u8], &[u8]) -> Option<usize>| {
        let found = searches
            .iter()
            .map(|(pattern, text)| black_box(find)(pattern, text));
        found
            .map(|start| start.map_or(0, |start| start + 1))
            .sum::<usize>()
    };
    let [ours, theirs] = race(
        21,
        || total(|pattern, text| Finder::new(pattern).unwrap().find(text)),
        || total(|pattern, text| memchr::memmem::find(text, pattern)),
    );
    theirs / ours
}
