//! What an algorithm for search with mismatches implements.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::pattern::MismatchPattern;
use crate::search::Error;
use crate::simd::Backend;

/// The largest tables that an algorithm may build.
const MAX_TABLE_MIB: u64 = 1024;

/// A window with few enough mismatches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NearHit {
    pub(super) start: usize,
    /// 0 unless several patterns are sought at once.
    pub(super) pattern: u32,
    pub(super) mismatches: u32,
}

impl NearHit {
    #[inline(always)]
    pub(super) fn new(start: usize, mismatches: usize) -> Self {
        Self {
            start,
            pattern: 0,
            mismatches: mismatches as u32,
        }
    }
}

pub(crate) trait MismatchSearcher: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Fills `out`, which is empty, with every match in ascending order. The text is no shorter than
    /// the pattern.
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>);

    fn heap_bytes(&self) -> usize;

    /// How it searches, in words, where that is not all in the algorithm's name.
    fn describe(&self) -> Option<String> {
        None
    }
}

pub(crate) type BuiltSearcher = Result<Box<dyn MismatchSearcher>, Error>;

/// Builds an algorithm's tables.
pub(crate) type MismatchConstructor = fn(&MismatchPattern, Backend) -> BuiltSearcher;

/// Refuses `rows` of so many 64-bit words if they would pass the limit.
pub(super) fn check_table(algorithm: &str, rows: usize, words: usize) -> Result<(), Error> {
    match (rows as u64 * words as u64 * 8).div_ceil(1 << 20) {
        ..=MAX_TABLE_MIB => Ok(()),
        mib => Err(Error::PatternTooLarge {
            limit: format!("{algorithm} would need {mib} MiB, and takes at most {MAX_TABLE_MIB}"),
        }),
    }
}
