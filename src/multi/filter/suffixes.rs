//! The verifier for any set: which patterns end at a place, by the hash of the bytes before it.

use super::gram::Gram;
use super::statistics::GramStatistics;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::search::costs;

const END_OF_CHAIN: u32 = u32::MAX;
/// Slots for each pattern. With two tag bits in a slot, one foreign hash in 70 gets through.
const SLOTS_PER_PATTERN: usize = 4;
const MIN_SLOTS: usize = 1024;

/// The patterns, hashed by as many last bytes as the shortest has.
pub(in crate::multi) struct SuffixTable {
    key: Gram,
    /// For each slot, the [tags](tag) of its hashes.
    tags: Vec<u8>,
    /// For each slot, its first link. A chain is in the order in which matches are reported.
    heads: Vec<u32>,
    links: Vec<Link>,
}

struct Link {
    /// The hash's upper half.
    check: u32,
    pattern: u32,
    next: u32,
}

#[inline(always)]
fn tag(hash: u64) -> u8 {
    1 << (hash >> 61) | 1 << (hash >> 58 & 7)
}

impl SuffixTable {
    pub(super) fn new(group: LiteralGroup<'_>) -> Self {
        let slots = (SLOTS_PER_PATTERN * group.len())
            .next_power_of_two()
            .max(MIN_SLOTS);
        let mut table = Self {
            key: Gram::new(group.shortest(), group.patterns.ignore_case),
            tags: vec![0; slots],
            heads: vec![END_OF_CHAIN; slots],
            links: Vec::with_capacity(group.len()),
        };
        for &pattern in group.members.iter().rev() {
            let hash = table.key.of_end(group.patterns.get(pattern));
            let slot = hash as usize % slots;
            table.tags[slot] |= tag(hash);
            let next = std::mem::replace(&mut table.heads[slot], table.links.len() as u32);
            table.links.push(Link {
                check: (hash >> 32) as u32,
                pattern,
                next,
            });
        }
        table
    }

    /// The nanoseconds for each text byte that comparisons take under any filter.
    pub(in crate::multi) fn comparison_cost(
        group: LiteralGroup<'_>,
        statistics: &GramStatistics,
    ) -> f32 {
        costs::COMPARISON * group.len() as f32 * statistics.collision(group.shortest())
    }

    /// [`verify`](Verifier::verify) for many ends, most of which fail. Ends past the text are ignored.
    #[inline(always)]
    pub(super) fn verify_many(
        &self,
        ends: impl Iterator<Item = usize>,
        findings: &mut Findings<'_>,
    ) -> SetFlow {
        match self.key.words() {
            1 => self.verify_many_by::<1>(ends, findings),
            2 => self.verify_many_by::<2>(ends, findings),
            _ => self.verify_many_by::<4>(ends, findings),
        }
    }

    /// Drops the ends whose tags are absent, with no branch on the outcome, and follows up the rest.
    #[inline(always)]
    fn verify_many_by<const WORDS: usize>(
        &self,
        mut ends: impl Iterator<Item = usize>,
        findings: &mut Findings<'_>,
    ) -> SetFlow {
        const BURST: usize = 64;
        let (key, text, tags) = (self.key, findings.chunk.text, &self.tags[..]);
        let mut kept = [(0, 0); BURST];
        loop {
            let (mut count, mut is_last) = (0, true);
            for end in ends.by_ref() {
                let hash = if (key.reach()..=text.len()).contains(&end) {
                    // SAFETY: checked on the line above.
                    unsafe { key.before::<WORDS>(text, end) }
                } else if (key.len()..=text.len()).contains(&end) {
                    key.of_end(&text[..end])
                } else {
                    continue;
                };
                kept[count % BURST] = (end, hash);
                count += usize::from(tag(hash) & !tags[hash as usize & (tags.len() - 1)] == 0);
                if count == BURST {
                    is_last = false;
                    break;
                }
            }
            self.follow_chains(&kept[..count], findings)?;
            if is_last {
                return SetFlow::Continue(());
            }
        }
    }

    #[inline(never)]
    fn follow_chains(&self, hashed: &[(usize, u64)], findings: &mut Findings<'_>) -> SetFlow {
        (hashed.iter()).try_for_each(|&(end, hash)| self.follow_chain(end, hash, findings))
    }

    /// Compares the patterns in the slot of `hash` with the text before `end`.
    #[inline(always)]
    fn follow_chain(&self, end: usize, hash: u64, findings: &mut Findings<'_>) -> SetFlow {
        let mut next = self.heads[hash as usize & (self.heads.len() - 1)];
        while let Some(link) = self.links.get(next as usize) {
            match link.check == (hash >> 32) as u32 {
                true => findings.compare(end, link.pattern)?,
                false => findings.spend(end - 1, 1)?,
            }
            next = link.next;
        }
        findings.stop_if_enough(end)
    }
}

impl Verifier for SuffixTable {
    #[inline(always)]
    fn verify(&self, end: usize, findings: &mut Findings<'_>) -> SetFlow {
        if end < self.key.len() {
            return SetFlow::Continue(());
        }
        let hash = self.key.of_end(&findings.chunk.text[..end]);
        self.follow_chain(end, hash, findings)
    }

    /// Compiled once, and not into each kernel.
    #[inline(never)]
    fn verify_listed(&self, ends: &[u32], findings: &mut Findings<'_>) -> SetFlow {
        self.verify_many(ends.iter().map(|&end| end as usize), findings)
    }

    fn heap_bytes(&self) -> usize {
        self.tags.len() + size_of_val(&self.heads[..]) + size_of_val(&self.links[..])
    }
}
