//! Inputs made to defeat filters: `auto` against `kmp`, and against itself on ten times the text.
//!
//! A *run* is one letter repeated, a *period* is the length of the piece that repeats, and a *flaw* is
//! one changed letter. *Fibonacci* is the Fibonacci word, `abaababa…`.
//!
//! The numbers in brackets are only a rough test of linear time. They are higher where the search is so
//! fast that RAM limits it on the larger text, and lower where preparing a long pattern takes much of
//! the time. The instruction counts of `benches/instructions` are the exact test.

use std::hint::black_box;

use needlemap::Finder;
use needlemap::harness::internals::race;

use crate::hostile_inputs::INPUTS;
use crate::table::print_header;

const LENGTHS: [usize; 7] = [16, 40, 64, 256, 1024, 8192, 65_536];
const SIZE: usize = 2 << 20;

pub fn run() {
    println!(
        "Each figure is the speed of `auto` ÷ the speed of `kmp`, finding all matches in 2 MiB. The \
         number in brackets says how many times as long `auto` takes on 20 MiB; about 10 means \
         linear time.\n"
    );
    print_header("input", &LENGTHS);
    let (mut worst, mut steepest) = (f64::INFINITY, 0f64);
    for (name, input) in INPUTS {
        print!("| {name} |");
        for m in LENGTHS {
            let ((pattern, text), (_, long_text)) = (input(m, SIZE), input(m, 10 * SIZE));
            let (ours, theirs) = (finder("auto", &pattern), finder("kmp", &pattern));
            let [auto, kmp] = race(7, || checksum(&ours, &text), || checksum(&theirs, &text));
            let growth = growth(&ours, &text, &long_text);
            print!(" {:.1} ({growth:.0}) |", kmp / auto);
            (worst, steepest) = (worst.min(kmp / auto), steepest.max(growth));
        }
        println!();
    }
    println!("\nThe lowest ratio is {worst:.2}, and the highest number in brackets {steepest:.1}.");
}

fn finder(algorithm: &str, pattern: &[u8]) -> Finder {
    let builder = Finder::builder().algorithm(algorithm.parse().unwrap());
    builder.build(pattern).unwrap()
}

fn checksum(finder: &Finder, text: &[u8]) -> usize {
    finder.find_iter(text).fold(0, usize::wrapping_add)
}

/// How many times longer the long text takes. The short one is searched in ten copies, so that both
/// come from the same level of cache.
fn growth(finder: &Finder, text: &[u8], long_text: &[u8]) -> f64 {
    let copies = text.repeat(10);
    let search = |texts: &[u8], len| {
        texts
            .chunks(len)
            .for_each(|text| _ = black_box(checksum(finder, text)));
    };
    let [long, ten_short] = race(
        3,
        || search(long_text, long_text.len()),
        || search(&copies, text.len()),
    );
    10.0 * long / ten_short
}
