//! `needlemap index`, and `find --index`.

use crate::*;

#[test]
fn an_index_gives_the_lines_of_a_scan() {
    let (records, fasta) = genome();
    let read = |i: usize| {
        format!(
            "@read{i}\n{}\n+\n{}\n",
            records[0][9000 * i..][..30].escape_ascii(),
            "I".repeat(30)
        )
    };
    let reads: String = (0..50).map(read).collect();
    let book = Corpus::English.text(100_000, 1).unwrap();
    let folder = Folder::with(&[
        ("g", &fasta),
        ("reads", &gzip(reads.as_bytes())),
        ("book", &book),
    ]);
    let searches = [
        (
            "g",
            &[
                "--both-strands -f reads",
                "acgtac",
                "--iupac --both-strands GGNNRYCC",
                "-c TTT",
                "-m 3 --json ACGT",
            ][..],
        ),
        ("book", &["the", "-i THE"]),
    ];
    for flags in [
        "",
        "--kind suffix-array",
        "--sample-rate 4 --checkpoint-rate 128",
    ] {
        for (file, searches) in searches {
            folder
                .needlemap(&format!("index {file} -o idx {flags}"))
                .exits(0);
            for search in searches {
                assert_eq!(
                    folder.find(&format!("{search} --index idx")),
                    folder.find(&format!("{search} {file}")),
                    "{search}"
                );
            }
        }
    }
    folder.needlemap("find --index idx qqqqqq").exits(1);
}

#[test]
fn a_stored_index_keeps_its_names_and_its_strands() {
    let folder = Folder::with(&[("idx", include_bytes!("../index/samples/v1-fm-index.idx"))]);
    assert_eq!(
        folder.find("--index idx gattaca"),
        ["plasmid 40 47 gattaca 0 +"]
    );
}

#[test]
fn a_failure_loses_nothing() {
    let folder = Folder::with(&[
        ("g", b">r\nACGT\n"),
        ("cut", &gzip(b">r\nACGT\n")[..20]),
        ("empty", b""),
    ]);
    folder.needlemap("index g -o idx").exits(0);
    folder.needlemap("index cut -o idx").refuses(&["cut off"]);
    folder.needlemap("index empty -o idx").refuses(&["nothing"]);
    folder
        .needlemap("index g -o idx --sample-rate 0")
        .refuses(&["sample rate"]);
    folder
        .needlemap("index g -o ./g")
        .refuses(&["would replace"]);
    folder.needlemap("index g -o no/idx").refuses(&["no/idx"]);
    folder
        .needlemap("find --index g CG")
        .refuses(&["not a needlemap index"]);
    folder
        .needlemap("find --index idx CG g")
        .refuses(&["--index"]);
    assert_eq!(folder.find("--index idx CG"), folder.find("CG g"));
}
