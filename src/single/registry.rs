//! The list of algorithms for one pattern.

use super::auto;
use super::classic::{
    automaton, bndm, bom, boyer_moore, horspool, kmp, naive, rabin_karp, shift_and, shift_or,
    shift_unrolled,
};
use super::filter::{bit_planes, fixed_probes, hash_chain, packed, sampled, sbndm_q};
use super::searcher::SingleConstructor;
use crate::search::{Algorithm, Entry, registry};

/// Bit masks take 32 bytes for each pattern byte: 1 GiB at this length.
const MAX_LEN_WITH_MASKS: usize = 1 << 25;
/// A transition table takes up to 1 KiB for each pattern byte: 1 GiB at this length.
const MAX_LEN_WITH_TRANSITIONS: usize = 1 << 20;

registry! {
    struct Algorithm => SingleConstructor;
    NAIVE: Entry::scalar("naive", "compares every window") => naive::build,
    AUTOMATON: Entry::scalar("automaton", "one table look-up for each text byte").up_to(MAX_LEN_WITH_TRANSITIONS) => automaton::build,
    KMP: Entry::scalar("kmp", "Knuth-Morris-Pratt with the strong failure function") => kmp::build,
    KMP_SIMD: Entry::vectorised("kmp-simd", "KMP with a vector scan and vector match extension").ignoring_case() => kmp::simd::build,
    RABIN_KARP: Entry::scalar("rabin-karp", "rolling hash, with hits verified") => rabin_karp::build,
    RABIN_KARP_SIMD: Entry::vectorised("rabin-karp-simd", "a rolling hash in each of 16 lanes") => rabin_karp::simd::build,
    BOYER_MOORE: Entry::scalar("boyer-moore", "bad character, strong good suffix and Galil's rule") => boyer_moore::build,
    BOYER_MOORE_SIMD: Entry::vectorised("boyer-moore-simd", "Boyer-Moore with q-gram shifts and vector comparisons") => boyer_moore::simd::build,
    HORSPOOL: Entry::scalar("horspool", "shifts by the window's last byte") => horspool::build,
    HORSPOOL_UNROLLED: Entry::scalar("horspool-unrolled", "Horspool with four independent windows a step") => horspool::unrolled::build,
    HORSPOOL_SIMD: Entry::vectorised("horspool-simd", "Horspool with q-gram shifts, testing 128 windows at once") => horspool::simd::build,
    SHIFT_AND: Entry::scalar("shift-and", "bit-parallel prefix automaton").up_to(MAX_LEN_WITH_MASKS) => shift_and::build,
    SHIFT_AND_UNROLLED: Entry::scalar("shift-and-unrolled", "Shift-And with eight bytes a step").up_to(MAX_LEN_WITH_MASKS) => shift_unrolled::build::<true>,
    SHIFT_AND_U128: Entry::scalar("shift-and-u128", "Shift-And unrolled, in one 128-bit word").up_to(128) => shift_unrolled::build_u128::<true>,
    SHIFT_AND_SIMD: Entry::vectorised("shift-and-simd", "Shift-And over 64 text bytes at once") => shift_and::simd::build,
    SHIFT_OR: Entry::scalar("shift-or", "Shift-And with complemented bits").up_to(MAX_LEN_WITH_MASKS) => shift_or::build,
    SHIFT_OR_UNROLLED: Entry::scalar("shift-or-unrolled", "Shift-Or with eight bytes a step").up_to(MAX_LEN_WITH_MASKS) => shift_unrolled::build::<false>,
    SHIFT_OR_U128: Entry::scalar("shift-or-u128", "Shift-Or unrolled, in one 128-bit word").up_to(128) => shift_unrolled::build_u128::<false>,
    SHIFT_OR_SIMD: Entry::vectorised("shift-or-simd", "Shift-Or over 64 text bytes at once") => shift_or::simd::build,
    BNDM: Entry::scalar("bndm", "backward factor search, bit-parallel").up_to(MAX_LEN_WITH_MASKS) => bndm::build,
    BNDM_U128: Entry::scalar("bndm-u128", "BNDM in one 128-bit word").up_to(128) => bndm::build_u128,
    BOM: Entry::scalar("bom", "backward search with the factor oracle").up_to(MAX_LEN_WITH_TRANSITIONS) => bom::build,
    SBNDM_Q: Entry::scalar("sbndm-q", "simplified BNDM that starts with a q-gram").up_to(MAX_LEN_WITH_MASKS) => sbndm_q::build,
    HASH_CHAIN: Entry::scalar("hash-chain", "backward search over linked q-gram hashes") => hash_chain::build,
    PACKED: Entry::vectorised("packed", "compares the rarest pattern bytes with 64 windows at once").ignoring_case() => packed::build,
    FIXED_PROBES: Entry::vectorised("fixed-probes", "packed with bytes chosen from the pattern alone, so it starts at once").ignoring_case() => fixed_probes::build,
    SAMPLED: Entry::vectorised("sampled", "looks up one q-gram of the text at a fixed stride").ignoring_case() => sampled::build,
    BIT_PLANES: Entry::vectorised("bit-planes", "searches one or two bits of every byte, 512 windows at once").ignoring_case() => bit_planes::build,
    AUTO: Entry::vectorised("auto", "starts with fixed-probes, then chooses among packed, bit-planes, sampled and kmp-simd; linear").ignoring_case() => auto::build,
}

impl Algorithm {
    /// For the SIMD version of a classic algorithm, that algorithm: `kmp` for `kmp-simd`.
    pub fn scalar_version(self) -> Option<Self> {
        self.name().strip_suffix("-simd")?.parse().ok()
    }
}

#[test]
fn the_error_about_case_lists_the_algorithms_that_can_ignore_it() {
    let able = Algorithm::all().filter(|it| it.can_ignore_case());
    let names = Vec::from_iter(able.map(Algorithm::name)).join(", ");
    let error = crate::search::Error::CaseFoldingUnsupported {
        algorithm: Algorithm::KMP,
    };
    assert_eq!(
        error.to_string(),
        format!("kmp cannot ignore case; these can: {names}")
    );
}
