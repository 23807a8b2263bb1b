//! The textbook algorithms, each beside its tuned and SIMD versions.

pub(super) mod automaton;
pub(super) mod bndm;
pub(super) mod bom;
pub(super) mod boyer_moore;
pub(super) mod horspool;
pub(super) mod kmp;
pub(super) mod naive;
pub(super) mod rabin_karp;
pub(super) mod shift_and;
pub(super) mod shift_or;
pub(super) mod shift_unrolled;

// What the bit-parallel algorithms share.
pub(super) mod bit_state;
mod hot_loop;
mod leaps;
mod top_rows;
mod transposed;

// What the SIMD versions of KMP, Boyer-Moore and Horspool share.
mod skip_loop;
