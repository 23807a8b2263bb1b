//! Patterns and texts that are made to defeat filters.

use needlemap::corpus::Corpus;

/// Makes a pattern of `m` bytes and a text of `n`.
pub type Input = fn(m: usize, n: usize) -> (Vec<u8>, Vec<u8>);

pub const INPUTS: [(&str, Input); 11] = [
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
    ("period 11 in period 11", |m, n| {
        (cycle(b"aabababbaab", m), cycle(b"aabababbaab", n))
    }),
    ("period 5, flaws at uneven gaps", |m, n| {
        let mut text = cycle(b"aabab", n);
        let mut at = 0;
        for gap in [m - 1, m / 2, m - 3, m / 3, m + 2].into_iter().cycle() {
            let Some(byte) = text.get_mut(at) else { break };
            *byte ^= b'a' ^ b'b';
            at += gap;
        }
        (cycle(b"aabab", m), text)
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

fn cycle(unit: &[u8], len: usize) -> Vec<u8> {
    let mut text = unit.repeat(len.div_ceil(unit.len()));
    text.truncate(len);
    text
}

/// Swaps `a` and `b` at one place, so that byte frequencies give nothing away.
pub fn flawed(mut bytes: Vec<u8>, at: usize) -> Vec<u8> {
    bytes[at] ^= b'a' ^ b'b';
    bytes
}

pub fn fibonacci(len: usize) -> Vec<u8> {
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
    cycle(&Corpus::English.text(len.min(1 << 20), 1).unwrap(), len)
}
