//! Parts that several algorithms use.

mod alphabet;
mod bit_state;
mod bitmap;
mod budget;
mod compare;
mod hook;
mod layout;
mod matches;
mod pattern;
mod probes;
mod sample;
mod table;
mod transposed;

pub(crate) use alphabet::ByteClasses;
pub(super) use alphabet::selective_len;
pub(super) use bit_state::{BitState, Masks, Word};
pub(super) use bitmap::{BitmapSpace, GROUP, MAX_GROUPS};
pub(super) use budget::{Budget, comparison_cost, verification_cost};
pub(crate) use compare::common_prefix;
pub(super) use compare::{common_suffix, matches_at};
pub(super) use hook::Hook;
pub use hook::Work;
pub(crate) use layout::{for_each_byte, rare};
pub(crate) use matches::Matches;
pub(super) use matches::{DONE, Flow, MAX_SPAN};
pub(super) use pattern::Pattern;
pub(super) use probes::Probes;
pub(super) use sample::{SAMPLE_BLOCKS, sample_near};
pub(super) use table::Table;
pub(super) use transposed::{TopRows, build_transposed};
