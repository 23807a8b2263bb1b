//! Users' texts: folders, odd names, and asking too much of them.

use crate::support::{CSV, Folder};

#[test]
fn a_folder_is_one_text_in_the_order_of_its_names() {
    let folder = Folder::new();
    for (name, text) in [
        ("b", "cd\nab"),
        ("a", "xab"),
        ("empty", ""),
        (".hidden", "abcd"),
        ("sub/c", "abcd"),
    ] {
        folder.write(&format!("texts/{name}"), text);
    }
    folder.write("patterns", "abcd\n");
    let run =
        "--quick --algos kmp --corpus file:texts --pattern-file patterns --workload scan,records";
    folder
        .measure(run)
        .exits(0)
        .says(&["left out, such as sub"]);
    let rows = Vec::from_iter(
        folder
            .rows(CSV)
            .iter()
            .map(|row| (row.text_bytes, row.records, row.matches)),
    );
    assert_eq!(rows[0], (8, None, Some(1)));
    assert_eq!(rows[1].1, Some(3));
    folder.write("texts/genome.fa", ">g\nGATTACA\n");
    folder
        .measure(run)
        .refuses(&["genome.fa is not of the same kind"]);
}

#[cfg(target_os = "linux")]
#[test]
fn paths_that_are_not_utf8_are_measured_and_kept_apart() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::new();
    for name in [b"caf\xe9", b"caf\xe8"] {
        std::fs::write(
            folder.path("").join(OsStr::from_bytes(name)),
            "one text ".repeat(50),
        )
        .unwrap();
    }
    let mut command = folder.command("--quick --algos kmp --lengths 4 --no-plots --corpus");
    crate::support::Ran::of(command.arg(OsStr::from_bytes(b"file:caf\xe9,file:caf\xe8"))).exits(0);
    let corpora = Vec::from_iter(folder.rows(CSV).into_iter().map(|row| row.corpus));
    assert_eq!(corpora, [r"file:caf\xE9", r"file:caf\xE8"]);
}

#[test]
fn names_that_a_reader_could_not_tell_apart_get_a_warning() {
    let folder = Folder::new();
    for (names, words) in [
        (["dna", "DNA"], "differ only in case"),
        (["file:caf\u{e9}", "file:cafe\u{301}"], "Unicode form"),
        (
            ["file:红楼梦", "file:西游记"],
            "font lacks letters of 红楼梦, 西游记",
        ),
    ] {
        let rows = names
            .map(|name| format!("{name},1024,8,memchr,true,native,ok,100\n"))
            .concat();
        folder.write(
            "run.csv",
            format!("corpus,text_bytes,m,algorithm,peer,isa,status,search_ns\n{rows}"),
        );
        folder
            .map("plot run.csv")
            .exits(0)
            .says(&["warning", words]);
    }
}

#[test]
fn too_many_bytes_of_patterns_are_refused_at_once() {
    for flags in [
        "--lengths 250000",
        "mismatch --lengths 250000",
        "multi --sets 10000",
    ] {
        Folder::new()
            .map(&format!("{flags} --patterns 10000"))
            .refuses(&["limit for one cell is 256 MiB"]);
    }
}
