//! The list of algorithms for sets.

use super::filter::{fdr, q_gram, sbom, teddy, wu_manber};
use super::searcher::SetConstructor;
use super::{aho_corasick, auto, one_by_one, shift_and, skip};
use crate::search::{Entry, MultiAlgorithm, registry};

registry! {
    struct MultiAlgorithm => SetConstructor;
    AUTO: Entry::vectorised("auto", "gives each range of lengths to teddy-adaptive, fdr, q-gram or ac-dfa-unrolled; linear") => auto::build,
    SHIFT_AND: Entry::scalar("shift-and", "a bit for every position of every pattern; takes classes") => shift_and::build,
    AC_LINKS: Entry::scalar("ac-links", "Aho-Corasick with failure and output links") => aho_corasick::build_links,
    AC_DFA: Entry::scalar("ac-dfa", "Aho-Corasick as a full DFA over byte classes") => aho_corasick::build_dfa::<false>,
    AC_DFA_UNROLLED: Entry::scalar("ac-dfa-unrolled", "that DFA on eight stretches of the text at once") => aho_corasick::build_dfa::<true>,
    WU_MANBER: Entry::scalar("wu-manber", "shifts by the hash of the window's last bytes") => wu_manber::build,
    SBOM: Entry::scalar("sbom", "backward search with the factor oracle of the set") => sbom::build,
    TEDDY: Entry::vectorised("teddy", "looks up the last three bytes of 64 windows at once; up to 128 patterns") => teddy::published::build,
    TEDDY_ADAPTIVE: Entry::vectorised("teddy-adaptive", "Teddy with the probes that the set and the text need; a pass for 128 patterns") => skip::build_teddy,
    FDR: Entry::scalar("fdr", "Shift-Or over pairs of bytes in a 128-bit register, for eight buckets") => fdr::build,
    Q_GRAM: Entry::vectorised("q-gram", "looks up one hashed q-gram of the text at a fixed stride") => q_gram::build,
    ONE_BY_ONE: Entry::vectorised("one-by-one", "a pass of Finder for each pattern") => one_by_one::build,
}
