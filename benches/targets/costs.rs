//! Measures each entry of the table of costs on which `auto` rests.
//!
//! Each cost of `src/search/costs.rs` is timed with one algorithm on a text that isolates it. Only their
//! proportions matter. The first six are for 64 bytes of text, and a factor has no unit. The measured
//! glance and comparison also hold the filter's and the iterator's work for a match, so they are upper
//! bounds.

use std::hint::black_box;

use needlemap::corpus::Corpus;
use needlemap::harness::internals::{cost_table, race_all};
use needlemap::{Finder, MultiFinder};

const SIZE: usize = 1 << 20;
const BLOCK: f64 = 64.0;

pub fn run() {
    println!("| cost, in ns | in the table | measured |\n|---|--:|--:|");
    for (name, assumed) in cost_table() {
        println!("| {name} | {assumed:.2} | {:.2} |", measure(&name));
    }
}

fn measure(name: &str) -> f64 {
    let [bytes, letters, dna] = [256, 16, 4].map(random);
    match name {
        "reading" => BLOCK * one("packed", &[0xff], &letters),
        "reading from memory" => BLOCK * one("packed", &[0xff], &letters.repeat(128)),
        "probe" => BLOCK * one("packed", &dna[..6], &dna) / 6.0,
        "Teddy's probe" => BLOCK * set("teddy", &absent(2, 8), &letters).0 / 6.0,
        "one plane" => BLOCK * one("bit-planes", &bytes[..32], &bytes),
        "two planes" => BLOCK * one("bit-planes", &letters[..8], &letters),
        // The strides are 32 and 33.
        "sample of one word" => 32.0 * one("sampled", &bytes[..39], &bytes),
        "sample of two words" => 33.0 * one("sampled", &random(2)[..48], &random(2)),
        "q-gram" => per_look_up("q-gram", &absent(2, 8), &letters),
        "pair" => per_look_up("fdr", &absent(2, 8), &letters),
        "DFA step" => set("ac-dfa-unrolled", &absent(2, 8), &letters).0,
        "Shift-And word" => set("shift-and", &absent(4, 32), &letters).0 / 3.0,
        "glance" => per_match(2, &dna),
        "comparison" => per_match(12, &dna),
        "interruption" => {
            let text = random(8);
            // It ends like the text's first bytes, whose last three recur every 512 bytes.
            let near_miss = [&[0xff], &text[..3]].concat();
            let [with, without] =
                [vec![near_miss], absent(1, 4)].map(|it| set("teddy", &it, &text).0);
            512.0 * (with - without)
        }
        _ => {
            let kib = name
                .strip_prefix("factor for ")
                .and_then(|it| it.strip_suffix(" KiB"));
            look_ups(kib.expect(name).parse::<usize>().unwrap() << 10) / look_ups(4 << 10)
        }
    }
}

fn random(sigma: usize) -> Vec<u8> {
    Corpus::Random(sigma).text(SIZE, 1).unwrap()
}

/// So many patterns that are in no text of 16 letters.
fn absent(count: usize, m: usize) -> Vec<Vec<u8>> {
    let pattern = |i| (0..m).map(|j| 0x80 | (i * m + j) as u8).collect();
    (0..count).map(pattern).collect()
}

fn ns_per_step(steps: usize, work: impl FnMut() -> usize) -> f64 {
    1e9 * race_all(15, [work])[0] / steps as f64
}

fn one(algorithm: &str, pattern: &[u8], text: &[u8]) -> f64 {
    let finder = Finder::builder()
        .algorithm(algorithm.parse().unwrap())
        .build(pattern)
        .unwrap();
    ns_per_step(text.len(), || finder.count(text))
}

fn set(algorithm: &str, patterns: &[impl AsRef<[u8]>], text: &[u8]) -> (f64, MultiFinder) {
    let finder = MultiFinder::builder()
        .algorithm(algorithm.parse().unwrap())
        .build(patterns)
        .unwrap();
    (ns_per_step(text.len(), || finder.count(text)), finder)
}

fn per_look_up(algorithm: &str, patterns: &[Vec<u8>], text: &[u8]) -> f64 {
    let (ns, finder) = set(algorithm, patterns, text);
    let explained = finder.explain();
    let stride = explained
        .split_once("stride of ")
        .and_then(|it| it.1.split_once(','));
    ns * stride.unwrap().0.parse::<f64>().unwrap()
}

/// Teddy's time for each match, in a text of four words of `m` bytes that `choices` puts in order.
/// The verifier needs only a glance for up to eight bytes.
fn per_match(m: usize, choices: &[u8]) -> f64 {
    let words = absent(4, m);
    let letters = choices[..SIZE / m]
        .iter()
        .flat_map(|&it| &words[usize::from(it) % 4]);
    m as f64 * set("teddy-adaptive", &words, &Vec::from_iter(letters.copied())).0
}

/// Two look-ups by a hash, as `q-gram` takes them.
fn look_ups(table_bytes: usize) -> f64 {
    let table = black_box(vec![1u8; table_bytes]);
    let entry = |hash: u64| table[hash as usize & (table.len() - 1)];
    ns_per_step(SIZE, || {
        let hashes = (0..SIZE as u64).map(|i| black_box(i).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        hashes
            .map(|it| usize::from(entry(it >> 16) & entry(it >> 40)))
            .sum()
    })
}
