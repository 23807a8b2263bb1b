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

#[test]
fn many_reads_come_in_the_order_of_a_scan() {
    let (records, fasta) = genome();
    let name = "n".repeat(200);
    let read = |i: usize| {
        format!(
            ">{name}{i}\n{}\n",
            records[0][i * 7919 % 600_000..][..24].escape_ascii()
        )
    };
    // They make several groups, and more matches than are sorted in memory.
    let reads: String = (0..40_000).map(read).collect();
    let folder = Folder::with(&[("g", &fasta), ("reads", reads.as_bytes())]);
    folder.needlemap("index g -o idx").exits(0);
    assert!(
        folder.find("--both-strands -f reads --index idx")
            == folder.find("--both-strands -f reads g")
    );
}

#[test]
#[cfg(unix)]
fn saving_over_a_link_keeps_the_link_and_the_mode() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("g", G_FA), ("store/old", b"")]);
    fs::set_permissions(folder.path("store/old"), PermissionsExt::from_mode(0o640)).unwrap();
    for target in ["store/old", "store/new"] {
        let link = target.replace('/', "-");
        symlink(target, folder.path(&link)).unwrap();
        folder.needlemap(&format!("index g -o {link}")).exits(0);
        assert!(folder.path(&link).is_symlink());
        assert_eq!(folder.find(&format!("-c GATTACA --index {target}")), ["1"]);
    }
    assert_eq!(
        folder
            .path("store/old")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_text_that_is_too_large_is_named_before_it_is_read() {
    let folder = Folder::new();
    for (len, words) in [
        (200 << 20, "needs at least"),
        (5 << 30, "at most 4294967294"),
    ] {
        std::fs::File::create(folder.path("sparse"))
            .unwrap()
            .set_len(len)
            .unwrap();
        let script = format!(
            "ulimit -v 500000 && exec {} index sparse -o idx",
            env!("CARGO_BIN_EXE_needlemap")
        );
        let ran = Ran::of(folder.program("sh").args(["-c", &script])).exits(2);
        assert!(
            ran.stderr.lines().next().unwrap().contains(words),
            "{}",
            ran.stderr
        );
    }
}
