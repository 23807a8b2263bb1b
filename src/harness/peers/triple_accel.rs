//! triple_accel's search by Hamming distance, which rust-bio's distances are built on.

use triple_accel::SearchType;
use triple_accel::hamming::hamming_search_simd_with_opts;

use crate::harness::measure::{Contender, Prepared, Scanner, Tally};

pub(super) fn contender() -> Contender {
    Contender::with("triple-accel", |task| {
        // It pads with zero bytes, and panics if the text has one.
        let k = u32::try_from(task.k)
            .ok()
            .filter(|_| memchr::memchr(0, task.text).is_none())?;
        Prepared::by(|| Some(Hamming(task.patterns[0].to_vec(), k)))
    })
    .peer(option_env!("NEEDLEMAP_TRIPLE_ACCEL_VERSION").unwrap_or("unknown"))
}

struct Hamming(Vec<u8>, u32);

impl Scanner for Hamming {
    fn find_all(&mut self, text: &[u8]) -> Tally {
        let mut tally = Tally::default();
        for found in hamming_search_simd_with_opts(&self.0, text, self.1, SearchType::All) {
            tally.push_approximate(found.start, found.k as usize);
        }
        tally
    }

    fn find(&mut self, text: &[u8]) -> Option<usize> {
        Some(
            hamming_search_simd_with_opts(&self.0, text, self.1, SearchType::All)
                .next()?
                .end,
        )
    }

    fn memory_bytes(&self) -> Option<usize> {
        None
    }
}
