//! `needlemap find -f FILE FILE`: the readers of patterns and of texts, and the output's columns.
#![no_main]

use needlemap::command::{Find, Format, Patterns, ReadOptions, Report, Syntax};
use needlemap_fuzz::file_of;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&flags, content)) = data.split_last() else {
        return;
    };
    let (file, bit) = (file_of(content), |i: u8| flags >> i & 1 == 1);
    let formats = [
        Some(Format::Fasta),
        Some(Format::Fastq),
        None,
        Some(Format::Bytes),
    ];
    let genome = file_of(b">g\nCCGATTACAGGTTGCAAGGC\n");
    let mut find = Find {
        patterns: Patterns::Files(vec![file.path().into()]),
        syntax: [Syntax::Hex, Syntax::Iupac, Syntax::Regex, Syntax::Literal]
            [usize::from(flags & 3)],
        files: vec![file.path().into(), genome.path().into()],
        index: None,
        reading: ReadOptions {
            format: formats[usize::from(flags >> 2 & 3)],
            ..ReadOptions::default()
        },
        algorithm: None,
        ignore_case: bit(4),
        both_strands: bit(5),
        mismatches: (bit(6) && flags & 3 != 2).then_some(1),
        exact_ends: [0, usize::from(flags & 3)],
        circular: bit(7),
        show_match: bit(4),
        report: Report::Matches,
        with_filename: false,
        count: false,
        max_count: Some(1000),
        json: false,
        threads: 1,
        explain: bit(6),
    };
    let mut out = Vec::new();
    let _ = find.run(&mut out, &|_| {});
    for line in String::from_utf8(out).unwrap().lines() {
        assert!(matches!(line.split('\t').count(), 4..=6), "{line:?}");
    }

    // What a filter prints, it prints again unchanged.
    (find.patterns, find.syntax) = (Patterns::One(b"GATTACA".into()), Syntax::Literal);
    (find.files, find.report) = (vec![file.path().into()], Report::OtherRecords);
    let (mut once, mut twice) = (Vec::new(), Vec::new());
    if find
        .run(&mut once, &|_| {})
        .is_ok_and(|it| it.found && !it.failed)
    {
        let filtered = file_of(&once);
        find.files = vec![filtered.path().into()];
        find.reading.format = Some(if once[0] == b'>' {
            Format::Fasta
        } else {
            Format::Fastq
        });
        let _ = find.run(&mut twice, &|_| {});
        assert!(once == twice || !once.is_ascii() || once.contains(&0));
    }
});
