//! A results CSV is refused, or can be ranked, compared, drawn and written back.
#![no_main]

use needlemap::harness::internals::{Comparison, Markup};
use needlemap::harness::{Metric, Results};
use needlemap::report;
use needlemap_fuzz::file_of;

/// Drawing takes a thousand times as long as the rest, so only one input in this many is drawn.
const DRAWN: u32 = 256;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(results) = Results::read(file_of(data).path()) else {
        return;
    };
    report::winners_table(&results, Metric::Time);
    if let Ok(comparison) = Comparison::new(&results, &results, 10.0) {
        comparison.print(Markup::Markdown);
    }
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.csv");
    results.write(&copy).unwrap();
    assert_eq!(
        Results::read(copy).unwrap().records.len(),
        results.records.len()
    );
    if crc32fast::hash(data).is_multiple_of(DRAWN) {
        let _ = report::draw(&results, folder.path(), Metric::Time);
    }
});
