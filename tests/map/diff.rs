//! `map diff`.

use crate::support::Folder;

#[test]
fn only_a_clear_change_of_winner_is_marked() {
    let folder = Folder::new();
    folder.store_times(
        "a.csv",
        "avx2",
        &[("x", [100; 3]), ("y", [200, 103, 200]), ("lone", [1; 3])],
    );
    folder.store_times(
        "b.csv",
        "sse2",
        &[("x", [400, 120, 100]), ("y", [200, 100, 200])],
    );
    let ran = folder.map("diff a.csv b.csv --out out").exits(0);
    let words = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    assert_eq!(words(ran.line("σ")), "σ = 4 x > y · ·");
    assert_eq!(words(ran.line("x")), "x 0.59× 3 1");
    let svg = folder.read("out/plots/diff.svg");
    for label in [
        "A: avx2",
        "B: sse2",
        "the winner changed",
        "1 of the 3 cells",
        "lone in A",
        "cells won: 3 → 1",
    ] {
        assert!(svg.contains(label), "{label}");
    }
    assert!(folder.path("out/plots/diff.png").exists());
}

#[test]
fn runs_are_labelled_by_what_differs_and_what_one_lacks_is_named() {
    let folder = Folder::new();
    folder.store("a.csv", |row| row.cpu = Some("Z80".into()));
    folder.store("again.csv", |row| row.cpu = Some("Z80".into()));
    folder.store_some(
        "b.csv",
        |row| row.m < 16,
        |row| row.cpu = Some("6502".into()),
    );
    folder.map("diff a.csv again.csv").exits(0).says(&[
        "A: a.csv.",
        "B: again.csv.",
        "changed in 0 of",
    ]);
    folder.map("diff a.csv b.csv again.csv").exits(0).says(&[
        "A: Z80, a.csv.",
        "B: 6502.",
        "another run lacks them",
        "from A to C",
    ]);
}

#[test]
fn runs_with_nothing_in_common_are_refused() {
    let folder = Folder::new();
    folder.store_some("short.csv", |row| row.m < 16, |_| {});
    folder.store_some("long.csv", |row| row.m >= 16, |_| {});
    folder.map("diff short.csv long.csv").refuses(&[
        "no cell in common",
        "short.csv has",
        "long.csv has",
    ]);
    folder.store_times("x.csv", "scalar", &[("x", [1; 3])]);
    folder.store_times("y.csv", "scalar", &[("y", [1; 3])]);
    folder
        .map("diff x.csv y.csv")
        .refuses(&["no contender in common"]);
}
