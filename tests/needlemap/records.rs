//! Circles, names, and printing whole records.

use crate::*;

#[test]
fn a_match_may_cross_the_origin_of_a_circle() {
    let folder = Folder::with(&[
        ("f", b">p\nTACACC\nGAT\n>tiny\nGAT\n>q\nGATTACA\n"),
        ("t", b"text"),
    ]);
    assert_eq!(folder.find("GATTACA f"), ["q 0 7 GATTACA 0 +"]);
    for flags in ["", "-j 2", "--iupac", "--regex"] {
        assert_eq!(
            folder.find(&format!("{flags} --circular GATTACA f")),
            ["p 6 13 GATTACA 0 +", "q 0 7 GATTACA 0 +"]
        );
        assert_eq!(
            folder.find(&format!("{flags} --circular --both-strands GTAATC f"))[0],
            "p 6 12 GTAATC 0 -"
        );
        // No match passes a base twice.
        folder
            .needlemap(&format!("find {flags} --circular GATG f"))
            .exits(1);
    }
    folder
        .needlemap("find --circular x t")
        .refuses(&["--circular", "plain text"]);
}

#[test]
fn records_are_filtered() {
    let fastq = "@a x\r\nccgaUUac\r\nagaTTACA\r\n+a\r\n@IIIIIII\r\n+IIIIIII\r\n\r\n@b\nGG\n+\nII\n@none\n\n+\n\n";
    let folder = Folder::with(&[
        ("q", fastq.as_bytes()),
        ("a", b">a x\nGAT\n; note\nTACA\n>b\nGG"),
        ("empty", b""),
    ]);
    let records = |args: &str| {
        folder
            .needlemap(&format!("find GATTACA {args}"))
            .exits(0)
            .stdout
    };
    assert_eq!(
        records("--records q"),
        "@a x\nccgaUUacagaTTACA\n+\n@IIIIIII+IIIIIII\n"
    );
    assert_eq!(records("-v q empty"), "@b\nGG\n+\nII\n@none\n\n+\n\n");
    assert_eq!(records("--records -H a"), ">a x file=a\nGAT\nTACA\n");
    assert_eq!(records("-v a"), ">b\nGG\n");
    assert_eq!(records("-c --records q"), "1\n");
}

#[test]
fn every_record_is_printed_once_by_one_of_the_two_filters() {
    let (records, fasta) = genome();
    let folder = Folder::with(&[("f", &fasta.repeat(3))]);
    let has_match = |record: &&Vec<u8>| record.windows(4).any(|it| it == b"GATC");
    let with = 3 * records.iter().filter(has_match).count();
    for threads in [1, 3] {
        let [kept, rest] = ["--records", "-v"].map(|it| {
            folder
                .needlemap(&format!("find -j {threads} {it} GATC f"))
                .stdout
        });
        assert_eq!(
            (kept.matches('>').count(), kept.len() + rest.len()),
            (with, 3 * fasta.len())
        );
        let first = folder
            .needlemap(&format!("find -j {threads} --records -m 700 GATC f"))
            .stdout;
        assert!(first.matches('>').count() == 700 && kept[first.len()..].starts_with('>'));
    }
}

#[test]
fn the_file_is_named_on_request() {
    let folder = Folder::with(&[("g", G_FA)]);
    assert_eq!(folder.find("-H GATTACA g"), ["g 2 9 GATTACA 0 + g"]);
    assert!(folder.find("-H --json GATTACA g")[0].ends_with(r#""strand":"+","file":"g"}"#));
}

#[test]
fn no_id_or_name_breaks_bed() {
    let long = "é".repeat(150);
    let fasta = format!(">\nAC\n>#1\nAC\n>track\nAC\n>{long}1\nAC\n>{long}2\nAC\n");
    let folder = Folder::with(&[
        ("f", fasta.as_bytes()),
        ("p", format!(">{long}\nAC\n").as_bytes()),
    ]);
    let lines = folder.find("-f p f");
    let ids: Vec<_> = lines
        .iter()
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    assert_eq!(ids[..3], ["unnamed", "_#1", "_track"]);
    assert_ne!(ids[3], ids[4]);
    assert!(
        lines
            .iter()
            .flat_map(|line| line.split(' '))
            .all(|field| (1..=255).contains(&field.len()))
    );
    assert!(folder.find("--json -f p f")[3].contains(&format!("\"{long}1\"")));
}
