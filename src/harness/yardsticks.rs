//! Two fixed workloads that are timed in every cell, between the contenders.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

use super::cache;

/// Nanoseconds to read a text that has just been read.
pub(super) fn time_read(text: &[u8]) -> u64 {
    cache::prepare(text);
    let start = Instant::now();
    cache::prepare(text);
    start.elapsed().as_nanos() as u64
}

/// Nanoseconds for the reference workload, which tells how fast the machine is at this moment.
///
/// Stored results are compared through it, so it must never change, and it shares no code with the
/// algorithms: a change that slows all of them must not slow it.
pub(super) fn time_reference() -> u64 {
    const BYTES: u32 = 16 << 10;
    const REPEATS: usize = 4;
    static TEXT: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..BYTES)
            .map(|i| (i.wrapping_mul(0x9E37_79B1) >> 24) as u8)
            .collect()
    });
    let table: [u64; 256] =
        std::array::from_fn(|byte| (byte as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    black_box(scan(&TEXT, black_box(&table)));
    let start = Instant::now();
    for _ in 0..REPEATS {
        black_box(scan(black_box(&TEXT), black_box(&table)));
    }
    start.elapsed().as_nanos() as u64
}

/// A table look-up and a short dependent update for each byte, like a typical matcher.
#[inline(never)]
fn scan(text: &[u8], table: &[u64; 256]) -> u64 {
    text.iter().fold(0, |state: u64, &byte| {
        state.rotate_left(1) ^ table[usize::from(byte)]
    })
}
