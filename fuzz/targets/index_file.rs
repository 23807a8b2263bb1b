//! An index file is refused or answers without a panic, even if its checksum is forged.
#![no_main]

use needlemap_fuzz::file_of;

const HEADER_LEN: usize = 24;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut forged = data.to_vec();
    if let Some(body) = data.get(HEADER_LEN..) {
        forged[12..16].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        forged[16..24].copy_from_slice(&(body.len() as u64).to_le_bytes());
    }
    let Ok(index) = needlemap::index::load(file_of(&forged).path()) else {
        return;
    };
    for query in ["A", "C", "N", "\0", "GAT", "TTACA", "NNA", "ACGTACGTACGT"] {
        let query = query.as_bytes();
        index.count(query).unwrap();
        index.last(query).unwrap();
        for position in index.all(query).unwrap() {
            index.record_name(position.record).unwrap();
        }
    }
});
