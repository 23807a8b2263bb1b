//! Counts the mismatches of each window, and gives up at the first one too many.
//!
//! O(nm) at worst, and O(nk) on random text.

use super::pattern::MismatchPattern;
use super::searcher::{BuiltSearcher, MismatchSearcher, NearHit};
use crate::simd::Backend;

struct NaiveCount;

#[inline]
pub(super) fn build(_: &MismatchPattern, _: Backend) -> BuiltSearcher {
    Ok(Box::new(NaiveCount))
}

impl MismatchSearcher for NaiveCount {
    #[inline]
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>) {
        'windows: for (start, window) in text.windows(pattern.len()).enumerate() {
            let mut mismatches = 0;
            for (at, &byte) in window.iter().enumerate() {
                mismatches += usize::from(!pattern.accepts(at, byte));
                if mismatches > pattern.k {
                    continue 'windows;
                }
            }
            out.push(NearHit::new(start, mismatches));
        }
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}
