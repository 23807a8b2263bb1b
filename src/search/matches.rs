//! Where every algorithm puts its matches.

use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use crate::simd::{BLOCK, Simd, Vector};

/// Breaks when the batch is full, so an algorithm reports with `out.push(start)?`.
pub(crate) type Flow<T = ()> = ControlFlow<(), T>;

/// The search reached the end of its text.
pub(crate) const DONE: Flow = Flow::Continue(());

/// The most windows that one batch may cover, so that its offsets fit in 32 bits.
pub(crate) const MAX_SPAN: usize = 1 << 30;

/// A batch of match offsets, or just their number.
///
/// Algorithms push in ascending order and stop when told to. They keep no state: the next batch
/// is a new search that starts one byte after the last match.
pub(crate) struct Matches<'a> {
    /// Empty when counting. Otherwise the first `len` are initialised.
    slots: &'a mut [MaybeUninit<u32>],
    len: usize,
    limit: usize,
    /// The text offset that stored offsets count from.
    base: usize,
    /// Turns a pushed offset into a stored one, modulo 2³².
    adjustment: u32,
}

impl<'a> Matches<'a> {
    /// Slots needed beyond the limit, since a mask is decoded whole.
    pub(crate) const SLACK: usize = BLOCK;

    /// A batch that is full at `slots.len() - SLACK` matches, stored relative to `base`.
    #[inline]
    pub(crate) fn new(slots: &'a mut [MaybeUninit<u32>], base: usize) -> Self {
        assert!(slots.len() > Self::SLACK);
        Self {
            limit: slots.len() - Self::SLACK,
            slots,
            len: 0,
            base,
            adjustment: 0,
        }
    }

    /// Replaces `offsets` with the batch that `search` pushes, which is full at `limit` matches.
    #[inline]
    pub(crate) fn collect(
        offsets: &mut Vec<u32>,
        limit: usize,
        base: usize,
        search: impl FnOnce(&mut Matches<'_>) -> Flow,
    ) -> Flow {
        offsets.clear();
        offsets.reserve(limit + Self::SLACK);
        let slots = &mut offsets.spare_capacity_mut()[..limit + Self::SLACK];
        let mut batch = Matches::new(slots, base);
        let flow = search(&mut batch);
        let stored = batch.into_offsets();
        let (start, len) = (stored.as_ptr(), stored.len());
        assert!(start == offsets.as_ptr(), "a search keeps its batch");
        // SAFETY: the stored offsets are initialised, and lie at the start of the vector's buffer.
        unsafe { offsets.set_len(len) };
        flow
    }

    /// A batch that stores nothing and is never full.
    #[inline]
    pub(crate) fn counting() -> Self {
        Self {
            slots: &mut [],
            len: 0,
            limit: usize::MAX,
            base: 0,
            adjustment: 0,
        }
    }

    /// Declares that the offsets pushed from now on count from text offset `origin`.
    #[inline]
    pub(crate) fn set_origin(&mut self, origin: usize) {
        self.adjustment = origin.wrapping_sub(self.base) as u32;
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The stored offsets, relative to the base.
    #[inline]
    pub(crate) fn into_offsets(self) -> &'a [u32] {
        let stored = self.len.min(self.slots.len());
        // SAFETY: with any slots at all, `len` only grows over slots that were just written.
        unsafe { std::slice::from_raw_parts(self.slots.as_ptr().cast(), stored) }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, start: usize) -> Flow {
        if let Some(slot) = self.slots.get_mut(self.len) {
            slot.write((start as u32).wrapping_add(self.adjustment));
        }
        // SAFETY: the slot was written if it exists.
        unsafe { self.grow(1) }
    }

    /// Pushes `count` offsets, at most [`SLACK`](Self::SLACK), that lie `step` apart.
    #[inline(always)]
    pub(crate) fn push_run(&mut self, first: usize, step: usize, count: usize) -> Flow {
        if !self.slots.is_empty() {
            let first = (first as u32).wrapping_add(self.adjustment);
            for (i, slot) in (0..).zip(&mut self.slots[self.len..][..count]) {
                slot.write(first.wrapping_add(i * step as u32));
            }
        }
        // SAFETY: so many slots were written, unless there are none.
        unsafe { self.grow(count) }
    }

    /// Pushes `first + i` for each set bit `i` of `mask`.
    #[inline(always)]
    pub(crate) fn push_mask<V: Vector>(&mut self, simd: Simd<V>, first: usize, mask: u64) -> Flow {
        if !self.slots.is_empty() {
            let slots = self.slots[self.len..].first_chunk_mut();
            let slots = slots.expect("a full batch stops the search");
            simd.decode(mask, (first as u32).wrapping_add(self.adjustment), slots);
        }
        // SAFETY: a slot was written for each bit, unless there are none.
        unsafe { self.grow(mask.count_ones() as usize) }
    }

    /// [`push_mask`](Self::push_mask) for each pair of `first` and `mask`.
    #[inline(always)]
    pub(crate) fn push_masks<V: Vector>(
        &mut self,
        simd: Simd<V>,
        masks: impl Iterator<Item = (usize, u64)>,
    ) -> Flow {
        // A local copy stays in registers.
        let mut batch = Matches {
            slots: &mut *self.slots,
            ..*self
        };
        let mut flow = DONE;
        for (first, mask) in masks {
            flow = batch.push_mask(simd, first, mask);
            if flow.is_break() {
                break;
            }
        }
        self.len = batch.len;
        flow
    }

    /// # Safety
    /// Those of the next `by` slots that exist are initialised.
    #[inline(always)]
    unsafe fn grow(&mut self, by: usize) -> Flow {
        self.len += by;
        if self.len < self.limit {
            DONE
        } else {
            Flow::Break(())
        }
    }
}
