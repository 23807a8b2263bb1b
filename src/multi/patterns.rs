//! The patterns of a set, stored end to end.

use std::collections::HashMap;

use super::class_pattern::ClassPattern;
use crate::search::{ByteSet, Error, Match, common_prefix};
use crate::simd::Backend;
use crate::single::Finder;

const MAX_PATTERNS: usize = 1 << 24;
/// With this many bytes the automaton with links takes 2.5 GB.
pub(crate) const MAX_BYTES: usize = 1 << 28;

/// Room for a small set, which then needs no second allocation.
const FIRST_CAPACITY: (usize, usize) = (128, 16);

pub(crate) struct PatternSet {
    /// Zeros, for patterns with classes.
    bytes: Vec<u8>,
    /// For those, the distinct classes, and the index of the one at each position. Else empty.
    pub(super) classes: Vec<ByteSet>,
    pub(super) positions: Vec<u32>,
    /// Where each pattern starts, and where the last ends.
    bounds: Vec<u32>,
    pub(super) shortest: usize,
    pub(super) longest: usize,
    pub(super) ignore_case: bool,
}

impl PatternSet {
    /// Stops at the first pattern that is empty or passes a limit.
    pub(super) fn collect(
        patterns: impl IntoIterator<Item: AsRef<[u8]>>,
        ignore_case: bool,
    ) -> Result<Self, Error> {
        let mut bytes = Vec::with_capacity(FIRST_CAPACITY.0);
        let (mut shortest, mut longest) = (usize::MAX, 0);
        let mut bounds = Vec::with_capacity(FIRST_CAPACITY.1);
        bounds.push(0);
        for (index, pattern) in patterns.into_iter().enumerate() {
            let pattern = pattern.as_ref();
            if pattern.is_empty() {
                return Err(Error::EmptyPatternInSet { index });
            }
            if index == MAX_PATTERNS || pattern.len() > MAX_BYTES - bytes.len() {
                let limit = format!(
                    "a set has at most {MAX_PATTERNS} patterns and {} MiB",
                    MAX_BYTES >> 20
                );
                return Err(Error::SetTooLarge { limit });
            }
            bytes.extend_from_slice(pattern);
            bounds.push(bytes.len() as u32);
            (shortest, longest) = (shortest.min(pattern.len()), longest.max(pattern.len()));
        }
        if bytes.is_empty() {
            return Err(Error::EmptySet);
        }
        bytes.shrink_to(FIRST_CAPACITY.0);
        bounds.shrink_to(FIRST_CAPACITY.1);
        Ok(Self {
            bytes,
            classes: Vec::new(),
            positions: Vec::new(),
            bounds,
            shortest,
            longest,
            ignore_case,
        })
    }

    pub(super) fn with_classes(
        patterns: &[ClassPattern],
        ignore_case: bool,
    ) -> Result<Self, Error> {
        let blanks = patterns.iter().map(|pattern| vec![0; pattern.0.len()]);
        let (mut set, mut known) = (Self::collect(blanks, ignore_case)?, HashMap::new());
        set.positions.reserve_exact(set.bytes.len());
        for &class in patterns.iter().flat_map(|pattern| &pattern.0) {
            set.positions.push(*known.entry(class).or_insert_with(|| {
                set.classes.push(class.ignoring_case(ignore_case));
                set.classes.len() as u32 - 1
            }));
        }
        Ok(set)
    }

    pub(super) fn total_len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> &[u8] {
        let index = index as usize;
        &self.bytes[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    #[inline(always)]
    pub(super) fn len_of(&self, index: u32) -> usize {
        (self.bounds[index as usize + 1] - self.bounds[index as usize]) as usize
    }

    /// The index of the class at each position of a pattern with classes.
    #[inline(always)]
    pub(super) fn classes_of(&self, index: u32) -> &[u32] {
        let index = index as usize;
        &self.positions[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    /// The same for the last `len` positions, or all if there are fewer.
    pub(super) fn last_classes(&self, index: u32, len: usize) -> &[u32] {
        let all = self.classes_of(index);
        &all[all.len().saturating_sub(len)..]
    }

    #[inline(always)]
    pub(super) fn match_at(&self, end: usize, index: u32) -> Match {
        Match {
            end,
            start: end - self.len_of(index),
            pattern: index as usize,
        }
    }

    /// Every index, in the order in which matches with one end are reported.
    pub(super) fn longest_first(&self) -> Vec<u32> {
        let key = |index| u64::from(!(self.len_of(index) as u32)) << 32 | u64::from(index);
        let mut keys = Vec::from_iter((0..self.count() as u32).map(key));
        keys.sort_unstable();
        keys.iter().map(|&key| key as u32).collect()
    }

    /// Whether `window` is a match of the pattern `index`.
    #[inline]
    pub(super) fn matches(&self, index: u32, window: &[u8]) -> bool {
        let pattern = self.get(index);
        match self.ignore_case {
            true => pattern.eq_ignore_ascii_case(window),
            false => common_prefix(pattern, window) == pattern.len(),
        }
    }

    /// The byte that stands for all that match `byte`.
    #[inline(always)]
    pub(super) fn fold(&self, byte: u8) -> u8 {
        if self.ignore_case {
            byte.to_ascii_lowercase()
        } else {
            byte
        }
    }

    /// The text bytes that a pattern accepts at a position.
    pub(super) fn accepted(&self, index: u32, at: usize) -> ByteSet {
        match self.classes.is_empty() {
            true => ByteSet::from_iter(self.cases(self.get(index)[at])),
            false => self.classes[self.classes_of(index)[at] as usize],
        }
    }

    /// The text bytes that match a literal's `byte`, as a pair that may have one byte twice.
    #[inline]
    pub(super) fn cases(&self, byte: u8) -> [u8; 2] {
        let has_two = self.ignore_case && byte.is_ascii_alphabetic();
        [byte, byte ^ u8::from(has_two) << 5]
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let numbers = self.bounds.capacity() + self.positions.capacity();
        self.bytes.capacity() + size_of_val(&self.classes[..]) + size_of::<u32>() * numbers
    }
}

/// Some patterns of a set, at least one, [longest first](PatternSet::longest_first).
#[derive(Clone, Copy)]
pub(crate) struct LiteralGroup<'a> {
    pub(super) patterns: &'a PatternSet,
    pub(super) members: &'a [u32],
}

impl<'a> LiteralGroup<'a> {
    pub(super) fn len(self) -> usize {
        self.members.len()
    }

    pub(super) fn iter(self) -> impl DoubleEndedIterator<Item = &'a [u8]> + ExactSizeIterator {
        self.members.iter().map(|&index| self.patterns.get(index))
    }

    pub(super) fn longest(self) -> usize {
        self.patterns.len_of(self.members[0])
    }

    pub(super) fn shortest(self) -> usize {
        self.patterns.len_of(self.members[self.len() - 1])
    }

    pub(super) fn total_len(self) -> usize {
        self.iter().map(<[u8]>::len).sum()
    }

    /// The first bytes of the first patterns.
    pub(super) fn sample(self) -> impl Iterator<Item = u8> {
        self.iter().flatten().take(128).copied()
    }

    /// Whether they seem to be of DNA, or of a like alphabet.
    pub(super) fn has_few_letters(self) -> bool {
        ByteSet::from_iter(self.sample()).len() <= 5 && self.sample().nth(8).is_some()
    }

    /// A finder for `bytes` that treats case as this set does.
    pub(super) fn finder_for(self, bytes: &[u8], backend: Backend) -> Result<Finder, Error> {
        let builder = Finder::builder().isa(backend.isa());
        (builder.ascii_case_insensitive(self.patterns.ignore_case)).build(bytes)
    }

    /// Numbers the bytes that the patterns tell apart. Returns the numbers and how many they are.
    pub(super) fn byte_classes(self) -> ([u8; 256], usize) {
        let fold = |&byte: &u8| self.patterns.fold(byte);
        let present: ByteSet = self.iter().flatten().map(fold).collect();
        let classes = crate::search::ByteClasses::new(&Vec::from_iter(present.bytes()));
        (
            std::array::from_fn(|byte| classes.of(fold(&(byte as u8))) as u8),
            classes.count(),
        )
    }
}
