//! Choosing probes before any text is seen, by how common bytes are in texts at large.
//!
//! The pattern is cut into quarters, and each gives a rare byte: bytes that lie apart come together
//! less often than neighbours do, and so filter better. The rarer they are, the fewer of them are
//! compared. A finder may be built for one short text, so only a few bytes of a quarter are looked at.

use std::hint::select_unpredictable;

use crate::search::COMMONNESS;

/// The most probes that are chosen: both ends of each quarter.
const MAX_PROBES: usize = 8;
/// Probes lie within so many first bytes of the pattern, so that an offset fits in a byte.
const MAX_LEN: usize = 256;

/// Two probes are enough if their commonness adds up to the first of these at most, and three if to
/// the second. From `map --workload records,restart` on prose, source code and logs.
const RARE_PAIR: u32 = 290;
const COMMON_PAIR: u32 = 400;

/// In an alphabet this small no byte is rare. A pattern is taken to come from one if it shows no more
/// letters, although it is so long that two of them must recur.
const SMALL_ALPHABET: u32 = 4;
const MIN_LEN_TO_SHOW_ALPHABET: usize = SMALL_ALPHABET as usize + 2;

/// Up to eight pattern positions, and the pattern's bytes there. The first `len` are the probes,
/// and cover a pattern of up to `len` bytes. At least four are filled in, with repeats if need be.
///
/// The fields are narrow, since a finder of more than 128 bytes is moved by a call of `memcpy`.
#[derive(Clone, Copy)]
pub(crate) struct FixedProbes {
    offsets: [u8; MAX_PROBES],
    bytes: [u8; MAX_PROBES],
    pattern_len: u32,
    reach_kib: u16,
    len: u8,
    /// Whether every candidate is a match.
    pub(super) are_exact: bool,
}

impl FixedProbes {
    pub(super) const NONE: Self = Self {
        offsets: [0; _],
        bytes: [0; _],
        pattern_len: 1,
        reach_kib: 0,
        len: 0,
        are_exact: false,
    };

    /// The ends and the middle, which cost nothing to choose.
    #[inline(always)]
    pub(super) fn ends_and_middle(pattern: &[u8]) -> Self {
        let len = pattern.len().min(MAX_LEN);
        Self::at(pattern, [0, len - 1, len / 2, len / 4], len.min(4))
    }

    /// A rare byte from each quarter, rarest first. In a small alphabet, both ends of each quarter.
    #[inline(always)]
    pub(crate) fn rarest(pattern: &[u8]) -> Self {
        let len = pattern.len().min(MAX_LEN);
        if len < 4 {
            return Self::ends_and_middle(pattern);
        }
        let [a, b, c, d] = [0, len / 4, len / 2, 3 * len / 4];
        let ends = [a, b, c, d, b - 1, c - 1, d - 1, len - 1];
        let letters = count_letters(ends.iter().map(|&at| pattern[at]));
        if letters <= SMALL_ALPHABET && len >= MIN_LEN_TO_SHOW_ALPHABET {
            return Self::at(pattern, ends, MAX_PROBES);
        }

        let byte = |offset| RatedByte::at(pattern, offset);
        let mut rare = [byte(0); 4];
        for (quarter, rare) in rare.iter_mut().enumerate() {
            let (first, last) = (ends[quarter], ends[4 + quarter]);
            *rare = byte(first).or_rarer(byte(last));
            // If some quarter has bytes between its ends, the two next to them are looked at too.
            if len > ends.len() {
                *rare = rare.or_rarer(byte(first + 1).or_rarer(byte(last - 1)));
            }
        }
        sort_rarest_first(&mut rare);

        let nearly_small_alphabet = letters <= SMALL_ALPHABET + 1 && len >= ends.len();
        let probes = match rare[0].commonness + rare[1].commonness {
            _ if nearly_small_alphabet => 4,
            ..=RARE_PAIR => 2,
            // Four probes that cover the pattern beat three, since they leave nothing to verify.
            ..=COMMON_PAIR if len > 4 => 3,
            _ => 4,
        };
        Self::at(pattern, rare.map(|byte| byte.offset), probes)
    }

    /// Panics if a position lies outside the pattern.
    #[inline(always)]
    fn at<const N: usize>(pattern: &[u8], positions: [usize; N], len: usize) -> Self {
        const { assert!(N > 0) };
        let mut probes = Self {
            pattern_len: pattern.len().try_into().expect("no pattern is so long"),
            reach_kib: reach_kib(len, pattern.len()),
            len: len as u8,
            ..Self::NONE
        };
        for (i, at) in positions.into_iter().enumerate() {
            (probes.offsets[i], probes.bytes[i]) = (at as u8, pattern[at]);
        }
        probes
    }

    /// Has one of the first four probes look where a false positive differs from the pattern. They take
    /// turns, and the first stays.
    #[inline]
    pub(super) fn learn(&mut self, pattern: &[u8], window: &[u8], turn: usize) {
        let pairs = pattern
            .iter()
            .zip(window)
            .take(MAX_LEN.min(self.pattern_len()));
        if let Some((at, (&byte, _))) = pairs
            .enumerate()
            .find(|(_, (a, b))| !a.eq_ignore_ascii_case(b))
        {
            (self.offsets[3 - turn % 3], self.bytes[3 - turn % 3]) = (at as u8, byte);
        }
    }

    #[inline(always)]
    pub(crate) fn are_exact(&self) -> bool {
        self.are_exact
    }

    /// The pattern, if that is one byte whose case counts.
    #[inline(always)]
    pub(crate) fn lone_byte(&self) -> Option<u8> {
        (self.len == 1 && self.are_exact).then_some(self.bytes[0])
    }

    /// Each is less than [`pattern_len`](Self::pattern_len), used or not. Kernels rely on that.
    #[inline(always)]
    pub(super) fn offsets(&self) -> &[u8; MAX_PROBES] {
        &self.offsets
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8; MAX_PROBES] {
        &self.bytes
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len.into()
    }

    #[inline(always)]
    pub(super) fn pattern_len(&self) -> usize {
        self.pattern_len as usize
    }

    /// The windows after which the full search is expected to repay its study of the text.
    #[inline(always)]
    pub(super) fn reach(&self) -> usize {
        usize::from(self.reach_kib) << 10
    }
}

/// The full search studies its text for as long as it takes to pass 20 KiB with two probes. It earns
/// that back the sooner, the more probes it replaces and the more text it can skip.
#[inline(always)]
fn reach_kib(probes: usize, pattern_len: usize) -> u16 {
    match (probes, pattern_len) {
        // Nothing is faster than one or two probes that cover the pattern.
        (_, ..=2) => u16::MAX,
        // From 64 bytes on `sampled` skips text, and from 128 on it is far ahead of any probes.
        (..=2, ..128) => 128,
        (3, ..128) => 32,
        (_, ..64) => 8,
        (_, 64..) => 4,
    }
}

/// How many of the bytes differ. So that their set fits in a word, the top two bits are ignored.
#[inline(always)]
fn count_letters(bytes: impl Iterator<Item = u8>) -> u32 {
    let set = bytes.fold(0u64, |set, byte| set | 1 << (byte % 64));
    set.count_ones()
}

/// A position in the pattern, and how common its byte is.
#[derive(Clone, Copy)]
struct RatedByte {
    offset: usize,
    commonness: u32,
}

impl RatedByte {
    #[inline(always)]
    fn at(pattern: &[u8], offset: usize) -> Self {
        let commonness = COMMONNESS[usize::from(pattern[offset])].into();
        Self { offset, commonness }
    }

    #[inline(always)]
    fn or_rarer(self, other: Self) -> Self {
        select_unpredictable(other.commonness < self.commonness, other, self)
    }
}

/// A sorting network, which has no branch to mispredict.
#[inline(always)]
fn sort_rarest_first(bytes: &mut [RatedByte; 4]) {
    for (i, j) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        let (a, b) = (bytes[i], bytes[j]);
        (bytes[i], bytes[j]) = select_unpredictable(b.commonness < a.commonness, (b, a), (a, b));
    }
}

#[test]
fn probes_cover_a_pattern_that_is_no_longer_than_they_are_many() {
    for m in 1..300usize {
        for letters in [&b"e qz"[..], b"the quick brown fox"] {
            let pattern = Vec::from_iter((0..m).map(|i| letters[i % letters.len()]));
            for choose in [FixedProbes::ends_and_middle, FixedProbes::rarest] {
                let FixedProbes {
                    offsets,
                    bytes,
                    len,
                    ..
                } = choose(&pattern);
                let offsets = &offsets[..len.into()];
                assert!(
                    offsets
                        .iter()
                        .zip(bytes)
                        .all(|(&at, byte)| pattern[usize::from(at)] == byte)
                );
                assert!(
                    m > offsets.len() || (0..m as u8).all(|at| offsets.contains(&at)),
                    "{m}: {offsets:?}"
                );
            }
        }
    }
}
