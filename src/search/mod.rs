//! What every searcher shares: patterns, match buffers, budgets, streaming, errors, and the shape
//! of a registry.

mod algorithm;
mod alphabet;
mod budget;
mod byte_set;
mod compare;
pub(crate) mod costs;
mod error;
mod isa;
mod iterator;
mod matches;
mod nearest;
mod pattern;
mod pieces;
mod probes;
mod registry;
mod set_match;
mod stream;
#[cfg(feature = "cli")]
mod stretches;
mod typical_text;

pub use algorithm::{Algorithm, MultiAlgorithm};
pub(crate) use algorithm::{Entry, algorithm_type};
pub(crate) use alphabet::{ByteClasses, selective_len};
pub(crate) use budget::{Budget, comparison_cost, verification_cost};
pub(crate) use byte_set::ByteSet;
pub(crate) use compare::{are_equal, common_prefix, common_suffix, short_word};
pub use error::Error;
pub(crate) use isa::backend_for;
pub(crate) use iterator::debug_as_finder;
pub(crate) use matches::{DONE, Flow, MAX_SPAN, Matches};
pub(crate) use nearest::{Found, nearest_block};
pub(crate) use pattern::{CASE_BIT, Pattern};
pub(crate) use pieces::piece_before;
pub(crate) use probes::{Probes, STEP};
pub(crate) use registry::{by_name, registry};
pub use set_match::Match;
pub(crate) use stream::Stream;
#[cfg(feature = "cli")]
pub(crate) use stretches::{collect_at_most, in_stretches};
pub(crate) use typical_text::{COMMONNESS, is_base, typical_share};
