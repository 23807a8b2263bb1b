//! Teddy as published: both halves of each of the last three bytes are probed, whatever the patterns
//! and the text. Langdale's design for Hyperscan; Qiu and others (2021).

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::buckets::{MAX_PATTERNS, share_out};
use super::probes::window;
use crate::multi::filter::tails::{self, TailTable};
use crate::multi::filter::{Fallback, Filter, Filtered, Findings, SetFlow, SuffixTable, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::{Chunk, Shared};
use crate::search::Error;
use crate::simd::{BLOCK, Backend, Kernel, Simd, Vector};

const PLACES: usize = 3;
/// The bytes that decide a block of ends.
const SPAN: usize = BLOCK + PLACES - 1;

/// For each distance from the end, the buckets that accept each low nibble and each high one.
type NibbleTables = [[[u8; 16]; 2]; PLACES];

pub(in crate::multi) fn build(group: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    if group.len() > MAX_PATTERNS {
        let limit = format!("teddy takes {MAX_PATTERNS} patterns, not {}", group.len());
        return Err(Error::SetTooLarge { limit });
    }
    Ok(build_with(group, backend, None))
}

/// `group` has at most [`MAX_PATTERNS`].
pub(in crate::multi) fn build_with(
    group: LiteralGroup<'_>,
    backend: Backend,
    fallback: Option<Fallback>,
) -> Shared {
    let mut tables = NibbleTables::default();
    for (pattern, bucket) in (group.iter()).zip(share_out(group, PLACES, &[1.0 / 16.0; 16])) {
        for (back, [low, high]) in tables.iter_mut().enumerate() {
            let mut accept = |byte: u8| {
                low[usize::from(byte & 0xf)] |= 1 << bucket;
                high[usize::from(byte >> 4)] |= 1 << bucket;
            };
            match pattern.iter().nth_back(back) {
                Some(&byte) => group.patterns.cases(byte).into_iter().for_each(accept),
                None => (0..16).for_each(|nibble| accept(0x11 * nibble)),
            }
        }
    }
    if group.len() <= tails::MAX_PATTERNS {
        let verifier = TailTable::new(group, window(group));
        return Filtered::new(
            PublishedTeddy {
                tables,
                backend,
                verifier,
            },
            fallback,
        );
    }
    let verifier = SuffixTable::new(group);
    Filtered::new(
        PublishedTeddy {
            tables,
            backend,
            verifier,
        },
        fallback,
    )
}

/// It has the same verifiers as the adaptive version, so that the two differ only in their filter.
struct PublishedTeddy<V> {
    tables: NibbleTables,
    backend: Backend,
    verifier: V,
}

impl<V: Verifier + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Filter
    for PublishedTeddy<V>
{
    const NAME: &str = "teddy";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let (Chunk { text, from, .. }, tables) = (findings.chunk, &self.tables);
        let mut at = from;
        while at < text.len() {
            let (start, mut candidates) = self.backend.run(NextCandidates { tables, text, at });
            while candidates != 0 {
                let end = start + 1 + candidates.trailing_zeros() as usize;
                self.verifier.verify(end, findings)?;
                candidates &= candidates - 1;
            }
            at = start + BLOCK;
        }
        SetFlow::Continue(())
    }

    fn heap_bytes(&self) -> usize {
        self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        format!("both halves of the last {PLACES} bytes")
    }
}

/// Gives the start of the next block that has a candidate or lies at an edge of the text, and a bit
/// for each of its bytes with which a pattern may end.
struct NextCandidates<'a> {
    tables: &'a NibbleTables,
    text: &'a [u8],
    at: usize,
}

impl Kernel for NextCandidates<'_> {
    type Output = (usize, u64);

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> (usize, u64) {
        let (tables, text, mut at) = (self.tables, self.text, self.at);
        while let Some(bytes) = text.get(at.wrapping_sub(PLACES - 1)..at + BLOCK) {
            match passing(simd, tables, bytes) {
                0 => at += BLOCK,
                candidates => return (at, candidates),
            }
        }
        // Zeros stand in for the bytes beyond the text.
        let (before, len) = (at.min(PLACES - 1), BLOCK.min(text.len() - at));
        let mut padded = [0; SPAN];
        padded[PLACES - 1 - before..][..before + len].copy_from_slice(&text[at - before..at + len]);
        let existing = u64::MAX.unbounded_shr((BLOCK - len) as u32);
        (at, passing(simd, tables, &padded) & existing)
    }
}

/// `bytes` is a whole [`SPAN`].
#[inline(always)]
fn passing<V: Vector>(simd: Simd<V>, tables: &NibbleTables, bytes: &[u8]) -> u64 {
    let mut buckets = simd.splat(!0);
    for (back, [low, high]) in tables.iter().enumerate() {
        let block = simd.load(bytes, PLACES - 1 - back);
        buckets = buckets.and(simd.table(low).look_up(block.and(simd.splat(0xf))));
        buckets = buckets.and(simd.table(high).look_up(block.high_nibbles()));
    }
    !buckets.zero_bytes()
}
