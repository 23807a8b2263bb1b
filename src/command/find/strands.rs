//! An expression's matches on both strands of a text, in the order of their ends on the first.
//!
//! The other strand is searched from right to left, so its matches have to be sorted. Each match names
//! a needle: twice its expression, and one more on the other strand.

use std::ops::RangeInclusive;

use super::engine::OtherStrand;
use super::printer::EarlyEnd;
use super::request::Find;
use super::sorter::{Key, Sorter};
use crate::input::residues::reverse_complement_as;
use crate::search::{collect_at_most, in_stretches};
use crate::{Match, RegexFinder};

/// Takes a match, and says whether to go on.
pub(super) type OnMatch<'a, Offset> = dyn FnMut(Match<Offset>) -> Result<bool, EarlyEnd> + 'a;

/// The matches that end by `last_end`, where none has more than `longest` bytes.
pub(super) fn bounded(
    finder: &RegexFinder,
    OtherStrand { is_rna }: OtherStrand,
    longest: usize,
    expressions: usize,
    text: &[u8],
    last_end: usize,
) -> impl Iterator<Item = Match> {
    /// Most reads are then one stretch.
    const FIRST_LEN: usize = 1 << 10;
    let collect = move |ends: RangeInclusive<usize>, found: &mut _, most| {
        let (from, to) = (
            ends.start().saturating_sub(longest),
            text.len().min(ends.end() + longest),
        );
        let other = reverse_complement_as(&text[from..to], is_rna);
        let forward = finder.find_iter(&text[from..*ends.end()]).map(|it| Match {
            start: from + it.start,
            end: from + it.end,
            pattern: 2 * it.pattern,
        });
        let reverse = finder.find_iter(&other).map(|it| Match {
            start: to - it.end,
            end: to - it.start,
            pattern: 2 * it.pattern + 1,
        });
        collect_at_most(
            forward.chain(reverse).filter(|it| ends.contains(&it.end)),
            found,
            most,
        )
    };
    in_stretches(
        1..=last_end,
        FIRST_LEN.max(longest),
        2 * expressions,
        collect,
    )
}

/// The `order` of [`unbounded`], where `wanted` more lines may be printed. In a circular record some
/// matches do not count.
pub(super) fn order(find: &Find, wanted: u64) -> Option<u64> {
    find.prints_lines()
        .then_some(if find.circular { u64::MAX } else { wanted })
}

/// [`unbounded`], for a text that is at hand.
pub(super) fn in_memory(
    finder: &RegexFinder,
    OtherStrand { is_rna }: OtherStrand,
    text: &[u8],
    order: Option<u64>,
    on_match: &mut OnMatch<'_, usize>,
) -> Result<(), EarlyEnd> {
    let other = reverse_complement_as(text, is_rna);
    let wide = |it: Match| {
        Ok(Match {
            start: it.start as u64,
            end: it.end as u64,
            pattern: it.pattern,
        })
    };
    let [mut forward, mut reverse] =
        [text, &other].map(|strand| finder.find_iter(strand).map(wide));
    unbounded(
        [&mut forward, &mut reverse],
        text.len() as u64,
        order,
        &mut |it| {
            on_match(Match {
                start: it.start as usize,
                end: it.end as usize,
                pattern: it.pattern,
            })
        },
    )
}

pub(super) type Strand<'a> = dyn Iterator<Item = Result<Match<u64>, EarlyEnd>> + 'a;

/// Hands over the matches of two strands of `len` bytes, each of which counts from its own start.
/// `order` is how many of them are needed in order, and `None` if any order will do.
pub(super) fn unbounded(
    [forward, reverse]: [&mut Strand<'_>; 2],
    len: u64,
    order: Option<u64>,
    on_match: &mut OnMatch<'_, u64>,
) -> Result<(), EarlyEnd> {
    let forward = forward.map(|it| {
        it.map(|it| Match {
            pattern: 2 * it.pattern,
            ..it
        })
    });
    let mirrored = |it: Match<u64>| Match {
        start: len - it.end,
        end: len - it.start,
        pattern: 2 * it.pattern + 1,
    };
    let (mut forward, mut reverse) = (forward.peekable(), reverse.map(|it| it.map(mirrored)));
    if let Some(wanted) = order {
        let mut sorter = <Sorter>::new(wanted);
        for found in reverse.by_ref() {
            let Match {
                end,
                start,
                pattern,
            } = found?;
            sorter.push(
                Key {
                    record: 0,
                    end,
                    start,
                    needle: pattern as u64,
                },
                &[],
            );
        }
        sorter.for_each(&mut |Key {
                                   end, start, needle, ..
                               },
                               _| {
            let next = Match {
                end,
                start,
                pattern: needle as usize,
            };
            while let Some(found) = forward.next_if(|it| !it.as_ref().is_ok_and(|it| *it > next)) {
                on_match(found?)?;
            }
            on_match(next).map(drop)
        })?;
    }
    for found in forward.chain(reverse) {
        if !on_match(found?)? {
            break;
        }
    }
    Ok(())
}
