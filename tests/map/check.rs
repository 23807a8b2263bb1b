//! `map check`, and the quick check before a run.

use needlemap::harness::Status;

use crate::support::{CSV, Folder};

/// Long patterns would only make the naive count slow.
const SHORT_ONLY: &str = "if (m > 140) return -1";

#[test]
fn a_matcher_that_stops_one_window_early_fails_a_run_and_the_check() {
    let folder = Folder::new();
    folder.plugin("hasty", "n--");
    let run =
        "--quick --size 4KiB --corpus english --lengths 16 --algos kmp --plugin mine=hasty.so";
    folder
        .measure(run)
        .exits(1)
        .says(&["mine is marked `wrong`"]);
    let statuses = folder.rows(CSV).into_iter().map(|row| row.status);
    assert!(statuses.eq([Status::Ok, Status::Wrong]));

    let finding = "wrong\n  pattern   \"a\"\n  text      \"a\"\n  expected  a count of 1\n  given     a count of 0\n";
    for (args, name) in [("hasty.so", "hasty.so"), ("--plugin mine=hasty.so", "mine")] {
        let ran = folder.map(&format!("check {args}")).exits(1);
        assert_eq!(ran.stdout, format!("{name}: {finding}"));
    }
}

#[test]
fn each_kind_of_fault_is_found_and_shrunk() {
    let folder = Folder::new();
    let stale = "static unsigned char kept[140]; static int length;
        if (m != length || m < 33 || memcmp(kept, x, 32)) memcpy(kept, x, length = m);
        x = kept";
    for (fault, words) in [
        ("m = strnlen((char *)x, m)", r#"pattern   "\x00""#),
        ("if ((signed char)x[0] < 0) return 0", r#"pattern   "\x"#),
        ("if (m == 62) n--", r#"pattern   "a" * 62 (62 bytes)"#),
        ("if (m > 64) m = 64", "(65 bytes)"),
        (
            "return (unsigned short)count(x, m, y, n)",
            "a count of 65536",
        ),
        (
            "if (n < m) abort()",
            "crashed\n  pattern   \"a\"\n  text      \"\"",
        ),
        (
            "while (m == 2 && x[0] == x[1]) pause()",
            "timeout\n  pattern   \"aa\"",
        ),
        (stale, "only after other searches"),
    ] {
        folder.plugin("mine", &format!("{SHORT_ONLY}; {fault}"));
        folder
            .map("check mine.so --timeout 2")
            .exits(1)
            .says(&[words]);
    }
}

#[test]
fn sound_matchers_pass_in_every_experiment() {
    let folder = Folder::new();
    folder.plugin("sound", SHORT_ONLY);
    let ran = folder.map("check --plugin mine=sound.so --algos horspool,teddy,pigeonhole,fm-index");
    let ran = ran.exits(0);
    let names = ran
        .stdout
        .lines()
        .map(|line| line.split_once(": right on ").unwrap().0);
    let expected = [
        "horspool",
        "mine",
        "teddy (multi)",
        "pigeonhole (mismatch)",
        "fm-index (index)",
    ];
    assert_eq!(Vec::from_iter(names), expected);
    folder.map("check --algos horspol").refuses(&["horspool"]);
}
