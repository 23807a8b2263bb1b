//! Choosing the length of the q-grams, and with it the stride.
//!
//! The thresholds are where the next length overtook the one before in `map`, on the default grid.

use crate::search::{costs, selective_len};

/// Spreads a q-gram over the top bits of its hash: 2⁶⁴ divided by the golden ratio.
pub(super) const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
/// A longer stride would crowd the filter, and the search already outruns any source of text.
pub(super) const MAX_STRIDE: usize = 2048;
/// About one sample in this many should be a q-gram of a short pattern.
const HIT_ODDS: usize = 256;
/// From this length on a longer q-gram costs little stride, and the pattern is long enough to show
/// how often its q-grams repeat.
const LONG: usize = 96;

/// How the text is sampled for one pattern.
#[derive(Clone, Copy)]
pub(crate) struct GramSpacing {
    /// q: up to 8, or 16 or 32.
    pub(super) gram_len: usize,
    pub(super) stride: usize,
}

impl GramSpacing {
    pub(crate) fn of(pattern: &[u8]) -> Self {
        let m = pattern.len();
        let gram_len = if m >= LONG {
            // Words and phrases recur far more often than their letters' frequencies suggest.
            match () {
                () if percent_repeated(pattern, 6) < 1 => 8,
                () if percent_repeated(pattern, 13) < 10 => 16,
                () => 32,
            }
        } else {
            match (m, selective_len(pattern, HIT_ODDS * m)) {
                (24.., 11..) => 16,
                (24.., _) => 8,
                (_, selective) => selective.clamp(4, 8).min(m.div_ceil(2) + m / 4),
            }
        };
        let mut stride = MAX_STRIDE.min(m - gram_len + 1);
        if stride >= 7 * gram_len && gram_len >= 8 {
            // Aligned q-grams never straddle two cache lines.
            stride -= stride % gram_len;
        }
        Self { gram_len, stride }
    }

    /// The 64-bit loads in one q-gram.
    pub(super) fn words(self) -> usize {
        self.gram_len.div_ceil(8)
    }

    /// The nanoseconds to pass 64 windows.
    pub(crate) fn cost(self) -> f32 {
        (costs::SAMPLE + costs::SAMPLE_WORD * self.words() as f32) * 64.0 / self.stride as f32
    }
}

/// How many in a hundred of the pattern's first q-grams, for q up to 16, were seen before.
fn percent_repeated(pattern: &[u8], gram_len: usize) -> usize {
    const SLOT_BITS: u32 = 10;
    const MAX_GRAMS: usize = 384;
    let mut seen = [0u16; 1 << SLOT_BITS];
    let (mut grams, mut repeated) = (0, 0);
    for bytes in pattern.windows(16).take(MAX_GRAMS) {
        let gram =
            u128::from_le_bytes(bytes.try_into().unwrap_or_default()) << (128 - 8 * gram_len);
        let hash = ((gram >> 64) as u64 ^ (gram as u64).rotate_left(29))
            .swap_bytes()
            .wrapping_mul(MULTIPLIER);
        let (slot, tag) = (hash >> (64 - SLOT_BITS), (hash >> 32) as u16 | 1);
        repeated += usize::from(std::mem::replace(&mut seen[slot as usize], tag) == tag);
        grams += 1;
    }
    100 * repeated / grams
}
