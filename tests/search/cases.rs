//! Textbook examples, and the kinds of fault that search libraries have shipped.

use needlemap::Algorithm;

use crate::oracle::{assert_finds, finders, finders_of, random_text, rng};

#[track_caller]
fn check(pattern: impl AsRef<[u8]>, text: impl AsRef<[u8]>, expected: &[usize]) {
    assert_finds(&finders(pattern.as_ref()), text.as_ref(), expected);
}

#[test]
fn textbook_examples() {
    check("atat", "atacgatata", &[5]);
    check("announce", "CPM_annual_conference_announce", &[22]);
    check("ababaca", "bacbabababacaca", &[6]);
    check("ababaca", "abababacaba", &[2]);
    check("59265", "31415926535897932384626433", &[4]);
}

#[test]
fn patterns_around_the_word_width() {
    for m in [63, 64, 65, 127, 128, 129] {
        check("a".repeat(m - 1) + "b", "a".repeat(m + 6) + "b", &[7]);
    }
}

#[test]
fn shifts_too_long_for_a_narrow_table() {
    let text = |pattern: &[u8]| [&[b'z'; 600], pattern].concat();
    for m in [255, 256, 257, 65_536] {
        let mixed = random_text(&mut rng(1), b"abcdefgh", m);
        check(&mixed, text(&mixed), &[600]);
        // Shift-And and Shift-Or have no such table, and take quadratic time in a run.
        let algorithms = Algorithm::all().filter(|it| m < 1000 || !it.name().starts_with("shift-"));
        let run = vec![b'k'; m];
        assert_finds(&finders_of(algorithms, &run, false), &text(&run), &[600]);
    }
}

#[test]
fn a_match_at_the_start() {
    check("GT", "GTAAGT", &[0, 4]);
    check("G", "G", &[0]);
}

#[test]
fn nothing_is_found_past_the_end_of_a_slice() {
    check("melon", &"watermelon"[..9], &[]);
    for text in [".......wx", "wx", ""] {
        check("wxyz", text, &[]);
    }
}

#[test]
fn a_match_in_the_vector_tail() {
    let pattern = format!("q{}s", "r".repeat(18));
    let finders = finders(pattern.as_bytes());
    for dots in 0..=330 {
        let text = (".".repeat(dots) + &pattern).into_bytes();
        assert_finds(&finders, &text, &[dots]);
        assert_finds(&finders, &text[..text.len() - 1], &[]);
    }
}

#[test]
fn zeroed_lanes_are_not_text() {
    check([0; 3], "m".repeat(37), &[]);
    let text = [&[0, 0][..], &[b'm'; 200], &[0, 0]].concat();
    for skip in 0..70 {
        let shifted = [&vec![0; skip][..], &text, &[0; 64]].concat();
        check([0; 3], &shifted[skip..][..text.len()], &[]);
    }
}

#[test]
fn bytes_with_the_high_bit() {
    let mut text = [b'.'; 100];
    text[28..30].copy_from_slice(&[0xe9, 0x42]);
    text[32..34].copy_from_slice(&[0xe9, 0x41]);
    check([0xe9, 0x41], &text[..34], &[32]);
    check([0xe9, 0x41], text, &[32]);
}

#[test]
fn overlapping_matches() {
    check("TAT", "TATATAT", &[0, 2, 4]);
}

#[test]
fn inputs_that_make_a_naive_search_quadratic() {
    let linear = [
        "automaton",
        "kmp",
        "kmp-simd",
        "boyer-moore",
        "boyer-moore-simd",
        "auto",
    ];
    let linear = linear.map(|name| name.parse::<Algorithm>().unwrap());
    let text = vec![b'a'; 100_000];
    let near_miss = format!("{0}b{0}", "a".repeat(500)).into_bytes();
    for (pattern, matches) in [(near_miss, 0), (vec![b'a'; 1000], 99_001)] {
        let finders = finders_of(linear, &pattern, false);
        assert_finds(&finders, &text, &(0..matches).collect::<Vec<_>>());
        for finder in finders.iter().filter(|finder| finder.isa().is_none()) {
            let work = finder.work(&text).unwrap();
            assert!(
                work.bytes_read <= 3 * text.len() as u64,
                "{}: {work:?}",
                finder.algorithm()
            );
        }
    }
}
