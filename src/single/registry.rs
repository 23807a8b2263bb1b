//! The list of algorithms. Tests, benchmarks, flags and plots all read it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use super::searcher::Boxed;
use super::support::Pattern;
use super::{
    auto, automaton, bit_planes, bndm, bom, boyer_moore, hash_chain, horspool, kmp, naive, packed,
    rabin_karp, sampled, sbndm_q, shift_and, shift_or,
};
use crate::Error;

/// Tables hold 32-bit offsets.
const MAX_LEN: usize = 1 << 30;
/// Bit masks take 32 bytes for each pattern byte: 1 GiB at this length.
const MAX_LEN_WITH_MASKS: usize = 1 << 25;
/// A transition table takes up to 1 KiB for each pattern byte: 1 GiB at this length.
const MAX_LEN_WITH_TRANSITIONS: usize = 1 << 20;

const AUTO: Entry = Entry::vectorised(
    "auto",
    auto::build,
    "chooses among packed, bit-planes, sampled and kmp-simd as it goes; linear",
)
.ignoring_case();

#[rustfmt::skip]
static REGISTRY: &[Entry] = &[
    Entry::scalar("naive", naive::build, "compares every window"),
    Entry::scalar("automaton", automaton::build, "one table look-up for each text byte").up_to(MAX_LEN_WITH_TRANSITIONS),
    Entry::scalar("kmp", kmp::build, "Knuth-Morris-Pratt with the strong failure function"),
    Entry::vectorised("kmp-simd", kmp::simd::build, "KMP with a vector scan and vector match extension").ignoring_case(),
    Entry::scalar("rabin-karp", rabin_karp::build, "rolling hash, with hits verified"),
    Entry::vectorised("rabin-karp-simd", rabin_karp::simd::build, "a rolling hash in each of 16 lanes"),
    Entry::scalar("boyer-moore", boyer_moore::build, "bad character, strong good suffix and Galil's rule"),
    Entry::vectorised("boyer-moore-simd", boyer_moore::simd::build, "Boyer-Moore with a vector skip loop and compare"),
    Entry::scalar("horspool", horspool::build, "shifts by the window's last byte"),
    Entry::scalar("horspool-unrolled", horspool::unrolled::build, "Horspool with an unrolled skip loop"),
    Entry::vectorised("horspool-simd", horspool::simd::build, "Horspool, trying 128 windows before each shift"),
    Entry::scalar("shift-and", shift_and::build, "bit-parallel prefix automaton").up_to(MAX_LEN_WITH_MASKS),
    Entry::scalar("shift-and-u128", shift_and::build_u128, "Shift-And in one 128-bit word").up_to(128),
    Entry::vectorised("shift-and-simd", shift_and::simd::build, "Shift-And transposed, with rows of bits"),
    Entry::scalar("shift-or", shift_or::build, "Shift-And with complemented bits").up_to(MAX_LEN_WITH_MASKS),
    Entry::scalar("shift-or-u128", shift_or::build_u128, "Shift-Or in one 128-bit word").up_to(128),
    Entry::vectorised("shift-or-simd", shift_or::simd::build, "Shift-Or transposed, with rows of bytes"),
    Entry::scalar("bndm", bndm::build, "backward factor search, bit-parallel").up_to(MAX_LEN_WITH_MASKS),
    Entry::scalar("bndm-u128", bndm::build_u128, "BNDM in one 128-bit word").up_to(128),
    Entry::scalar("bom", bom::build, "backward search with the factor oracle").up_to(MAX_LEN_WITH_TRANSITIONS),
    Entry::scalar("sbndm-q", sbndm_q::build, "simplified BNDM that starts with a q-gram").up_to(MAX_LEN_WITH_MASKS),
    Entry::scalar("hash-chain", hash_chain::build, "backward search over linked q-gram hashes"),
    Entry::vectorised("packed", packed::build, "compares the rarest pattern bytes with 64 windows at once").ignoring_case(),
    Entry::vectorised("sampled", sampled::build, "looks up one q-gram of the text at a fixed stride").ignoring_case(),
    Entry::vectorised("bit-planes", bit_planes::build, "searches one or two bits of every byte, 512 windows at once").ignoring_case(),
    AUTO,
];

struct Entry {
    name: &'static str,
    summary: &'static str,
    build: fn(&Pattern) -> Boxed,
    max_len: usize,
    vectorised: bool,
    can_ignore_case: bool,
}

impl Entry {
    const fn scalar(
        name: &'static str,
        build: fn(&Pattern) -> Boxed,
        summary: &'static str,
    ) -> Self {
        Self {
            name,
            summary,
            build,
            max_len: MAX_LEN,
            vectorised: false,
            can_ignore_case: false,
        }
    }

    const fn vectorised(
        name: &'static str,
        build: fn(&Pattern) -> Boxed,
        summary: &'static str,
    ) -> Self {
        Self {
            vectorised: true,
            ..Self::scalar(name, build, summary)
        }
    }

    const fn up_to(self, max_len: usize) -> Self {
        Self { max_len, ..self }
    }

    const fn ignoring_case(self) -> Self {
        Self {
            can_ignore_case: true,
            ..self
        }
    }
}

/// One of the library's algorithms for a single pattern. Get one by parsing its name.
///
/// ```
/// use needlemap::Algorithm;
///
/// let bndm: Algorithm = "bndm-u128".parse()?;
/// assert_eq!(bndm.max_pattern_len(), 128);
/// assert!(Algorithm::all().any(|algorithm| algorithm == bndm));
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Algorithm(&'static Entry);

impl Algorithm {
    /// The library's own choice, which [`Finder::new`](crate::Finder::new) uses.
    pub const AUTO: Self = Self(&AUTO);

    /// Every algorithm, family by family.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        REGISTRY.iter().map(Self)
    }

    /// The name used in flags, result files and plots, such as `horspool-simd`.
    #[inline]
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The idea, in a few words.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// The longest pattern that it takes, in bytes.
    #[inline]
    pub fn max_pattern_len(self) -> usize {
        self.0.max_len
    }

    /// Whether it runs on an [`Isa`](crate::Isa)'s vector units.
    pub fn is_vectorised(self) -> bool {
        self.0.vectorised
    }

    /// Whether it supports [`ascii_case_insensitive`](crate::FinderBuilder::ascii_case_insensitive).
    #[inline]
    pub fn can_ignore_case(self) -> bool {
        self.0.can_ignore_case
    }

    /// For the SIMD version of a classic algorithm, that algorithm: `kmp` for `kmp-simd`.
    pub fn scalar_version(self) -> Option<Self> {
        self.name().strip_suffix("-simd")?.parse().ok()
    }

    #[inline]
    pub(super) fn build(self, pattern: &Pattern) -> Boxed {
        (self.0.build)(pattern)
    }
}

impl PartialEq for Algorithm {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Algorithm {}

impl Hash for Algorithm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Algorithm").field(&self.name()).finish()
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        crate::error::by_name(Self::all(), name)
    }
}
