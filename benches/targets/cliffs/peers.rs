//! The other libraries, each in every usage that answers a case's call.

use std::hint::black_box;

use aho_corasick::automaton::Automaton;
use aho_corasick::{AhoCorasick, Input, dfa, nfa, packed};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};
use memchr::memmem;
use needlemap::MatchKind;

use super::entries::{Entries, MOST_DFA_BYTES};
use crate::cliff_calls::{Run, by_find, by_rfind, ends, on_each, sum};
use crate::cliff_case::{Call, Case};

pub fn all<'a>(
    case: &Case,
    patterns: &'a [Vec<u8>],
    texts: &[&[u8]],
) -> Vec<(&'static str, Run<'a>)> {
    let mut case = case.clone();
    // What `Iterate` and `Count` mean with a leftmost kind.
    let is_leftmost = case.kind != MatchKind::All;
    if is_leftmost && case.call == Call::Iterate {
        case.call = Call::NonOverlapping;
    }
    let is_of_rows =
        [Call::Rows, Call::MarkRows, Call::Lines, Call::ReplaceAll].contains(&case.call);
    let mut peers = match is_of_rows {
        true => super::rows::peers(&case, patterns),
        false => of_sets(&case, patterns),
    };
    // Nobody builds a set anew for what one call of `find` does.
    let builds_set = case.set_size > 0 && case.call == Call::OneShot;
    if !case.ignore_case && !builds_set && !is_of_rows {
        peers.extend(of_bytes(case.call, patterns));
        if let [pattern] = patterns {
            peers.extend(of_one_pattern(&case, pattern, texts));
        }
    }
    peers
        .into_iter()
        .filter_map(|(name, run)| Some((name, run?)))
        .collect()
}

/// Any forward call, by a search for the first match of patterns that cannot share an end. Matches may
/// `overlap` by so many bytes.
fn forwards<'a>(
    call: Call,
    overlap: usize,
    find: impl Fn(&[u8]) -> Option<usize> + 'a,
) -> Option<Run<'a>> {
    match call {
        Call::Iterate => on_each(move |text| sum(ends(text, overlap, &find))),
        Call::Count => on_each(move |text| ends(text, overlap, &find).count()),
        _ => by_find(call, find),
    }
}

fn of_bytes<'a>(call: Call, patterns: &[Vec<u8>]) -> Entries<'a> {
    macro_rules! memchr {
        ($find:ident $rfind:ident $iter:ident $($byte:ident)*) => {
            match call {
                Call::Iterate | Call::NonOverlapping => on_each(move |it| sum(memchr::$iter($($byte,)* it).map(|at| at + 1))),
                Call::Count => on_each(move |it| memchr::$iter($($byte,)* it).count()),
                _ => by_find(call, move |it| Some(memchr::$find($($byte,)* it)? + 1))
                    .or(by_rfind(call, 1, move |it| memchr::$rfind($($byte,)* it))),
            }
        };
    }
    let run = match patterns.concat()[..] {
        ref bytes if bytes.len() > patterns.len() => None,
        [a] => memchr!(memchr memrchr memchr_iter a),
        [a, b] => memchr!(memchr2 memrchr2 memchr2_iter a b),
        [a, b, c] => memchr!(memchr3 memrchr3 memchr3_iter a b c),
        _ => None,
    };
    vec![("memchr", run)]
}

fn of_one_pattern<'a>(case: &Case, pattern: &'a [u8], texts: &[&[u8]]) -> Entries<'a> {
    let (call, m) = (case.call, pattern.len());
    let overlap = if case.kind == MatchKind::All {
        m - 1
    } else {
        0
    };
    let (finder, reverse) = (
        memmem::Finder::new(pattern),
        memmem::FinderRev::new(pattern),
    );
    let memmem = match call {
        Call::OneShot => by_find(call, move |it| {
            Some(memmem::find(it, black_box(pattern))? + m)
        }),
        Call::OneShotBack => by_rfind(call, m, move |it| memmem::rfind(it, black_box(pattern))),
        Call::NonOverlapping => on_each(move |it| sum(finder.find_iter(it).map(|at| at + m))),
        _ => forwards(call, overlap, move |it| Some(finder.find(it)? + m)).or(by_rfind(
            call,
            m,
            move |it| reverse.rfind(it),
        )),
    };
    let mut peers = vec![("memmem", memmem)];
    #[cfg(feature = "peers")]
    {
        use stringzilla::sz;
        let run = forwards(call, overlap, move |it| {
            Some(sz::find(it, black_box(pattern))? + m)
        });
        peers.push((
            "stringzilla",
            run.or(by_rfind(call, m, move |it| {
                sz::rfind(it, black_box(pattern))
            })),
        ));
    }
    let is_utf8 = texts.iter().all(|text| str::from_utf8(text).is_ok());
    if let Some(pattern) = str::from_utf8(pattern).ok().filter(|_| is_utf8) {
        // SAFETY: the texts were checked, and are cut only at the ends of matches of valid UTF-8.
        let text_of = |bytes: &[u8]| unsafe { &*(str::from_utf8_unchecked(bytes) as *const str) };
        peers.push((
            "std",
            match call {
                Call::IsMatch => on_each(move |it| text_of(it).contains(black_box(pattern)).into()),
                _ => by_find(call, move |it| {
                    Some(text_of(it).find(black_box(pattern))? + m)
                }),
            },
        ));
    }
    peers
}

fn of_sets<'a>(case: &Case, patterns: &'a [Vec<u8>]) -> Entries<'a> {
    let (call, ignore_case, kind) = (case.call, case.ignore_case, case.kind);
    let (their_kind, packed_kind, daac_kind) = match kind {
        MatchKind::All => (
            aho_corasick::MatchKind::Standard,
            packed::MatchKind::LeftmostFirst,
            daachorse::MatchKind::Standard,
        ),
        MatchKind::LeftmostFirst => (
            aho_corasick::MatchKind::LeftmostFirst,
            packed::MatchKind::LeftmostFirst,
            daachorse::MatchKind::LeftmostFirst,
        ),
        _ => (
            aho_corasick::MatchKind::LeftmostLongest,
            packed::MatchKind::LeftmostLongest,
            daachorse::MatchKind::LeftmostLongest,
        ),
    };
    let trie = move || {
        let mut builder = nfa::noncontiguous::NFA::builder();
        builder
            .match_kind(their_kind)
            .ascii_case_insensitive(ignore_case);
        builder.build(black_box(patterns)).unwrap()
    };
    let teddy = move || {
        let mut builder = packed::Config::new().match_kind(packed_kind).builder();
        builder.extend(black_box(patterns)).build()
    };
    // It finds leftmost matches, which for patterns of one length are the first ones too.
    let m = patterns[0].len();
    let suits_teddy =
        kind != MatchKind::All || call == Call::IsMatch || patterns.iter().all(|it| it.len() == m);
    let built_teddy = teddy().filter(|_| suits_teddy && !ignore_case);
    match call {
        Call::Rfind | Call::RestartBack | Call::IterateBack | Call::OneShotBack => {
            return Vec::new();
        }
        Call::OneShot => {
            let by_teddy = by_find(call, move |it| Some(teddy()?.find(it)?.end()));
            let by_trie = by_find(call, move |it| {
                Some(trie().try_find(&Input::new(it)).unwrap()?.end())
            });
            return vec![
                ("aho-corasick", by_trie),
                ("its Teddy", built_teddy.and(by_teddy)),
            ];
        }
        // It streams only matches that do not overlap.
        Call::Stream => {
            let mut builder = AhoCorasick::builder();
            let built = builder
                .ascii_case_insensitive(ignore_case)
                .build(patterns)
                .unwrap();
            let is_alike = patterns.iter().all(|it| it.len() == 1) && !ignore_case;
            return vec![(
                "aho-corasick",
                on_each(move |it| built.stream_find_iter(it).count()).filter(|_| is_alike),
            )];
        }
        _ => {}
    }
    let (trie, overlaps) = (trie(), kind == MatchKind::All);
    let dfa = (patterns.concat().len() <= MOST_DFA_BYTES)
        .then(|| dfa::DFA::builder().build_from_noncontiguous(&trie).unwrap());
    let nfa = nfa::contiguous::NFA::builder()
        .build_from_noncontiguous(&trie)
        .unwrap();
    let daac = || {
        DoubleArrayAhoCorasickBuilder::new()
            .match_kind(daac_kind)
            .build(patterns)
            .ok()
    };
    vec![
        (
            "aho-corasick's DFA",
            dfa.and_then(|it| automaton(call, overlaps, it)),
        ),
        ("aho-corasick's NFA", automaton(call, overlaps, nfa)),
        (
            "aho-corasick's Teddy",
            built_teddy.and_then(|teddy| {
                forwards(call, if overlaps { m - 1 } else { 0 }, move |it| {
                    Some(teddy.find(it)?.end())
                })
            }),
        ),
        (
            "daachorse",
            (!ignore_case)
                .then(daac)
                .flatten()
                .and_then(|it| double_array(call, overlaps, it)),
        ),
    ]
}

fn automaton<'a>(call: Call, overlaps: bool, it: impl Automaton + 'a) -> Option<Run<'a>> {
    match call {
        Call::IsMatch => on_each(move |text| {
            it.try_find(&Input::new(text).earliest(true))
                .unwrap()
                .is_some()
                .into()
        }),
        Call::Iterate => on_each(move |text| {
            sum(it
                .try_find_overlapping_iter(text.into())
                .unwrap()
                .map(|it| it.end()))
        }),
        Call::Count if overlaps => {
            on_each(move |text| it.try_find_overlapping_iter(text.into()).unwrap().count())
        }
        _ => forwards(call, 0, move |text| {
            Some(it.try_find(&text.into()).unwrap()?.end())
        }),
    }
}

fn double_array<'a>(
    call: Call,
    overlaps: bool,
    it: DoubleArrayAhoCorasick<u32>,
) -> Option<Run<'a>> {
    match call {
        Call::Iterate => {
            on_each(move |text| sum(it.find_overlapping_iter(text).map(|it| it.end())))
        }
        Call::Count if overlaps => on_each(move |text| it.find_overlapping_iter(text).count()),
        _ if overlaps => forwards(call, 0, move |text| Some(it.find_iter(text).next()?.end())),
        _ => forwards(call, 0, move |text| {
            Some(it.leftmost_find_iter(text).next()?.end())
        }),
    }
}
