//! What the `map` binary and the benchmarks need beyond the public interface. It may change in any
//! release.

pub use super::compare::{Comparison, Format};
use super::contender::Contender;
pub use super::options::DEFAULT_SEED;
pub use super::roster::contenders;
pub use super::single::draw_patterns;

impl Contender {
    /// The value of the `isa` column.
    #[doc(hidden)]
    pub fn isa(&self) -> &str {
        &self.isa
    }

    /// The library's version, if this is a peer.
    #[doc(hidden)]
    pub fn peer_version(&self) -> Option<&str> {
        self.peer_version.as_deref()
    }
}
