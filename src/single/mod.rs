//! Search for one pattern.
//!
//! [`Finder`] is the public face. It holds a [`searcher`], which one line of the [`registry`] builds
//! from an algorithm in [`classic`] or [`filter`], or from [`auto`], the choice among them.

mod auto;
mod batch;
mod builder;
mod classic;
mod filter;
mod finder;
mod iter;
mod one_shot;
mod registry;
mod reverse;
mod searcher;
mod stream;
pub(crate) mod trace;

pub(crate) use batch::Batcher;
pub use builder::FinderBuilder;
pub(crate) use filter::fixed_probes::{scan_back_for, scan_for};
pub use finder::Finder;
pub use iter::{FindIter, NonOverlappingFindIter};
pub use one_shot::{find, rfind};
pub use reverse::FindRevIter;
pub use stream::StreamFindIter;
pub use trace::Work;
