//! Times old and new code in turns on one core, so that both meet the same noise.
//!
//! This is duet benchmarking (Bulej and others 2020) with the two sides interleaved. Each side is a
//! [`Program`]. A *heat* times one algorithm in one cell with one pair of processes, and the
//! [`evidence`] says which cells need another.

mod evidence;
mod heat;
mod program;
mod referee;
mod sides;

pub use program::Program;
pub use sides::Versus;
