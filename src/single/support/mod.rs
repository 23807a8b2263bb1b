//! Parts that several algorithms use.

mod alphabet;
mod bit_state;
mod bitmap;
mod budget;
mod compare;
mod hook;
mod matches;
mod pattern;
mod probes;
mod sample;
mod transposed;

pub(super) use alphabet::{ByteClasses, selective_len};
pub(super) use bit_state::{BitState, Masks, Word};
pub(super) use bitmap::{BitmapSpace, GROUP, MAX_GROUPS};
pub(super) use budget::{Budget, comparison_cost, verification_cost};
pub(super) use compare::{common_prefix, common_suffix, matches_at};
pub(super) use hook::Hook;
pub use hook::Work;
pub(super) use matches::{DONE, Flow, MAX_SPAN, Matches};
pub(super) use pattern::Pattern;
pub(super) use probes::Probes;
pub(super) use sample::{SAMPLE_BLOCKS, sample_near};
pub(super) use transposed::{TopRows, build_transposed};
