//! Teddy: look up 64 text bytes at once, in tables that fit a register.
//!
//! The patterns are shared among eight buckets, a bit for each. A *probe* is a table that tells which
//! buckets accept the low bits of a byte, or the high bits, at some distance before the end. An end
//! is a candidate if some bucket passes every probe. The [`published`] filter probes both halves of
//! the last three bytes. The adaptive one, which is here, takes the most selective probes first,
//! wherever they lie.
//!
//! A search goes through two stages:
//!
//! 1. [`blocks`] hands over each candidate at once. That is all that a short text gets.
//! 2. [`bursts`] lists many candidates at a time, with as many probes as the text turns out to need.

mod adaptive;
mod blocks;
mod buckets;
mod bursts;
mod probes;
pub(in crate::multi) mod published;

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::fallback::Fallback;
use super::filtered::{Filter, Filtered, find_on_near_budget};
use super::statistics::GramStatistics;
use super::suffixes::SuffixTable;
use super::tails::{self, TailTable};
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::multi::searcher::{FirstHit, Shared, first_chunk};
use crate::search::costs;
use crate::simd::{BLOCK, Backend, Tier};
use blocks::{BlockCandidates, BlockSearch};
pub(crate) use buckets::MAX_PATTERNS;
use bursts::GROUP;
use probes::{PROBE_COST, RankedProbes};

/// A search that may stop early goes block by block for this many bytes, and so does a shorter text.
const LEAD: usize = 1024;
/// Nanoseconds for each text byte, where it lets little through.
pub(in crate::multi) const USUAL_COST: f32 = 6.0 * PROBE_COST;

/// Teddy with the verifier for a few patterns.
pub(in crate::multi) type SmallTeddy = Filtered<Teddy<TailTable>>;

/// `group` has at most [`MAX_PATTERNS`].
pub(in crate::multi) fn build_with(
    group: LiteralGroup<'_>,
    backend: Backend,
    fallback: Option<Fallback>,
) -> Shared {
    let sieve = Sieve {
        blocks: BlockSearch::new(group, backend),
        backend,
    };
    if group.len() <= tails::MAX_PATTERNS {
        let verifier = TailTable::new(group, probes::window(group));
        return Filtered::new(Teddy { sieve, verifier }, fallback);
    }
    let verifier = SuffixTable::new(group);
    Filtered::new(Teddy { sieve, verifier }, fallback)
}

/// The nanoseconds for each text byte, verification included.
pub(in crate::multi) fn cost(
    group: LiteralGroup<'_>,
    statistics: &GramStatistics,
    backend: Backend,
) -> f32 {
    let probes = RankedProbes::new(group, backend);
    // Neighbouring bytes come together more often than by chance.
    let places = usize::from(probes.level(probes.first_level).low);
    let collision = |pattern: &[u8]| statistics.collision(places.min(pattern.len()));
    let alike: f32 = group.iter().map(collision).sum();
    let proposed = (alike + probes.pass_rate).min(1.0);
    let verifying = match group.len() <= tails::MAX_PATTERNS {
        true => TailTable::check_cost(group, statistics) * proposed.max(alike),
        false => costs::GLANCE * proposed + SuffixTable::comparison_cost(group, statistics),
    };
    PROBE_COST * (probes.first_level + 3) as f32 + verifying
}

pub(in crate::multi) struct Teddy<V> {
    sieve: Sieve,
    verifier: V,
}

/// The part that is compiled once for both verifiers.
struct Sieve {
    blocks: BlockSearch,
    backend: Backend,
}

impl Sieve {
    /// Proposes the ends after `at`, which is at least a block from the text's start.
    #[inline(never)]
    fn propose_rest(
        &self,
        mut at: usize,
        verifier: &dyn Verifier,
        findings: &mut Findings<'_>,
    ) -> SetFlow {
        let len = findings.chunk.text.len();
        if let Tier::Main(backend) = self.backend.tier() {
            at = bursts::propose(backend, self.blocks.probes(), at, verifier, findings)?;
        }
        (self.blocks).propose(BlockCandidates::none_up_to(at), len, verifier, findings)
    }
}

/// The search near a text's start. Its usual cases, no candidate or a plain match, are inlined into the
/// caller's loop, and the others are kept out of it.
impl<V: Verifier> Teddy<V> {
    #[inline(always)]
    fn find_in_lead(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        let lead = first_chunk(text);
        let block = self.sieve.blocks.next(lead, 0);
        let Some(end) = block.first() else {
            return FirstHit::none_up_to(block.end);
        };
        match self.verifier.plain_match(lead, end) {
            Some(pattern) => FirstHit::found(end, pattern),
            None => self.verify_lead(patterns, lead, block),
        }
    }

    #[inline(never)]
    fn verify_lead(&self, patterns: &PatternSet, lead: &[u8], first: BlockCandidates) -> FirstHit {
        find_on_near_budget(patterns, lead, |findings| {
            (self.sieve.blocks).propose(first, lead.len(), &self.verifier, findings)
        })
    }
}

impl<V: Verifier + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Filter for Teddy<V> {
    const NAME: &str = "teddy-adaptive";

    #[inline(always)]
    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let (from, len) = (findings.chunk.from, findings.chunk.text.len());
        let to = match findings.may_stop_early() {
            _ if len - from < LEAD + GROUP => len,
            true => from + LEAD,
            false => from + BLOCK,
        };
        (self.sieve.blocks).propose(
            BlockCandidates::none_up_to(from),
            to,
            &self.verifier,
            findings,
        )?;
        if to == len {
            return SetFlow::Continue(());
        }
        self.sieve.propose_rest(to, &self.verifier, findings)
    }

    #[inline(always)]
    fn find_near(&self, patterns: &PatternSet, text: &[u8]) -> Option<FirstHit> {
        Some(self.find_in_lead(patterns, text))
    }

    fn heap_bytes(&self) -> usize {
        self.sieve.blocks.probes().heap_bytes() + self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        let probes = self.sieve.blocks.probes();
        format!(
            "{} probes of the last {} bytes, or as many as a long text needs",
            probes.short().low + probes.short().high,
            probes.reach() + 1
        )
    }
}
