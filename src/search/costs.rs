//! The nanoseconds that each kind of work takes. Every choice of `auto` rests on this table.
//!
//! The values are those of a Zen 3 on a text of 1 MiB, and only their proportions matter. `cargo bench
//! --bench targets costs` measures each again. Nothing is tuned for the machine at hand.

use crate::simd::{BLOCK, Backend, Isa};

/// The work on a block of 64 windows that depends on the instruction set.
pub(crate) struct VectorCosts {
    /// `bit-planes`, with one plane and with two.
    pub(crate) planes: [f32; 2],
    /// `packed` at its best, in a text that a long pattern's `sampled` finds hard. Below this,
    /// `sampled` is chosen without a look at the text.
    pub(crate) unbeatable: f32,
}

impl VectorCosts {
    pub(crate) fn of(backend: Backend) -> Self {
        match backend.isa() {
            Isa::Avx512 => Self {
                planes: [1.3, 1.85],
                unbeatable: 0.75,
            },
            _ => Self {
                planes: [1.3, 2.3],
                unbeatable: 1.08,
            },
        }
    }
}

/// Reading a block from the caches, and from memory. No filter that reads all of it costs less.
pub(crate) const READING: f32 = 1.32;
pub(crate) const READING_FROM_MEMORY: f32 = 3.0;
/// The same for one byte from the caches.
pub(crate) const READING_A_BYTE: f32 = READING / BLOCK as f32;
/// A probe of a block, in `packed` and in Teddy.
pub(crate) const PROBE: f32 = 0.6;
pub(crate) const TEDDY_PROBE: f32 = 0.51;

/// A sample of `sampled`, besides each word of its q-gram.
pub(crate) const SAMPLE: f32 = 0.3;
pub(crate) const SAMPLE_WORD: f32 = 0.39;
/// With a table in the nearest cache: a sample of `q-gram`, a pair of `fdr`, and a byte of
/// `ac-dfa-unrolled`.
pub(crate) const Q_GRAM: f32 = 0.8;
pub(crate) const PAIR: f32 = 0.33;
pub(crate) const DFA_STEP: f32 = 0.65;
/// A byte of Shift-And, for each word of its state and once more.
pub(crate) const SHIFT_AND_WORD: f32 = 0.4;

/// Dealing with a candidate or a match with no mispredicted branch.
pub(crate) const GLANCE: f32 = 2.5;
/// Comparing a candidate with a pattern, which mispredicts about one.
pub(crate) const COMPARISON: f32 = 6.5;
/// Leaving a filter's loop for a candidate, comparing it, and entering the loop again.
pub(crate) const INTERRUPTION: f32 = 14.4;

/// How many times as long a look-up at random takes in a table of up to so many bytes.
const CACHE_FACTORS: [(usize, f32); 6] = [
    (4 << 10, 1.0),
    (32 << 10, 1.02),
    (64 << 10, 1.28),
    (256 << 10, 1.6),
    (1 << 20, 2.4),
    (4 << 20, 3.25),
];
const UNCACHED_FACTOR: f32 = 9.5;

pub(crate) fn cache_factor(table_bytes: usize) -> f32 {
    let level = CACHE_FACTORS.iter().find(|it| table_bytes <= it.0);
    level.map_or(UNCACHED_FACTOR, |it| it.1)
}

/// The table by the names that its benchmark uses.
#[cfg(feature = "harness")]
pub fn cost_table() -> Vec<(String, f32)> {
    let VectorCosts { planes, .. } = VectorCosts::of(Backend::best());
    let costs = [
        ("reading", READING),
        ("reading from memory", READING_FROM_MEMORY),
        ("probe", PROBE),
        ("Teddy's probe", TEDDY_PROBE),
        ("one plane", planes[0]),
        ("two planes", planes[1]),
        ("sample of one word", SAMPLE + SAMPLE_WORD),
        ("sample of two words", SAMPLE + 2.0 * SAMPLE_WORD),
        ("q-gram", Q_GRAM),
        ("pair", PAIR),
        ("DFA step", DFA_STEP),
        ("Shift-And word", SHIFT_AND_WORD),
        ("glance", GLANCE),
        ("comparison", COMPARISON),
        ("interruption", INTERRUPTION),
    ];
    let sizes = CACHE_FACTORS.map(|it| it.0).into_iter().chain([16 << 20]);
    let factors = sizes.map(|it| (format!("factor for {} KiB", it >> 10), cache_factor(it)));
    costs
        .map(|it| (it.0.to_owned(), it.1))
        .into_iter()
        .chain(factors)
        .collect()
}
