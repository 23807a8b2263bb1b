//! Everything that promises linear time, on hostile inputs of two sizes.
//!
//! Text and pattern both grow fourfold, so linear work grows fourfold and quadratic work sixteenfold.
//! `scripts/perf-gate` knows these cells by their last words.

use std::hint::black_box;

use needlemap::{
    Algorithm, Finder, Isa, MatchKind, MultiAlgorithm, MultiFinder, RegexAlgorithm, RegexFinder,
};

use crate::arena;
use crate::counting::{measure, studied};
use crate::hostile_inputs::{INPUTS, flawed};

/// Comparing a window with a pattern this long costs far more than a step of a linear algorithm.
const M: usize = 1024;
const N: usize = 24 << 10;
/// Lost linearity costs an expression n² steps, and must show before the gate's user gives up.
const REGEX_N: usize = 2 << 10;

pub fn all(isa: Isa) {
    for (size, scale) in [("small", 1), ("large", 4)] {
        for (i, (name, input)) in INPUTS.into_iter().enumerate() {
            let (pattern, text) = input(scale * M, scale * N);
            let text = arena::on_new_page(|| text.clone());
            let cell = format!("{name}, {size}");
            one_pattern(isa, &pattern, &text, &cell);
            sets(isa, &pattern, &text, &cell);
            if i == 0 {
                control(isa, &pattern, &text, &cell);
            }
        }
        chains(isa, scale, size);
        expressions(scale * REGEX_N, size);
    }
}

fn finder(algorithm: Algorithm, isa: Isa, pattern: &[u8]) -> Finder {
    let builder = Finder::builder().algorithm(algorithm).isa(isa);
    builder.build(black_box(pattern)).unwrap()
}

/// A filter with nothing to fall back on. The gate fails unless it finds this one quadratic.
fn control(isa: Isa, pattern: &[u8], text: &[u8], cell: &str) {
    let finder = finder(Algorithm::NAIVE, isa, pattern);
    measure(&format!("naive\tcontrol\t{cell}"), || finder.count(text));
}

/// The set-up is counted too, since it is part of the promise.
fn one_pattern(isa: Isa, pattern: &[u8], text: &[u8], cell: &str) {
    let matches: Vec<_> = finder(Algorithm::KMP, isa, pattern)
        .find_iter(text)
        .collect();
    for algorithm in [
        Algorithm::AUTOMATON,
        Algorithm::KMP,
        Algorithm::KMP_SIMD,
        Algorithm::BOYER_MOORE,
        Algorithm::BOYER_MOORE_SIMD,
        Algorithm::AUTO,
    ] {
        let search = || finder(algorithm, isa, pattern).find_iter(text).count();
        assert_eq!(
            measure(&format!("{algorithm}\tsearch\t{cell}"), search),
            matches.len()
        );
    }

    let label = |operation| format!("auto\t{operation}\t{cell}");
    let auto = finder(Algorithm::AUTO, isa, pattern);
    let (first, last) = (matches.first().copied(), matches.last().copied());
    assert_eq!(measure(&label("find"), || auto.find(text)), first);
    assert_eq!(
        measure(&label("one-shot"), || needlemap::find(text, pattern)),
        first
    );
    // The probes may settle one size of text and not the other. A count evens that out, and is far less
    // work than a quadratic search would be.
    let backwards = || {
        (
            auto.rfind(text),
            auto.rfind_iter(text).count(),
            auto.count(text),
        )
    };
    assert_eq!(
        measure(&label("rfind"), backwards),
        (last, matches.len(), matches.len())
    );
    assert_eq!(measure(&label("count"), || auto.count(text)), matches.len());
    assert_eq!(
        measure(&label("stream"), || auto.stream_find_iter(text).count()),
        matches.len()
    );
    let builder = Finder::builder().isa(isa).ascii_case_insensitive(true);
    let folding = builder.build(pattern.to_ascii_uppercase()).unwrap();
    assert_eq!(
        measure(&label("ignore case"), || folding.count(text)),
        matches.len()
    );
}

fn sets(isa: Isa, pattern: &[u8], text: &[u8], cell: &str) {
    let near_miss = flawed(pattern.to_vec(), pattern.len() / 2);
    // A short pattern sends a small set to another filter.
    let (long, mixed) = ([pattern, &near_miss], [pattern, &near_miss, b"#?!"]);
    let count = |pattern: &[u8]| finder(Algorithm::KMP, isa, pattern).count(text);
    let matches = count(pattern) + count(&near_miss);
    let builder = MultiFinder::builder().isa(isa);
    for algorithm in [
        MultiAlgorithm::AC_LINKS,
        MultiAlgorithm::AC_DFA,
        MultiAlgorithm::AC_DFA_UNROLLED,
    ] {
        let finder = builder.algorithm(algorithm).build(long).unwrap();
        assert_eq!(
            measure(&format!("multi {algorithm}\tsearch\t{cell}"), || finder
                .count(text)),
            matches
        );
    }
    for (kind, set) in [("long", &long[..]), ("mixed", &mixed)] {
        let label = |operation| format!("multi auto\t{operation} {kind}\t{cell}");
        let finder = studied(builder, set);
        assert_eq!(measure(&label("search"), || finder.count(text)), matches);
        assert_eq!(
            measure(&label("find"), || finder.is_match(text)),
            matches > 0
        );
    }
    let builder = builder.match_kind(MatchKind::LeftmostLongest);
    let leftmost = studied(builder, long);
    let found = measure(&format!("multi auto\tleftmost\t{cell}"), || {
        leftmost.count(text)
    });
    assert_eq!(found > 0, matches > 0);

    // Single searches for these would each read as far as the near miss agrees.
    let nested = (1..=20).map(|len| &pattern[..len]).chain([&near_miss[..]]);
    let leftmost = studied(builder, nested);
    measure(&format!("multi auto\tleftmost nested\t{cell}"), || {
        leftmost.count(text)
    });
}

/// A search for each `x` in turn meets a long chain of near misses, which only the long pattern could
/// excuse.
fn chains(isa: Isa, scale: usize, size: &str) {
    let mut patterns = vec![b"x".to_vec(); 8];
    patterns.push((0..scale * 32 * M).map(|i| (i % 97) as u8).collect());
    patterns.extend((0..4000).map(|i| format!("{i:08}{}", "a".repeat(32)).into_bytes()));
    let builder = MultiFinder::builder()
        .isa(isa)
        .match_kind(MatchKind::LeftmostFirst);
    let finder = studied(builder, patterns);
    let text = arena::on_new_page(|| ("a".repeat(100) + "x").repeat(scale * 200).into_bytes());
    finder.count(&text);
    let found = measure(&format!("multi auto\tleftmost\tchains, {size}"), || {
        finder.count(&text)
    });
    assert_eq!(found, scale * 200);
}

fn expressions(n: usize, size: &str) {
    // Each expression, the unit that the text repeats, and the text's end.
    for (name, expression, unit, end) in [
        ("every start fails late", "a+c|b+", "a", "b"),
        ("every end has a far start", "b|a+", "a", ""),
        (
            "a literal behind a long lead-in",
            "[a-z]+needle[0-9]",
            "needle",
            "0",
        ),
        (
            "a literal before a long tail",
            "needle[a-z]*[0-9]",
            "needle",
            "0",
        ),
        (
            "more states than the budget",
            "a[ab]{14}c",
            "aabababbaab",
            "abbbbbbbbbbbbbbc",
        ),
    ] {
        let text = unit.repeat(n / unit.len()) + end;
        let text = arena::on_new_page(|| text.as_bytes().to_vec());
        for algorithm in [RegexAlgorithm::Dfa, RegexAlgorithm::Nfa] {
            let builder = RegexFinder::builder().algorithm(algorithm).dfa_states(100);
            let finder = builder.build(expression).unwrap();
            let label = format!("regex {algorithm}\tsearch\t{name}, {size}");
            assert!(measure(&label, || finder.find_iter(&text).count()) > 0);
        }
    }
}
