//! Every hint leads somewhere: each test gets a message, and then does as it says.
#![cfg(unix)]

use crate::{Folder, G_FA, gzip};

fn folder() -> Folder {
    Folder::with(&[
        ("g.fa", G_FA),
        ("named.fa", b">plasmid pUC19\nACGTACGT\n"),
        ("gaps.fa", b">g\nCCGAT--TACAGG\n"),
        (
            "protein.fa",
            b">p\nMEEPQSDPSVEPPLSQETFSDLWKLLPENNVLGATTACA\n",
        ),
        (
            "mixed.fa",
            b">p\nMEEPQSDPSVEPPLSQETFSDLWKLLPENNVL\n>r\nGAUUACA\n",
        ),
        (
            "remark.fa",
            format!(">g\n{}GATTACA # mine\n", "GATTACA\n".repeat(9999)).as_bytes(),
        ),
        ("both.fa", b">g\nGATTACA\n@r\nGATTACA\n+\nIIIIIII\n"),
        ("cr.fa", b">g\rGATT\rACA\r"),
        ("bases", b"ccgat\ntacagg\n"),
        ("text", "Élan, a whale\r\nand a cafe\u{301}\r\n".as_bytes()),
        ("composed", "caf\u{e9}".as_bytes()),
        ("latin1", b"caf\xe9"),
        ("binary", b"\0\0\0caf\xe9\0"),
        ("packed.gz", &gzip(b"whale")),
        ("primers", b"GATTACA\n"),
        ("header.csv", b"name,sequence\r\n"),
    ])
}

/// A line of the shell, words of its message, and a line that follows the advice and finds a match.
fn follow(cases: &[[&str; 3]]) {
    for [line, advice, followed] in cases {
        let (folder, expand) = (folder(), |line: &str| {
            line.replace("FIND", "needlemap find")
        });
        let said = folder.shell(&expand(line)).stderr;
        assert!(said.contains(advice), "{line}: {said}");
        let ran = folder.shell(&expand(followed));
        assert!(
            ran.code == 0 && !ran.stdout.is_empty(),
            "{followed}: {}",
            ran.stderr
        );
    }
}

#[test]
fn about_a_pattern() {
    follow(&[
        [
            "FIND --regex 'GATN{3}AGG' g.fa",
            "'GAT[ACGT]{3}AGG'",
            "FIND --regex 'GAT[ACGT]{3}AGG' g.fa | grep '2.11'",
        ],
        [
            "FIND --regex 'GA[YG]TR' g.fa",
            "'GA[CTG]T[AG]'",
            "FIND --regex 'GA[CTG]T[AG]' g.fa",
        ],
        [
            "FIND GATNACA g.fa",
            "with --iupac",
            "FIND --iupac GATNACA g.fa",
        ],
        [
            "FIND -k1 GAYTACA g.fa",
            "uses up a mismatch",
            "FIND -k1 --iupac GAYTACT g.fa",
        ],
        [
            "FIND ^CCGATT g.fa",
            "anchors are not supported; leave them out",
            "FIND CCGATT g.fa",
        ],
        [
            "FIND 'whale$' text",
            "anchors are not supported",
            "FIND whale text",
        ],
        [
            "FIND GAT.ACA g.fa",
            "use --regex",
            "FIND --regex GAT.ACA g.fa",
        ],
        ["FIND 'whale ' text", "remove it", "FIND whale text"],
        [
            "FIND primers g.fa",
            "put -f before it",
            "FIND -f primers g.fa",
        ],
        ["FIND GATTAC@ g.fa", "correct it", "FIND GATTACA g.fa"],
        [
            "FIND pUC19 named.fa",
            "use --format text to",
            "FIND --format text pUC19 named.fa",
        ],
        [
            "FIND --records pUC19 named.fa",
            "--format text, without --records",
            "FIND --format text pUC19 named.fa",
        ],
        [
            "FIND caf\u{e9} text",
            r"--regex 'cafe\u{301}'",
            r"FIND --regex 'cafe\u{301}' text",
        ],
        [
            "FIND cafe\u{301} composed",
            r"--regex 'caf\u{e9}'",
            r"FIND --regex 'caf\u{e9}' composed",
        ],
        [
            "FIND -i élan text",
            "with --regex",
            "FIND -i --regex élan text",
        ],
        [
            "FIND --regex 'A.+?G' g.fa",
            "write [^G]+G",
            "FIND --regex 'A[^G]+G' g.fa",
        ],
        [
            "FIND --regex 'A*' g.fa",
            "+ in place of *",
            "FIND --regex 'A+' g.fa",
        ],
        [
            r#"FIND --regex "$(printf 'caf\351')" latin1"#,
            r"(?-u:\xE9)",
            r"FIND --regex 'caf(?-u:\xE9)' latin1",
        ],
        ["FIND --hex 6 text", "two digits", "FIND --hex 0d0a text"],
        [
            "FIND -f header.csv g.fa",
            "no rows; put a name and a sequence",
            "echo a,GATTACA >>header.csv; FIND -f header.csv g.fa",
        ],
        [
            "FIND -f /dev/null g.fa",
            "one on each line",
            "FIND -f primers g.fa",
        ],
        [
            "FIND 'GATTACAGGTT CCGATTACAGG' g.fa",
            "each on a line",
            "printf 'GATTACAGGTT\nCCGATTACAGG' | FIND -f - g.fa",
        ],
        [
            r#"printf '>%0300d\nGATT' 0 >long; FIND -f long g.fa"#,
            "--json prints them whole",
            r"printf '>%0300d\nGATT' 0 | FIND --json -f - g.fa | grep '0\{300\}'",
        ],
    ]);
}

#[test]
fn about_a_file() {
    follow(&[
        [
            "FIND caf\u{e9} latin1",
            "--encoding latin1",
            "FIND --encoding latin1 caf\u{e9} latin1",
        ],
        [
            "FIND caf\u{e9} binary",
            "--format bytes with --hex",
            "FIND --format bytes --hex 636166e9 binary",
        ],
        [
            "FIND --hex 1f8b packed.gz",
            "--format bytes",
            "FIND --format bytes --hex 1f8b packed.gz",
        ],
        [
            "FIND GATTACA bases",
            "first line >name",
            "{ echo '>name'; cat bases; } | FIND GATTACA",
        ],
        [
            "FIND GATTACA gaps.fa",
            "remove them",
            "tr -d - <gaps.fa | FIND GATTACA",
        ],
        [
            "FIND GATTACA mixed.fa",
            "--seq-type nucleotide",
            "FIND --seq-type nucleotide GATTACA mixed.fa",
        ],
        [
            "FIND GATTACA remark.fa",
            "--format text",
            "FIND --format text GATTACA remark.fa",
        ],
        [
            "FIND GATTACA both.fa",
            "files of their own",
            "sed 1,2d both.fa | FIND GATTACA",
        ],
        [
            "FIND GATTACA cr.fa",
            r"tr '\r' '\n'",
            r"tr '\r' '\n' <cr.fa | FIND GATTACA",
        ],
        ["FIND GATTACA .", "name a file in it", "FIND GATTACA ./g.fa"],
        [
            "FIND whale text out >out",
            "not among the inputs",
            "FIND whale text >out; cat out",
        ],
        [
            "FIND --index g.fa GATT",
            "`needlemap index`",
            "needlemap index g.fa -o i && FIND --index i GATT",
        ],
        [
            "needlemap index g.fa -o g.fa",
            "name another file",
            "needlemap index g.fa -o i && FIND --index i GATT",
        ],
    ]);
}

#[test]
fn about_flags() {
    follow(&[
        [
            "FIND --circular --regex 'C.*CCC' g.fa",
            "bound its repeats",
            "FIND --circular --regex 'C.{0,9}CCC' g.fa",
        ],
        [
            "FIND --both-strands GATTACA protein.fa",
            "drop --both-strands",
            "FIND GATTACA protein.fa",
        ],
        [
            "FIND --both-strands TGTAATC protein.fa",
            "add --seq-type nucleotide",
            "FIND --both-strands --seq-type nucleotide TGTAATC protein.fa",
        ],
        [
            "FIND --iupac MEEP protein.fa",
            "use --regex in its place",
            "FIND --regex MEEP protein.fa",
        ],
        [
            "FIND --iupac -a kmp GATN g.fa",
            "shift-and can",
            "FIND --iupac -a shift-and GATN g.fa",
        ],
        [
            "FIND -k1 --regex 'GAT[CT]ACT' g.fa",
            "--iupac gives classes",
            "FIND -k1 --iupac GATYACT g.fa",
        ],
        [
            "FIND -k1 --index i GATTACT",
            "search the file itself",
            "FIND -k1 GATTACT g.fa",
        ],
        [
            "FIND --exact-end 2 GATTACA g.fa",
            "need --mismatches",
            "FIND --mismatches 1 --exact-end 2 CATTACA g.fa",
        ],
    ]);
}

#[test]
fn a_message_speaks_of_the_flag_that_was_given() {
    let said = folder().needlemap("find -v whale text").exits(2).stderr;
    assert!(said.contains("-v needs") && !said.contains("--"), "{said}");
}

#[test]
fn a_text_in_one_form_gets_no_hint_about_the_other() {
    assert_eq!(
        folder().needlemap("find th\u{e9} composed").exits(1).stderr,
        ""
    );
}
