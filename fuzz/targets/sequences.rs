//! Unpacking, decoding and parsing a file, with no search to slow the fuzzer down.
#![no_main]

use needlemap::input::read_records;
use needlemap_fuzz::file_of;

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let Ok(text) = read_records(file_of(content).path(), 1 << 20, true) else {
        return;
    };
    assert!(text.records.is_sorted_by(|a, b| a.end <= b.start));
    if text.seq_type.is_some() {
        assert!(
            text.bytes
                .iter()
                .all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_lowercase())
        );
        assert_eq!(
            text.records.iter().map(|it| it.len()).sum::<usize>(),
            text.bytes.len()
        );
    }
});
