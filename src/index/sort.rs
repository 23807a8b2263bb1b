//! Sorting the suffixes, by libsais, and their longest common prefixes.

use libsais::SuffixArrayConstruction;

use super::{Error, memory};
use crate::search::common_prefix;

/// The longest text that libsais sorts in 32-bit numbers, which are signed.
pub(crate) const MAX_NARROW_LEN: usize = i32::MAX as usize - 1;

/// The starts of the non-empty suffixes, in dictionary order.
pub(super) enum SuffixOrder {
    Narrow(Vec<i32>),
    Wide(Vec<i64>),
}

impl SuffixOrder {
    pub(super) fn of(text: &[u8]) -> Result<Self, Error> {
        Self::with_width(text, text.len() > MAX_NARROW_LEN)
    }

    fn with_width(text: &[u8], wide: bool) -> Result<Self, Error> {
        macro_rules! sort {
            () => {{
                let mut starts = memory::filled(0, text.len())?;
                if text.len() > 1 {
                    let sorting =
                        SuffixArrayConstruction::for_text(text).in_borrowed_buffer(&mut starts);
                    // Its arguments are valid, so it can fail only for its own small tables.
                    sorting
                        .single_threaded()
                        .run()
                        .map_err(|_| Error::OutOfMemory { bytes: text.len() })?;
                }
                starts
            }};
        }
        Ok(if wide {
            Self::Wide(sort!())
        } else {
            Self::Narrow(sort!())
        })
    }

    #[inline(always)]
    pub(super) fn get(&self, rank: usize) -> Option<usize> {
        match self {
            Self::Narrow(starts) => starts.get(rank).map(|&start| start as usize),
            Self::Wide(starts) => starts.get(rank).map(|&start| start as usize),
        }
    }

    pub(super) fn into_vec(self) -> Result<Vec<u32>, Error> {
        match self {
            // Done in place.
            Self::Narrow(starts) => Ok(starts.into_iter().map(i32::cast_unsigned).collect()),
            Self::Wide(starts) => {
                let mut narrow = memory::large(starts.len())?;
                narrow.extend(starts.iter().map(|&start| start as u32));
                Ok(narrow)
            }
        }
    }
}

/// For each suffix in order, the length of the prefix that it shares with the one before.
///
/// The suffixes are visited by start, where that length falls by at most one from each to the next,
/// so the time is O(n). Kasai and others (2001); Kärkkäinen, Manzini and Puglisi (2009).
pub(super) fn lcp(text: &[u8], suffixes: &[u32]) -> Result<Vec<u32>, Error> {
    // Each suffix's predecessor, which is then replaced by the length shared with it.
    let mut by_start = memory::filled(text.len() as u32, text.len())?;
    suffixes
        .windows(2)
        .for_each(|pair| by_start[pair[1] as usize] = pair[0]);
    let mut shared = 0;
    for (start, entry) in by_start.iter_mut().enumerate() {
        let (this, before) = (&text[start..], &text[*entry as usize..]);
        let most = this.len().min(before.len());
        shared = most.min(shared);
        shared += common_prefix(&this[shared..most], &before[shared..most]);
        *entry = shared as u32;
        shared = shared.saturating_sub(1);
    }
    let mut lengths = memory::large(text.len())?;
    lengths.extend(suffixes.iter().map(|&start| by_start[start as usize]));
    Ok(lengths)
}

#[test]
fn the_order_for_texts_past_two_gibibytes_is_the_same() {
    let sorted = SuffixOrder::with_width(b"mississippi", true).unwrap();
    assert_eq!((sorted.get(2), sorted.get(11)), (Some(4), None));
    assert_eq!(
        sorted.into_vec().unwrap(),
        [10, 7, 4, 1, 0, 9, 8, 6, 3, 5, 2]
    );
}
