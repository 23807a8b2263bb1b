//! Passing over text that lacks something which every match needs.
//!
//! That is a prefix or suffix which all patterns share, or one byte picked from each pattern. Where a text has
//! none, as a text in another script has not, the search runs at the speed of memory. Each way to skip is
//! tried until it no longer pays, and then the searcher behind it has the rest of the chunk.

use std::sync::Arc;

use super::any_of::AnyOf;
use super::filter::teddy;
use super::match_kind::MatchKind;
use super::near::Near;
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
/// A search of fewer bytes tries only the ways that are likely to pay.
const MIN_BYTES: usize = 256;
/// A way is *likely* to pay if the shared part has so many bytes.
const LIKELY_SHARED: usize = 3;
/// It also is if so few bytes were picked, all of them less common than [`RARE`]. Before a slow filter,
/// a shorter part or more common bytes will do.
const LIKELY_BYTES: u32 = 3;
const RARE: u8 = 100;
/// A filter is slow if a skip of so many bytes pays.
const SLOW: usize = 256;
/// Hardly any text lacks all of more bytes than this.
const MOST_BYTES: u32 = 48;

pub(super) struct Skipping {
    /// The likely ones first.
    ways: Vec<Way>,
    likely: usize,
    /// A skip pays if it passes so many bytes on average.
    paying_skip: usize,
    inner: Shared,
    near: Near,
}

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
    let rarest = Way::by_byte(group, backend, &|pattern, picked| {
        let rank = |&at: &usize| commonness(pattern[at]) * u8::from(!picked.contains(pattern[at]));
        (0..pattern.len()).min_by_key(rank).unwrap_or(0)
    });
    // The first byte tells the script of a UTF-8 character.
    let first = Way::by_shared(group, backend).or_else(|| Way::by_byte(group, backend, &|_, _| 0));
    let paying_skip = ((LANDING_COST / cost) as usize).clamp(BLOCK, 1024);
    let is_likely = |way: &Way| match &way.needed {
        Needed::Shared(shared) => shared.pattern().len() >= LIKELY_SHARED || paying_skip <= SLOW,
        Needed::Byte(AnyOf { set, .. }) => {
            let is_rare = |byte: u8| commonness(byte) < RARE || !byte.is_ascii();
            set.len() <= LIKELY_BYTES
                && (paying_skip <= SLOW || set.bytes().all(is_rare))
                && !is_much_of_an_alphabet(set, group)
        }
    };
    let (mut ways, mut likely) = (Vec::new(), 0);
    for way in [first, rarest].into_iter().flatten() {
        let is_likely = is_likely(&way);
        ways.insert(likely, way);
        likely += usize::from(is_likely);
    }
    if ways.is_empty() {
        return inner;
    }
    Arc::new(Skipping {
        ways,
        likely,
        paying_skip: paying_skip.max(group.longest()),
        near: Near::of(&inner),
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
    #[inline(never)]
    fn find_near_from(&self, patterns: &PatternSet, text: &[u8], start: usize) -> FirstHit {
        self.near.find(patterns, &text[start..]).moved_by(start)
    }

    /// Calls `search(from, to)` for each stretch of ends after `at` that cannot be skipped, until that gives
    /// an outcome.
    #[inline(always)]
    fn run<T>(
        &self,
        text: &[u8],
        mut at: usize,
        mut search: impl FnMut(usize, usize) -> Option<T>,
    ) -> Option<T> {
        let tried = match text.len() - at {
            ..MIN_BYTES => self.likely,
            _ => self.ways.len(),
        };
        for way in &self.ways[..tried] {
            let savings = Budget::new(1, SAVED_SKIPS * self.paying_skip);
            let (mut budget, mut skipped) = (savings.starting_with(self.paying_skip - 1), 0);
            while at < text.len() {
                let from = (at + 1).saturating_sub(way.after);
                let stop = at.max(from + way.find(&text[from..])?);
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
        let stopped = self.run(chunk.text, chunk.from, |from, to| {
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

    fn leaves_near_to(&self) -> Option<&Shared> {
        (self.likely == 0).then_some(&self.inner)
    }

    fn find_near(&self, patterns: &PatternSet, text: &[u8]) -> FirstHit {
        let start_by = |way: &Way| Some(way.find(text)?.saturating_sub(way.before));
        let start = match start_by(&self.ways[0]) {
            Some(0) if self.likely > 1 => start_by(&self.ways[1]),
            start => start,
        };
        match start {
            Some(start) => self.find_near_from(patterns, text, start),
            None => FirstHit::none_up_to(text.len()),
        }
    }

    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        if !kind.stops_at_first() {
            return self.inner.find(patterns, text, from, kind);
        }
        let stopped = self.run(text, from, |from, to| {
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
