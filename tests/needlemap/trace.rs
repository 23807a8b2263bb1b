//! `needlemap trace`, on the textbook examples.

use needlemap::Algorithm;

use crate::*;

/// The output, with each run of spaces as one.
#[track_caller]
fn trace(args: &str) -> Vec<String> {
    let ran = Folder::new()
        .needlemap(&format!("trace --algorithm {args}"))
        .exits(0);
    ran.stdout
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
        .collect()
}

/// One word of the first line of each step.
fn column(lines: &[String], column: usize) -> String {
    let steps = lines.iter().skip_while(|line| !line.starts_with("text"));
    let steps = steps.filter(|line| line.starts_with(|first: char| first.is_ascii_digit()));
    Vec::from_iter(steps.map(|line| line.split([' ', ';']).nth(column).unwrap())).join(" ")
}

#[test]
fn states_windows_and_tables_are_the_textbooks() {
    assert_eq!(
        column(&trace("shift-and atat atacgatata"), 2),
        "0001 0010 0101 0000 0000 0001 0010 0101 1010 0101"
    );
    assert_eq!(
        column(&trace("automaton ababaca abababacaba"), 3),
        "1 2 3 4 5 4 5 6 7 2 3"
    );
    let horspool = trace("horspool announce CPM_annual_conference_announce");
    assert_eq!(column(&horspool, 0), "0 3 11 13 21 22");
    assert_eq!(
        horspool[1..8],
        ["a 7", "c 1", "e 8", "n 2", "o 4", "u 3", "others 8"]
    );
    for (args, line) in [
        ("kmp ababaca bacbabababacaca", "border - 0 0 1 2 3 0 1"),
        ("kmp ababaca bacbabababacaca", "=====x shift 2"),
        (
            "boyer-moore abaababaabaab ab",
            "shift 8 8 8 8 8 8 8 8 3 11 11 6 13 1",
        ),
        ("suffix-array ana banana", "BWT: annb$aa"),
        ("suffix-array ssi mississippi", "11 2 3 i > ssissippi$"),
        ("fm-index ana banana", "ana [2, 4)"),
        ("suffix-tree ca cacao", "digraph suffix_tree {"),
    ] {
        assert!(
            trace(args).iter().any(|it| it == line),
            "{args}: {:#?}",
            trace(args)
        );
    }
}

#[test]
fn every_scalar_algorithm_and_index_is_traced() {
    let scalar = Algorithm::all()
        .filter(|it| !it.is_vectorised())
        .map(Algorithm::name);
    for name in scalar.chain(["suffix-array", "fm-index", "suffix-tree"]) {
        assert!(
            trace(&format!("{name} TAT TATATATé"))
                .pop()
                .unwrap()
                .contains("matches at 0, 2, 4"),
            "{name}"
        );
        assert!(
            trace(&format!("{name} TAT TA"))
                .pop()
                .unwrap()
                .contains("no match"),
            "{name}"
        );
    }
    Folder::new()
        .needlemap("trace -a packed a a")
        .refuses(&["vectorised", "horspool"]);
    Folder::new()
        .needlemap(&format!("trace -a kmp a {}", "a".repeat(201)))
        .refuses(&["200"]);
}
