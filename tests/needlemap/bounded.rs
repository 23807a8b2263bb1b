//! Searches that once took memory without bound, and inputs that cannot be served.

use std::os::unix::process::ExitStatusExt;

use crate::{Folder, G_FA, gzip};

/// The program aborts if it asks for more than 100 MB.
const CAPPED: &str = "ulimit -d 100000; needlemap find";

fn record(len: usize) -> Vec<u8> {
    [&b">r\n"[..], &b"A".repeat(len), b"\n"].concat()
}

#[test]
fn dense_matches_take_little_memory() {
    let neighbour = |i: usize| {
        format!(
            "{}{}{}\n",
            "A".repeat(i / 3),
            &"CGT"[i % 3..][..1],
            "A".repeat(19 - i / 3)
        )
    };
    let folder = Folder::with(&[("short.fa", &record(20_000)), ("long.fa", &record(200_000))]);
    folder.write("near", String::from_iter((0..60).map(neighbour)));
    folder.write(
        "runs",
        String::from_iter((10..210).map(|len| format!(">{len}\n{}\n", "A".repeat(len)))),
    );
    for (search, output) in [
        ("-c -m1 -k2 -f near long.fa", 1),
        ("-c -k1 -f near long.fa", 60 * 199_981),
        ("-c -a kmp -f runs short.fa", 200 * 20_001 - 21_900),
        ("-j2 -f runs short.fa | wc -l", 200 * 20_001 - 21_900),
    ] {
        assert_eq!(
            folder.shell(&format!("{CAPPED} {search}")).exits(0).stdout,
            format!("{output}\n"),
            "{search}"
        );
    }
    assert_eq!(
        folder
            .shell(&format!("{CAPPED} -v -c -f runs long.fa"))
            .exits(1)
            .stdout,
        "0\n"
    );
}

#[test]
fn an_index_is_asked_for_a_few_spellings_at_a_time() {
    let bases = needlemap::corpus::Corpus::Random(4)
        .text(1 << 20, 1)
        .unwrap();
    let bases = Vec::from_iter(bases.iter().map(|&it| b"ACGT"[it as usize]));
    let folder = Folder::with(&[("g.fa", &[b">g\n", &bases[..]].concat())]);
    folder.needlemap("index g.fa -o g.idx").exits(0);
    let ran = folder.shell(&format!("{CAPPED} -c --iupac NNNNNNNNNNN --index g.idx"));
    assert_eq!(ran.exits(0).stdout, format!("{}\n", bases.len() - 10));
}

#[test]
fn a_long_record_is_not_held_whole() {
    let folder = Folder::with(&[("r.fa", &record(110_000_000))]);
    for (search, output) in [
        (
            "-m1 --both-strands --regex '[AC]' r.fa",
            "r\t0\t1\t[AC]\t0\t+",
        ),
        ("-c -v --circular -j2 ACGT r.fa", "1"),
        ("-c -v --both-strands --regex 'CG+T' r.fa", "1"),
        ("--records AAA <r.fa | wc -c", "110000004"),
    ] {
        assert_eq!(
            folder
                .shell(&format!("{CAPPED} {search}"))
                .exits(0)
                .stdout
                .trim(),
            output,
            "{search}"
        );
    }
    folder
        .shell("export TMPDIR=missing; needlemap find --records AAA r.fa")
        .refuses(&["set TMPDIR"]);
}

#[test]
fn what_cannot_fit_is_refused_with_the_limit() {
    let folder = Folder::with(&[("g.fa", G_FA)]);
    let huge = |start: &[u8], line: &[u8]| {
        [
            gzip(start),
            gzip(&line.repeat((1 << 20) / line.len())).repeat(3000),
        ]
        .concat()
    };
    for (name, content, search) in [
        ("lines.gz", huge(b"", b"ACGT\n"), "-f lines.gz g.fa"),
        ("line.gz", huge(b"", b"A"), "-f line.gz g.fa"),
        (
            "record.gz",
            huge(b">p\n", b"ACGTACG\n"),
            "-f record.gz g.fa",
        ),
        ("read.gz", huge(b"@r\n", b"ACGT"), "-j2 ACGT read.gz"),
    ] {
        folder.write(name, content);
        folder
            .shell(&format!("ulimit -v 600000; needlemap find {search}"))
            .refuses(&[name, "73 MiB", "limit"]);
    }
}

#[test]
fn an_input_that_is_the_output_is_skipped() {
    let folder = Folder::with(&[("a.fa", G_FA)]);
    let output = || std::fs::read(folder.path("hits.fa")).unwrap();
    folder
        .shell("needlemap find --records GATTACA *.fa >hits.fa; ln hits.fa link")
        .exits(0);
    for inputs in ["*.fa", "a.fa link", "a.fa - <hits.fa"] {
        folder
            .shell(&format!(
                "needlemap find --records GATTACA {inputs} >hits.fa"
            ))
            .refuses(&["also the output"]);
        assert_eq!(output(), G_FA);
    }
    folder
        .shell("needlemap find -f hits.fa a.fa >>hits.fa")
        .refuses(&["also the output"]);
    assert_eq!(output(), G_FA);
    folder
        .shell("needlemap find GATTACA /dev/null >/dev/null")
        .exits(1);
}

/// The limit on a file's size raises a signal at a known moment: while the index is being written.
#[test]
fn an_interrupted_index_leaves_no_file() {
    let folder = Folder::with(&[("r.fa", &record(100_000))]);
    let script = "ulimit -c 0; ulimit -f 8; exec \"$0\" index r.fa -o r.idx --kind suffix-array";
    let status = folder
        .program("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_needlemap")])
        .status();
    assert_eq!(status.unwrap().signal(), Some(libc::SIGXFSZ));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}
