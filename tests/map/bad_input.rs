//! Bad input gets one line and exit 2, before anything is measured or lost.

use crate::support::{CSV, Folder};

#[test]
fn bad_options_are_refused_and_earlier_results_stay() {
    let folder = Folder::new();
    folder.store(CSV, |_| {});
    folder.write("empty.txt", "");
    let before = folder.files("results");
    let foreign_isa = if cfg!(target_arch = "aarch64") {
        "--isa avx2"
    } else {
        "--isa neon"
    };
    for (args, words) in [
        ("--algos kmp,kpm", &["\"kpm\"", "horspool", "memchr"][..]),
        ("--corpus dna,klingon", &["klingon", "english"]),
        ("--corpus random:1", &["2 to 256"]),
        ("--corpus random:257", &["257", "2 to 256"]),
        ("--corpus dna,file:absent.txt", &["absent.txt"]),
        ("--corpus file:empty.txt", &["empty.txt"]),
        ("--lengths 4,0", &["length of 0"]),
        ("--lengths -4", &["-4", "whole numbers"]),
        ("--size 0", &["1 byte to 2 GiB"]),
        ("--size 3GiB", &["1 byte to 2 GiB"]),
        ("--size 1parsec", &["1parsec", "64KiB"]),
        ("--patterns 0", &["1 to 10000"]),
        ("--patterns 10001", &["1 to 10000"]),
        ("--isa mmx", &["mmx", "portable"]),
        (foreign_isa, &["lacks", "portable"]),
        ("--mode fast", &["positions", "count"]),
        ("--plugin mine", &["mine=./libmine.so"]),
        ("--plugin mine=absent.so", &["absent.so"]),
        ("--lenghts 4", &["--lenghts", "--lengths"]),
        ("compare only.csv", &["NEW.csv"]),
        ("plot absent.csv", &["absent.csv"]),
    ] {
        folder.map(args).refuses(words);
    }
    assert_eq!(folder.files("results"), before);
}

#[test]
fn an_unwritable_folder_is_found_before_measuring() {
    let folder = Folder::new();
    folder.write("file", "");
    folder.write("half/plots", "");
    folder.write("taken/results/single.csv/file", "");
    folder.map("--out file").refuses(&["cannot write", "file"]);
    folder.map("--out half").refuses(&["cannot write", "plots"]);
    folder
        .map("--out taken")
        .refuses(&["cannot write", "single.csv"]);
    assert!(folder.files("half/results").is_empty());
}

#[test]
fn a_malformed_csv_is_refused_with_its_line() {
    let folder = Folder::new();
    let header = "corpus,text_bytes,m,algorithm,peer,isa,status,search_ns";
    let with_row = |row| format!("{header}\ndna,64,2,kmp,false,scalar,ok,90\n\n{row}\n");
    for (csv, words) in [
        (String::new(), &["empty"][..]),
        ("one,two\n1,2\n".to_owned(), &["no header", "search_ns"]),
        (format!("{header}\n"), &["no rows"]),
        (header.replace(",status", ""), &["line 1", "status"]),
        (format!("{header},m\n"), &["line 1", "twice"]),
        (with_row("dna,64,4,kmp,false"), &["line 4", "5 fields"]),
        (
            with_row("dna,64,four,kmp,false,scalar,ok,90"),
            &["line 4", "\"four\""],
        ),
        (
            with_row("dna,64,0,kmp,false,scalar,ok,90"),
            &["line 4", "m should"],
        ),
        (
            with_row("dna,64,4,kmp,false,scalar,fine,90"),
            &["line 4", "unsupported"],
        ),
        (
            with_row("dna,64,4,kmp,false,scalar,ok,0"),
            &["line 4", "search_ns"],
        ),
        (
            with_row("dna,64,4,kmp,false,scalar,ok,NaN"),
            &["line 4", "search_ns"],
        ),
        (
            with_row("dna,64,2,kmp,false,scalar,ok,80"),
            &["line 4", "line 2"],
        ),
    ] {
        folder.write("bad.csv", csv);
        folder.map("plot bad.csv").refuses(words);
    }
}
