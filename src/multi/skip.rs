//! Passing over text that lacks something which every match needs.
//!
//! That is a prefix or suffix which all patterns share, or one byte picked from each pattern. Where a text has
//! none, as a text in another script has not, the search runs at the speed of memory. Each way to skip is
//! tried until it no longer pays, and then the searcher behind it has the rest of the chunk.
//!
//! A short text cannot repay such trials. It gets at most one way, the *lead*. Each way has the lead
//! until it fails in several texts running. Then it goes to one that is likely to pay, if there is one.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::any_of::AnyOf;
use super::filter::teddy;
use super::match_kind::MatchKind;
use super::passes::in_passes;
use super::patterns::{LiteralGroup, PatternSet};
use super::searcher::{Chunk, FirstHit, Hit, SetSearcher, Shared};
use crate::search::{Budget, ByteSet, COMMONNESS, Error, costs};
use crate::simd::{BLOCK, Backend};
use crate::single::Finder;

/// Nanoseconds to stop, search a little and start again.
const LANDING_COST: f32 = 3.5 * costs::INTERRUPTION;
/// The savings outlast so many short skips, but the first must pass something.
const SAVED_SKIPS: usize = 8;
/// A chunk of fewer bytes is a short text.
const MIN_BYTES: usize = 256;
/// A way is *likely* to pay if so few bytes were picked, all of them less common than [`RARE`]. Before a
/// slow filter, more common bytes or a shared part will do.
const LIKELY_BYTES: u32 = 3;
const RARE: u8 = 100;
/// A filter is slow if a skip of so many bytes pays.
const SLOW: usize = 256;
/// A way loses the lead after so many failures.
const PATIENCE: usize = 4;
/// Hardly any text lacks all of more bytes than this.
const MOST_BYTES: u32 = 48;

pub(super) struct Skipping {
    ways: Vec<Way>,
    /// [`PATIENCE`] for each way that has lost the lead, and the failures of the one that has it. This
    /// changes only speed, so threads may race for it.
    failures: AtomicUsize,
    /// The index of a way, or [`NO_WAY`].
    likely: usize,
    /// A skip pays if it passes so many bytes on average.
    paying_skip: usize,
    pub(super) inner: Shared,
}

const NO_WAY: usize = usize::MAX;

struct Way {
    needed: Needed,
    /// A match has at most so many bytes before that, and so many from there on.
    before: usize,
    after: usize,
}

enum Needed {
    Shared(Finder),
    Byte(AnyOf),
}

/// `teddy-adaptive`, which skips too.
pub(super) fn build_teddy(all: LiteralGroup<'_>, backend: Backend) -> Result<Shared, Error> {
    in_passes(all, teddy::MAX_PATTERNS, &|group| {
        let teddy = teddy::build_with(group, backend, None);
        Ok(before(teddy, teddy::USUAL_COST, group, backend))
    })
}

/// `inner` is expected to take `cost` nanoseconds for each byte.
pub(super) fn before(
    inner: Shared,
    cost: f32,
    group: LiteralGroup<'_>,
    backend: Backend,
) -> Shared {
    let commonness = |byte: u8| COMMONNESS[usize::from(group.patterns.fold(byte))];
    // A byte that another pattern needs already costs nothing more.
    let by_rarest = |frequency: &dyn Fn(u8) -> u32| {
        Way::by_byte(group, backend, &|pattern, picked| {
            let rank = |byte: u8| frequency(byte) * u32::from(!picked.contains(byte));
            (0..pattern.len())
                .min_by_key(|&at| rank(pattern[at]))
                .unwrap_or(0)
        })
    };
    let rare_in_prose = by_rarest(&|byte| commonness(byte).into());
    // Patterns of few letters are not prose, and may tell more about their text than prose does.
    let mut rare_in_set = None;
    if group.has_few_letters() {
        let mut counts = [0u32; 256];
        (group.sample()).for_each(|byte| counts[usize::from(byte)] += 1);
        rare_in_set = by_rarest(&|byte| counts[usize::from(byte)]);
    }
    // The first byte tells the script of a UTF-8 character.
    let first = Way::by_byte(group, backend, &|_, _| 0);
    let shared = Way::by_shared(group, backend);
    let paying_skip = ((LANDING_COST / cost) as usize).clamp(BLOCK, 1024);
    let is_likely = |way: &Way| match &way.needed {
        Needed::Shared(_) => paying_skip <= SLOW,
        Needed::Byte(AnyOf { set, .. }) => {
            let is_rare = |byte: u8| commonness(byte) < RARE || !byte.is_ascii();
            set.len() <= LIKELY_BYTES
                && (paying_skip <= SLOW || set.bytes().all(is_rare))
                && !is_much_of_an_alphabet(set, group)
        }
    };
    let ways = Vec::from_iter(
        [shared, first, rare_in_set, rare_in_prose]
            .into_iter()
            .flatten(),
    );
    let likely = ways.iter().position(is_likely).unwrap_or(NO_WAY);
    if ways.is_empty() {
        return inner;
    }
    Arc::new(Skipping {
        ways,
        failures: 0.into(),
        likely,
        paying_skip: paying_skip.max(group.longest()),
        inner,
    })
}

/// Whether the patterns seem to be of DNA or the like, and many of their bytes are in `set`.
fn is_much_of_an_alphabet(set: &ByteSet, group: LiteralGroup<'_>) -> bool {
    let members = group.sample().filter(|&it| set.contains(it)).count();
    group.has_few_letters() && 12 * members > group.sample().count()
}

impl Way {
    /// By the longer of the prefix and the suffix that all patterns share. Case is ignored if that makes
    /// it longer, as it does for the spellings of one word.
    fn by_shared(group: LiteralGroup<'_>, backend: Backend) -> Option<Self> {
        let (first, longest) = (group.patterns.get(group.members[0]), group.longest());
        let shared = |is_suffix: bool, ignore_case: bool| {
            let at = |it: &[u8], i: usize| it[if is_suffix { it.len() - 1 - i } else { i }];
            let is_same = |a: u8, b: u8| a == b || ignore_case && a.eq_ignore_ascii_case(&b);
            let is_shared = |&i: &usize| group.iter().all(|it| is_same(at(it, i), at(first, i)));
            (0..group.shortest().min(BLOCK))
                .take_while(is_shared)
                .count()
        };
        let (prefix, suffix) = (shared(false, true), shared(true, true));
        let (len, is_suffix) = (
            Some(prefix.max(suffix)).filter(|&len| len > 1)?,
            suffix > prefix,
        );
        let (bytes, before, after) = match is_suffix {
            true => (&first[longest - len..], longest - len, len),
            false => (&first[..len], 0, longest),
        };
        let ignore_case = group.patterns.ignore_case || shared(is_suffix, false) < len;
        let builder = Finder::builder()
            .isa(backend.isa())
            .ascii_case_insensitive(ignore_case);
        let needed = Needed::Shared(builder.build(bytes).ok()?);
        Some(Self {
            needed,
            before,
            after,
        })
    }

    /// `pick` gives the offset of a pattern's byte, knowing those that were picked before.
    fn by_byte(
        group: LiteralGroup<'_>,
        backend: Backend,
        pick: &dyn Fn(&[u8], &ByteSet) -> usize,
    ) -> Option<Self> {
        let (mut picked, mut before, mut after) = (ByteSet::default(), 0, 0);
        for pattern in group.iter() {
            let at = pick(pattern, &picked);
            picked.extend(group.patterns.cases(pattern[at]));
            (before, after) = (before.max(at), after.max(pattern.len() - at));
            if picked.len()
                > if backend.has_fast_look_up() {
                    MOST_BYTES
                } else {
                    3
                }
            {
                return None;
            }
        }
        Some(Self {
            needed: Needed::Byte(AnyOf::new(picked, backend)),
            before,
            after,
        })
    }

    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<usize> {
        match &self.needed {
            Needed::Shared(shared) => shared.find(text),
            Needed::Byte(bytes) => bytes.first_block(text).first(),
        }
    }
}

impl Skipping {
    /// The index of the way that has the lead, or [`NO_WAY`].
    #[inline(always)]
    fn lead(&self) -> usize {
        match self.failures.load(Relaxed) / PATIENCE {
            on_trial if on_trial < self.ways.len() => on_trial,
            _ => self.likely,
        }
    }

    #[inline(always)]
    pub(super) fn has_lead(&self) -> bool {
        self.lead() != NO_WAY
    }

    /// An offset before which no match starts, by the lead. `None` if the text has no match.
    #[inline(always)]
    pub(super) fn first_start(&self, text: &[u8]) -> Option<usize> {
        let Some(way) = self.ways.get(self.lead()) else {
            return Some(0);
        };
        let start = way.find(text).map(|at| at.saturating_sub(way.before));
        let failures = self.failures.load(Relaxed);
        if failures < PATIENCE * self.ways.len() {
            if start.is_some_and(|it| it < self.paying_skip) {
                self.failures.store(failures + 1, Relaxed);
            } else if !failures.is_multiple_of(PATIENCE) {
                self.failures.store(failures - failures % PATIENCE, Relaxed);
            }
        }
        start
    }

    /// Calls `search(from, to)` for each stretch of ends after `at` that cannot be skipped, until that gives
    /// an outcome.
    #[inline(always)]
    fn run<T>(
        &self,
        (text, mut at): (&[u8], usize),
        is_short: bool,
        mut search: impl FnMut(usize, usize) -> Option<T>,
    ) -> Option<T> {
        let lead = self.lead();
        for (i, way) in self.ways.iter().enumerate() {
            if is_short && i != lead {
                continue;
            }
            let savings = Budget::new(1, SAVED_SKIPS * self.paying_skip);
            let (mut budget, mut skipped) = (savings.starting_with(self.paying_skip - 1), 0);
            while at < text.len() {
                let from = (at + 1).saturating_sub(way.after);
                let Some(found) = way.find(&text[from..]) else {
                    if i != lead && skipped == 0 && text.len() - at >= BLOCK {
                        self.failures.store(PATIENCE * i, Relaxed);
                    }
                    return None;
                };
                let stop = at.max(from + found);
                (skipped, at) = (skipped + stop - at, stop);
                if !budget.spend(skipped, self.paying_skip) {
                    break;
                }
                at = text.len().min(stop + way.after.max(BLOCK));
                if let outcome @ Some(_) = search(stop, at) {
                    return outcome;
                }
            }
        }
        (at < text.len()).then(|| search(at, text.len()))?
    }
}

impl SetSearcher for Skipping {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        let is_short = chunk.text.len() - chunk.from < MIN_BYTES;
        let stopped = self.run((chunk.text, chunk.from), is_short, |from, to| {
            let done = self.inner.search(
                Chunk {
                    text: &chunk.text[..to],
                    from,
                    ..chunk
                },
                out,
            );
            (done < to || out.len() >= chunk.enough).then_some(done)
        });
        stopped.unwrap_or(chunk.text.len())
    }

    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        if !kind.stops_at_first() {
            return self.inner.find(patterns, text, from, kind);
        }
        // The search near the start has come far, or has given up.
        let stopped = self.run((text, from), false, |from, to| {
            let first = self.inner.find(patterns, &text[..to], from, kind);
            (first.pattern().is_some() || first.end < to).then_some(first)
        });
        stopped.unwrap_or(FirstHit::none_up_to(text.len()))
    }

    fn heap_bytes(&self) -> usize {
        let owned = |way: &Way| match &way.needed {
            Needed::Shared(shared) => shared.memory_bytes() - size_of::<Finder>(),
            Needed::Byte(_) => 0,
        };
        size_of_val(&self.ways[..])
            + self.ways.iter().map(owned).sum::<usize>()
            + self.inner.memory_bytes()
    }

    fn describe(&self) -> String {
        self.inner.describe()
    }
}
