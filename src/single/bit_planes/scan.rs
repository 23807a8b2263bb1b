//! Extracting the planes from the text and searching them, a chunk at a time.

use std::mem::MaybeUninit;

use super::plan::{Planes, SPANS};
use crate::simd::{BLOCK, Kernel, Simd, Vector};
use crate::single::searcher::Query;
use crate::single::support::{AlignedText, Budget, Flow, Matches, Pattern, verification_cost};

/// The windows that one vector of a plane covers.
const GROUP: usize = 8 * BLOCK;
/// The groups searched before their survivors are verified, while their text is still in L1.
const CHUNK: usize = 24;
/// A group is searched this many groups after it was extracted, when its stores have landed. The
/// two jobs then overlap, which is a fifth faster than doing a chunk of each in turn.
const LAG: usize = 4;

impl Planes {
    /// Searches from window `from` until the text ends or the budget is overdrawn. Returns the
    /// first window that was not searched.
    pub(crate) fn advance(
        &self,
        query: Query<'_>,
        text: &[u8],
        from: usize,
        budget: &mut Budget,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        out.set_origin(0);
        let job = Job {
            planes: self,
            pattern: query.pattern,
            text,
            from,
            budget,
            out,
        };
        match self.len {
            1 => query.backend.run(Scan::<1, { SPANS[0] }>(job)),
            _ => query.backend.run(Scan::<2, { SPANS[1] }>(job)),
        }
    }
}

struct Job<'a, 'm> {
    planes: &'a Planes,
    pattern: &'a Pattern,
    text: &'a [u8],
    from: usize,
    budget: &'a mut Budget,
    out: &'a mut Matches<'m>,
}

struct Scan<'a, 'm, const PLANES: usize, const SPAN: usize>(Job<'a, 'm>);

impl<const PLANES: usize, const SPAN: usize> Kernel for Scan<'_, '_, PLANES, SPAN> {
    type Output = Flow<usize>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<usize> {
        let Job {
            planes,
            pattern,
            text,
            from,
            budget,
            out,
        } = self.0;
        let windows = pattern.windows_in(text);
        let aligned = AlignedText::new(&text[from..]);
        let mut chunk = Chunk::<V, PLANES, SPAN>::new(simd, planes);
        let mut slots = [MaybeUninit::uninit(); CHUNK * BLOCK + 1 + Matches::SLACK];
        let (mut at, end) = (0, aligned.lead + windows - from);
        while at < end {
            let groups = (end - at).div_ceil(GROUP).min(CHUNK);
            let mut hits = Matches::new(&mut slots, 0);
            for step in 0..groups + LAG {
                if step < groups {
                    chunk.extract(aligned, at, step, 8);
                } else if step == groups {
                    // The last windows' spans reach into the next group.
                    chunk.extract(aligned, at, step, 1);
                }
                if let Some(group) = step.checked_sub(LAG) {
                    let _never_full = hits.push_mask(simd, group * BLOCK, chunk.search(group));
                }
            }
            for &hit in hits.offsets() {
                let mut places = chunk.places.as_flattened()[hit as usize];
                while places != 0 {
                    let place = at + 8 * hit as usize + places.trailing_zeros() as usize;
                    places &= places - 1;
                    if !(aligned.lead..end).contains(&place) {
                        continue;
                    }
                    let start = from + place - aligned.lead;
                    let matched = pattern.first_mismatch(simd, text, start, 0);
                    if matched == pattern.len() {
                        out.push(start)?;
                    }
                    if !budget.spend(start, verification_cost(matched, pattern)) {
                        return Flow::Continue(start + 1);
                    }
                }
            }
            at += groups * GROUP;
        }
        Flow::Continue(windows)
    }
}

#[repr(C, align(64))]
struct Chunk<V, const PLANES: usize, const SPAN: usize> {
    /// For each plane and group, a little-endian word for each block of text.
    planes: [[[[u8; 8]; 8]; CHUNK + 1]; PLANES],
    /// For each group, a bit for each window that survives.
    places: [[u8; BLOCK]; CHUNK],
    tables: [[[V; 2]; SPAN]; PLANES],
    bits: [u32; 2],
    simd: Simd<V>,
}

impl<V: Vector, const PLANES: usize, const SPAN: usize> Chunk<V, PLANES, SPAN> {
    #[inline(always)]
    fn new(simd: Simd<V>, planes: &Planes) -> Self {
        let mut tables = [[[simd.splat(0); 2]; SPAN]; PLANES];
        for (vectors, [low, high]) in tables.as_flattened_mut().iter_mut().zip(&planes.tables) {
            *vectors = [simd.table(low), simd.table(high)];
        }
        Self {
            planes: [[[[0; 8]; 8]; CHUNK + 1]; PLANES],
            places: [[0; BLOCK]; CHUNK],
            tables,
            bits: planes.bits,
            simd,
        }
    }

    /// Extracts the first `blocks` of a group, in the chunk that starts at `at`.
    #[inline(always)]
    fn extract(&mut self, text: AlignedText<'_>, at: usize, group: usize, blocks: usize) {
        let first = at + group * GROUP;
        if let Some(bytes) = text.inside(first, blocks * BLOCK) {
            for i in 0..blocks {
                self.keep(self.simd.load(bytes, i * BLOCK), group, i);
            }
        } else {
            for i in 0..blocks {
                self.keep(self.simd.load(&text.padded(first + i * BLOCK), 0), group, i);
            }
        }
    }

    #[inline(always)]
    fn keep(&mut self, block: V, group: usize, i: usize) {
        for plane in 0..PLANES {
            self.planes[plane][group][i] = block.bit_plane(self.bits[plane]).to_le_bytes();
        }
    }

    /// Fills in a group's `places`, and tells which of their bytes have a survivor.
    #[inline(always)]
    fn search(&mut self, group: usize) -> u64 {
        let (mut places, low_bits) = (self.simd.splat(!0), self.simd.splat(0x0f));
        for plane in 0..PLANES {
            let bytes = self.planes[plane][group..group + 2]
                .as_flattened()
                .as_flattened();
            for byte in 0..SPAN {
                let ([low, high], bits) = (self.tables[plane][byte], self.simd.load(bytes, byte));
                places = places.and(low.look_up(bits.and(low_bits)));
                places = places.and(high.look_up(bits.high_nibbles()));
            }
        }
        self.simd.store(places, &mut self.places[group]);
        !places.zero_bytes()
    }
}
