//! Brings the caches to the same state before each timed search.

/// Reads `text` once from start to end.
pub(crate) fn prepare(text: &[u8]) {
    std::hint::black_box(text.iter().fold(0, |all, byte| all | byte));
}
