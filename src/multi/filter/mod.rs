//! Algorithms that propose places where a pattern may end, and leave the rest to a verifier.
//!
//! Literals and classes go the same way: a [`Filter`] hands its candidates to a [`Verifier`], which
//! reports the matches among them to the [`Findings`]. A filter takes O(nM) in the worst case, so
//! `auto` gives each a budget and a [`Fallback`].
//!
//! The filters for literals, which are here, look at the patterns' last bytes. So their matches come
//! in order of end.

mod fallback;
pub(super) mod fdr;
mod filtered;
mod gram;
pub(super) mod q_gram;
pub(super) mod sbom;
mod statistics;
mod suffixes;
mod tails;
pub(super) mod teddy;
mod verify;
pub(super) mod wu_manber;

pub(super) use fallback::{Allowance, Fallback, Standby};
pub(super) use filtered::{Filter, Filtered};
pub(super) use statistics::GramStatistics;
pub(super) use suffixes::SuffixTable;
pub(super) use verify::{Findings, SetFlow, Verifier};
