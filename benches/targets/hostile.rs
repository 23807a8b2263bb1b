//! Inputs made to defeat filters: `auto` against `kmp`, and against itself on ten times the text.

use needlemap::Finder;
use needlemap::corpus::Corpus;

use crate::{print_header, race};

const LENGTHS: [usize; 7] = [16, 40, 64, 256, 1024, 8192, 65_536];
/// The shorter text. Both are larger than the L2 cache, so that their times are comparable.
const SIZE: usize = 2 << 20;

/// Makes a pattern of `m` bytes and a text of `n`.
type Input = fn(m: usize, n: usize) -> (Vec<u8>, Vec<u8>);

const INPUTS: [(&str, Input); 9] = [
    ("run in a run", |m, n| (cycle(b"a", m), cycle(b"a", n))),
    ("run with one flaw, in a run", |m, n| {
        (flawed(cycle(b"a", m), m / 3), cycle(b"a", n))
    }),
    ("run, in runs one byte short", |m, n| {
        (cycle(b"a", m), cycle(&flawed(cycle(b"a", m), 0), n))
    }),
    ("Fibonacci", |m, n| (fibonacci(m), fibonacci(n))),
    ("Fibonacci with one flaw", |m, n| {
        (flawed(fibonacci(m), m - 2), fibonacci(n))
    }),
    ("period 3 in period 3", |m, n| {
        (cycle(b"aab", m), cycle(b"aab", n))
    }),
    ("period 2, flawed in every window", |m, n| {
        (cycle(b"ab", m), cycle(&flawed(cycle(b"ab", m - 2), 0), n))
    }),
    ("English, then near misses", |m, n| {
        let pattern = flawed(cycle(b"ab", m), m - 3);
        (pattern, [english(n / 2), cycle(b"ab", n / 2)].concat())
    }),
    ("a run, then English", |m, n| {
        (
            cycle(b"a", m),
            [cycle(b"a", n / 2), english(n / 2)].concat(),
        )
    }),
];

pub fn run() {
    println!(
        "Speed of `auto` ÷ speed of `kmp` on 2 MiB, delivering all positions; in brackets, how many \
         times longer `auto` takes on 20 MiB.\n"
    );
    print_header("input", &LENGTHS);
    let (mut worst, mut steepest) = (f64::INFINITY, 0f64);
    for (name, input) in INPUTS {
        print!("| {name} |");
        for m in LENGTHS {
            let [auto, kmp] = times(input(m, SIZE), 7);
            let growth = times(input(m, 10 * SIZE), 3)[0] / auto;
            print!(" {:.1} ({growth:.0}) |", kmp / auto);
            (worst, steepest) = (worst.min(kmp / auto), steepest.max(growth));
        }
        println!();
    }
    println!("\nWorst ratio: {worst:.2}. Steepest growth: {steepest:.1}.\n");
}

fn times((pattern, text): (Vec<u8>, Vec<u8>), rounds: usize) -> [f64; 2] {
    let auto = Finder::new(&pattern).unwrap();
    let kmp = Finder::builder()
        .algorithm("kmp".parse().unwrap())
        .build(&pattern)
        .unwrap();
    let checksum = |finder: &Finder| finder.find_iter(&text).fold(0, usize::wrapping_add);
    race(rounds, || checksum(&auto), || checksum(&kmp))
}

fn cycle(unit: &[u8], len: usize) -> Vec<u8> {
    let mut text = unit.repeat(len.div_ceil(unit.len()));
    text.truncate(len);
    text
}

/// Swaps `a` and `b` at one place, so that byte frequencies give nothing away.
fn flawed(mut bytes: Vec<u8>, at: usize) -> Vec<u8> {
    bytes[at] ^= b'a' ^ b'b';
    bytes
}

fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut previous) = (b"ab".to_vec(), 1);
    while word.len() < len {
        let current = word.len();
        word.extend_from_within(..previous);
        previous = current;
    }
    word.truncate(len);
    word
}

fn english(len: usize) -> Vec<u8> {
    cycle(&Corpus::English.text(1 << 20, 1).unwrap(), len)
}
