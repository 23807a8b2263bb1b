//! Records that span many batches give what a search of each as a whole gives.

use needlemap::corpus::Corpus;
use needlemap::{MismatchFinder, RegexFinder};

use crate::Folder;

/// Longer than a batch of any kind, and shorter than the patterns.
fn records() -> Vec<Vec<u8>> {
    let mut bases = &Corpus::Random(4).text(3 << 20, 7).unwrap()[..];
    let next = |len| {
        Vec::from_iter(
            bases
                .split_off(..len)
                .unwrap()
                .iter()
                .map(|&it| b"ACGT"[it as usize]),
        )
    };
    let mut records = Vec::from_iter([2_300_000, 3, 300_000, 40].map(next));
    // A match across the origin, and a long record with none.
    records[0][..4].copy_from_slice(b"TACA");
    records[0].extend(b"GAT");
    records.push(b"C".repeat(600_000));
    records
}

fn fasta(records: &[(usize, &Vec<u8>)], width: usize) -> String {
    let record = |(i, bases): &(usize, &Vec<u8>)| {
        let lines = bases
            .chunks(width)
            .map(|line| format!("{}\n", str::from_utf8(line).unwrap()));
        format!(">r{i}\n{}", String::from_iter(lines))
    };
    records.iter().map(record).collect()
}

fn other_strand(bases: &[u8]) -> Vec<u8> {
    Vec::from_iter(
        bases
            .iter()
            .rev()
            .map(|base| b"TGCA"[b"ACGT".iter().position(|it| it == base).unwrap()]),
    )
}

/// The start and the end of each match in a text.
type Search<'a> = &'a dyn Fn(&[u8]) -> Vec<(usize, usize)>;

/// The end, the start, the strand and the text of each match on both strands.
fn expected(record: &[u8], is_circular: bool, search: Search) -> Vec<(usize, usize, char, String)> {
    let text = [
        record,
        &record[..if is_circular { record.len() - 1 } else { 0 }],
    ]
    .concat();
    let (other, n) = (other_strand(&text), text.len());
    let shown = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    let forward = search(&text)
        .into_iter()
        .map(|(start, end)| (end, start, '+', shown(&text[start..end])));
    let reverse = search(&other)
        .into_iter()
        .map(|(start, end)| (n - start, n - end, '-', shown(&other[start..end])));
    let mut all = Vec::from_iter(
        forward
            .chain(reverse)
            .filter(|it| it.1 < record.len() && it.0 - it.1 <= record.len()),
    );
    all.sort();
    all
}

fn check(flags: &str, search: Search) {
    let (records, folder) = (records(), Folder::new());
    let numbered = Vec::from_iter(records.iter().enumerate());
    for (circular, threads, width) in [
        ("", 1, usize::MAX),
        ("--circular", 1, 61),
        ("--circular", 3, usize::MAX),
        ("", 2, 61),
    ] {
        folder.write("r.fa", fasta(&numbered, width));
        let run = |more: &str| {
            folder.find(&format!(
                "{flags} --both-strands {circular} -j{threads} {more} r.fa"
            ))
        };
        let matches = Vec::from_iter(
            records
                .iter()
                .map(|it| expected(it, !circular.is_empty(), search)),
        );
        let lines = matches.iter().enumerate().flat_map(|(i, own)| {
            own.iter().map(move |(end, start, strand, text)| {
                format!("r{i} {start} {end} {strand} {text}")
            })
        });
        let columns = |line: &String| {
            let columns = Vec::from_iter(line.split(' '));
            [&columns[..3], &columns[5..]].concat().join(" ")
        };
        let (lines, context) = (
            Vec::from_iter(lines),
            format!("{flags} {circular} -j{threads}"),
        );
        assert!(
            lines.len() > 100 && Vec::from_iter(run("--show-match").iter().map(columns)) == lines,
            "{context}"
        );
        assert_eq!(
            Vec::from_iter(run("--show-match -m70").iter().map(columns)),
            lines[..70],
            "{context}"
        );
        let counts = matches
            .iter()
            .enumerate()
            .map(|(i, own)| format!("r{i} {}", own.len()));
        assert_eq!(
            run("--count-by record"),
            Vec::from_iter(counts),
            "{context}"
        );
        for (flag, has_match) in [("--records", true), ("-v", false)] {
            let chosen = Vec::from_iter(
                numbered
                    .iter()
                    .copied()
                    .filter(|it| matches[it.0].is_empty() != has_match),
            );
            assert!(
                run(flag).join("\n") + "\n" == fasta(&chosen, width),
                "{flag} {context}"
            );
            assert_eq!(
                run(&format!("-c {flag}")),
                [chosen.len().to_string()],
                "{flag} {context}"
            );
        }
    }
}

fn check_expression(expression: &str) {
    let finder = RegexFinder::new(expression).unwrap();
    check(&format!("--regex {expression}"), &|text| {
        finder
            .find_iter(text)
            .map(|it| (it.start, it.end))
            .collect()
    });
}

#[test]
fn a_literal() {
    check("GATTACA", &|text| {
        Vec::from_iter(
            (7..=text.len())
                .map(|end| (end - 7, end))
                .filter(|it| &text[it.0..it.1] == b"GATTACA"),
        )
    });
}

#[test]
fn mismatches_with_an_exact_end() {
    let finder = MismatchFinder::new("GATTACA", 1).unwrap();
    check("-k1 --exact-end 2 GATTACA", &|text| {
        let all = finder.find_iter(text).map(|it| (it.start(), it.end()));
        all.filter(|it| text[..it.1].ends_with(b"CA")).collect()
    });
}

#[test]
fn an_expression_of_bounded_length() {
    // The matches cover most of the text, so they lie across the cuts.
    check_expression("A[ACGT]{1,200}GATT");
}

#[test]
fn an_expression_of_any_length() {
    check_expression("[AC]*GATT+ACA");
}

#[test]
fn a_record_that_a_fault_cuts_short_is_not_printed() {
    let whole = crate::gzip(&[b">a\nGATTACA\n>b\nGATTACA", &records()[0][..]].concat());
    let folder = Folder::with(&[("cut.gz", &whole[..whole.len() / 2])]);
    for (flag, output) in [
        ("--records", ">a\nGATTACA\n"),
        ("--count-by record", "a\t1\n"),
        ("--count-by pattern", ""),
    ] {
        assert_eq!(
            folder
                .needlemap(&format!("find {flag} GATTACA cut.gz"))
                .exits(2)
                .stdout,
            output
        );
    }
}

#[test]
fn an_expression_keeps_its_matches_before_a_fault() {
    let whole = crate::gzip(&[b">a\n", &records()[0][..]].concat());
    let folder = Folder::with(&[("cut.gz", &whole[..whole.len() / 2])]);
    let lines = |expression| {
        folder
            .needlemap(&format!("find --regex {expression} cut.gz"))
            .exits(2)
            .stdout
            .lines()
            .count()
    };
    assert!(lines("GATTA+") > lines("GATTA") && lines("GATTA") > 100);
}

#[test]
fn what_a_record_is_made_of_does_not_change_at_a_cut() {
    let protein = [
        &b">n\n"[..],
        &b"GATC".repeat(20_000),
        b"\n>p\n",
        &b"MEEPQ".repeat(99),
        &b"ACCA".repeat(700_000),
    ]
    .concat();
    let folder = Folder::with(&[
        ("protein", &protein),
        ("rna", &[&b">r\nU"[..], &b"ACG".repeat(900_000)].concat()),
    ]);
    for threads in [1, 2] {
        let count = |search| {
            folder
                .needlemap(&format!("find -c --both-strands -j{threads} {search}"))
                .stdout
        };
        assert_eq!(count("TGGT protein"), "0\n");
        assert_eq!(count("--distinct-u --regex CGU rna"), "900000\n");
    }
}

#[test]
fn a_long_plain_text_shows_its_matches() {
    let text = format!("{}whaaale", ".".repeat(1 << 20)).repeat(20);
    let lines = Folder::with(&[("t", text.as_bytes())]).find("--show-match --regex wha+le t");
    assert!(lines.len() == 20 && lines.iter().all(|line| line.ends_with(" whaaale")));
}
