//! What a finder says about itself, and how it refuses.

use std::collections::HashSet;
use std::panic::{RefUnwindSafe, UnwindSafe};

use needlemap::{Algorithm, Error, Finder, Isa};

use crate::oracle::*;

fn named(name: &str, pattern: &[u8]) -> Result<Finder, Error> {
    Finder::builder().algorithm(name.parse()?).build(pattern)
}

#[test]
fn a_finder_owns_its_pattern_and_can_be_shared() {
    fn shared<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe + 'static>(value: &T) -> T {
        value.clone()
    }
    let clones: Vec<_> = finders(String::from("TAT").as_bytes())
        .iter()
        .map(shared)
        .collect();
    std::thread::spawn(move || assert_finds(&clones, b"TATATAT", &[0, 2, 4]))
        .join()
        .unwrap();
}

#[test]
fn a_finder_runs_what_it_was_asked_for() {
    let finder = Finder::new("GATTACA").unwrap();
    assert_eq!(
        (finder.algorithm(), finder.isa()),
        (Algorithm::AUTO, Some(Isa::best()))
    );
    assert_eq!(finder.pattern(), b"GATTACA");
    for algorithm in Algorithm::all() {
        for isa in Isa::available() {
            let finder = Finder::builder()
                .algorithm(algorithm)
                .isa(isa)
                .build("ab")
                .unwrap();
            assert_eq!(finder.algorithm(), algorithm);
            assert_eq!(finder.isa(), algorithm.is_vectorised().then_some(isa));
            assert_eq!(finder.work(b"abab").is_none(), algorithm.is_vectorised());
        }
    }
}

/// The emulated test runs say which back end they are there to test.
#[test]
fn the_best_instruction_set_is_the_expected_one() {
    let expected = match std::env::var("NEEDLEMAP_EXPECT_ISA") {
        Ok(name) => name.parse().ok(),
        Err(_) => Isa::available().next(),
    };
    assert_eq!(Some(Isa::best()), expected);
}

#[test]
fn names_are_unique_and_parse_back() {
    let names: HashSet<_> = Algorithm::all().map(Algorithm::name).collect();
    assert_eq!(names.len(), Algorithm::all().count());
    for algorithm in Algorithm::all() {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
    }
    assert_eq!(
        Algorithm::all()
            .filter_map(Algorithm::scalar_version)
            .count(),
        6
    );
}

#[test]
fn bad_requests_are_errors_that_say_what_would_be_right() {
    for algorithm in Algorithm::all() {
        assert_eq!(
            named(algorithm.name(), b"").unwrap_err(),
            Error::EmptyPattern
        );
    }
    for name in ["shift-and-u128", "shift-or-u128", "bndm-u128"] {
        assert!(named(name, &[0; 128]).is_ok());
        let error = named(name, &[0; 129]).unwrap_err().to_string();
        assert_eq!(
            error,
            format!("the pattern has 129 bytes, but {name} takes at most 128")
        );
    }
    assert!(
        named("kmp2", b"a")
            .unwrap_err()
            .to_string()
            .contains("horspool-simd")
    );
    assert!(
        "mmx"
            .parse::<Isa>()
            .unwrap_err()
            .to_string()
            .contains("portable")
    );
    let foreign = if Isa::Neon.is_available() {
        Isa::Sse2
    } else {
        Isa::Neon
    };
    let error = Finder::builder().isa(foreign).build("a").unwrap_err();
    assert!(matches!(error, Error::UnavailableIsa { isa, .. } if isa == foreign));
}

#[test]
fn memory_counts_the_tables_and_is_linear_for_auto() {
    let pattern = random_text(&mut rng(10), b"ACGT", 100_000);
    let memory = |name| named(name, &pattern).unwrap().memory_bytes() / pattern.len();
    assert_eq!(
        [memory("naive"), memory("kmp"), memory("shift-or")],
        [1, 5, 33]
    );
    let auto = Finder::new(&pattern).unwrap().memory_bytes();
    assert!(
        (8 << 10..40 << 10).contains(&(auto - pattern.len())),
        "{auto}"
    );
}

#[test]
fn work_is_counted_in_text_bytes_and_windows() {
    let work = |name| {
        let work = named(name, b"abcd").unwrap().work(b"xxxxxxxxabcd").unwrap();
        (work.bytes_read, work.windows)
    };
    assert_eq!(work("naive"), (12, 9));
    assert_eq!(work("shift-or"), (12, 12));
    assert_eq!(work("kmp"), (12, 9));
    for name in [
        "horspool",
        "horspool-unrolled",
        "boyer-moore",
        "bndm",
        "bom",
    ] {
        assert_eq!(work(name), (6, 3), "{name}");
    }
}
