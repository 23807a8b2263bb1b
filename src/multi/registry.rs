//! The list of algorithms for sets. Tests, benchmarks, flags and plots all read it.

use std::fmt;
use std::str::FromStr;

use super::filter::{q_gram, sbom, teddy, wu_manber};
use super::patterns::Group;
use super::searcher::Boxed;
use super::{aho_corasick, auto, shift_and};
use crate::Error;
use crate::simd::Backend;

struct Entry {
    name: &'static str,
    vectorised: bool,
    build: fn(Group<'_>, Backend) -> Result<Boxed, Error>,
    summary: &'static str,
}

#[rustfmt::skip]
static REGISTRY: [Entry; 8] = [
    Entry { name: "auto", vectorised: true, build: auto::build, summary: "gives each range of lengths to teddy, q-gram or ac-dfa; linear" },
    Entry { name: "shift-and", vectorised: false, build: shift_and::build, summary: "a bit for every position of every pattern; takes classes" },
    Entry { name: "ac-links", vectorised: false, build: aho_corasick::build_links, summary: "Aho-Corasick with failure and output links" },
    Entry { name: "ac-dfa", vectorised: false, build: aho_corasick::build_dfa, summary: "Aho-Corasick as a full DFA over byte classes" },
    Entry { name: "wu-manber", vectorised: false, build: wu_manber::build, summary: "shifts by the hash of the window's last bytes" },
    Entry { name: "sbom", vectorised: false, build: sbom::build, summary: "backward search with the factor oracle of the set" },
    Entry { name: "teddy", vectorised: true, build: teddy::build, summary: "looks up the nibbles of 64 windows at once; up to 128 patterns" },
    Entry { name: "q-gram", vectorised: true, build: q_gram::build, summary: "looks up one hashed q-gram of the text at a fixed stride" },
];

/// One of the library's algorithms for a set of patterns. Get one by parsing its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MultiAlgorithm(usize);

impl MultiAlgorithm {
    /// The library's own choice, which [`MultiFinder::new`](crate::MultiFinder::new) uses.
    pub const AUTO: Self = Self(0);
    pub(crate) const SHIFT_AND: Self = Self(1);

    /// Every algorithm.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..REGISTRY.len()).map(Self)
    }

    /// The name used in flags, result files and plots, such as `ac-dfa`.
    pub fn name(self) -> &'static str {
        REGISTRY[self.0].name
    }

    /// The idea, in a few words.
    pub fn summary(self) -> &'static str {
        REGISTRY[self.0].summary
    }

    /// Whether it runs on an [`Isa`](crate::Isa)'s vector units.
    pub fn is_vectorised(self) -> bool {
        REGISTRY[self.0].vectorised
    }

    pub(super) fn build(self, group: Group<'_>, backend: Backend) -> Result<Boxed, Error> {
        (REGISTRY[self.0].build)(group, backend)
    }
}

impl fmt::Display for MultiAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for MultiAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "MultiAlgorithm({:?})", self.name())
    }
}

impl FromStr for MultiAlgorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        crate::error::by_name(Self::all(), name)
    }
}
