//! The verifier for a few patterns: three bytes of the text narrow them down, and one comparison of
//! words tests a pattern's *tail*, its last eight bytes.
//!
//! Each of the three bytes lies at a fixed distance before the end, and selects a set of patterns
//! from a *slot table*. For `sun`, `set` and `sunset`, a `t` at distance 0 leaves the last two, and
//! an `n` at distance 3 keeps both: `set` is too short to object. So a short pattern costs the long
//! ones nothing.

use super::gram::last_word;
use super::statistics::GramStatistics;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::Hit;
use crate::search::{CASE_BIT, costs};

/// A set of patterns is a word with a bit for each.
pub(super) const MAX_PATTERNS: usize = 63;
/// The three bytes lie within so many before the end.
const MAX_WINDOW: usize = 32;
/// A byte selects a slot by its low bits.
const SLOTS: usize = 64;

pub(in crate::multi) struct TailTable {
    slot_tables: Box<[SlotTable; 3]>,
    /// In the order in which matches are reported.
    tails: Vec<Tail>,
    /// For each of a text's first ends, how many patterns are too long for it. The last is 0.
    too_long: [u8; MAX_WINDOW],
}

impl TailTable {
    /// `group` has at most [`MAX_PATTERNS`]. The three bytes are chosen among the last `window`.
    pub(super) fn new(group: LiteralGroup<'_>, window: usize) -> Self {
        let mut slot_tables = Box::new([SlotTable::EMPTY; 3]);
        for (table, back) in slot_tables.iter_mut().zip(telling_backs(group, window)) {
            table.fill(group, back);
        }
        let tails = group.members.iter().map(|&it| Tail::new(group, it));
        let mut too_long = [0; MAX_WINDOW];
        for (count, pattern) in (1..).zip(group.iter()) {
            too_long[..pattern.len().min(MAX_WINDOW - 1)].fill(count);
        }
        Self {
            slot_tables,
            tails: tails.collect(),
            too_long,
        }
    }

    /// The expected nanoseconds to verify a candidate. It takes more if the three bytes leave several patterns.
    pub(super) fn check_cost(group: LiteralGroup<'_>, statistics: &GramStatistics) -> f32 {
        costs::GLANCE + costs::COMPARISON * (group.len() as f32 * statistics.collision(3)).min(1.0)
    }

    /// The patterns that accept all three bytes, which `byte_at` gives by their distance.
    #[inline(always)]
    fn narrow(&self, byte_at: impl Fn(usize) -> u8) -> u64 {
        let mut left = !0;
        for table in &*self.slot_tables {
            left &= table.accepting[usize::from(byte_at(table.back)) % SLOTS];
        }
        left
    }

    /// The patterns that are left at `end`, and the word before it. Whether a match ends within a
    /// text's first bytes is hard to predict, so that takes no branch.
    #[inline(always)]
    fn look(&self, text: &[u8], end: usize) -> (u64, u64) {
        // Any byte will do for one before the text: only a pattern too short to object fits there.
        let left = self.narrow(|back| text[(end - 1).saturating_sub(back)]);
        let left = left & u64::MAX.wrapping_shl(self.too_long[end.min(MAX_WINDOW - 1)].into());
        let word_end = end.max(8);
        match text.get(word_end - 8..word_end) {
            Some(word) => (left, last_word(word) << (8 * (word_end - end))),
            None => (left, last_word(&text[..end])),
        }
    }

    /// The match at `end`, or else a hit that ends at 0, with no branch on which. `None` unless one
    /// tail decides that.
    #[inline(always)]
    fn plain_hit(&self, text: &[u8], end: usize) -> Option<Hit> {
        let window: &[u8; MAX_WINDOW] = text.get(..end)?.last_chunk()?;
        let left = self.narrow(|back| window[MAX_WINDOW - 1 - back % MAX_WINDOW]);
        // If none is left, any tail serves to be refused.
        let tail = &self.tails[(left | 1 << (self.tails.len() - 1)).trailing_zeros() as usize];
        let fits = tail.fits(last_word(window), usize::MAX);
        let has_rivals = left & left.wrapping_sub(1) != 0;
        let is_plain = !has_rivals & (tail.is_whole() | !fits);
        is_plain.then(|| Hit::new(end * usize::from(fits), tail.pattern))
    }

    /// Reports the matches at `ends` for as long as they are plain. Returns the ends that are left.
    #[inline(always)]
    fn verify_plain<'e>(&self, ends: &'e [u32], findings: &mut Findings<'_>) -> &'e [u32] {
        let text = findings.chunk.text;
        let Some(hits) = findings.hits() else {
            return ends;
        };
        // Every end gets a slot. If the next slot depended on the outcome, the next loads would wait.
        hits.reserve(ends.len());
        let (first, mut done, mut all_match) = (hits.len(), 0, true);
        for (&end, slot) in ends.iter().zip(hits.spare_capacity_mut()) {
            let Some(hit) = self.plain_hit(text, end as usize) else {
                break;
            };
            slot.write(hit);
            (done, all_match) = (done + 1, all_match & (hit.end != 0));
        }
        // SAFETY: the first `done` spare slots were written.
        unsafe { hits.set_len(first + done) };
        if !all_match {
            drop_refused(hits, first);
        }
        &ends[done..]
    }
}

impl Verifier for TailTable {
    #[inline(always)]
    fn verify(&self, end: usize, findings: &mut Findings<'_>) -> SetFlow {
        let (mut left, word) = self.look(findings.chunk.text, end);
        while let Some(tail) = self.tails.get(left.trailing_zeros() as usize) {
            match (tail.fits(word, end), tail.is_whole()) {
                (false, _) => {}
                (true, true) => findings.report(end, tail.pattern)?,
                (true, false) => findings.compare(end, tail.pattern)?,
            }
            left &= left - 1;
        }
        findings.stop_if_enough(end)
    }

    fn verify_listed(&self, mut ends: &[u32], findings: &mut Findings<'_>) -> SetFlow {
        let Some(&last) = ends.last() else {
            return SetFlow::Continue(());
        };
        while let [end, later @ ..] = self.verify_plain(ends, findings) {
            self.verify(*end as usize, findings)?;
            findings.book_glances(*end as usize, 1)?;
            ends = later;
        }
        findings.stop_if_enough(last as usize)
    }

    #[inline(always)]
    fn plain_match(&self, text: &[u8], end: usize) -> Option<u32> {
        // A shorter text would take much code to load.
        let (left, word) = (text.len() >= end.max(8)).then(|| self.look(text, end))?;
        let tail = self.tails.get(left.trailing_zeros() as usize)?;
        tail.fits(word, end.min(8)).then_some(tail.pattern)
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.slot_tables) + size_of_val(&self.tails[..])
    }
}

/// Removes the hits from `first` on that end at 0, with no branch on which they are.
#[inline(always)]
fn drop_refused(hits: &mut Vec<Hit>, first: usize) {
    let mut kept = first;
    for i in first..hits.len() {
        let hit = hits[i];
        hits[kept] = hit;
        kept += usize::from(hit.end != 0);
    }
    hits.truncate(kept);
}

struct Tail {
    word: u64,
    /// The bits of the text that must be as in `word`.
    significant: u64,
    len: u32,
    pattern: u32,
}

impl Tail {
    fn new(group: LiteralGroup<'_>, pattern: u32) -> Self {
        let bytes = group.patterns.get(pattern);
        let is_folded = |byte: u8| group.patterns.ignore_case && byte.is_ascii_alphabetic();
        let word = last_word(bytes);
        let bits = (word.to_le_bytes()).map(|it| if is_folded(it) { !CASE_BIT } else { !0 });
        let significant = u64::from_le_bytes(bits) & !0 << (8 * 8usize.saturating_sub(bytes.len()));
        Self {
            word: word & significant,
            significant,
            len: bytes.len() as u32,
            pattern,
        }
    }

    /// Whether `word` ends with it, and its pattern has at most `room` bytes.
    #[inline(always)]
    fn fits(&self, word: u64, room: usize) -> bool {
        word & self.significant == self.word && self.len as usize <= room
    }

    /// Whether it is all of its pattern.
    #[inline(always)]
    fn is_whole(&self) -> bool {
        self.len <= 8
    }
}

/// The patterns that accept each byte at one distance before their end.
struct SlotTable {
    back: usize,
    accepting: [u64; SLOTS],
}

impl SlotTable {
    const EMPTY: Self = Self {
        back: 0,
        accepting: [0; SLOTS],
    };

    fn fill(&mut self, group: LiteralGroup<'_>, back: usize) {
        let long_enough = group.iter().take_while(|it| it.len() > back).count();
        let too_short = (1 << group.len()) - (1 << long_enough);
        self.back = back;
        self.accepting.fill(too_short);
        for (i, pattern) in group.iter().take(long_enough).enumerate() {
            for byte in group.patterns.cases(pattern[pattern.len() - 1 - back]) {
                self.accepting[usize::from(byte) % SLOTS] |= 1 << i;
            }
        }
    }
}

/// The three distances from the end at which the patterns have the most different bytes.
fn telling_backs(group: LiteralGroup<'_>, window: usize) -> [usize; 3] {
    let mut best = [(i32::MIN, 0); 3];
    for back in 0..window.min(MAX_WINDOW) {
        let (mut seen, mut too_short) = (0u64, 0);
        for pattern in group.iter() {
            match pattern.iter().nth_back(back) {
                Some(&byte) => seen |= 1 << (usize::from(byte) % SLOTS),
                None => too_short += 1,
            }
        }
        let mut new = (seen.count_ones() as i32 - too_short, back);
        for old in &mut best {
            if new.0 > old.0 {
                std::mem::swap(old, &mut new);
            }
        }
    }
    best.map(|it| it.1)
}
