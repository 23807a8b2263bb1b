//! `--plugin-dir`.

use std::os::unix::fs::PermissionsExt;

use needlemap::harness::Status;

use crate::support::{CSV, Folder, Ran};

const RUN: &str =
    "--quick --size 4KiB --corpus dna --lengths 4 --algos kmp --no-plots --plugin-dir algos";

#[test]
fn a_bad_file_or_a_taken_name_does_not_stop_the_others() {
    let folder = Folder::new();
    for name in ["good", "kmp", "Horspool"] {
        folder.source(&format!("algos/{name}"), "");
    }
    folder.source("algos/hasty", "n--");
    folder.source("algos/broken", "not C");
    folder.write("algos/helper.c", "int twice(int x) { return 2 * x; }");
    folder.write("algos/._good.c", "\0\x05");
    folder
        .map("build-plugin algos/good.c -o algos/good.so")
        .exits(0);
    let words = [
        "broken.c is left out: does not build",
        "error",
        "helper.c is left out: does not load",
        "called kmp.c",
    ];
    folder.map(RUN).exits(1).says(&words);
    let rows = folder.rows(CSV);
    let names = Vec::from_iter(rows.iter().map(|row| &row.algorithm[..]));
    assert_eq!(
        names,
        ["kmp", "Horspool.c", "good", "good.so", "hasty", "kmp.c"]
    );
    assert!(
        rows.iter()
            .all(|row| (row.status == Status::Ok) != (row.algorithm == "hasty"))
    );

    folder.map(&format!("plot {CSV} --paper")).exits(0);
    let set_up = folder.read("paper/setup.tex");
    assert!(
        ["or load broken, helper", "wrong answers", "-O3"]
            .iter()
            .all(|it| set_up.contains(it)),
        "{set_up}"
    );
}

#[test]
fn a_second_run_with_the_same_failure_is_the_one_that_is_drawn() {
    let folder = Folder::new();
    folder.source("algos/good", "");
    folder.map(RUN).exits(0);
    folder.source("algos/hasty", "n--");
    folder.map(RUN).exits(1);
    folder
        .map(&format!("plot {CSV}"))
        .exits(0)
        .says(&["a later run", "single.failed.csv"]);
    folder.map(&format!("{RUN} --out again")).exits(1);
    folder.source("algos/new", "");
    folder.map(&format!("{RUN} --out again")).exits(1);
    assert_eq!(folder.rows(&format!("again/{CSV}")).len(), 4);
}

#[test]
fn check_takes_a_folder() {
    let folder = Folder::new();
    folder.source("algos/hasty", "n--");
    folder.source("algos/broken", "not C");
    folder
        .map("check --plugin-dir algos")
        .exits(1)
        .says(&["hasty: wrong", "broken: does not build"]);
}

#[test]
fn only_a_file_whose_code_or_header_has_changed_is_built_again() {
    let folder = Folder::new();
    folder.write("cc", "#!/bin/sh\necho >>calls\nexec cc \"$@\"\n");
    std::fs::set_permissions(folder.path("cc"), PermissionsExt::from_mode(0o755)).unwrap();
    folder.source("algos/a", "\n#include \"inc/outer.h\"\n");
    folder.source("algos/b", "");
    folder.write("algos/inc/outer.h", "#include \"inner.h\"\n");
    let builds_after = |header: &str| {
        folder.write("algos/inc/inner.h", header);
        Ran::of(folder.command(RUN).env("CC", folder.path("cc"))).exits(0);
        folder.read("calls").len()
    };
    assert_eq!(
        ["", "", "if (m > 9) return -1;"].map(builds_after),
        [2, 2, 3]
    );
}

#[test]
fn a_folder_with_nothing_to_measure_is_refused() {
    let folder = Folder::new();
    folder.map(RUN).refuses(&["cannot read the folder algos"]);
    folder.write("algos/notes.txt", "");
    folder.map(RUN).refuses(&["no .c or .so file"]);
    folder.source("algos/broken", "not C");
    folder.map(RUN).exits(2).says(&["no plug-in in algos"]);
}
