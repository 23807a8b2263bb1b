//! Wu-Manber: Horspool's shift for a set, looked up by the hash of the window's last few bytes.
//!
//! With many patterns every single byte is near the end of one, so the shift goes by a *block* of
//! bytes. A shift of 0 means that the block ends some pattern. Wu and Manber (1994).

use super::filtered::{Filter, Filtered};
use super::gram::Gram;
use super::statistics::GramStatistics;
use super::suffixes::SuffixTable;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::{Chunk, Shared};
use crate::search::Error;
use crate::simd::Backend;

/// Shifts are bytes.
const MAX_WINDOW: usize = 255;
/// A block is long enough when one in this many belongs to a pattern.
const BLOCK_ODDS: f32 = 8.0;
const SLOTS_PER_BLOCK: usize = 8;
const SLOTS: (usize, usize) = (1 << 12, 1 << 20);

pub(in crate::multi) fn build(group: LiteralGroup<'_>, _: Backend) -> Result<Shared, Error> {
    let (window, statistics) = (group.shortest().min(MAX_WINDOW), GramStatistics::of(group));
    let blocks = group.len().saturating_mul(window);
    let longest = window.min(16).min((3 * window).div_ceil(4));
    let is_rare = |&len: &usize| BLOCK_ODDS * blocks as f32 * statistics.collision(len) < 1.0;
    let block = Gram::new(
        (1..longest).find(is_rare).unwrap_or(longest),
        group.patterns.ignore_case,
    );

    let farthest = window - block.len();
    let slots = blocks
        .saturating_mul(SLOTS_PER_BLOCK)
        .clamp(SLOTS.0, SLOTS.1)
        .next_power_of_two();
    let mut shifts = vec![farthest as u8 + 1; slots];
    for pattern in group.iter() {
        for distance in 0..=farthest {
            let slot = block.of_end(&pattern[..pattern.len() - distance]) as usize % slots;
            shifts[slot] = shifts[slot].min(distance as u8);
        }
    }
    let wu_manber = WuManber {
        block,
        window,
        shifts,
        verifier: SuffixTable::new(group),
    };
    Ok(Filtered::new(wu_manber, None))
}

struct WuManber {
    block: Gram,
    window: usize,
    shifts: Vec<u8>,
    verifier: SuffixTable,
}

impl Filter for WuManber {
    const NAME: &str = "wu-manber";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let Chunk { text, from, .. } = findings.chunk;
        let mut end = self.window.max(from + 1);
        while let Some(read) = text.get(..end) {
            let shift = self.shifts[self.block.of_end(read) as usize & (self.shifts.len() - 1)];
            if shift == 0 {
                self.verifier.verify(end, findings)?;
            }
            end += usize::from(shift.max(1));
        }
        SetFlow::Continue(())
    }

    fn heap_bytes(&self) -> usize {
        self.shifts.len() + self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        format!(
            "blocks of {} bytes in a window of {}",
            self.block.len(),
            self.window
        )
    }
}
