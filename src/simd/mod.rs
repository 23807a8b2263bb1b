//! Vector instructions behind one trait, chosen at run time.
//!
//! A kernel is written once, generic over [`Vector`], and always sees 64 bytes at a time: narrower
//! registers are doubled up by [`pair::Pair`]. [`Backend::run`] instantiates it for each
//! instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod isa;
mod kernel;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod overlay;
mod pair;
mod portable;
mod prefetch;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use backend::{Backend, MainBackend, Resolved, Tier};
pub use isa::Isa;
pub(crate) use kernel::{DirectKernel, Kernel, Simd};
pub(crate) use overlay::Overlay;
pub(crate) use prefetch::{prefetch, prefetch_far};
pub(crate) use vector::{BLOCK, Vector};
