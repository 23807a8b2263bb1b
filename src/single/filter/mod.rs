//! Algorithms since 2002. Each rules out most windows cheaply, and verifies the rest: its
//! *candidates*. A candidate that is no match is a *false positive*.

pub(super) mod bit_planes;
pub(super) mod fixed_probes;
pub(super) mod hash_chain;
pub(super) mod packed;
pub(super) mod sampled;
pub(super) mod sbndm_q;

// What the vector filters share.
mod bitmap;
pub(super) mod sample;
