//! The loops of the calls in a [`Case`], and our finders in them. Each gives a checksum of the matches.

use std::cell::RefCell;
use std::hint::black_box;

use needlemap::{Finder, Isa, MultiFinder};

use crate::cliff_case::{Call, Case};

/// Makes a case's call on each of some texts.
pub type Run<'a> = Box<dyn Fn(&[&[u8]]) -> usize + 'a>;

pub fn on_each<'a>(call: impl Fn(&[u8]) -> usize + 'a) -> Option<Run<'a>> {
    Some(Box::new(move |texts| {
        sum(texts.iter().map(|text| call(black_box(text))))
    }))
}

#[inline(always)]
pub fn sum(offsets: impl IntoIterator<Item = usize>) -> usize {
    let mut sum = 0usize;
    for offset in offsets {
        sum = sum.wrapping_add(offset);
    }
    sum
}

/// The forward calls that need only `find`, which gives the end of the first match.
pub fn by_find<'a>(call: Call, find: impl Fn(&[u8]) -> Option<usize> + 'a) -> Option<Run<'a>> {
    match call {
        Call::Find | Call::OneShot => on_each(move |text| sum(find(text))),
        Call::IsMatch => on_each(move |text| find(text).is_some().into()),
        Call::Restart | Call::NonOverlapping => on_each(move |text| sum(ends(text, 0, &find))),
        _ => None,
    }
}

/// The ends of the matches, where each search starts `overlap` bytes before the last end.
#[inline(always)]
pub fn ends(
    text: &[u8],
    overlap: usize,
    find: impl Fn(&[u8]) -> Option<usize>,
) -> impl Iterator<Item = usize> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let end = from + find(&text[from..])?;
        from = end - overlap;
        Some(end)
    })
}

/// The backward calls for patterns of `m` bytes, given `rfind`, which gives the start of the last match.
pub fn by_rfind<'a>(
    call: Call,
    m: usize,
    rfind: impl Fn(&[u8]) -> Option<usize> + 'a,
) -> Option<Run<'a>> {
    let overlap = match call {
        Call::Rfind | Call::OneShotBack => return on_each(move |text| sum(rfind(text))),
        Call::RestartBack => 0,
        Call::IterateBack => m - 1,
        _ => return None,
    };
    on_each(move |text| {
        sum(std::iter::successors(rfind(text), |it| {
            rfind(&text[..it + overlap])
        }))
    })
}

/// A call on the texts as one column. They lie end to end, and are cut into as many rows of uneven length.
pub fn on_column<'a>(call: impl Fn(&[u8], &[i32]) -> usize + 'a) -> Option<Run<'a>> {
    let column = RefCell::new((Vec::new(), Vec::new()));
    Some(Box::new(move |texts| {
        let (values, offsets) = &mut *column.borrow_mut();
        if offsets.len() != texts.len() + 1 {
            let n = texts[0].len();
            let bound =
                |i: usize| i * n + i.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) % n.max(1);
            *values = texts.concat();
            *offsets = (0..=texts.len())
                .map(|i| bound(i).min(values.len()) as i32)
                .collect();
        }
        call(black_box(values), offsets)
    }))
}

/// The calls that both finders have, but for `replace_all`.
macro_rules! by_rows {
    ($call:expr, $finder:ident) => {
        match $call {
            Call::Rows => on_column(move |values, offsets| {
                sum($finder.matching_rows(values, offsets).unwrap())
            }),
            Call::MarkRows => on_column(move |values, offsets| {
                let mut bits = vec![0; offsets.len().div_ceil(64) * 8];
                $finder.mark_rows(values, offsets, &mut bits).unwrap();
                sum_of_bits(&bits)
            }),
            _ => on_each(move |text| sum($finder.matching_lines(text).map(|it| it.end))),
        }
    };
}

/// The sum of the places of the bits that are set.
fn sum_of_bits(bits: &[u8]) -> usize {
    let places = |(i, &bytes): (usize, &[u8; 8])| {
        let rests = std::iter::successors(Some(u64::from_le_bytes(bytes)), |it| {
            Some(it & it.wrapping_sub(1))
        });
        rests
            .take_while(|&it| it != 0)
            .map(move |it| 64 * i + it.trailing_zeros() as usize)
    };
    sum(bits.as_chunks().0.iter().enumerate().flat_map(places))
}

/// What `ReplaceAll` puts in for each match.
pub const REPLACEMENT: &str = "<hit>";

/// `None` if we have no such call.
pub fn ours<'a>(case: &Case, patterns: &'a [Vec<u8>], isa: Isa) -> Option<Run<'a>> {
    match case.set_size {
        0 => one_pattern(case, &patterns[0], isa),
        _ => set(case, patterns, isa),
    }
}

fn one_pattern<'a>(case: &Case, pattern: &'a [u8], isa: Isa) -> Option<Run<'a>> {
    let builder = Finder::builder()
        .isa(isa)
        .ascii_case_insensitive(case.ignore_case);
    let (finder, m, call) = (builder.build(pattern).unwrap(), pattern.len(), case.call);
    let is_default = !case.ignore_case && isa == Isa::best();
    match call {
        Call::Find | Call::IsMatch | Call::Restart => {
            by_find(call, move |it| Some(finder.find(it)? + m))
        }
        Call::Iterate => on_each(move |text| sum(finder.find_iter(text).map(|it| it + m))),
        Call::NonOverlapping => {
            on_each(move |text| sum(finder.find_iter_non_overlapping(text).map(|it| it + m)))
        }
        Call::Count => on_each(move |text| finder.count(text)),
        Call::Stream => on_each(move |text| finder.stream_find_iter(text).count()),
        Call::Rfind | Call::RestartBack => by_rfind(call, m, move |it| finder.rfind(it)),
        Call::IterateBack => on_each(move |text| sum(finder.rfind_iter(text))),
        Call::OneShot if is_default => by_find(call, move |it| {
            Some(needlemap::find(it, black_box(pattern))? + m)
        }),
        Call::OneShot => by_find(call, move |it| {
            Some(builder.find(it, black_box(pattern)).unwrap()? + m)
        }),
        Call::OneShotBack if is_default => {
            by_rfind(call, m, move |it| needlemap::rfind(it, black_box(pattern)))
        }
        Call::OneShotBack => None,
        Call::Rows | Call::MarkRows | Call::Lines => by_rows!(call, finder),
        Call::ReplaceAll => {
            on_each(move |text| black_box(finder.replace_all(text, REPLACEMENT)).len())
        }
    }
}

fn set<'a>(case: &Case, patterns: &'a [Vec<u8>], isa: Isa) -> Option<Run<'a>> {
    let builder = MultiFinder::builder().isa(isa).match_kind(case.kind);
    let builder = builder.ascii_case_insensitive(case.ignore_case);
    let (finder, call) = (builder.build(patterns).unwrap(), case.call);
    // This builds the tables that would wait for a long text.
    finder.memory_bytes();
    match call {
        Call::Find | Call::Restart => by_find(call, move |it| Some(finder.find(it)?.end)),
        Call::IsMatch => on_each(move |text| finder.is_match(text).into()),
        Call::Iterate => on_each(move |text| sum(finder.find_iter(text).map(|it| it.end))),
        Call::NonOverlapping => {
            on_each(move |text| sum(finder.find_iter_non_overlapping(text).map(|it| it.end)))
        }
        Call::Count => on_each(move |text| finder.count(text)),
        Call::Stream => on_each(move |text| finder.stream_find_iter(text).count()),
        Call::Rfind | Call::RestartBack => {
            by_rfind(call, 1, move |it| Some(finder.rfind(it)?.start))
        }
        Call::OneShot => by_find(call, move |it| {
            Some(builder.build(black_box(patterns)).unwrap().find(it)?.end)
        }),
        Call::IterateBack | Call::OneShotBack => None,
        Call::Rows | Call::MarkRows | Call::Lines => by_rows!(call, finder),
        Call::ReplaceAll => {
            let with = vec![REPLACEMENT; patterns.len()];
            on_each(move |text| black_box(finder.replace_all(text, &with)).len())
        }
    }
}
